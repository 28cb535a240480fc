import assert from "node:assert/strict";
import { solveSchedule } from "../../lib/model/schedule/mod.ts";
import { InputError } from "../../lib/core/errors.ts";
import { fixed, mobile, near, onePlant, timelineCase, twoTowns } from "./schedule_cases.ts";

const exactly = (region, options = {}) => solveSchedule(region, { gap: 0, ...options });
const daily = (schedule, id, field) =>
  schedule.days.map(({ sites }) => Math.round(sites.find((site) => site.id === id)[field]));

for (const [hours, shortKg] of [[23, 300], [24, 200], [47, 200], [48, 100], [72, 0]]) {
  Deno.test(`400 kg for a plant of 100 kg a day leaves ${shortKg} kg at ${hours} hours`, async () => {
    const schedule = await exactly(onePlant([400, 0, 0, 0, 0, 0], { time_limit_hours: hours }));
    near(schedule.shortfall_kg, shortKg);
    near(schedule.cost, 400 - shortKg);
    assert.deepEqual([schedule.status, schedule.gap], ["optimal", 0]);
    assert.deepEqual(schedule.days[0].shortfalls, shortKg ? [{ source: "A", kg: shortKg }] : []);
  });
}

Deno.test("each night in stock is paid for, and the oldest waste leaves first", async () => {
  const storage = { cost_per_kg: 2, daily_cost: 5 };
  const schedule = await exactly(onePlant([250, 120, 0, 0], { storage }));
  assert.deepEqual(schedule.days.map(({ sites }) => sites[0].stock_by_age_kg), [
    [150],
    [120, 50],
    [0, 70],
    [],
  ]);
  // The centre receives or holds waste on days 1 to 3. On day 4 it only sends the last of it.
  near(schedule.cost, 370 + 2 * (150 + 170 + 70) + 5 * 3);
});

Deno.test("passing waste on to another site does not renew its age", async () => {
  const sites = [fixed("F", 100, 1000), { id: "S", kind: "storage", storage_kg: 1000 }];
  const region = timelineCase({ A: [600, 0, 0, 0, 0, 0] }, sites, { "A-S": 1, "S-F": 1 });
  near((await exactly(region)).shortfall_kg, 300);
});

Deno.test("stock fits its store, and none is left after the last day", async () => {
  near((await exactly(onePlant([300, 0, 0], {}, 60))).shortfall_kg, 140);
  const late = await exactly(onePlant([0, 0, 300]));
  assert.deepEqual(late.days.map((day) => day.shortfall_kg), [0, 0, 200]);
});

Deno.test("a source with no row on a day makes its baseline waste", async () => {
  const region = onePlant([10, 20, 30]);
  region.sources[0].wasteKg = 77;
  region.timeline[1].outbreaks = [];
  assert.deepEqual((await exactly(region)).days.map((day) => day.waste_kg), [10, 77, 30]);
});

Deno.test("shortfall comes before cost, however dear the last kg", async () => {
  const region = timelineCase({ A: [101] }, [
    fixed("F", 100),
    fixed("G", 1, 0, { daily_cost: 1e9 }),
  ], {
    "A-F": 1,
    "A-G": 1,
  });
  const schedule = await solveSchedule(region);
  assert.deepEqual([schedule.shortfall_kg, schedule.cost], [0, 1e9 + 101]);
});

Deno.test("a source without a road is reported as shortfall", async () => {
  const region = timelineCase({ A: [50, 50], B: [7, 9] }, [fixed("F", 100)], {
    "A-F": 1,
    "B-F": 1,
  });
  region.distances.pop();
  assert.deepEqual((await exactly(region)).days.map((day) => day.shortfalls), [
    [{ source: "B", kg: 7 }],
    [{ source: "B", kg: 9 }],
  ]);
});

// The unit has one idle day. If a move takes longer, B's waste is hauled to MA for 3,000.
for (const [setup_days, cost] of [[0, 570], [1, 570], [2, 3500]]) {
  Deno.test(`with ${setup_days} days of set-up, serving two towns in turn costs ${cost}`, async () => {
    const region = twoTowns([100, 100, 0, 0, 0, 0], [0, 0, 0, 100, 100, 100], { setup_days });
    const schedule = await exactly(region);
    assert.deepEqual([schedule.shortfall_kg, schedule.cost], [0, cost]);
  });
}

Deno.test("a unit leaves as late as it can, and works again after its set-up", async () => {
  const schedule = await exactly(twoTowns([100, 0, 0, 0, 0], [0, 0, 0, 0, 100], { setup_days: 2 }));
  assert.deepEqual(schedule.moves, [{ day: 3, from: "MA", to: "MB", units: 1, km: 10, cost: 70 }]);
  assert.deepEqual(daily(schedule, "MA", "units"), [1, 1, 0, 0, 0]);
  assert.deepEqual(daily(schedule, "MB", "units"), [0, 0, 0, 0, 1]);
});

