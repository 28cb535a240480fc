/** The solves run on this thread by a clock that leaps, so time is up at each step in turn. */
import assert from "node:assert/strict";
import { checkPlan, checkSchedule, solvePlan, solveSchedule } from "../../lib/model/mod.ts";
import { conflictOf } from "../../lib/solver/conflict.ts";
import { Milp, minimize, sum, TimeLimitError, times } from "../../lib/solver/mod.ts";
import { solveOnThisThread } from "../../lib/solver/pool/dispatch.ts";
import { runJob } from "../../lib/solver/search/run_job.ts";
import { highs, seedsTo } from "../solver/whole_lp.ts";
import "../support.ts";
import { randomCase } from "./schedule_cases.ts";
import { costlyNetwork, enumerateOptimum, quietCase } from "./small_networks.ts";

solveOnThisThread((job) => runJob(highs, job));

const LIMIT_SECONDS = 1000;

/**
 * Runs `solve` by a clock that stands still for so many `readings`, and then leaps to `past` seconds
 * after the limit. From there on, each reading takes `pace` seconds.
 */
async function byClock(solve, readings = Infinity, past = 0, pace = 0) {
  const [now, start] = [Date.now, Date.now()];
  let count = 0;
  Date.now = () =>
    count++ < readings ? start : start + 1000 * (LIMIT_SECONDS + past + pace * (count - readings));
  try {
    return { result: await solve({ timeLimitSeconds: LIMIT_SECONDS }), count };
  } finally {
    Date.now = now;
  }
}

/** About `most` readings of `count`, with more of the early ones. */
const stepsOf = (count, most) =>
  new Set(Array.from({ length: most + 1 }, (_, i) => Math.round(count * (i / most) ** 2)));

Deno.test("whenever time is up, there is a sound plan with a true gap, or a TimeLimitError", async () => {
  const ends = { optimal: 0, time_limit: 0, none: 0 };
  for (const seed of seedsTo(2)) {
    const region = quietCase(costlyNetwork(seed));
    const least = enumerateOptimum(region, "cost");
    if (least === Infinity) continue;
    const solve = (options) =>
      solvePlan(region, "baseline", options).catch((error) => {
        if (!(error instanceof TimeLimitError)) throw error;
      });
    for (const step of stepsOf((await byClock(solve)).count, 20)) {
      for (const past of [0.5, 10]) {
        const { result: plan } = await byClock(solve, step, past);
        ends[plan?.status ?? "none"]++;
        if (!plan) continue;
        const note = `seed ${seed}, ${past} s late from reading ${step}`;
        assert.deepEqual(checkPlan(region, plan), [], note);
        assert.ok(plan.cost * (1 - plan.gap) <= least * (1 + 1e-9), note);
        assert.ok(plan.status !== "optimal" || plan.gap <= 1e-6, note);
      }
    }
  }
  assert.ok(Object.values(ends).every((count) => count > 0), JSON.stringify(ends));
});

Deno.test("a search that stops for time is not blamed on its numbers if the clock then falls back", async () => {
  // The big M leaves it to our own search.
  const milp = new Milp();
  const [kg, gate] = [milp.continuous("kg"), milp.binary("gate")];
  milp.equal("supply", kg, 25);
  milp.atMost("room", kg, times(1e9, gate));
  const solve = (options) =>
    minimize(milp, sum(kg, gate), { ...options, nodeBudget: 0 })
      .then(({ status }) => status, ({ name }) => name);
  const ends = new Set();
  for (const step of stepsOf((await byClock(solve)).count, 20)) {
    ends.add((await byClock(solve, step, 510, -500)).result);
  }
  assert.ok(ends.has("time_limit") && !ends.has("SolverError"), [...ends].join());
});

Deno.test("whenever time is up, there is a sound schedule with true bounds and a true status", async () => {
  let stopped = 0;
  for (const seed of seedsTo(4)) {
    const region = randomCase(seed);
    const free = await solveSchedule(region, { gap: 0 });
    const maxRisk = seed % 2 ? undefined : 0.8 * free.risk;
    const best = await solveSchedule(region, { gap: 0, maxRisk });
    const lookaheadDays = seed % 4 ? undefined : 1;
    const solve = (options) => solveSchedule(region, { ...options, maxRisk, lookaheadDays });
    for (const step of stepsOf((await byClock(solve)).count, 8)) {
      for (const [past, pace] of [[0.5, 0], [10, 0], [0, 0.7]]) {
        const note = `seed ${seed}, ${past} s late from reading ${step}`;
        const { result: schedule } = await byClock(solve, step, past, pace);
        assert.deepEqual(checkSchedule(region, schedule), [], note);
        assert.ok(schedule.shortfall_bound_kg <= best.shortfall_kg + 1e-5, note);
        assert.ok(schedule.cost_bound <= best.cost * (1 + 1e-6) + 1e-4, note);
        assert.ok(schedule.status !== "optimal" || schedule.gap <= 0.01, note);
        if (schedule.status === "time_limit") stopped++;
      }
    }
  }
  assert.ok(stopped > 10);
});

Deno.test("the search for a conflict ends with the time limit, and names rows that do conflict", async () => {
  const milp = new Milp();
  const xs = Array.from({ length: 8 }, (_, j) => milp.integer(`x${j}`));
  xs.forEach((x, j) => milp.atMost(`most[${j}]`, x, 5));
  milp.atLeast("pair", sum(xs[3], xs[6]), 11);
  const solve = (options) => conflictOf(milp, options);
  const { result: least, count } = await byClock(solve);
  assert.deepEqual(least, ["most[3]", "most[6]", "pair"]);
  for (const step of stepsOf(count, 20)) {
    const { result } = await byClock(solve, step + 1, 10);
    assert.ok(least.every((name) => result.includes(name)), `${result} from reading ${step}`);
    if (step === 0) assert.equal(result.length, 9);
  }
});

Deno.test("a diagnosis that runs out of time says so, and gives no least amount that is unproven", async () => {
  const region = quietCase(costlyNetwork(1));
  const least = enumerateOptimum(region, "cost");
  const solve = (options) =>
    solvePlan(region, "baseline", { ...options, limits: { cost: least / 100 } })
      .then(assert.fail, (error) => error);
  const ends = { diagnosed: 0, cut: 0 };
  for (const step of stepsOf((await byClock(solve)).count, 30)) {
    const { result: { name, message, diagnosis } } = await byClock(solve, step, 0.5);
    if (name === "TimeLimitError") continue;
    const { short_kg, least: { cost } } = diagnosis;
    assert.equal(short_kg, 0);
    ends[cost ? "diagnosed" : "cut"]++;
    if (cost) assert.ok(Math.abs(cost / least - 1) < 1e-6, message);
    else assert.match(message, /has no feasible plan.*\n.*time limit came before the cause/);
  }
  assert.ok(ends.diagnosed > 0 && ends.cut > 0, JSON.stringify(ends));
});
