import assert from "node:assert/strict";
import { randomLcg } from "d3-random";
import {
  InfeasibleError,
  Milp,
  minimize,
  SolverError,
  sum,
  TimeLimitError,
  times,
  valueOf,
} from "../../lib/solver/mod.ts";
import { assertClose } from "../support.ts";
import { marketSplit } from "./knapsack.ts";

Deno.test("an integer program and its relaxation have their hand-worked optima", async () => {
  const milp = new Milp();
  const [x, y] = [milp.integer("x"), milp.integer("y")];
  milp.atLeast("demand", sum(x, x, times(3, y), 1), 8);
  const cost = sum(times(3, x), times(4, y), 100);
  const solution = await minimize(milp, cost);
  assert.deepEqual([solution.objectives, valueOf(solution, x), valueOf(solution, y)], [
    [110],
    2,
    1,
  ]);
  assertClose((await minimize(milp, cost, { relax: true })).objectives[0], 100 + 28 / 3);
});

Deno.test("general integers with negative bounds and lazy rows match enumeration", async () => {
  const random = randomLcg(3);
  const whole = (most: number) => Math.floor(random() * (2 * most + 1)) - most;
  let infeasible = 0;
  for (let round = 0; round < 60; round++) {
    const milp = new Milp();
    const xs = [0, 1, 2, 3].map((j) => milp.integer(`x${j}`, { lower: -2, upper: 2 }));
    const [costs, ...rows] = [0, 1, 2, 3].map(() => xs.map(() => whole(6)));
    const sides = rows.map(() => whole(9));
    const linear = (row) => sum(xs.map((x, j) => times(row[j], x)));
    milp.equal("a", linear(rows[0]), sides[0]);
    milp.atMost("b", linear(rows[1]), sides[1], { lazy: true });
    milp.atLeast("c", linear(rows[2]), sides[2], { lazy: round % 2 === 0 });
    let best = Infinity;
    for (let code = 0; code < 625; code++) {
      const dot = (row) =>
        row.reduce((all, a, j) => all + a * (Math.floor(code / 5 ** j) % 5 - 2), 0);
      const [a, b, c] = rows.map(dot);
      if (a === sides[0] && b <= sides[1] && c >= sides[2]) best = Math.min(best, dot(costs));
    }
    const solving = minimize(milp, linear(costs));
    if (best < Infinity) assertClose((await solving).objectives[0], best);
    else infeasible++, await assert.rejects(solving, InfeasibleError);
  }
  assert.ok(infeasible > 0 && infeasible < 30);
});

Deno.test("the only column that helps is priced in, however dear", async () => {
  const milp = new Milp();
  const xs = Array.from({ length: 40 }, (_, j) => milp.continuous(`x${j}`));
  milp.equal("total", sum(xs), 10);
  milp.atMost("cheap", sum(xs.slice(0, 39)), 4);
  const cost = sum(xs.map((x, j) => times(j + 1, x)));
  assertClose((await minimize(milp, cost)).objectives[0], 4 * 1 + 6 * 40);
});

Deno.test("an unbounded model is an error, never a result", async () => {
  const milp = new Milp();
  const x = milp.continuous("x");
  milp.atLeast("least", x, 1);
  await assert.rejects(
    minimize(milp, times(-1, x)),
    (error) => error instanceof SolverError && /unbounded/.test(error.message),
  );
});

Deno.test("a model without variables is solved, or found infeasible", async () => {
  const milp = new Milp();
  assert.deepEqual((await minimize(milp, 5)).objectives, [5]);
  milp.equal("impossible", 0, 1);
  await assert.rejects(minimize(milp, 5), InfeasibleError);
});

for (const nodeBudget of [0, 1e9]) {
  Deno.test(`a solve that runs out of time keeps its solution and gap (node budget ${nodeBudget})`, async () => {
    const { milp, objective, start } = marketSplit();
    const solution = await minimize(milp, objective, { start, timeLimitSeconds: 0.1, nodeBudget });
    assert.equal(solution.status, "time_limit");
    // The relaxation splits exactly, so nothing above 1 can be proven so soon.
    assert.ok(solution.bound <= 1 + 1e-6);
    assertClose(solution.gap, 1 - solution.bound / valueOf(solution, objective));
  });
}

Deno.test("a time limit before any solution is not called infeasibility", async () => {
  const { milp, objective, misses } = marketSplit();
  milp.equal("exact", sum(misses.map(({ miss }) => miss)), 0);
  await assert.rejects(minimize(milp, objective, { timeLimitSeconds: 0.05 }), TimeLimitError);
});

Deno.test("a bad number is refused by name, and leaves the model whole", async () => {
  const milp = new Milp();
  const [x, y] = [milp.continuous("x"), milp.continuous("y")];
  assert.throws(() => milp.atMost("bad", sum(x, times(NaN, y)), 1), /bad: .* for y, but found NaN/);
  assert.throws(() => milp.atMost("bad", x, undefined), /but found undefined/);
  milp.atLeast("good", sum(y, x), 2);
  assert.deepEqual((await minimize(milp, sum(times(3, x), times(4, y)))).objectives, [6]);
  await assert.rejects(minimize(milp, x, { gap: -1 }), /gap: expected/);
});

Deno.test("a variable of another model is refused", () => {
  const [one, other] = [new Milp(), new Milp()];
  one.continuous("x");
  assert.throws(() => one.atMost("mixed", other.continuous("y"), 1), /another model/);
});
