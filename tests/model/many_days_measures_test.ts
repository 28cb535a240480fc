import assert from "node:assert/strict";
import { activityTable } from "../../lib/analysis/mod.ts";
import { checkPreparation, checkSchedule, prepare, solveSchedule } from "../../lib/model/mod.ts";
import "../support.ts";
import { eitherTown, twoTowns } from "./prepare_cases.ts";
import { fixed, near, timelineCase } from "./schedule_cases.ts";

const measures = {
  kg_km: { haul: ({ km }) => km },
  plant_days: { open: ({ role }) => +(role === "plant") },
};

/** A kg costs 1 and emits 3 at the near plant, and costs 5 and emits 1 at the far one. */
const region = timelineCase(
  { A: [100, 100] },
  [fixed("N", 100, 0, { emissions_per_kg: 3 }), fixed("G", 100, 0, { emissions_per_kg: 1 })],
  { "A-N": 1, "A-G": 5 },
  { transport: { emissions_per_kg_km: 0 } },
);

Deno.test("a schedule reports every rate, by day and in all, and its checker recomputes them", async () => {
  const schedule = await solveSchedule(region, { measures, gap: 0 });
  near(schedule.measures.emissions, 600);
  near(schedule.measures.kg_km, 200);
  assert.deepEqual(schedule.days.map((day) => day.measures.plant_days), [1, 1]);
  near(activityTable(region, schedule).getColumn("emissions").sum(), 600);
  schedule.days[1].measures.kg_km++;
  assert.match(checkSchedule(region, schedule, { measures }).join(), /kg_km/);
});

Deno.test("a schedule keeps to a limit on any rate, with or without foresight", async () => {
  for (const lookaheadDays of [undefined, 0]) {
    const limited = (limits) => solveSchedule(region, { measures, limits, lookaheadDays, gap: 0 });
    // 50 kg go to the far plant.
    const green = await limited({ emissions: 500 });
    near(green.cost, 150 + 250);
    near(green.shortfall_kg, 0);
    near((await limited({ kg_km: 150 })).shortfall_kg, 50);
    near((await limited({ cost: 120 })).shortfall_kg, 80);
  }
});

Deno.test("a preparation reports what is expected of every rate", async () => {
  const towns = twoTowns();
  const plan = await prepare(towns, { ...eitherTown, measures });
  // One outbreak is expected. With the unit in the other town, a day of the ten goes untreated.
  const [a, b] = plan.responses.map((response) => response.measures.kg_km);
  near(a, 1000);
  near(b, plan.units === 1 ? 900 : 1000);
  near(plan.measures.kg_km, 0.75 * a + 0.25 * b);
  plan.measures.emissions++;
  assert.match(checkPreparation(towns, plan).join(), /emissions/);
});

Deno.test("a function of one day's network is refused where there are many days", async () => {
  const options = { measures: { most: ({ cost }) => cost } };
  await assert.rejects(solveSchedule(region, options), /most is a function/);
  await assert.rejects(prepare(twoTowns(), { ...eitherTown, ...options }), /most is a function/);
});