for (const lead_days of [0, 1, 3]) {
  Deno.test(`a unit ordered on day 1 with a lead of ${lead_days} works from day ${1 + lead_days}`, async () => {
    const busy = [100, 100, 100, 100];
    const schedule = await exactly(twoTowns(busy, busy, { lead_days }));
    assert.deepEqual(schedule.purchases, [{ day: 1, site: "MB", units: 1, cost: 5000 }]);
    assert.deepEqual(daily(schedule, "MB", "units"), busy.map((_, i) => Number(i >= lead_days)));
    near(schedule.shortfall_kg, 100 * lead_days);
  });
}

Deno.test("a site takes no more than max_units", async () => {
  const settings = { mobile: { lead_days: 0, max_units: 3, unit_price: 5000 } };
  const schedule = await exactly(
    timelineCase({ A: [450] }, [mobile("M", 1)], { "A-M": 1 }, settings),
  );
  assert.deepEqual([schedule.shortfall_kg, schedule.cost], [150, 300 + 2 * 5000]);
});

Deno.test("free moves and purchases are made only if they are needed", async () => {
  const free = { unit_price: 0, move_cost_per_km: 0, lead_days: 0, setup_days: 0 };
  const schedule = await solveSchedule(twoTowns([100, 100, 100], [0, 0, 100], free));
  assert.deepEqual(schedule.moves, []);
  assert.deepEqual(schedule.purchases, [{ day: 3, site: "MB", units: 1, cost: 0 }]);
});

Deno.test("a closed site gives up its unit, and a site forced open is paid for daily", async () => {
  const sites = [mobile("M", 1, { status: "closed" }), mobile("N", 0, { status: "open" })];
  const region = timelineCase({ A: [100, 100] }, sites, { "A-M": 1, "A-N": 2, "M-N": 3 }, {
    storage: { daily_cost: 20 },
    mobile: { daily_cost: 50, move_cost_per_km: 400 },
  });
  const schedule = await exactly(region);
  assert.deepEqual([schedule.shortfall_kg, schedule.cost], [100, 200 + 1200 + 2 * 70]);
});

Deno.test("a cap on risk sends waste to the safer plant, and then leaves it behind", async () => {
  // A kg treated has a risk of 2 at the near plant, and 1 at the far one. Roads have none.
  const sites = [fixed("NEAR", 100, 0, { density: 2 }), fixed("FAR", 100, 0, { density: 1 })];
  const region = timelineCase({ A: [100, 100] }, sites, { "A-NEAR": 1, "A-FAR": 5 }, {
    transport: { accident_rate_per_km: 0 },
    fixed: { infection_probability: 1 / Math.PI, radius_km: 1 },
  });
  for (
    const [maxRisk, shortKg, cost] of [[400, 0, 200], [350, 0, 400], [150, 50, 750], [0, 200, 0]]
  ) {
    const schedule = await exactly(region, { maxRisk });
    near(schedule.shortfall_kg, shortKg);
    near(schedule.cost, cost);
    near(schedule.risk, maxRisk);
  }
});

Deno.test("a given fleet is carried out and paid for as it stands", async () => {
  const region = twoTowns([100, 100, 0], [0, 0, 100]);
  const fleet = { moves: [{ day: 1, from: "MA", to: "MB", units: 1 }], purchases: [] };
  for (const lookaheadDays of [undefined, 0]) {
    const schedule = await exactly(region, { fleet, lookaheadDays });
    // Day 1 has no unit, and on day 2 A's waste is hauled on to MB.
    assert.deepEqual([schedule.shortfall_kg, schedule.cost], [100, 70 + 1100 + 100]);
    assert.equal(schedule.status, "optimal");
  }
});

Deno.test("bad options are refused with their cause", async () => {
  const region = twoTowns([100, 100], [0, 0]);
  const move = (more) => ({
    fleet: { moves: [{ day: 1, from: "MA", to: "MB", units: 1, ...more }], purchases: [] },
  });
  const refusals = [
    [{ maxRisk: -1 }, /maxRisk/],
    [{ maxRisk: NaN }, /maxRisk/],
    [{ lookaheadDays: 1.5 }, /lookaheadDays/],
    [{ lookahead: 0 }, /no option lookahead. .*lookaheadDays/],
    [{ max_risk: 5 }, /no option max_risk/],
    [{ gap: 1 }, /gap/],
    [{ timeLimitSeconds: 0 }, /time limit/],
    [{ fleet: {} }, /expected \{ moves/],
    [move({ units: 2 }), /MA would have -1 units on day 1/],
    [move({ day: 3 }), /moves\[0\].day: .* from 1 to 2/],
    [move({ to: "B" }), /B is no mobile site/],
    [move({ to: "MA" }), /no road/],
    [{ fleet: { moves: [], purchases: [{ day: 1, site: "MA", units: 3 }] } }, /4 units on day 4/],
  ];
  for (const [options, message] of refusals) {
    await assert.rejects(solveSchedule(region, options), (error) => {
      assert.match(error.message, message);
      return error instanceof InputError;
    });
  }
  await assert.rejects(solveSchedule({ ...region, timeline: [] }), /has no timeline/);
  const timeline = Array(2_000_000).fill(region.timeline[0]);
  await assert.rejects(solveSchedule({ ...region, timeline }), /too large to schedule/);
});
