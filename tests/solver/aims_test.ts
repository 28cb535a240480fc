import assert from "node:assert/strict";
import { conflictOf } from "../../lib/solver/conflict.ts";
import {
  completeFront,
  epsilonConstraint,
  Milp,
  minimize,
  payoffTable,
  sum,
  times,
  weightedSum,
} from "../../lib/solver/mod.ts";
import { nonDominated } from "../../lib/solver/pareto/dominance.ts";
import { valueOf } from "../../lib/solver/linear.ts";
import "../support.ts";
import { choice, knapsack, pointsOf, randomKnapsack, subsets } from "./knapsack.ts";

for (const nodeBudget of [undefined, 0]) {
  Deno.test(`a chain of tie-breaks under a limit matches enumeration (node budget ${nodeBudget})`, async () => {
    for (let seed = 1; seed <= 12; seed++) {
      const items = randomKnapsack(seed, 9, 2, 5);
      const { milp, objectives: [a, b, c, d, e] } = knapsack(items.profits, [items.weights], [
        items.limit,
      ]);
      const best = subsets(items).find((point) => point[4] <= -7);
      const limits = [{ name: "e", amount: e, most: -7 }];
      const solution = await minimize(milp, a, { tieBreak: [b, c, d], limits, nodeBudget });
      assert.deepEqual(pointsOf([solution]), [best.slice(0, 4)]);
    }
  });
}

Deno.test("every point of a front keeps the limits and gets the tie-break", async () => {
  const front = [[0, 9], [2, 3], [9, 0]];
  const rows = front.flatMap((point) => [5, 1, 3].map((tie) => [...point, tie, 0]));
  const [milp, [a, b, tie, barred]] = choice([...rows, [0, 0, 0, 1]]);
  const options = { tieBreak: [tie], limits: [{ name: "barred", amount: barred, most: 0 }] };
  for (const method of [epsilonConstraint, weightedSum, completeFront, payoffTable]) {
    const found = await method(milp, [a, b], options);
    assert.deepEqual(pointsOf(found), method === payoffTable ? [front[0], front[2]] : front);
    assert.deepEqual(found.map((point) => valueOf(point, tie)), found.map(() => 1));
  }
  await assert.rejects(minimize(milp, a, { limits: { a: 1 } }), /limits: expected a list/);
  await assert.rejects(minimize(milp, a, { limits: [{ name: "a", amount: a }] }), /for most/);
});

Deno.test("dominated and repeated items are dropped, with three objectives", () => {
  const points = [[2, 2, 2], [1, 3, 3], [2, 2, 3], [1, 2, 4], [2, 2, 2], [3, 1, 9], [3, 3, 2]];
  assert.deepEqual(nonDominated(points, (point) => point), [[1, 2, 4], [1, 3, 3], [2, 2, 2], [
    3,
    1,
    9,
  ]]);
});

Deno.test("an infeasible model names the rows that conflict, and no others", async () => {
  const milp = new Milp();
  const xs = Array.from({ length: 30 }, (_, j) => milp.integer(`x${j}`));
  xs.forEach((x, j) => milp.atMost(`most[${j}]`, x, 5));
  milp.atLeast("pair", sum(xs[3], xs[20]), 8);
  assert.deepEqual(await conflictOf(milp), []);
  const limits = [{ name: "few", amount: xs[3], most: 2 }, {
    name: "idle",
    amount: xs[4],
    most: 2,
  }];
  await assert.rejects(
    minimize(milp, 0, { limits }),
    /bounds, most\[20\], pair and few cannot all/,
  );
  await assert.rejects(minimize(milp, 0, { limits, conflict: false }), /has no solution\.$/);
  assert.deepEqual(await conflictOf(milp, { fromRow: 30, limits }), ["pair", "few"]);
  // Fractions would meet these two.
  milp.equal("same", xs[0], xs[1]);
  milp.equal("odd", sum(xs[0], xs[1], times(2, xs[2])), 3);
  assert.deepEqual(await conflictOf(milp), ["same", "odd"]);
  assert.deepEqual(await conflictOf(milp, { fromRow: 33 }), []);
});
