/** Looks up the places that a result names, refusing a result that belongs to another case. */
import type { Case, Place } from "../case/types.ts";
import { InputError } from "../core/errors.ts";

export function placeFinder<T extends Place>(
  region: Case,
  places: T[],
  what = "result",
): (id: string) => T {
  const byId = new Map(places.map((place) => [place.id, place]));
  return (id) => {
    const place = byId.get(id);
    if (place) return place;
    throw new InputError(
      `Case "${region.name}" has no place "${id}". Is this another case's ${what}?`,
    );
  };
}
