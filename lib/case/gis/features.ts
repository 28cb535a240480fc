/** A layer of a map, whatever its format, and the table that its features make. */
import type { Feature, FeatureCollection, Geometry, Position } from "geojson";
import { type Cell, cellOf, type Grid } from "../formats/grid.ts";
import { MOST_CELLS, MOST_COLUMNS, refusePast } from "../limits.ts";
import { Unreadable } from "../problems.ts";

export interface Layer {
  features: Feature[];
  /** The system of its coordinates, where the file states one. */
  crs?: string;
}

/** The headers under which a feature's point joins its attributes. */
export const GEOMETRY_HEADERS = { lon: "geometry x", lat: "geometry y" };
const REMEDY = "Export the layer again as GeoJSON, a shapefile or GeoParquet.";

function listOf<T>(value: T[]): T[] {
  if (Array.isArray(value)) return value;
  throw new Unreadable("is not valid GeoJSON.", REMEDY);
}

/** Takes a collection, one feature or a bare geometry, as a value or as JSON text. */
export function readGeoJson(input: unknown): Layer {
  let value = input as (FeatureCollection | Feature | Geometry) & {
    crs?: { properties?: { name?: unknown } };
  };
  try {
    if (typeof input === "string") value = JSON.parse(input);
  } catch (error) {
    throw new Unreadable(`is not JSON: ${(error as Error).message}.`, REMEDY);
  }
  const features: Feature[] = value?.type === "FeatureCollection" ? listOf(value.features) : [
    value?.type === "Feature" ? value : { type: "Feature", properties: {}, geometry: value ?? {} },
  ];
  // The standard has dropped this member, but GIS programs still write it.
  const crs = value?.crs?.properties?.name;
  return {
    features,
    crs: typeof crs === "string" && !/CRS84$|:4326$/i.test(crs) ? crs : undefined,
  };
}

/** How deep the points of each type lie in its coordinates. */
export const DEPTHS = new Map(
  Object.entries({
    Point: 0,
    MultiPoint: 1,
    LineString: 1,
    MultiLineString: 2,
    Polygon: 2,
    MultiPolygon: 3,
  }),
);

/** A copy with `change` made to every point. It refuses a geometry that is not well formed. */
export function mapPoints(
  geometry: Geometry,
  change: (point: Position) => Position,
  nested = 0,
): Geometry {
  if (geometry?.type === "GeometryCollection" && nested < 20) {
    const geometries = listOf(geometry.geometries).map((part) =>
      mapPoints(part, change, nested + 1)
    );
    return { type: geometry.type, geometries };
  }
  if (!DEPTHS.has(geometry?.type)) throw new Unreadable("is not GeoJSON.", REMEDY);
  const walk = (value: unknown, depth: number): unknown => {
    const list = listOf(value as number[]);
    if (depth > 0) return list.map((item) => walk(item, depth - 1));
    if (Number.isFinite(list[0]) && Number.isFinite(list[1])) return change([list[0], list[1]]);
    throw new Unreadable(
      `has the point [${list[0]}, ${list[1]}], which is not two numbers.`,
      REMEDY,
    );
  };
  const { type, coordinates } = geometry as { type: string; coordinates: unknown };
  return { type, coordinates: walk(coordinates, DEPTHS.get(type)!) } as Geometry;
}

/** Empty ones are written with no coordinates, or with NaN. */
function isEmpty(geometry: Geometry | null): boolean {
  const points = (geometry as { coordinates?: unknown[] } | null)?.coordinates;
  return geometry === null || Array.isArray(points) && points.every(Number.isNaN);
}

export function polygonsOf(geometry: Geometry): Position[][][] {
  if (geometry.type === "GeometryCollection") return geometry.geometries.flatMap(polygonsOf);
  return geometry.type === "MultiPolygon"
    ? geometry.coordinates
    : geometry.type === "Polygon"
    ? [geometry.coordinates]
    : [];
}

/** The centre of its area in the file's own plane, as GIS programs find it, or else of its points. */
function centroid(geometry: Geometry): Position | undefined {
  const points: Position[] = [];
  const sound = mapPoints(geometry, (point) => (points.push(point), point));
  if (points.length <= 1) return points[0];
  const [x0, y0] = points[0];
  // A shape in degrees that spans more than half of the Earth lies across the 180th meridian.
  const wraps = points.every(([x, y]) => Math.abs(x) <= 180 && Math.abs(y) <= 90);
  const east = (x: number) =>
    wraps && Math.abs(x - x0) > 180 ? x - x0 - 360 * Math.sign(x - x0) : x - x0;
  let [weight, x, y] = [0, 0, 0];
  for (const rings of polygonsOf(sound)) {
    rings.forEach((ring, index) => {
      let [area, ringX, ringY] = [0, 0, 0];
      ring.forEach((a, i) => {
        const b = ring[(i + 1) % ring.length];
        const cross = east(a[0]) * (b[1] - y0) - east(b[0]) * (a[1] - y0);
        area += 3 * cross;
        ringX += (east(a[0]) + east(b[0])) * cross;
        ringY += (a[1] + b[1] - 2 * y0) * cross;
      });
      // Rings come wound either way. All but the first are holes.
      const sign = Math.sign(area) * (index === 0 ? 1 : -1);
      [weight, x, y] = [weight + sign * area, x + sign * ringX, y + sign * ringY];
    });
  }
  if (!(weight > 0)) {
    [weight, x, y] = points.reduce(([n, x, y], p) => [n + 1, x + east(p[0]), y + p[1] - y0], [
      0,
      0,
      0,
    ]);
  }
  const lon = x0 + x / weight;
  return [wraps && Math.abs(lon) > 180 ? lon - 360 * Math.sign(lon) : lon, y0 + y / weight];
}

/** A row for each feature. With `placed`, its point or centroid is added as two columns. */
export function layerGrid(
  { features, crs }: Layer,
  file: string,
  mostRows: number,
  placed: boolean,
): Grid {
  refusePast(mostRows, features.length, "features");
  const names = new Set<string>();
  for (const feature of features) {
    if (!feature || typeof feature !== "object" || typeof (feature.properties ?? {}) !== "object") {
      throw new Unreadable("is not valid GeoJSON.", REMEDY);
    }
    for (const name in feature.properties) names.add(name);
  }
  refusePast(MOST_COLUMNS, names.size, "columns");
  refusePast(MOST_CELLS, names.size * features.length, "cells");
  const header = [...names];
  const rows = features.map(({ properties }) =>
    header.map((name) => cellOf(properties?.[name], true))
  );
  const add = (name: string, cells: Cell[]) => {
    header.push(name);
    rows.forEach((row, i) => row.push(cells[i]));
  };
  // A feature's own id is often a mere counter, so it goes by a name that ranks after any other id.
  if (
    features.some(({ id }) => id !== undefined) &&
    !header.some((name) => /^(objectid|fid)$/i.test(name))
  ) {
    add("fid", features.map(({ id }) => cellOf(id, true)));
  }
  const points = placed
    ? features.map(({ geometry = null }) => isEmpty(geometry) ? undefined : centroid(geometry!))
    : [];
  const hasPoints = points.some(Boolean);
  if (hasPoints) {
    Object.values(GEOMETRY_HEADERS).forEach((name, axis) =>
      add(name, points.map((point) => point?.[axis] ?? ""))
    );
  }
  return { file, rows: [header, ...rows], framed: true, crs: hasPoints ? crs : undefined };
}
