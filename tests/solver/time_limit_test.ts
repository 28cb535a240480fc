import assert from "node:assert/strict";
import { Instance } from "../../lib/solver/lp/instance.ts";
import { OutOfTime, Simplex } from "../../lib/solver/lp/simplex.ts";
import { Milp, sum, times } from "../../lib/solver/mod.ts";
import { mended } from "../../lib/solver/search/mend.ts";
import { runJob } from "../../lib/solver/search/run_job.ts";
import { assertClose } from "../support.ts";
import { flowModel } from "./flow_models.ts";
import { highs, problemOf, seedsTo, WholeLp } from "./whole_lp.ts";

/** Solves on this thread. `isLate(n, isMain)` says whether the nth run of any LP runs out of time. */
function solveLate(problem, isLate) {
  const { run } = Simplex.prototype;
  let [count, main] = [0, undefined];
  Simplex.prototype.run = function () {
    main ??= this;
    if (isLate(count++, this === main)) throw new OutOfTime();
    return run.call(this);
  };
  try {
    const effort = { gap: 0, timeLimitSeconds: 600, nodeBudget: 2000, nodeLimit: 1, relax: false };
    return runJob(highs, { problem, goals: [{ weights: [1] }], effort })[0];
  } finally {
    Simplex.prototype.run = run;
  }
}

Deno.test("mending covers each row by its cheapest integer, within the bounds", () => {
  const milp = new Milp();
  const [a, b, c] = ["a", "b", "c"].map((name) => milp.binary(name));
  const vans = milp.integer("vans", { upper: 2 });
  const kg = milp.continuous("kg");
  milp.atLeast("a or b", sum(a, b), 1);
  milp.atLeast("b or c", sum(b, c), 1);
  milp.atMost("room", kg, sum(times(10, vans), times(10, c)));
  const instance = new Instance(problemOf(milp, [sum(times(3, a), b, times(9, c), vans)]));
  const { coefficients } = instance.problem.objectives[0];
  const valuesAt = (amount) => {
    const point = mended(instance, new Map([[kg.column, amount]]), coefficients);
    return [a, b, c, vans].map(({ column }) => point.get(column) ?? 0);
  };
  assert.deepEqual(valuesAt(15), [0, 1, 0, 2]);
  assert.deepEqual(valuesAt(25), [0, 1, 1, 2]);
});

Deno.test("wherever the first LP is cut off, the bound and the solution bracket the optimum", () => {
  let bracketed = 0;
  for (const seed of seedsTo(20)) {
    const { milp, cost } = flowModel(seed);
    const problem = problemOf(milp, [cost]);
    using lp = new WholeLp(problem);
    lp.aim(problem.objectives[0].coefficients);
    const least = lp.enumerate();
    for (let cut = 0; cut < 4 && least < Infinity; cut++) {
      const paused = solveLate(problem, (n) => n === cut);
      const stopped = solveLate(problem, (n, isMain) => isMain && n >= cut);
      for (const { status, bound, objectives, values } of [paused, stopped]) {
        if (status === "unsolved") continue;
        const note = `seed ${seed}, cut at ${cut}: ${[status, bound, least, objectives]}`;
        assert.ok(new Instance(problem).isFeasible(values, [Infinity]), note);
        assert.ok(bound <= least + 1e-5 && least <= objectives[0] + 1e-5, note);
        if (status === "optimal") assertClose(objectives[0], least, 1e-6, note);
        bracketed++;
      }
    }
  }
  assert.ok(bracketed >= 60, `${bracketed}`);
});

Deno.test("an LP that is cut off before its lazy rows hold still gives a solution", () => {
  // The big M keeps HiGHS out of it. The first LP sends all to A, and leaves A's gate shut.
  const milp = new Milp();
  const [toA, toB] = ["to A", "to B"].map((name) => milp.continuous(name));
  const [a, b] = ["A", "B"].map((name) => milp.binary(name));
  milp.equal("supply", sum(toA, toB), 10);
  milp.atMost("room at A", toA, times(10, a), { lazy: true });
  milp.atMost("room at B", toB, times(10, b), { lazy: true });
  const problem = problemOf(milp, [sum(toA, times(2, toB), times(100, a), times(20, b))]);
  const isBigM = new Uint8Array(problem.rows.values.length).fill(1);
  const { objectives, bound } = solveLate({ ...problem, isBigM }, (n, isMain) => isMain && n > 0);
  assertClose(objectives[0], 10 + 100);
  assertClose(bound, 10);
});
