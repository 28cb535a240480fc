/** Coordinates that cannot be right, or are unlikely to be. */
import { amount } from "../../core/format.ts";
import type { Listed } from "./places.ts";

type Vector = number[];
const EARTH_DIAMETER_KM = 12_742;
const SWAP_REMEDY = "Exchange them: lon is east or west (±180), and lat north or south (±90).";

/** On the unit sphere, where a region across the 180th meridian is like any other. */
function vectorOf(lon: number, lat: number): Vector {
  const [x, y] = [lon * Math.PI / 180, lat * Math.PI / 180];
  return [Math.cos(y) * Math.cos(x), Math.cos(y) * Math.sin(x), Math.sin(y)];
}

function kmBetween(a: Vector, b: Vector): number {
  const chord = Math.hypot(a[0] - b[0], a[1] - b[1], a[2] - b[2]);
  return EARTH_DIAMETER_KM * Math.asin(Math.min(1, chord / 2));
}

/** The straight line between two ids, or `undefined` if either has no sound coordinates. */
export function straightLines(places: Listed[]): (from: string, to: string) => number | undefined {
  const vectors = new Map<string, Vector>();
  for (const { place: { id, lon = NaN, lat = NaN } } of places) {
    if (Math.abs(lon) <= 180 && Math.abs(lat) <= 90) vectors.set(id, vectorOf(lon, lat));
  }
  return (from, to) => {
    const [a, b] = [vectors.get(from), vectors.get(to)];
    return a && b && kmBetween(a, b);
  };
}

function quantile(values: number[], share: number): number {
  return values.toSorted((a, b) => a - b)[Math.floor((values.length - 1) * share)];
}

/** The point nearest to the medians, and how far from it a point may lie without remark. */
function region(points: Vector[]): { middle: Vector; reachKm: number } {
  const medians = [0, 1, 2].map((axis) => quantile(points.map((point) => point[axis]), 0.5));
  const middle = points.reduce((a, b) => kmBetween(b, medians) < kmBetween(a, medians) ? b : a);
  const spreadKm = quantile(points.map((point) => kmBetween(point, middle)), 0.75);
  return { middle, reachKm: Math.max(150, 5 * spreadKm) };
}

function inRange({ place: { lon, lat }, table, row }: Listed): boolean {
  if (lon === undefined || lat === undefined || Number.isNaN(lon + lat)) return false;
  if (Math.abs(lon) <= 180 && Math.abs(lat) <= 90) return true;
  if (Math.abs(lon) <= 90 && Math.abs(lat) <= 180) {
    table.error(row, "lat", "is not a latitude: lon and lat look swapped.", SWAP_REMEDY);
  } else {
    const [column, limit] = Math.abs(lon) > 180 ? ["lon", 180] : ["lat", 90];
    const remedy =
      `Give WGS84 degrees, or name the system: crs = "EPSG:<code>" under [${table.options.table}] in case.toml, or "local km" or "local m" for a flat grid.`;
    table.error(row, column, `is not between -${limit} and ${limit}.`, remedy);
  }
  return false;
}

export function checkGeography(sources: Listed[], sites: Listed[], trusted: boolean): void {
  const [goodSources, goodSites] = [sources.filter(inRange), sites.filter(inRange)];
  const all = [...goodSources, ...goodSites];
  if (trusted || all.length < 2) return;
  // Judging by the sources alone catches a sites table that is wrong from top to bottom.
  const judges = goodSources.length >= 3 ? goodSources : all;
  const { middle, reachKm } = region(judges.map(({ place }) => vectorOf(place.lon!, place.lat!)));
  const trust = "If the places are right, set trust_coordinates = true under [input] in case.toml.";
  for (const { place, table, row } of all) {
    const km = kmBetween(vectorOf(place.lon!, place.lat!), middle);
    if (km <= reachKm) continue;
    const swappedKm = Math.abs(place.lon!) <= 90
      ? kmBetween(vectorOf(place.lat!, place.lon!), middle)
      : Infinity;
    const far = `with lat ${place.lat} lies ${amount(Math.round(km))} km from the region's middle`;
    if (swappedKm <= reachKm && swappedKm < km / 5) {
      const message = `${far}: lon and lat look swapped, here or in the other table.`;
      table.error(row, "lon", message, `${SWAP_REMEDY} ${trust}`);
    } else {
      table.warn(
        row,
        "lon",
        `${far}, far from the others.`,
        `Check the signs and digits. ${trust}`,
      );
    }
  }
}
