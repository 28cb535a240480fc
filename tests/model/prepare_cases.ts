import { buildCase } from "../../lib/case/build.ts";
import { mobile } from "./schedule_cases.ts";

export const strike = (name, probability, wasteBySource) => ({
  name,
  probability,
  outbreaks: Object.entries(wasteBySource).map(([source, wasteKg]) => ({ source, wasteKg })),
});

/**
 * `roads` is like `{ "A-F": 10 }`. Hauling costs 1 a kg a km. A unit treats 100 kg, costs 3,000,
 * and moves for 5 a km. A site holds two. Nothing else has a price.
 */
export function fleetCase(sources, sites, roads, settings = {}, rest = {}) {
  const free = { daily_cost: 0, cost_per_kg: 0 };
  const units = { unit_capacity_kg: 100, unit_price: 3000, move_cost_per_km: 5, max_units: 2 };
  return buildCase({
    settings: {
      default_density: 100,
      ...settings,
      transport: { cost_per_kg_km: 1 },
      storage: { ...free, ...settings.storage },
      fixed: free,
      mobile: { ...free, ...units, ...settings.mobile },
    },
    sources,
    sites,
    distances: Object.entries(roads).map(([ends, km]) => {
      const [from, to] = ends.split("-");
      return { from, to, km };
    }),
    ...rest,
  }, { onWarning() {} });
}

/** Two towns without everyday waste, each 1 km from its own mobile site. Those are 10 km apart. */
export const twoTowns = (settings = {}, sites = [mobile("MA", 0), mobile("MB", 0)], rest = {}) =>
  fleetCase(
    [{ id: "A", waste_kg: 0 }, { id: "B", waste_kg: 0 }],
    sites,
    { "A-MA": 1, "B-MB": 1, "MA-MB": 10 },
    settings,
    rest,
  );

/**
 * One outbreak of 10 days, of 100 kg a day. It costs 1,000 with a unit in its town. With the unit
 * in the other town it costs 6,000: 100 for the trip, 5,000 for the set-up day's shortfall, and 900.
 */
export const eitherTown = {
  scenarios: [strike("a", 0.75, { A: 100 }), strike("b", 0.25, { B: 100 })],
  outbreakDays: 10,
  chancePerYear: 0.5,
  planningYears: 2,
  shortfallPenalty: 50,
  gap: 0,
};
