import assert from "node:assert/strict";
import { checkPlan, networkModel, relocate, solvePlan } from "../../lib/model/mod.ts";
import { sum, times } from "../../lib/solver/mod.ts";
import { assertClose } from "../support.ts";
import { line, quietCase } from "./small_networks.ts";

/** F alone can take the 100 kg: 350 to haul, 100 to treat, and 20 + 70 to open. */
const roomy = quietCase(line({}, [{ capacity_kg: 100 }, {}]));

Deno.test("an assignment to the network is refused, since it would not reach the model", async () => {
  for (
    const [extend, message] of [
      [(network) => network.cost = times(2, network.cost), /network\.cost/],
      [(network) => network.measures.risk = 0, /network\.measures\.risk/],
      [(network) => network.arcs = [], /network\.arcs,/],
      [(network) => network.arcs = network.arcs.slice(1), /network\.arcs,/],
      [(network) => network.arcs[1].costPerKg = 0, /network\.arcs\[1\]\.costPerKg/],
    ]
  ) await assert.rejects(solvePlan(roomy, "baseline", { extend }), { name: "InputError", message });
});

Deno.test("a case that is changed between calls is solved with its new roads and rates", async () => {
  const region = structuredClone(roomy);
  const before = networkModel(region);
  assertClose((await solvePlan(region)).cost, 540);
  region.distances[0].km = 5;
  assertClose((await solvePlan(region)).cost, 540 - 175);
  region.transport.costPerKgKm *= 2;
  assertClose((await solvePlan(region)).cost, 540);
  // The arcs are made on demand, but describe the model as it was built.
  const { from, to, km, costPerKg, kg } = before.arcs[0];
  assert.deepEqual([from, to, km, costPerKg], ["H", "F", 10, 3.5]);
  assert.equal(before.milp.columnNames[kg.column], "collect[H,F]");
});

Deno.test("a site that a constraint forces open is shown open, and is paid for", async () => {
  const extend = ({ milp, plantOpen }) => milp.atLeast("forced", plantOpen.get("M"), 1);
  const plan = await solvePlan(roomy, "baseline", { extend });
  assert.deepEqual(plan.sites.map((s) => [s.storage_open, s.plant_open]), [[true, true], [
    false,
    true,
  ]]);
  assertClose(plan.cost, 540 + 50);
});

Deno.test("excluding each set of plants in turn gives the next best, until none is left", async () => {
  const found = [];
  const extend = ({ milp, plantOpen }) =>
    found.forEach(({ sites }, i) => {
      const changes = sites.map(({ id, plant_open }) =>
        plant_open ? sum(1, times(-1, plantOpen.get(id))) : plantOpen.get(id)
      );
      milp.atLeast(`other[${i}]`, sum(changes), 1);
    });
  for (const cost of [540, 590]) {
    found.push(await solvePlan(roomy, "baseline", { extend }));
    assertClose(found.at(-1).cost, cost);
  }
  const message = /other\[0\].*other\[1\]/s;
  await assert.rejects(solvePlan(roomy, "baseline", { extend }), { message });
});

Deno.test("the checker refuses other rules, and a breakdown with a term missing", async () => {
  const plan = await solvePlan(roomy);
  for (
    const [change, fault] of [
      [{ rules: "paper" }, /rules/],
      [{ status: "fine" }, /status/],
      [{ gap: -1 }, /gap/],
      [{ cost_breakdown: {} }, /collection/],
      [{ risk_breakdown: {} }, /collection/],
      [{ cost_breakdown: { ...plan.cost_breakdown, bribes: 1 } }, /bribes/],
    ]
  ) assert.match(checkPlan(roomy, { ...plan, ...change }).join(), fault);
});

Deno.test("relocation buys nothing at a closed site, and reads the options of a solve", async () => {
  const needs = [{ scenario: "wave", sites: [{ id: "M", units: 2 }] }];
  const closed = quietCase(line({}, [{ capacity_kg: 100 }, { status: "closed" }]));
  await assert.rejects(relocate(closed, needs), { name: "InputError", message: /M.* is closed/ });
  await assert.rejects(relocate(roomy, needs, { gap: -1 }), /gap/);
  await assert.rejects(relocate(roomy, needs, { timeLimitSeconds: -1 }), /time limit/);
  const [step] = await relocate(roomy, needs, { gap: 0.1, timeLimitSeconds: 60 });
  assert.deepEqual([step.status, step.cost], ["optimal", 480_000]);
});
