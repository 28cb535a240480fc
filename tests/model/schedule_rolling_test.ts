import assert from "node:assert/strict";
import { solveSchedule } from "../../lib/model/schedule/mod.ts";
import { fixed, near, onePlant, randomCase, timelineCase, twoTowns } from "./schedule_cases.ts";

const rolling = (region, lookaheadDays, options = {}) =>
  solveSchedule(region, { gap: 0, lookaheadDays, ...options });

Deno.test("a unit is ordered only once its need is in sight", async () => {
  const region = twoTowns(Array(8).fill(100), [0, 0, 0, 0, 100, 100, 100, 100], { lead_days: 3 });
  for (
    const [lookahead, day, shortKg] of [[0, 5, 300], [1, 4, 200], [2, 3, 100], [3, 2, 0], [5, 2, 0]]
  ) {
    const schedule = await rolling(region, lookahead);
    assert.deepEqual(schedule.purchases.map((order) => order.day), [day]);
    assert.deepEqual([schedule.shortfall_kg, schedule.shortfall_bound_kg], [shortKg, 0]);
    assert.deepEqual([schedule.status, schedule.gap], shortKg ? ["feasible", 1] : ["optimal", 0]);
  }
});

Deno.test("the gap of a rolling horizon is measured against perfect foresight", async () => {
  // B's need comes without warning, so its waste is hauled where a move on day 3 would have done.
  const region = twoTowns([100, 100, 0, 0, 0], [0, 0, 0, 100, 100], { lead_days: 0 });
  const schedule = await rolling(region, 0);
  assert.deepEqual([schedule.cost, schedule.cost_bound], [2400, 470]);
  near(schedule.gap, 1 - 470 / 2400);
  assert.equal(schedule.status, "feasible");
});

Deno.test("seeing no day ahead, it still stores real waste before guessed waste", async () => {
  near((await rolling(onePlant([400, 0, 0, 0, 0, 0]), 0)).shortfall_kg, 100);
});

Deno.test("seeing to the last day is perfect foresight", async () => {
  const region = randomCase(7);
  const { lookahead_days, ...rest } = await rolling(region, region.timeline.length - 1);
  assert.equal(lookahead_days, region.timeline.length - 1);
  assert.deepEqual({ ...rest, lookahead_days: null }, await solveSchedule(region, { gap: 0 }));
});

Deno.test("changing the days beyond sight changes nothing that is done before", async () => {
  await Promise.all([1, 2, 3, 4, 5, 6].map(async (seed) => {
    const region = randomCase(200 + seed);
    region.timeline = [...region.timeline, ...region.timeline, ...region.timeline].slice(0, 6)
      .map((today, i) => ({ ...today, day: i + 1 }));
    const other = structuredClone(region);
    for (const today of other.timeline.slice(4)) today.outbreaks = [{ source: "B", wasteKg: 333 }];
    const lookahead = seed % 3;
    const options = { gap: 0.01, maxRisk: seed % 2 ? Infinity : 800 };
    const [one, two] = await Promise.all(
      [region, other].map((c) => rolling(c, lookahead, options)),
    );
    assert.deepEqual(one.days.slice(0, 4 - lookahead), two.days.slice(0, 4 - lookahead));
    assert.notDeepEqual(one.days[4], two.days[4]);
  }));
});

Deno.test("a rolling horizon spreads a cap on risk, but leaves no waste behind to do so", async () => {
  // A kg treated has a risk of 2 at the near plant, and 1 at the far one.
  const capped = (kgs, maxRisk) => {
    const sites = [fixed("NEAR", 500, 0, { density: 2 }), fixed("FAR", 500, 0, { density: 1 })];
    const region = timelineCase({ A: kgs }, sites, { "A-NEAR": 1, "A-FAR": 5 }, {
      time_limit_hours: 12,
      transport: { accident_rate_per_km: 0 },
      fixed: { infection_probability: 1 / Math.PI, radius_km: 1 },
      mobile: { lead_days: 0, setup_days: 0 },
    });
    return rolling(region, 0, { maxRisk });
  };
  const steady = await capped([100, 100, 100, 100], 600);
  for (const { risk } of steady.days) near(risk, 150);
  near(steady.cost, 1200);
  near((await capped([400, 0, 0, 0], 600)).shortfall_kg, 0);
});

Deno.test("a limit that is spent but for rounding error still yields a schedule", async () => {
  for (const seed of [4, 13, 29, 43, 69, 82]) {
    const region = randomCase(seed);
    const { shortfall_kg } = await solveSchedule(region, { maxRisk: 0 });
    for (const maxRisk of [1e-13, 2e-11, 1e-9, 1e-7]) {
      const found = (await solveSchedule(region, { maxRisk })).shortfall_kg;
      assert.ok(Math.abs(found - shortfall_kg) < 1e-3, `seed ${seed}, at most ${maxRisk}`);
    }
  }
});
