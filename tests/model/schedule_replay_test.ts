import assert from "node:assert/strict";
import { checkSchedule, solveSchedule } from "../../lib/model/schedule/mod.ts";
import { fixed, mobile, timelineCase } from "./schedule_cases.ts";

// F works off day 1's waste over three days. MA's unit moves to MB, where another joins it.
const region = timelineCase(
  { A: [100, 0, 0, 0], B: [0, 0, 100, 200], C: [400, 0, 0, 0] },
  [fixed("F", 100, 500), mobile("MA", 1), mobile("MB", 0)],
  { "A-MA": 1, "B-MB": 2, "C-F": 3, "MA-MB": 10 },
  { storage: { daily_cost: 20, cost_per_kg: 1 }, mobile: { move_cost_per_km: 7 } },
);
const sound = await solveSchedule(region, { gap: 0 });
const flow = (schedule, day, from) => schedule.days[day - 1].flows.find((f) => f.from === from);
const site = (schedule, day, id) => schedule.days[day - 1].sites.find((s) => s.id === id);

Deno.test("the replay accepts a sound schedule, also after a trip through JSON", () => {
  assert.deepEqual(checkSchedule(region, JSON.parse(JSON.stringify(sound))), []);
  assert.deepEqual([sound.shortfall_kg, sound.moves.length, sound.purchases.length], [100, 1, 1]);
});

const FAULTS = {
  "waste kept too long": [(_, c) => c.timeLimitHours = 47, /past the age limit at F on day 2/],
  "treatment put off by a day": [
    (s) =>
      s.days[3].flows.push(s.days[2].flows.splice(s.days[2].flows.indexOf(flow(s, 3, "F")), 1)[0]),
    /past the age limit at F on day 3/,
  ],
  "stock left at the end": [(s) => flow(s, 4, "MB").kg -= 5, /kg at MB after the last day/],
  "an overfull store": [(_, c) => c.sites[0].storageKg = 199, /kg in stock at F on day 1/],
  "an overloaded plant": [(_, c) => c.sites[0].capacityKg = 99, /kg treated at F on day 1/],
  "an overloaded unit": [(_, c) => c.mobile.unitCapacityKg = 99, /kg treated at MA on day 1/],
  "too many units": [(_, c) => c.mobile.maxUnits = 1, /^units at MB on day 4/m],
  "work during set-up": [(_, c) => c.mobile.setupDays = 2, /kg treated at MB on day 3/],
  "work before delivery": [(_, c) => c.mobile.leadDays = 4, /kg treated at MB on day 4/],
  "work on the day of leaving": [(s) => s.moves[0].day = 1, /kg treated at MA on day 1/],
  "moving a unit that is not there": [(s) => s.moves[0].units = 2, /more units leave/],
  "half a unit": [(s) => s.purchases[0].units = 1.5, /is of 1.5 units/],
  "a unit at a fixed site": [(s) => s.purchases[0].site = "F", /does not end at a mobile site/],
  "an order before the first day": [(s) => s.purchases[0].day = 0, /on day 0, which is no day/],
  "a closed site in use": [(_, c) => c.sites[0].status = "closed", /a closed site is used at F/],
  "a missing road": [(s) => flow(s, 1, "A").to = "F", /from A to F on day 1 has no road/],
  "a wrong leg": [(s) => flow(s, 1, "A").leg = "deliver", /cannot be a "deliver" leg/],
  "a negative flow": [(s) => flow(s, 1, "A").kg = -1, /is -1 kg/],
  "a flow that is no number": [(s) => flow(s, 1, "A").kg = NaN, /is NaN kg/],
  "collecting more than was made": [(s) => flow(s, 1, "A").kg += 1, /kg collected from A on day 1/],
  "sending more than is held": [(s) => flow(s, 1, "MA").kg += 1, /kg leaving MA on day 1/],
  "hidden shortfall": [(s) => s.days[0].shortfalls = [], /kg left at C on day 1/],
  "shortfall at an unknown source": [
    (s) => s.days[1].shortfalls.push({ source: "Z", kg: 1 }),
    /kg listed as left on day 2/,
  ],
  "a wrong total of shortfall": [(s) => s.shortfall_kg = 0, /shortfall in all/],
  "a wrong total of waste": [(s) => s.days[0].waste_kg++, /kg of waste on day 1/],
  "a wrong stock": [(s) => site(s, 1, "F").stock_kg++, /stated stock at F/],
  "stock made younger": [(s) => site(s, 2, "F").stock_by_age_kg.reverse(), /stock of age 0 at F/],
  "a wrong load": [(s) => site(s, 1, "F").treated_kg--, /stated treatment at F/],
  "a wrong count of units": [(s) => site(s, 2, "MA").units = 1, /stated units at MA on day 2/],
  "stock in a shut centre": [(s) => site(s, 2, "F").storage_open = false, /storage at F on day 2/],
  "work in a shut plant": [(s) => site(s, 2, "F").plant_open = false, /the plant at F on day 2/],
  "a missing site": [(s) => s.days[1].sites.pop(), /MB is missing on day 2/],
  "a missing day": [(s) => s.days.pop(), /days: expected 1 to 4/],
  "an unpaid move": [(s) => s.moves[0].cost = 0, /cost of the move/],
  "an unpaid purchase": [(s) => s.cost_breakdown.purchases = 0, /cost of purchases in all/],
  "a wrong cost": [(s) => s.cost--, /^cost in all/],
  "a wrong day's cost": [(s) => s.days[1].cost--, /^cost on day 2/],
  "a wrong risk": [(s) => s.risk *= 0.999, /^risk in all/],
};

for (const [name, [mutate, message]] of Object.entries(FAULTS)) {
  Deno.test(`the replay catches ${name}`, () => {
    const [schedule, changed] = structuredClone([sound, region]);
    mutate(schedule, changed);
    assert.match(checkSchedule(changed, schedule).join("\n"), message);
  });
}
