import assert from "node:assert/strict";
import { InfeasibleCaseError } from "../../lib/model/network/infeasibility.ts";
import { solvePlan } from "../../lib/model/network/solve.ts";
import { assertClose } from "../support.ts";
import { line, quietCase } from "./small_networks.ts";

async function failure(input, options = {}) {
  const error = await solvePlan(quietCase(input), "baseline", options).catch((error) => error);
  assert.ok(error instanceof InfeasibleCaseError, `${error}`);
  return error;
}

Deno.test("too little capacity gives the kg short, and an addition that is just enough", async () => {
  const { message, diagnosis } = await failure(line({}, [{ capacity_kg: 10 }, {}]));
  assertClose(diagnosis.short_kg, 100 - 10 - 75);
  assert.deepEqual(diagnosis.additions.map(({ site, kg }) => [site, Math.round(kg)]), [["F", 15]]);
  assert.match(message, /15 of its 100 kg a day/);
  await solvePlan(quietCase(line({}, [{ capacity_kg: 25 }, {}])));
});

Deno.test("a source without a road is named, and no capacity is proposed for it", async () => {
  const input = line();
  input.sources.push({ id: "Island", density: 1, waste_kg: 7 });
  const { message, diagnosis } = await failure(input);
  assert.deepEqual([diagnosis.sources_without_road, diagnosis.additions], [["Island"], []]);
  assert.match(message, /7 of its 107 kg[^]*from Island/);
});

Deno.test("a case whose sites are all shut is infeasible", async () => {
  const { diagnosis } = await failure(line({}, [{ status: "closed" }, { status: "closed" }]));
  assertClose(diagnosis.short_kg, 100);
});

Deno.test("too low a limit on risk gives the least risk, and the printed figure is reachable", async () => {
  const { message, diagnosis } = await failure(line(), { maxRisk: 1 });
  const mobile = 0.0007 * Math.PI * 400 + 0.36e-6 * 20 * 3200;
  const fixed = 0.0007 * Math.PI * 2700 + 0.36e-6 * 10 * 3200;
  assertClose(diagnosis.least_risk, 75 * mobile + 25 * fixed);
  const maxRisk = Number(message.match(/reachable is ([\d.]+\d)/)[1]);
  await solvePlan(quietCase(line()), "baseline", { maxRisk });
});

Deno.test("an impossible added constraint is told apart from the case's own faults", async () => {
  const extend = ({ milp, treatedKg }) => milp.atMost("quota", treatedKg.get("F"), 1);
  assert.match((await failure(line(), { extend })).message, /constraints that were added/);
});
