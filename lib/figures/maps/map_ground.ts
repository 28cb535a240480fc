/** What lies under a map's data: outlines or a graticule, and a scale bar. */
import { ticks } from "d3-array";
import { geoPath, type GeoPermissibleObjects } from "d3-geo";
import type { FeatureCollection } from "geojson";
import { significant } from "../../core/format.ts";
import { type Box, boxAround, centreOf, contains, grow, overlap, type Point } from "../geometry.ts";
import { element, group, HALO, round, text } from "../svg.ts";
import { textWidth } from "../text.ts";
import { COLORS, FONT_SIZE } from "../theme.ts";
import type { View } from "./map_layout.ts";

/** Markup, and the boxes of its text, which labels must keep clear of. */
export interface Ground {
  body: string;
  boxes: Box[];
}

type Line = { points: Point[]; isClosed: boolean };

/** Outlines are simplified by this many pixels, and stored in whole half-pixels. */
const TOLERANCE = 0.4;
const KM_PER_DEGREE = 111.2;
const SIZE = FONT_SIZE.small;

/** The object's lines on the page, cut at the view's frame. */
function linesOf(object: GeoPermissibleObjects, { projection, frame }: View): Line[] {
  const lines: Line[] = [];
  projection.clipExtent([[frame.left, frame.top], [frame.right, frame.bottom]]);
  geoPath(projection, {
    beginPath() {},
    arc() {},
    moveTo: (x, y) => void lines.push({ points: [{ x, y }], isClosed: false }),
    lineTo: (x, y) => void lines.at(-1)!.points.push({ x, y }),
    closePath: () => void (lines.at(-1)!.isClosed = true),
  })(object);
  return lines.filter(({ points }) => points.length > 1);
}

/** Douglas and Peucker's method. */
function simplify(points: Point[]): Point[] {
  const kept = new Set([0, points.length - 1]);
  const spans = [[0, points.length - 1]];
  for (const [first, last] of spans) {
    const [a, b] = [points[first], points[last]];
    const [dx, dy] = [b.x - a.x, b.y - a.y];
    let [farthest, most] = [0, TOLERANCE];
    for (let i = first + 1; i < last; i++) {
      const [x, y] = [points[i].x - a.x, points[i].y - a.y];
      const t = Math.max(0, Math.min(1, (x * dx + y * dy) / (dx * dx + dy * dy) || 0));
      const away = Math.hypot(x - t * dx, y - t * dy);
      if (away > most) [farthest, most] = [i, away];
    }
    if (!farthest) continue;
    kept.add(farthest);
    spans.push([first, farthest], [farthest, last]);
  }
  return points.filter((_, i) => kept.has(i));
}

function drawLines(lines: Line[], fill: string, stroke: string): string {
  const d = lines.map(({ points, isClosed }) => {
    const halves = simplify(points).map(({ x, y }) => [Math.round(2 * x), Math.round(2 * y)]);
    const steps = halves.slice(1).flatMap(([x, y], i) => [x - halves[i][0], y - halves[i][1]]);
    return `M${halves[0].join(" ")}l${steps.join(" ").replaceAll(" -", "-")}${isClosed ? "z" : ""}`;
  }).join("");
  const style = { fill, stroke, "stroke-width": 1.2, "stroke-linejoin": "round" };
  return d && element("path", { d, transform: "scale(.5)", ...style });
}

export function drawOutlines(boundaries: FeatureCollection, view: View): string {
  const lines = linesOf(boundaries, view);
  return group({ "aria-label": "outlines" }, [
    drawLines(lines.filter((line) => line.isClosed), COLORS.land, COLORS.rule),
    drawLines(lines.filter((line) => !line.isClosed), "none", COLORS.rule),
  ]);
}

/** Meridians and parallels, named at the edge, which say where a map without outlines is. */
export function drawGraticule(view: View, avoid: Box[]): Ground {
  const { frame, projection, pixelsPerKm } = view;
  const middle = centreOf(frame);
  const [lon, lat] = projection.invert!([middle.x, middle.y])!;
  const reach = Math.max(frame.right, frame.bottom) / pixelsPerKm / KM_PER_DEGREE;
  const reachEast = Math.min(180, reach / Math.cos(lat * Math.PI / 180));
  const lons = [lon - reachEast, lon + reachEast];
  const lats = [Math.max(-89, lat - reach), Math.min(89, lat + reach)];
  const across = ([from, to]: number[]) =>
    Array.from({ length: 41 }, (_, i) => from + (to - from) * i / 40);
  const name = (degrees: number, signs: string) =>
    `${significant(Math.abs(degrees), 8)}°${degrees % 180 ? signs[degrees > 0 ? 0 : 1] : ""}`;
  const rules = [
    ...ticks(lons[0], lons[1], 9).map((x) => ({
      label: name(x - 360 * Math.round(x / 360), "EW"),
      coordinates: across(lats).map((y) => [x, y]),
      isMeridian: true,
    })),
    ...ticks(lats[0], lats[1], 9).map((y) => ({
      label: name(y, "NS"),
      coordinates: across(lons).map((x) => [x, y]),
      isMeridian: false,
    })),
  ];

  const [lines, boxes, labels]: [Line[], Box[], string[]] = [[], [], []];
  for (const { label, coordinates, isMeridian } of rules) {
    const parts = linesOf({ type: "LineString", coordinates }, view);
    lines.push(...parts);
    const edge = parts.flatMap(({ points }) => points)
      .find(({ x, y }) => isMeridian ? y > frame.bottom - 0.5 : x < frame.left + 0.5);
    if (!edge) continue;
    const half = textWidth(label, SIZE) / 2;
    const at = isMeridian ? { x: edge.x, y: edge.y - 8 } : { x: edge.x + half + 3, y: edge.y };
    const box = boxAround(at, half, 6);
    const corners = [{ x: box.left, y: box.top }, { x: box.right, y: box.bottom }];
    if (!corners.every((corner) => contains(frame, corner))) continue;
    if ([...avoid, ...boxes].some((other) => overlap(grow(box, 1), other))) continue;
    boxes.push(box);
    labels.push(text(at.x, at.y + 3.5, label));
  }
  const style = { "font-size": SIZE, "text-anchor": "middle", fill: COLORS.muted, ...HALO };
  const body = [drawLines(lines, "none", "#e3e5e8"), group(style, labels)];
  return { body: group({ "aria-label": "graticule" }, body), boxes };
}

/** A bar of a round length of at most `longest` pixels, from (x, y), with its length beside it. */
export function drawScaleBar(view: View, x: number, y: number, longest: number): Ground {
  const mostKm = longest / view.pixelsPerKm;
  const power = 10 ** Math.floor(Math.log10(mostKm));
  const km = power * ([5, 2].find((factor) => factor * power <= mostKm) ?? 1);
  const length = km * view.pixelsPerKm;
  const label = km < 1 ? `${significant(km * 1000)} m` : `${significant(km)} km`;
  const d = `M${round(x)} ${round(y - 4)}v4h${round(length)}v-4`;
  const right = x + length + 4 + textWidth(label, SIZE);
  return {
    body: group({ "aria-label": "scale bar" }, [
      element("path", { d, fill: "none", stroke: COLORS.ink }),
      text(x + length + 4, y + 1, label, { "font-size": SIZE, ...HALO }),
    ]),
    boxes: [{ left: x - 1, top: y - 9, right, bottom: y + 4 }],
  };
}
