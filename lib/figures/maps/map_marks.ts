/** The markers and links of a map. */
import type { Place } from "../../case/types.ts";
import { significant } from "../../core/format.ts";
import { along, type Box, clip, distance, type Point, type Segment } from "../geometry.ts";
import type { LegendItem } from "../legend.ts";
import { element, group, round, symbol } from "../svg.ts";
import { COLORS, type Shape } from "../theme.ts";

export interface MarkerStyle {
  shape: Shape;
  color: string;
  radius: number;
  hollow?: boolean;
}

export interface Marker extends MarkerStyle {
  place: Place;
  label?: string;
  labelColor?: string;
}

export interface Link {
  from: Place;
  to: Place;
  /** Names the group of links in the SVG. The links of a group share their colour. */
  kind: string;
  color: string;
  width: number;
  arrow?: boolean;
}

export function markerKey(
  label: string,
  { shape, color, radius, hollow }: MarkerStyle,
): LegendItem {
  return { label, shape, color, size: radius, hollow };
}

/** Up to three round amounts, largest last, to key a scale of sizes that reaches `largest`. */
export function roundSteps(largest: number): { value: number; label: string }[] {
  if (!(largest > 0)) return [];
  const power = 10 ** Math.floor(Math.log10(largest));
  const top = [5, 3, 2].find((factor) => factor * power <= largest) ?? 1;
  const steps = { 1: [0.05, 0.2, 1], 2: [0.1, 0.5, 2], 3: [0.1, 1, 3], 5: [0.2, 1, 5] }[top]!;
  return steps.map((step) => ({ value: step * power, label: significant(step * power) }));
}

/** Runs of markers that look alike share one group, which keeps the file small. */
export function drawMarkers(markers: (Marker & Point)[]): string {
  const runs: (Marker & Point)[][] = [];
  for (const marker of markers) {
    const last = runs.at(-1)?.[0];
    if (last?.color === marker.color && last.hollow === marker.hollow) runs.at(-1)!.push(marker);
    else runs.push([marker]);
  }
  return group(
    { "aria-label": "places" },
    runs.map((run) => {
      const { color, hollow } = run[0];
      const paint = hollow
        ? { fill: COLORS.paper, stroke: color }
        : { fill: color, stroke: COLORS.paper, "stroke-width": 0.6 };
      return group(paint, run.map(({ shape, x, y, radius }) => symbol(shape, x, y, radius)));
    }),
  );
}

const pair = ({ x, y }: Point): string => `${round(x)} ${round(y)}`;

/** A line that stops `clearance` short of its end, in a head. It is plain if too short for one. */
function arrow(segment: Segment, width: number, clearance: number, fill: string): string {
  const length = distance(...segment);
  const head = 5 + width * 1.4;
  const line = (end: Point) =>
    element("path", { d: `M${pair(segment[0])} ${pair(end)}`, "stroke-width": width });
  if (length < clearance + head + 2) return line(segment[1]);
  const tip = along(segment, 1 - clearance / length);
  const base = along(segment, 1 - (clearance + head) / length);
  const spread = (2 + width * 0.8) / head;
  const [dx, dy] = [(tip.y - base.y) * spread, (base.x - tip.x) * spread];
  const corners = [tip, { x: base.x + dx, y: base.y + dy }, { x: base.x - dx, y: base.y - dy }];
  return line(base) +
    element("path", { d: `M${corners.map(pair).join(" ")}Z`, fill, stroke: "none" });
}

/** Draws the parts of the links that lie in the frame, and returns them for labels to avoid. */
export function drawLinks(
  links: Link[],
  /** Where a place is drawn, and how far its marker reaches if it is in view. */
  at: (place: Place) => Point & { radius?: number },
  frame: Box,
): { body: string; segments: Segment[] } {
  const segments: Segment[] = [];
  const groups = [...Map.groupBy(links, (link) => link.kind)].map(([kind, own]) => {
    const paths = own.map(({ from, to, width, color, arrow: hasHead }) => {
      const segment = clip([at(from), at(to)], frame);
      if (!segment) return "";
      segments.push(segment);
      const { radius } = at(to);
      return hasHead && radius
        ? arrow(segment, width, radius, color)
        : element("path", { d: `M${segment.map(pair).join(" ")}`, "stroke-width": width });
    });
    return group({ "aria-label": kind, stroke: own[0].color, "stroke-opacity": "0.85" }, paths);
  });
  return { body: groups.join(""), segments };
}
