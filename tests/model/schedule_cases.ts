import assert from "node:assert/strict";
import { randomInt, randomLcg } from "d3-random";
import { buildCase } from "../../lib/case/build.ts";

export function near(found, expected, what = "value") {
  const message = `${what}: expected ${expected}, but found ${found}`;
  assert.ok(Math.abs(found - expected) <= 1e-5 + 1e-7 * Math.abs(expected), message);
}

export const fixed = (id, capacity_kg, storage_kg = 0, more = {}) => (
  { id, kind: "fixed", capacity_kg, storage_kg, ...more }
);
export const mobile = (id, units, more = {}) => (
  { id, kind: "mobile", units, storage_kg: 0, ...more }
);

/**
 * `waste` is each source's kg by day, and `roads` is like `{ "A-F": 10 }`. Hauling costs 1 a kg a
 * km, a unit treats 100 kg, and nothing else has a price unless `settings` gives it one.
 */
export function timelineCase(waste, sites, roads, settings = {}) {
  const free = { daily_cost: 0, cost_per_kg: 0 };
  return buildCase({
    settings: {
      default_density: 100,
      ...settings,
      transport: { cost_per_kg_km: 1, ...settings.transport },
      storage: { ...free, ...settings.storage },
      fixed: { ...free, ...settings.fixed },
      mobile: { ...free, unit_capacity_kg: 100, ...settings.mobile },
    },
    sources: Object.keys(waste).map((id) => ({ id, waste_kg: 0 })),
    sites,
    distances: Object.entries(roads).map(([ends, km]) => {
      const [from, to] = ends.split("-");
      return { from, to, km };
    }),
    timeline: Object.entries(waste).flatMap(([source, kgs]) =>
      kgs.map((waste_kg, i) => ({ day: i + 1, source, waste_kg }))
    ),
  }, { onWarning() {} });
}

/** One plant of 100 kg a day with a store, 1 km from the source. */
export const onePlant = (kgs, settings = {}, storageKg = 1000) =>
  timelineCase({ A: kgs }, [fixed("F", 100, storageKg)], { "A-F": 1 }, settings);

/** Two towns, each 1 km from its own mobile site. Those are 10 km apart, and A's has the one unit. */
export const twoTowns = (A, B, settings = {}) =>
  timelineCase(
    { A, B },
    [mobile("MA", 1), mobile("MB", 0)],
    { "A-MA": 1, "B-MB": 1, "MA-MB": 10 },
    {
      mobile: { unit_price: 5000, move_cost_per_km: 7, setup_days: 1, lead_days: 3, ...settings },
    },
  );

export const dice = (seed) => {
  const int = randomInt.source(randomLcg(seed));
  return (least, most) => int(least, most + 1)();
};

/** Small, tight and varied: some roads are missing, and some sites are forced open or shut. */
export function randomCase(seed) {
  const roll = dice(seed);
  const dayCount = roll(2, 6);
  const series = () => Array.from({ length: dayCount }, () => roll(0, 2) ? roll(1, 260) : 0);
  const status = () => ["open", "closed"][roll(0, 9)] ?? "candidate";
  const maxUnits = roll(1, 2);
  const sites = [
    fixed("F", roll(20, 200), roll(0, 200), { status: status() }),
    mobile("M1", roll(0, maxUnits), { storage_kg: roll(0, 80), status: status() }),
    mobile("M2", roll(0, 1), { storage_kg: roll(0, 80), cost_per_kg: roll(0, 9) }),
    { id: "S", kind: "storage", storage_kg: roll(0, 300), status: status() },
  ];
  const ids = ["A", "B", ...sites.map(({ id }) => id)];
  const roads = ids.flatMap((from, i) =>
    ids.slice(Math.max(2, i + 1)).filter((to) => to === "M2" || roll(0, 5))
      .map((to) => [`${from}-${to}`, roll(1, 30)])
  );
  const prices = () => ({ daily_cost: roll(0, 300), cost_per_kg: roll(0, 4) });
  return timelineCase({ A: series(), B: series() }, sites, Object.fromEntries(roads), {
    time_limit_hours: [12, 24, 36, 48, 72][roll(0, 4)],
    storage: prices(),
    fixed: prices(),
    mobile: {
      ...prices(),
      max_units: maxUnits,
      unit_price: roll(0, 4000),
      move_cost_per_km: roll(0, 40),
      setup_days: roll(0, 2),
      lead_days: roll(0, 4),
    },
  });
}
