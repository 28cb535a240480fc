import assert from "node:assert/strict";
import { availableParallelism } from "node:os";
import { sweep } from "../../lib/analysis/sweep.ts";
import { solvePlan } from "../../lib/model/mod.ts";
import { InputError, TimeLimitError } from "../../lib/solver/mod.ts";
import { PRICE, town } from "./town.ts";

const column = (frame, name) => frame.getColumn(name).toArray();
const costs = (frame) => column(frame, "cost").map((cost) => cost && Number(cost.toFixed(6)));
const withCapacity = (capacityKg) => (study) => ({
  ...study,
  sites: study.sites.map((site) => ({ ...site, capacityKg })),
});

Deno.test("a grid gives every combination, the last parameter changing fastest", async () => {
  const frame = await sweep(town, { [PRICE]: [1, 2], rules: ["strict", "paper"] });
  assert.deepEqual(frame.columns, [
    ...[PRICE, "rules", "status", "gap", "waste_kg", "cost", "risk", "untreated_kg", "units"],
    "emissions",
  ]);
  assert.deepEqual(column(frame, PRICE), [1, 1, 2, 2]);
  assert.deepEqual(column(frame, "rules"), ["strict", "paper", "strict", "paper"]);
  assert.deepEqual(costs(frame), [1190, 1165, 2190, 2165]);
  assert.deepEqual(column(frame, "untreated_kg"), [0, 50, 0, 50]);
});

Deno.test("a list of cells pairs values instead of crossing them", async () => {
  const frame = await sweep(town, [
    { [PRICE]: 1, "fixed.cost_per_kg": 3 },
    { "fixed.cost_per_kg": [5, 6], [PRICE]: 2 },
  ]);
  assert.deepEqual(costs(frame), [1390, 2590, 2690]);
});

Deno.test("an infeasible cell is a row with its waste and no plan", async () => {
  const quiet = { name: "quiet", outbreaks: [{ source: "H", wasteKg: 10 }] };
  const frame = await sweep(town, { scenario: ["surge", quiet] }, {
    measure: (plan, study) => ({ legs: plan.flows.length, rules: study.rules, ok: true }),
  });
  assert.deepEqual(column(frame, "scenario"), ["surge", "quiet"]);
  assert.deepEqual(column(frame, "status"), ["infeasible", "optimal"]);
  assert.deepEqual(column(frame, "waste_kg"), [200, 10]);
  assert.deepEqual(costs(frame), [null, 135]);
  assert.deepEqual(frame.select("legs", "rules", "ok").rows(), [
    [null, null, null],
    [2, "strict", true],
  ]);
});

Deno.test("a cell that times out is a row, and is not called infeasible", async () => {
  const frame = await sweep(town, {}, { plan: () => Promise.reject(new TimeLimitError("late")) });
  assert.deepEqual(frame.select("status", "cost").rows(), [["time_limit", null]]);
});

Deno.test("variants change the case's tables, and leave the original alone", async () => {
  const plant = { small: withCapacity(150), large: withCapacity(200) };
  const frame = await sweep(town, { plant, scenario: "surge" });
  assert.deepEqual(column(frame, "plant"), ["small", "large"]);
  assert.deepEqual(costs(frame), [null, 990]);
  assert.equal(town.sites[0].capacityKg, 150);
});

Deno.test("bad parameters are refused before any solve", async () => {
  let solves = 0;
  const plan = (...args) => (solves++, solvePlan(...args));
  for (
    const [parameters, message] of [
      [{ time_limit_hour: [24] }, /Did you mean time_limit_hours/],
      [{ time_limit_hours: [24, -1] }, /time_limit_hours is -1/],
      [{ time_limit_hours: [24, undefined] }, /expected numbers or text/],
      [{ time_limit_hours: [] }, /at least one value/],
      [{ mobile: { max_units: [1, 2] } }, /with dots/],
      [{ scenario: ["baseline", "serge"] }, /unknown scenario "serge"/],
      [{ scenario: { outbreaks: [] } }, /expected a name/],
      [{ scenario: { name: "x", outbreaks: [{ source: "Z", cases: 1 }] } }, /Z is not a source/],
      [{ plant: { a: withCapacity(1), b: () => {} } }, /"b" must return a case/],
      [{ cost: { a: withCapacity(1) } }, /column of results/],
      [[{ rules: "paper" }, { [PRICE]: 1 }], /Set all in each/],
      [[], /expected parameters/],
      [{ [PRICE]: Array(1001).fill(1), time_limit_hours: Array(1000).fill(1) }, /at most/],
    ]
  ) {
    await assert.rejects(sweep(town, parameters, { plan }), (error) => {
      assert.match(error.message, message);
      return error instanceof InputError;
    });
  }
  assert.equal(solves, 0);
});

Deno.test("a measure may not overwrite a column or give a list", async () => {
  await assert.rejects(sweep(town, {}, { measure: () => ({ cost: 0 }) }), /column cost already/);
  await assert.rejects(sweep(town, {}, { measure: () => ({ ids: [] }) }), /ids must be a number/);
  await assert.rejects(sweep(town, {}, { plan: "knee" }), /plan: expected a function/);
});

const many = Array.from({ length: 8 * availableParallelism() }, (_, i) => i + 1);

Deno.test("few cells run at once, and rows keep their order when later ones end first", async () => {
  let running = 0, most = 0;
  const first = Promise.withResolvers();
  const frame = await sweep(town, { [PRICE]: many }, {
    plan: async (study, scenario, options) => {
      most = Math.max(most, ++running);
      if (study.transport.costPerKgKm === 1) await first.promise;
      const plan = await solvePlan(study, scenario, options);
      if (study.transport.costPerKgKm === many.length) first.resolve();
      running--;
      return plan;
    },
  });
  assert.ok(most > 1 && most <= many.length / 4);
  assert.deepEqual(costs(frame), many.map((price) => 1000 * price + 190));
});

Deno.test("cancelling or a failure stops the sweep, and the next one runs", async () => {
  const controller = new AbortController();
  for (const stop of [() => assert.fail("stop"), () => controller.abort(new Error("stop"))]) {
    let measured = 0;
    const measure = () => (measured++, stop(), {});
    const { signal } = controller;
    await assert.rejects(sweep(town, { [PRICE]: many }, { measure, signal }), /stop/);
    assert.ok(measured <= many.length / 4);
  }
  assert.deepEqual(costs(await sweep(town, {})), [540]);
});

Deno.test("measures of one's own get a column, and can be limited", async () => {
  const measures = { treated: { treat: 1 } };
  const frame = await sweep(town, { rules: ["strict", "paper"] }, {
    measures,
    limits: { treated: 60 },
  });
  assert.deepEqual(column(frame, "status"), ["infeasible", "optimal"]);
  assert.deepEqual(column(frame, "treated"), [null, 50]);
});
