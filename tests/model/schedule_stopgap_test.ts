import assert from "node:assert/strict";
import { checkSchedule, solveSchedule } from "../../lib/model/schedule/mod.ts";
import { Pool } from "../../lib/solver/pool/pool.ts";
import "../support.ts";
import { dice, fixed, near, randomCase, timelineCase, twoTowns } from "./schedule_cases.ts";

/** A schedule whose solves find nothing in time if `isLate` says so, unless they have a start. */
async function hurried(region, options = {}, isLate = () => true) {
  const { run } = Pool.prototype;
  Pool.prototype.run = function (job, ...rest) {
    return job.effort.timeLimitSeconds < Infinity && !job.goals[0].start && isLate()
      ? Promise.resolve([{ status: "unsolved" }])
      : run.call(this, job, ...rest);
  };
  try {
    return await solveSchedule(region, { timeLimitSeconds: 600, ...options });
  } finally {
    Pool.prototype.run = run;
  }
}

Deno.test("out of time, waste fills the nearest plant and then the next", async () => {
  const sites = [fixed("F", 100), fixed("G", 100)];
  const region = timelineCase({ A: [150, 250] }, sites, { "A-F": 1, "A-G": 3 });
  const { status, gap, days, cost_bound } = await hurried(region);
  assert.deepEqual([status, gap, cost_bound], ["time_limit", 1, 0]);
  assert.deepEqual(days.map(({ cost }) => cost), [100 + 3 * 50, 100 + 3 * 100]);
  assert.deepEqual(days.map(({ shortfalls }) => shortfalls), [[], [{ source: "A", kg: 50 }]]);
});

Deno.test("if time runs out in the search for the least shortfall, no solve follows", async () => {
  const region = timelineCase({ A: [150, 250] }, [fixed("F", 100)], { "A-F": 1 });
  // The first solve finds that some waste must stay.
  let solves = 0;
  const { status, shortfall_kg } = await hurried(region, {}, () => ++solves > 1);
  assert.deepEqual([status, shortfall_kg, solves], ["time_limit", 50 + 150, 2]);
});

Deno.test("out of time, units are ordered for the first day that they can serve", async () => {
  // B's waste could reach A's unit, but that is busy.
  const region = twoTowns([100, 100, 100, 100], [0, 30, 150, 150], { lead_days: 2 });
  const { purchases, moves, shortfall_kg, cost } = await hurried(region);
  assert.deepEqual([purchases, moves], [[{ day: 1, site: "MB", units: 2, cost: 10_000 }], []]);
  near(shortfall_kg, 30);
  near(cost, 400 + 300 + 10_000);

  const given = await hurried(region, { fleet: { moves: [], purchases: [] } });
  assert.deepEqual([given.purchases, given.shortfall_kg], [[], 330]);
});

Deno.test("out of time, a limit is kept by a dearer way, and only then by leaving waste", async () => {
  const sites = [fixed("F", 100), fixed("G", 100)];
  const region = timelineCase({ A: [100, 100] }, sites, { "A-F": 1, "A-G": 3 });
  const measures = { smoke: { treat: ({ id }) => id === "F" ? 10 : 1 } };
  const expected = [[2000, 200, 0], [500, 3 * 200, 0], [150, 3 * 150, 50]];
  for (const [smoke, cost, shortKg] of expected) {
    const schedule = await hurried(region, { measures, limits: { smoke } });
    near(schedule.cost, cost, `the cost within ${smoke}`);
    near(schedule.shortfall_kg, shortKg, `the shortfall within ${smoke}`);
  }
});

Deno.test("whichever solves run out of time, a schedule is sound and keeps its limit", async () => {
  let [bought, collected] = [0, 0];
  for (let seed = 1; seed <= 12; seed++) {
    const region = randomCase(200 + seed);
    const best = await solveSchedule(region, { gap: 0 });
    const roll = dice(seed);
    const maxRisk = 0.8 * best.risk;
    for (const options of [{}, { maxRisk }, { lookaheadDays: 0 }, { lookaheadDays: 1, maxRisk }]) {
      const schedule = await hurried(region, options, () => !options.lookaheadDays || !roll(0, 1));
      const note = `seed ${seed}, ${JSON.stringify(options)}`;
      assert.deepEqual(checkSchedule(region, schedule), [], note);
      assert.ok(schedule.shortfall_kg >= best.shortfall_kg - 1e-5, note);
      assert.ok(schedule.risk <= (options.maxRisk ?? Infinity) * (1 + 1e-7), note);
      bought += schedule.purchases.length;
      collected += Number(schedule.days.some(({ flows }) => flows.length > 0));
    }
  }
  assert.ok(bought >= 5 && collected >= 40, `${bought} orders, ${collected} schedules`);
});
