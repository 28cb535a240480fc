/** The road between two places: its length, and the people that it exposes. */
import type { Case, Distance, Place } from "../case/types.ts";
import { roadExposure } from "./risk.ts";

export interface Road {
  km: number;
  /** The people whom a release on the road would reach. */
  exposed: number;
}

/** The road from one place to another, or nothing if there is none. */
export type Roads = (from: Place, to: Place) => Road | undefined;

interface Point {
  lon?: number;
  lat?: number;
}

export const EARTH_RADIUS_KM = 6371.0088;
const RADIANS = Math.PI / 180;

/** NaN if either point lacks coordinates. */
export function greatCircleKm(a: Point, b: Point): number {
  const haversine = Math.sin((b.lat! - a.lat!) * RADIANS / 2) ** 2 +
    Math.cos(a.lat! * RADIANS) * Math.cos(b.lat! * RADIANS) *
      Math.sin((b.lon! - a.lon!) * RADIANS / 2) ** 2;
  return 2 * EARTH_RADIUS_KM * Math.asin(Math.min(1, Math.sqrt(haversine)));
}

/** Listed distances first, then their reverse, then circuity × the great circle. */
export function roadsOf({ distances, transport }: Case): Roads {
  const listed = new Map<string, Map<string, Distance>>();
  for (const distance of distances) {
    if (!listed.has(distance.from)) listed.set(distance.from, new Map());
    listed.get(distance.from)!.set(distance.to, distance);
  }
  return (from, to) => {
    const row = listed.get(from.id)?.get(to.id) ?? listed.get(to.id)?.get(from.id);
    const km = from.id === to.id ? 0 : row?.km ?? transport.circuity * greatCircleKm(from, to);
    if (Number.isNaN(km)) return undefined;
    const exposed = row?.exposed ??
      roadExposure(transport, km, (from.densityPerKm2 + to.densityPerKm2) / 2);
    return { km, exposed };
  };
}
