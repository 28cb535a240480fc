/** Chooses a map's projection and scale, and whether and where it has an inset. */
import type { ProjectionOptions } from "@observablehq/plot";
import type { GeoPermissibleObjects } from "d3-geo";
import type { Case, Place } from "../../case/types.ts";
import { InputError } from "../../core/errors.ts";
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
import { positionOf } from "./markers.ts";
import { type LonLat, type Plane, planeOf, verticesOf, type View, viewOf } from "./projection.ts";

interface Wishes {
  width: number;
  /** By default, what the map needs. */
  height?: number;
  wantsInset: boolean;
  projection: ProjectionOptions;
}

export interface MapLayout {
  plane: Plane;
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

const pointsAt = (coordinates: LonLat[]) => ({ type: "MultiPoint", coordinates }) as const;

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
function layOut(
  places: LonLat[],
  marked: LonLat[],
  boundaries: Case["boundaries"],
  { width, height: fixedHeight, wantsInset, projection }: Wishes,
): MapLayout {
  const domain = projection.domain as GeoPermissibleObjects | undefined;
  const plane = planeOf(domain ?? pointsAt(places), projection);
  const points = verticesOf(domain ?? pointsAt(places), plane);
  if (
    points.length < (domain ? 1 : places.length) || !points.every(({ x }) => Number.isFinite(x))
  ) {
    throw new InputError(
      domain
        ? "The projection's domain must be GeoJSON in longitude and latitude that it can show."
        : "This projection does not reach all of the case's places.",
    );
  }
  const outlined = [...points, ...boundaries && !domain ? verticesOf(boundaries, plane) : []];
  const span = (box: Box) => Math.max(widthOf(box), heightOf(box));
  const isWhole = outlined.length > points.length &&
    span(boundsOf(outlined)) <= 6 * Math.max(span(boundsOf(points)), 10);
  const content = isWhole ? outlined : points;
  const bounds = boundsOf(content);
  const padding = projection.inset ?? (isWhole ? PADDING / 2 : PADDING * 1.6);
  // A single point gets a strip of 5 km.
  const [spanX, spanY] = span(bounds) < 0.01 ? [5, 1] : [widthOf(bounds), heightOf(bounds)];
  const scaleFor = (room: number) =>
    Math.min((room - 2 * padding) / spanX, ((fixedHeight ?? width * 0.86) - 2 * padding) / spanY);
  const fullScale = scaleFor(width);
  const side = Math.round(Math.min(width * 0.38, (fixedHeight ?? Infinity) * 0.6));
  const inView = verticesOf(pointsAt(marked), plane).filter((point) => contains(bounds, point));
  const crowd = wantsInset ? crowdedCentre(inView, fullScale, side / 8 / fullScale) : undefined;
  if (!crowd) {
    const height = fixedHeight ?? Math.ceil(Math.max(spanY * fullScale + 2 * padding, width * 0.3));
    const frame = { left: 0, top: 0, right: width, bottom: height };
    return {
      plane,
      isWhole,
      main: viewOf(plane, frame, centreOf(bounds), centreOf(frame), fullScale),
    };
  }

  const middle = centreOf(bounds);
  const zoomed = (side - 2.4 * PADDING) / span(crowd);
  const withInset = (scale: number, extraHeight: number, isLeft: boolean, isTop: boolean) => {
    const own = Math.ceil(Math.max(spanY * scale + 2 * padding, side + 2));
    const height = fixedHeight ?? own + extraHeight;
    const [x, half] = [spanX * scale / 2 + padding, side / 2 + 0.5];
    const at = { x: isLeft ? width - x : x, y: isTop ? height - own / 2 : own / 2 };
    const corner = { x: isLeft ? half : width - half, y: isTop ? half : height - half };
    const onPage = (point: Point): Point => ({
      x: at.x + (point.x - middle.x) * scale,
      y: at.y + (point.y - middle.y) * scale,
    });
    const frame = boxAround(corner, side / 2);
    const covers = (list: Point[], box: Box) => list.some((point) => contains(box, onPage(point)));
    const window = boxAround(onPage(centreOf(crowd)), side / 2 * scale / zoomed);
    return {
      isClear: !covers(domain ? inView : points, grow(frame, 12)) &&
        !covers(content, grow(frame, 3)),
      gap: distance(corner, centreOf(window)),
      layout: {
        plane,
        isWhole,
        main: viewOf(plane, { left: 0, top: 0, right: width, bottom: height }, middle, at, scale),
        inset: { ...viewOf(plane, frame, centreOf(crowd), corner, zoomed), window },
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

/** An explorer draws one case many times. */
const lastLayout = new WeakMap<object, { key: string; layout: MapLayout }>();

/** The layout of a case's map, with an inset if the places in `focus` crowd together. */
export function layoutOf(region: Case, focus: Place[], wishes: Wishes): MapLayout {
  const { boundaries } = region;
  const places = [...region.sources, ...region.sites].map(positionOf);
  const marked = focus.map(positionOf);
  const key = JSON.stringify([places, marked, wishes]);
  const last = lastLayout.get(boundaries ?? region);
  if (last?.key === key) return last.layout;
  const layout = layOut(places, marked, boundaries, wishes);
  // A function does not show in the key.
  if (typeof wishes.projection.type !== "function") {
    lastLayout.set(boundaries ?? region, { key, layout });
  }
  return layout;
}
