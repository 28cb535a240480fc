/** Chooses a map's projection and scale, and whether and where it has an inset. */
import { geoAzimuthalEquidistant, geoCentroid, type GeoProjection, geoStream } from "d3-geo";
import type { FeatureCollection } from "geojson";
import type { Place } from "../../case/types.ts";
import { EARTH_RADIUS_KM } from "../../model/roads.ts";
import {
  boundsOf,
  type Box,
  boxAround,
  centreOf,
  contains,
  distance,
  grow,
  type Point,
} from "../geometry.ts";

type LonLat = [lon: number, lat: number];

/** A rectangle of the page that shows part of the world. */
export interface View {
  frame: Box;
  projection: GeoProjection;
  pixelsPerKm: number;
}

export interface MapLayout {
  height: number;
  main: View;
  /** `window` is the part of the main view that it enlarges. */
  inset?: View & { window: Box };
  /** Whether the outlines show whole. If they are far larger than the case, they are cropped. */
  isWhole: boolean;
}

/** Around the content, for markers and their labels. */
const PADDING = 20;
/** Markers closer than this many pixels are crowded. */
const CROWDED = 16;

const widthOf = (box: Box): number => box.right - box.left;
const heightOf = (box: Box): number => box.bottom - box.top;

export const positionOf = ({ lon, lat }: Place): LonLat => [lon!, lat!];

export function project(projection: GeoProjection, position: LonLat): Point {
  const [x, y] = projection(position)!;
  return { x, y };
}

function verticesOf(boundaries: FeatureCollection | undefined, plane: GeoProjection): Point[] {
  const vertices: Point[] = [];
  const skip = () => {};
  const point = (x: number, y: number) => void vertices.push({ x, y });
  const sink = { point, lineStart: skip, lineEnd: skip, polygonStart: skip, polygonEnd: skip };
  if (boundaries) geoStream(boundaries, plane.stream(sink));
  return vertices;
}

/** The bounds of the most crowded cluster, if it is much denser than the map as a whole. */
function crowdedCentre(points: Point[], pixelsPerKm: number, reachKm: number): Box | undefined {
  const near = (centre: Point) => {
    const box = boxAround(centre, reachKm);
    return points.filter((point) => contains(box, point));
  };
  const isCrowded = (point: Point, among: Point[]) =>
    among.some((other) => other !== point && distance(point, other) * pixelsPerKm < CROWDED);
  // A sample of centres is enough, and keeps thousands of sources quick.
  const stride = Math.ceil(points.length / 300);
  const cluster = points.filter((_, i) => i % stride === 0).map(near)
    .reduce((most, next) => next.length > most.length ? next : most, []);
  if (cluster.filter((point) => isCrowded(point, cluster)).length < 4) return undefined;
  const bounds = boundsOf(cluster);
  const stands = cluster.length >= points.length * 0.12;
  return stands && widthOf(bounds) + heightOf(bounds) > 0.01 ? bounds : undefined;
}

/** Lays out a map that holds all `places`, with an inset if the `marked` ones crowd together. */
export function layOutMap(
  places: LonLat[],
  marked: LonLat[],
  boundaries: FeatureCollection | undefined,
  width: number,
  wantsInset: boolean,
): MapLayout {
  const centroid = geoCentroid({ type: "MultiPoint", coordinates: places });
  const [lon, lat] = centroid.some(Number.isNaN) ? places[0] : centroid;
  // Centred on the case, so it serves at any latitude and across the date line. Its unit is the km.
  const plane = () =>
    geoAzimuthalEquidistant().rotate([-lon, -lat]).scale(EARTH_RADIUS_KM).translate([0, 0]);
  const flat = plane();
  const view = (frame: Box, centre: Point, at: Point, pixelsPerKm: number): View => ({
    frame,
    pixelsPerKm,
    projection: plane().scale(EARTH_RADIUS_KM * pixelsPerKm)
      .translate([at.x - centre.x * pixelsPerKm, at.y - centre.y * pixelsPerKm]),
  });

  const points = places.map((place) => project(flat, place));
  const outlined = [...points, ...verticesOf(boundaries, flat)];
  const span = (box: Box) => Math.max(widthOf(box), heightOf(box));
  const isWhole = outlined.length > points.length &&
    span(boundsOf(outlined)) <= 6 * Math.max(span(boundsOf(points)), 10);
  const content = isWhole ? outlined : points;
  const bounds = boundsOf(content);
  const padding = isWhole ? PADDING / 2 : PADDING * 1.6;
  // A single point gets a strip of 5 km.
  const [spanX, spanY] = span(bounds) < 0.01 ? [5, 1] : [widthOf(bounds), heightOf(bounds)];
  const scaleFor = (room: number) =>
    Math.min((room - 2 * padding) / spanX, (width * 0.86 - 2 * padding) / spanY);
  const fullScale = scaleFor(width);
  const side = Math.round(width * 0.38);
  const crowd = wantsInset
    ? crowdedCentre(marked.map((place) => project(flat, place)), fullScale, side / 8 / fullScale)
    : undefined;
  if (!crowd) {
    const height = Math.ceil(Math.max(spanY * fullScale + 2 * padding, width * 0.3));
    const frame = { left: 0, top: 0, right: width, bottom: height };
    return { height, isWhole, main: view(frame, centreOf(bounds), centreOf(frame), fullScale) };
  }

  const middle = centreOf(bounds);
  const zoomed = (side - 2.4 * PADDING) / span(crowd);
  const withInset = (scale: number, extraHeight: number, isLeft: boolean, isTop: boolean) => {
    const own = Math.ceil(Math.max(spanY * scale + 2 * padding, side + 2));
    const height = own + extraHeight;
    const [x, half] = [spanX * scale / 2 + padding, side / 2 + 0.5];
    const at = { x: isLeft ? width - x : x, y: own / 2 + (isTop ? extraHeight : 0) };
    const corner = { x: isLeft ? half : width - half, y: isTop ? half : height - half };
    const onPage = (point: Point): Point => ({
      x: at.x + (point.x - middle.x) * scale,
      y: at.y + (point.y - middle.y) * scale,
    });
    const frame = boxAround(corner, side / 2);
    const covers = (list: Point[], box: Box) => list.some((point) => contains(box, onPage(point)));
    const window = boxAround(onPage(centreOf(crowd)), side / 2 * scale / zoomed);
    return {
      isClear: !covers(points, grow(frame, 12)) && !covers(content, grow(frame, 3)),
      gap: distance(corner, centreOf(window)),
      layout: {
        height,
        isWhole,
        main: view({ left: 0, top: 0, right: width, bottom: height }, middle, at, scale),
        inset: { ...view(frame, centreOf(crowd), corner, zoomed), window },
      },
    };
  };

  // Makes the page taller, then the map smaller, until a corner is empty. The smallest map leaves
  // a whole column free.
  const smallest = Math.min(fullScale, scaleFor(width - side - 8));
  for (let step = 0; step <= 5; step++) {
    for (const extraHeight of [0, 15, 30, 45]) {
      const scale = fullScale + (smallest - fullScale) * step / 5;
      const [nearest] = [true, false]
        .flatMap((isTop) => [true, false].map((left) => withInset(scale, extraHeight, left, isTop)))
        .filter(({ isClear }) => isClear).sort((a, b) => a.gap - b.gap);
      if (nearest) return nearest.layout;
    }
  }
  return withInset(smallest, 0, false, true).layout;
}
