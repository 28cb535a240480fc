/** The road between two places: its length, and the people that it exposes. */
import type { Case, Distance, Place } from "../case/types.ts";
import { type Link, Paths } from "../core/paths.ts";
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

const SLOT_BITS = 14;
/** Each slot holds four coordinates, and the great circle between them. */
const circles = new Float64Array(5 << SLOT_BITS).fill(NaN);

/** A study builds many models of the same places, and the sines are a tenth of that work. */
function rememberedKm(a: Point, b: Point): number {
  const mixed = (a.lon! * 7 + a.lat! * 131 + b.lon! * 2003 + b.lat! * 30011) * 1e4;
  const at = 5 * (Math.imul(mixed, 0x9e3779b1) >>> (32 - SLOT_BITS));
  const isKnown = circles[at] === a.lon && circles[at + 1] === a.lat &&
    circles[at + 2] === b.lon && circles[at + 3] === b.lat;
  if (!isKnown) {
    circles[at] = a.lon!;
    circles[at + 1] = a.lat!;
    circles[at + 2] = b.lon!;
    circles[at + 3] = b.lat!;
    circles[at + 4] = greatCircleKm(a, b);
  }
  return circles[at + 4];
}

/** The km between two ids: Infinity where no path leads, and nothing if either is off the network. */
type NetworkKm = (from: string, to: string) => number | undefined;

const networks = new WeakMap<Link[], { places: string; km: NetworkKm }>();

/** One search gives the km from every place to one end. It is made when that end is first asked for. */
function networkOf({ roads, sources, sites }: Case): NetworkKm | undefined {
  if (!roads?.length) return undefined;
  const ids = [...sources, ...sites].map(({ id }) => id);
  const places = ids.join("\n");
  if (networks.get(roads)?.places !== places) {
    const paths = new Paths(roads);
    const starts = ids.filter((id) => paths.has(id));
    const index = new Map(starts.map((id, i) => [id, i]));
    const toEnd = new Map<string, Float64Array>();
    const km: NetworkKm = (from, to) => {
      if (!index.has(from) || !index.has(to)) return undefined;
      if (!toEnd.has(to)) toEnd.set(to, paths.kmTo(to, starts));
      return toEnd.get(to)![index.get(from)!];
    };
    networks.set(roads, { places, km });
  }
  return networks.get(roads)!.km;
}

/** A listed pair first, then its reverse, then the network, then circuity × the great circle. */
export function roadsOf(region: Case): Roads {
  const { distances, noRoads = [], transport } = region;
  const listed = new Map<string, Map<string, Distance>>();
  for (const distance of [...noRoads.map((pair) => ({ ...pair, km: Infinity })), ...distances]) {
    if (!listed.has(distance.from)) listed.set(distance.from, new Map());
    listed.get(distance.from)!.set(distance.to, distance);
  }
  const networkKm = networkOf(region);
  return (from, to) => {
    const row = listed.get(from.id)?.get(to.id) ?? listed.get(to.id)?.get(from.id);
    const km = from.id === to.id
      ? 0
      : row?.km ?? networkKm?.(from.id, to.id) ?? transport.circuity * rememberedKm(from, to);
    if (!Number.isFinite(km)) return undefined;
    const exposed = row?.exposed ??
      roadExposure(transport, km, (from.densityPerKm2 + to.densityPerKm2) / 2);
    return { km, exposed };
  };
}
