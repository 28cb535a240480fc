/** A map's markers, links and labels, as the marks of one view. */
import * as Plot from "@observablehq/plot";
import type { Place } from "../../case/types.ts";
import { along, type Box, clip, contains, distance, grow, type Point } from "../geometry.ts";
import type { LegendItem } from "../legend.ts";
import { labelRoom, type Room, spreadLabels } from "../plot/point_labels.ts";
import { pixels } from "../plot/render.ts";
import { COLORS, type Shape } from "../theme.ts";
import { named, polygonSymbol } from "./ground.ts";
import { type LonLat, project, type View } from "./projection.ts";

export interface MarkerStyle extends Pick<LegendItem, "color" | "hollow" | "series"> {
  shape: Shape;
  radius: number;
}

export interface Marker extends MarkerStyle {
  place: Place;
  label?: string;
  /** Whether its label has its colour. */
  tintsLabel?: boolean;
}

export interface Link {
  from: Place;
  to: Place;
  /** Names the group of links in the SVG too. */
  series: string;
  color: string;
  width: number;
  arrow?: boolean;
}

export const positionOf = ({ lon, lat }: Place): LonLat => [lon!, lat!];

export function markerKey(label: string, style: MarkerStyle): LegendItem {
  const { shape, color, radius, hollow, series } = style;
  return { label, shape, color, size: radius, hollow, series };
}

type Placed = Marker & Point;

/** The most that a marker is moved, in pixels. */
const NUDGE = 5;
/** Its tip is at its point, and it points east. */
const ARROWHEAD = polygonSymbol([0, 0], [-1, 0.48], [-1, -0.48]);
const XY = { x: pixels("x"), y: pixels("y") };

const reachOf = ({ shape, radius }: Marker): number =>
  radius * (shape === "circle" ? 1 : 1.4) + 0.6;

/** Moves markers apart where one would hide another, and says whether any moved. */
function nudge(markers: Placed[]): boolean {
  const homes = markers.map(({ x, y }) => ({ x, y }));
  const pairs = markers.flatMap((a, i) =>
    markers.slice(0, i).filter((b) => distance(a, b) < 4 * NUDGE).map((b) => [a, b])
  );
  for (let pass = 0; pass < 6; pass++) {
    for (const [a, b] of pairs) {
      const apart = distance(a, b);
      const push = (a.radius + b.radius - apart) / 2;
      if (push <= 0) continue;
      const [dx, dy] = apart ? [(a.x - b.x) / apart, (a.y - b.y) / apart] : [1, 0];
      [a.x, a.y, b.x, b.y] = [a.x + dx * push, a.y + dy * push, b.x - dx * push, b.y - dy * push];
    }
    for (const [i, marker] of markers.entries()) {
      const share = Math.min(1, NUDGE / distance(marker, homes[i]));
      marker.x = homes[i].x + (marker.x - homes[i].x) * share;
      marker.y = homes[i].y + (marker.y - homes[i].y) * share;
    }
  }
  return markers.some((marker, i) => distance(marker, homes[i]) > 0.5);
}

/** Runs of markers that look alike share a mark, which keeps their order and the file small. */
function dots(markers: Placed[]): Plot.Markish {
  const runs: Placed[][] = [];
  const look = (one?: Marker): string => `${one?.shape} ${one?.color} ${one?.hollow}`;
  for (const marker of markers) {
    if (look(runs.at(-1)?.[0]) === look(marker)) runs.at(-1)!.push(marker);
    else runs.push([marker]);
  }
  return runs.map((run) => {
    const { shape: symbol, color, hollow } = run[0];
    const paint = hollow
      ? { fill: COLORS.paper, stroke: color, strokeWidth: 1 }
      : { fill: color, stroke: COLORS.paper, strokeWidth: 0.6 };
    return named(
      "places",
      Plot.dot(run, { ...XY, ...paint, symbol, r: pixels("radius"), sort: null }),
    );
  });
}

/** The parts of the links in the frame. An arrow stops at its marker, if it has room for a head. */
function lines(links: Link[], at: (place: Place) => Point & { radius?: number }, frame: Box) {
  const parts = links.flatMap((link) => {
    const segment = clip([at(link.from), at(link.to)], frame);
    if (!segment) return [];
    const [[from, to], length, { radius = 0 }] = [segment, distance(...segment), at(link.to)];
    const size = 5 + link.width * 1.4;
    const hasHead = link.arrow && radius > 0 && length >= radius + size + 2;
    const end = hasHead ? along(segment, 1 - (radius + size - 0.3) / length) : to;
    const degrees = Math.atan2(to.y - from.y, to.x - from.x) * 180 / Math.PI;
    const head = hasHead ? [{ ...along(segment, 1 - radius / length), size, degrees }] : [];
    return [{ ...link, segment, head, x1: from.x, y1: from.y, x2: end.x, y2: end.y }];
  });
  const marks = [...Map.groupBy(parts, ({ series, color }) => `${series} ${color}`).values()].map((
    own,
  ) => [
    named(
      own[0].series,
      Plot.link(own, {
        ...Object.fromEntries(["x1", "y1", "x2", "y2"].map((name) => [name, pixels(name)])),
        curve: "linear",
        stroke: own[0].color,
        strokeWidth: "width",
        strokeOpacity: 0.85,
      }),
    ),
    named(
      "arrowheads",
      Plot.dot(own.flatMap(({ head }) => head), {
        ...XY,
        symbol: ARROWHEAD,
        r: pixels("size"),
        rotate: "degrees",
        fill: own[0].color,
      }),
    ),
  ]);
  return { marks, segments: parts.map(({ segment }) => segment) };
}

/** Labels keep to the `room`. Markers in its `enlarged` part are small: the inset has them. */
export function viewMarks(
  { markers, links = [] }: { markers: Marker[]; links?: Link[] },
  view: View,
  room: Room,
): { marks: Plot.Markish[]; labels: Plot.Markish; nudged: boolean } {
  const projected = (place: Place) => project(view, positionOf(place));
  const shown: Placed[] = markers.map((marker) => ({ ...marker, ...projected(marker.place) }))
    .filter((marker) => contains(grow(view.frame, -3), marker));
  const small = new Set(shown.filter((marker) => room.enlarged && contains(room.enlarged, marker)));
  for (const marker of small) marker.radius *= 0.55;
  // Sources are circles. They stay put, since a site often stands at one.
  const nudged = nudge(shown.filter((marker) => marker.shape !== "circle" && !small.has(marker)));

  // A place may have two markers, such as a ring around a triangle. The upper one leads.
  const leads = new Map<Place, Placed>();
  for (const marker of shown.toReversed()) {
    const lead = leads.get(marker.place) ?? { ...marker, radius: 0 };
    leads.set(marker.place, { ...lead, radius: Math.max(lead.radius, reachOf(marker)) });
    [marker.x, marker.y] = [lead.x, lead.y];
  }
  const { marks, segments } = lines(links, (p) => leads.get(p) ?? projected(p), view.frame);
  room.lines = segments;
  const anchors = [...leads.values()];
  const fill = ({ tintsLabel, color }: Marker): string => tintsLabel ? color : COLORS.ink;
  const looks = anchors.map(({ label, radius }) => ({ text: label, radius }));
  return {
    marks: [labelRoom(room), marks, dots(shown)],
    labels: spreadLabels(anchors, { ...XY, fill }, looks),
    nudged,
  };
}
