/** A table of distances to sites is all that a plan needs, but rounds need those between stops too. */
import type { Case } from "../../case/types.ts";
import { listed, readable } from "../../core/format.ts";
import { total } from "../../core/sums.ts";
import { placeFinder } from "../place_finder.ts";
import { roadsOf } from "../roads.ts";
import type { Itinerary } from "./types.ts";

/** Says where a case that lists its roads lacks those between the stops of `errands` and `trips`. */
export function roadNotes(region: Case, errands: Itinerary[], trips: Itinerary[]): string[] {
  if (region.distances.length === 0 && !region.roads?.length) return [];
  const placeOf = placeFinder(region, [...region.sources, ...region.sites], "plan");
  const roads = roadsOf(region);
  const given = roadsOf({ ...region, transport: { ...region.transport, circuity: NaN } });
  const estimatedKm = total(trips, ({ site, stops }) => {
    const path = [site, ...stops.map(({ id }) => id), site].map(placeOf);
    return total(
      path.slice(1).keys(),
      (i) => given(path[i], path[i + 1]) ? 0 : roads(path[i], path[i + 1])!.km,
    );
  });
  const cutOff = errands.filter(({ stops }) => {
    const places = stops.map(({ id }) => placeOf(id));
    return places.length > 1 && !places.some((a) => places.some((b) => a !== b && roads(a, b)));
  });
  const notes: string[] = [];
  if (estimatedKm > 0) {
    notes.push(
      `Of these trips, ${readable(estimatedKm)} km are estimated from coordinates, since the ` +
        "case lists no road there.",
    );
  }
  if (cutOff.length > 0) {
    notes.push(
      `The case has no road between the stops of ${listed(cutOff.map(({ site }) => site), 10)}, ` +
        "so they cannot share a round. Add the distances between them, or their coordinates.",
    );
  }
  return notes;
}
