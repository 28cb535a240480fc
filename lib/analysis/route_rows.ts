/** Trips and their stops as rows, which the tables, the exports and the display share. */
import { withDefaults } from "../case/settings/settings.ts";
import type { Case } from "../case/types.ts";
import { InputError } from "../core/errors.ts";
import { total } from "../core/sums.ts";
import { placeFinder } from "../model/place_finder.ts";
import { checkRoutes } from "../model/routes/check.ts";
import { driver } from "../model/routes/driving.ts";
import type { Routes } from "../model/routes/types.ts";
import type { Row } from "./rows.ts";

const FIGURES = { km: 0, hours: 0, cost: 0, risk: 0, emissions: 0 };
const HEAD = { trip: 0, site: "", leg: "", truck: 0 };

/** The columns and their types, which a table without rows has too. */
export const BLANK_TRIP: Row = { ...HEAD, stops: 0, kg: 0, ...FIGURES };
export const BLANK_STOP: Row = {
  ...HEAD,
  ...{ stop: 0, from: "", id: "", name: "", kg: 0, on_board_kg: 0, arrival_hours: 0 },
  ...FIGURES,
};

export function tripRows({ trips }: Routes): Row[] {
  return trips.map(({ stops, ...trip }, i) => ({
    ...BLANK_TRIP,
    ...trip,
    trip: i + 1,
    stops: stops.length,
    kg: total(stops, ({ kg }) => kg),
  }));
}

export function stopRows(region: Case, routes: Routes): Row[] {
  const [fault] = checkRoutes(region, routes);
  if (fault) {
    throw new InputError(
      `These trips do not fit this case: ${fault}. Give the case that they were routed for.`,
    );
  }
  const { trips } = routes;
  const placeOf = placeFinder(region, [...region.sources, ...region.sites]);
  const drive = driver(region);
  const { stopMinutes } = withDefaults(region).truck;
  return trips.flatMap((trip, i) => {
    const { site, leg, truck, stops } = trip;
    let hoursOut = 0;
    return drive(trip).map(({ to: id, onBoardKg, ...stretch }, at) => {
      hoursOut += stretch.hours;
      return {
        ...BLANK_STOP,
        ...{ trip: i + 1, site, leg, truck, stop: at + 1, id, name: placeOf(id).name },
        ...stretch,
        kg: stops[at]?.kg ?? 0,
        on_board_kg: onBoardKg,
        arrival_hours: hoursOut - (at < stops.length ? stopMinutes / 60 : 0),
      };
    });
  });
}

export function comparisonRows({ comparison: { rounds, direct } }: Routes): Row[] {
  return [{ by: "rounds", ...rounds }, ...direct ? [{ by: "direct hauls", ...direct }] : []];
}
