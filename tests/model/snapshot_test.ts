import assert from "node:assert/strict";
import { paretoFront, solvePlan, solveSchedule, sweep } from "../../lib/mod.ts";
import { caseOf } from "../../lib/model/origin.ts";
import { assertClose } from "../support.ts";
import { onePlant } from "./schedule_cases.ts";

/** What each call says that it costs to haul the one source's waste. */
const COSTS = {
  solvePlan: async (region) => (await solvePlan(region)).cost,
  paretoFront: async (region) => (await paretoFront(region)).points[0].cost,
  solveSchedule: async (region) => (await solveSchedule(region)).cost,
  sweep: async (region) => (await sweep(region, { rules: ["strict"] })).toRecords()[0].cost,
};

for (const [name, costOf] of Object.entries(COSTS)) {
  Deno.test(`${name} works on the case as it was at the call`, async () => {
    const region = onePlant([80], { rules: "strict" });
    const calls = [[5, 80, 1], [2, 80, 1], [2, 40, 1], [2, 40, 3]].map(([price, kg, km]) => {
      region.transport.costPerKgKm = price;
      region.sources[0].wasteKg = kg;
      region.timeline[0].outbreaks[0].wasteKg = kg;
      region.distances[0].km = km;
      return costOf(region).then((cost) => assertClose(cost, price * kg * km));
    });
    await Promise.all(calls);
  });
}

Deno.test("a result belongs to the case that was given, not to a copy", async () => {
  const region = onePlant([80]);
  assert.equal(caseOf(await solveSchedule(region)), region);
});
