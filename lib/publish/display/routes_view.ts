/** How truck trips show. */
import { comparisonRows } from "../../analysis/route_rows.ts";
import { hasCoordinates, routeMap } from "../../figures/mod.ts";
import { caseOf } from "../../model/origin.ts";
import { CIRCLE_NOTE, type Routes, SEARCH_NOTE } from "../../model/routes/types.ts";
import type { View } from "./card.ts";
import { excerptOfRows } from "./excerpt.ts";
import { asFacts, byMeasure } from "./wording.ts";

function figuresOf(routes: Routes): Record<string, number> {
  const { trips, trucks, km, hours, cost, risk, emissions } = routes;
  return {
    "Trips a day": trips.length,
    "Trucks": trucks,
    "Driven (km/day)": km,
    "Time (hours/day)": hours,
    ...byMeasure({ cost, risk, measures: { emissions } }, caseOf(routes), "day"),
  };
}

export const routesView: View<Routes> = {
  noun: "routing",
  fields: ["plan", "trips", "trucks", "comparison"],
  row: (routes) => ({ Scenario: routes.plan.scenario, ...figuresOf(routes) }),
  assumptions: ({ assumptions }) => assumptions,
  card(routes) {
    const region = caseOf(routes);
    const figure = region && hasCoordinates(region) ? routeMap(region, routes) : undefined;
    return {
      title: `Truck trips for ${routes.plan.scenario}`,
      facts: asFacts(figuresOf(routes)),
      figure,
      table: excerptOfRows(comparisonRows(routes)),
      notes: ["The figures are for the road alone.", CIRCLE_NOTE, ...figure ? [] : [SEARCH_NOTE]],
    };
  },
};
