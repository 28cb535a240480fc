import assert from "node:assert/strict";
import {
  cancelSolves,
  configureSolver,
  fleetCurve,
  loadCase,
  paretoFront,
  prepare,
  solvePlan,
  solveSchedule,
  sweep,
} from "../../lib/mod.ts";
import { countsText } from "../../lib/solver/pool/progress.ts";
import { v1 } from "../release/surface.ts";
import "../support.ts";

const region = await loadCase(v1("case"));
const draw = { count: 2, size: 3 };
const prices = { "mobile.daily_cost": [1, 2, 3, 4, 5, 6] };
const cheapest = async (region, scenario) =>
  (await paretoFront(region, scenario, { points: 3 })).points[0];

const CALLS = {
  "a frontier counts its points": [13, () => paretoFront(region, "outbreak", { points: 13 })],
  "frontiers that start together add up": [
    9,
    () => Promise.all([4, 5].map((points) => paretoFront(region, "outbreak", { points }))),
  ],
  "plans that start together count one each": [
    2,
    () => Promise.all(["baseline", "outbreak"].map((name) => solvePlan(region, name))),
  ],
  "a sweep counts its cells, not their points": [
    6,
    () => sweep(region, prices, { plan: cheapest }),
  ],
  "a rolling schedule counts its days": [6, () => solveSchedule(region, { lookaheadDays: 1 })],
  // Each scenario is met by two fleets and is foreseen. So is their mean, and one fleet is chosen.
  "prepare counts its steps": [3 * 2 + 2, () => prepare(region, { draw })],
  "a fleet curve counts each size's steps": [6, () => fleetCurve(region, { draw, sizes: [2, 3] })],
};

for (const [name, [total, call]] of Object.entries(CALLS)) {
  Deno.test(`${name}, with a total that never moves`, async () => {
    const told = [];
    configureSolver({ progress: (...state) => told.push(state) });
    await call().finally(() => configureSolver({ progress: false }));
    assert.deepEqual([...new Set(told.map(([, all]) => all))], [total]);
    assert.equal(told.at(-1)[0], total);
    assert.ok(told.every(([done], i) => i === 0 || done > told[i - 1][0]));
  });
}

Deno.test("cancelling ends a sweep between its solves, even one that ignores errors", async () => {
  let begun = 0;
  const plan = async (region, scenario) => {
    if (++begun === 1) {
      await solvePlan(region, scenario);
      cancelSolves();
    }
    return await solvePlan(region, scenario).catch(() => solvePlan(region, scenario));
  };
  const many = { "mobile.daily_cost": Array.from({ length: 2000 }, (_, i) => i) };
  await assert.rejects(sweep(region, many, { plan }), { name: "AbortError" });
  const atCancel = begun;
  assert.equal((await solvePlan(region)).status, "optimal");
  assert.equal(begun, atCancel);
});

Deno.test("progress never gives two counts of solves", () => {
  assert.equal(countsText({ done: 452, total: 512, unit: "solve" }, 652), "452 of 512 solves");
  assert.equal(countsText({ done: 2, total: 5, unit: "point" }, 7), "2 of 5 points, 7 solves");
});
