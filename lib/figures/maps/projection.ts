/** A map's projection, and its views: the parts of the page that show it at some scale. */
import type * as Plot from "@observablehq/plot";
import {
  geoAzimuthalEquidistant,
  geoCentroid,
  geoCircle,
  geoIdentity,
  type GeoPermissibleObjects,
  type GeoStream,
  geoStream,
  type GeoStreamWrapper,
} from "d3-geo";
import { expectOnly, isRecord } from "../../core/options.ts";
import { EARTH_RADIUS_KM } from "../../model/roads.ts";
import { type Box, distance, type Point, simplify } from "../geometry.ts";
import { render } from "../plot/render.ts";

export type LonLat = [lon: number, lat: number];

export const KM_PER_DEGREE = EARTH_RADIUS_KM * Math.PI / 180;
/** Lines are simplified by this many pixels. */
const TOLERANCE = 0.4;

/** The world laid flat, in km at its `centre`. */
export interface Plane extends GeoStreamWrapper {
  centre: LonLat;
  /** Where north lies at the centre, in degrees clockwise from up. */
  northDegrees: number;
}

export interface View extends GeoStreamWrapper {
  frame: Box;
  pixelsPerKm: number;
}

/** A sink for points alone. */
function sinkOf(point: (x: number, y: number) => void): GeoStream {
  const skip = () => {};
  return { point, lineStart: skip, lineEnd: skip, polygonStart: skip, polygonEnd: skip };
}

export function verticesOf(object: GeoPermissibleObjects, projection: GeoStreamWrapper): Point[] {
  const vertices: Point[] = [];
  geoStream(object, projection.stream(sinkOf((x, y) => void vertices.push({ x, y }))));
  return vertices;
}

/** NaN where the projection does not reach. */
export function project(projection: GeoStreamWrapper, coordinates: LonLat): Point {
  return verticesOf({ type: "Point", coordinates }, projection)[0] ?? { x: NaN, y: NaN };
}

/** Plot's `projection` option in its long form. */
export function projectionOptions(given: Plot.PlotOptions["projection"]): Plot.ProjectionOptions {
  if (!isRecord(given)) return { type: given as Plot.ProjectionOptions["type"] };
  if ("stream" in given) return { type: () => given as Plot.ProjectionImplementation };
  expectOnly("A map's projection", given, ["type", "domain", "rotate", "parallels", "inset"]);
  return given;
}

/** Centred on what is `shown`, so that it serves at any latitude and across the date line. */
export function planeOf(shown: GeoPermissibleObjects, asked: Plot.ProjectionOptions): Plane {
  const { type, rotate, parallels } = asked;
  const centroid = geoCentroid(shown);
  const centre: LonLat = centroid.some(Number.isNaN) ? [0, 0] : centroid;
  const [lon, lat] = centre;
  let flat: GeoStreamWrapper = geoAzimuthalEquidistant().rotate(rotate as LonLat ?? [-lon, -lat]);
  if (type) {
    const name = typeof type === "string" ? type : "albers";
    const turn: LonLat = [-lon, /azimuthal|graphic|gnomonic/.test(name) ? -lat : 0];
    const projection = {
      // Of Plot's named projections, these have a centre of their own, or none.
      rotate: rotate ?? (/albers|identity|reflect/.test(name) ? undefined : turn),
      parallels: parallels ?? (name.startsWith("conic") ? [lat - 5, lat + 5] as LonLat : undefined),
    };
    // Plot knows its projections by name, and shows one only to a mark.
    render({
      projection: {
        ...projection,
        type,
        clip: false,
        domain: geoCircle().center(centre).radius(1)(),
      },
      marks: [
        (
          _index,
          _scales,
          _values,
          _size,
          context,
        ) => (flat = context.projection as unknown as GeoStreamWrapper, null),
      ],
    });
  }
  const step = 0.01;
  const [here, east, north] = [[0, 0], [step, 0], [0, step]]
    .map(([dx, dy]) => project(flat, [lon + dx, lat + dy]));
  const km = step * KM_PER_DEGREE * Math.cos(lat * Math.PI / 180);
  const inKm = geoIdentity().scale(km / distance(here, east));
  return {
    centre,
    northDegrees: Math.round(Math.atan2(north.x - here.x, here.y - north.y) * 180 / Math.PI),
    stream: (sink) => flat.stream(inKm.stream(sink)),
  };
}

/**
 * The view that puts the plane's `centre` at a point of the page. Its lines are cut at the frame and
 * simplified, which keeps files small. Points are not cut, so that an arrow may start outside.
 */
export function viewOf(plane: Plane, frame: Box, centre: Point, at: Point, scale: number): View {
  const shift: [number, number] = [at.x - centre.x * scale, at.y - centre.y * scale];
  const { left, top, right, bottom } = frame;
  const onPage = geoIdentity().scale(scale).translate(shift)
    .clipExtent([[left, top], [right, bottom]]);
  const tenths = (pixels: number): number => Math.round(pixels * 10) / 10;
  const stream = (sink: GeoStream): GeoStream => {
    let line: Point[] = [];
    const cut = onPage.stream({
      point: (x, y) => void line.push({ x, y }),
      lineStart: () => void (line = []),
      lineEnd() {
        sink.lineStart();
        for (const { x, y } of simplify(line, TOLERANCE)) sink.point(tenths(x), tenths(y));
        sink.lineEnd();
      },
      polygonStart: () => sink.polygonStart(),
      polygonEnd: () => sink.polygonEnd(),
    });
    let isLine = false;
    return plane.stream({
      point: (x, y) =>
        isLine ? cut.point(x, y) : sink.point(shift[0] + x * scale, shift[1] + y * scale),
      lineStart: () => (isLine = true, cut.lineStart()),
      lineEnd: () => (isLine = false, cut.lineEnd()),
      polygonStart: () => cut.polygonStart(),
      polygonEnd: () => cut.polygonEnd(),
    });
  };
  return { frame, pixelsPerKm: scale, stream };
}
