/** Says why a stop cannot be served. */
import type { Case } from "../../case/types.ts";
import { InfeasibleError } from "../../core/errors.ts";
import { counted, roundedUp } from "../../core/format.ts";
import type { Driving, Itinerary } from "./types.ts";

type Drive = (trip: Itinerary) => Driving;

const MOST_LINES = 10;

export function isInTime({ truck }: Case, { hours }: Driving): boolean {
  return hours < Infinity && hours <= (truck.maxTripHours ?? Infinity) * (1 + 1e-9);
}

/** The error for `broken` trips: full trucks, or rounds that the search could not mend. */
export function outOfReach(region: Case, broken: Itinerary[], drive: Drive): InfeasibleError {
  const { capacityKg, maxTripHours, speedKmh, stopMinutes } = region.truck;
  const names = new Map([...region.sources, ...region.sites].map(({ id, name }) => [id, name]));
  const named = (id: string): string => names.get(id) === id ? id : `${id} (${names.get(id)})`;
  const alone = broken.flatMap((trip) =>
    trip.stops.map((stop) => ({ ...trip, id: stop.id, ...drive({ ...trip, stops: [stop] }) }))
  ).filter((trip) => !isInTime(region, trip)).sort((a, b) => b.hours - a.hours || 0);
  const lines = [
    ...new Set(alone.map(({ site, id, km, hours }) =>
      `  ${named(id)}: ` +
      (km < Infinity
        ? `from ${named(site)} and back is ${roundedUp(km)} km, and takes ${
          roundedUp(hours)
        } hours.`
        : `there is no road from ${named(site)} and back.`)
    )),
  ];
  const slowest = alone.find(({ km }) => km < Infinity);
  return new InfeasibleError(
    [
      `No trip was found for ${counted(lines.length, "stop")}` +
      (slowest ? `, within truck.max_trip_hours = ${maxTripHours}:` : ":"),
      ...lines.slice(0, MOST_LINES),
      lines.length > MOST_LINES && `  And ${lines.length - MOST_LINES} more.`,
      alone.some(({ stops: [{ kg }] }) => kg >= capacityKg) &&
      `A full truck (${capacityKg} kg) goes only straight out and back.`,
      slowest &&
      `That is at ${speedKmh} km/h, with ${stopMinutes} minutes a stop. Raise max_trip_hours to ` +
        `${roundedUp(slowest.hours)}, or choose a plan with a nearer site.`,
      alone.some(({ km }) => km === Infinity) &&
      "A truck needs a road each way. Add it to the case.",
    ].filter(Boolean).join("\n"),
  );
}
