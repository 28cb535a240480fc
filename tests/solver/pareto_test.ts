import assert from "node:assert/strict";
import {
  completeFront,
  epsilonConstraint,
  Milp,
  payoffTable,
  sum,
  times,
  weightedSum,
} from "../../lib/solver/mod.ts";
import { assertClose } from "../support.ts";
import { choice, enumerateFront, knapsack, pointsOf, randomKnapsack } from "./knapsack.ts";

for (const [engine, nodeBudget] of [["our search", undefined], ["HiGHS", 0], ["both in turn", 2]]) {
  Deno.test(`complete fronts and grids match enumeration, with ${engine}`, async () => {
    for (let seed = 1; seed <= 5; seed++) {
      const items = randomKnapsack(seed, 11, seed % 2 ? 5 : 90);
      const expected = enumerateFront(items);
      const { milp, objectives } = knapsack(items.profits, [items.weights], [items.limit]);
      assert.deepEqual(pointsOf(await completeFront(milp, objectives, { nodeBudget })), expected);
      const [worst, best] = [expected[0][1], expected.at(-1)[1]];
      const onGrid = new Set(
        [0, 1, 2, 3, 4].map((k) =>
          expected.find(([, second]) => second <= worst - k * (worst - best) / 4)
        ),
      );
      const grid = await epsilonConstraint(milp, objectives, { points: 5, nodeBudget });
      assert.deepEqual(pointsOf(grid), [...onGrid]);
    }
  });
}

Deno.test("the payoff table breaks ties in each objective by the other", async () => {
  const table = await payoffTable(...choice([[1, 9], [1, 7], [1, 8], [6, 2], [5, 2], [7, 2]]));
  assert.deepEqual(pointsOf(table), [[1, 7], [5, 2]]);
});

Deno.test("a weakly dominated point is not returned, even where the reward is inside the gap", async () => {
  const points = [[1e6, 100], [2e6, 50], [2e6, 30], [2e6, 49], [3e6, 0]];
  for (const gap of [0, 1e-6, 1e-3]) {
    const front = await epsilonConstraint(...choice(points), { points: 3, gap });
    assert.deepEqual(pointsOf(front), [[1e6, 100], [2e6, 30], [3e6, 0]]);
  }
});

Deno.test("the weighted sum misses the point above the hull that the ε-constraint finds", async () => {
  const points = [[0, 10], [1, 5], [7, 3], [10, 0]];
  assert.deepEqual(pointsOf(await weightedSum(...choice(points))), [[0, 10], [1, 5], [10, 0]]);
  assert.deepEqual(pointsOf(await epsilonConstraint(...choice(points))), points);
});

Deno.test("ends that coincide, or an objective that never varies, give one point", async () => {
  for (const method of [epsilonConstraint, weightedSum, completeFront]) {
    assert.deepEqual(pointsOf(await method(...choice([[3, 4], [2, 1], [2, 5]]))), [[2, 1]]);
    assert.deepEqual(pointsOf(await method(...choice([[3, 0], [2, 0]]))), [[2, 0]]);
    assert.deepEqual(pointsOf(await method(...choice([[0, 0], [0, 0]]))), [[0, 0]]);
  }
});

Deno.test("objectives of very different size give the same front", async () => {
  const items = randomKnapsack(4, 11, 90);
  const expected = enumerateFront(items);
  const { milp, objectives: [a, b] } = knapsack(items.profits, [items.weights], [items.limit]);
  for (const [big, small] of [[1e12, 1e-12], [1e-12, 1e12]]) {
    const front = await epsilonConstraint(milp, [times(big, a), times(small, b)], { points: 150 });
    const found = pointsOf(front).map(([x, y]) => [Math.round(x / big), Math.round(y / small)]);
    assert.deepEqual(found, expected);
  }
});

Deno.test("a continuous front is cut at even steps of the second objective", async () => {
  const milp = new Milp();
  const [x, y] = [milp.continuous("x"), milp.continuous("y")];
  milp.atLeast("steep", sum(times(3, x), y), 8);
  milp.atLeast("flat", sum(x, times(3, y)), 8);
  const front = pointsOf(await epsilonConstraint(milp, [x, y], { points: 5 }));
  assert.equal(front.length, 5);
  [[0, 8], [2 / 3, 6], [4 / 3, 4], [2, 2], [8, 0]].forEach((point, i) =>
    point.forEach((value, k) => assertClose(front[i][k], value))
  );
});

Deno.test("a complete front refuses objectives that are not whole, and a grid too few points", async () => {
  await assert.rejects(
    completeFront(...choice([[1, 2.5], [2, 1]])),
    /2\.5 on the integer variable chosen\[0\]/,
  );
  await assert.rejects(completeFront(...choice([[1, 2e9], [2, 1]])), /at most 100,000,000/);
  await assert.rejects(payoffTable(new Milp(), [1]), /two or more, but found \[1\]/);
  await assert.rejects(epsilonConstraint(...choice([[1, 2]]), { points: 1 }), /points: expected/);
});
