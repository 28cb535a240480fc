/** What lies under and around a map's data: outlines, a graticule, frames and a scale bar. */
import * as Plot from "@observablehq/plot";
import { range, ticks } from "d3-array";
import type { GeoContext } from "d3-geo";
import type { FeatureCollection } from "geojson";
import { significant } from "../../core/format.ts";
import { type Box, boxAround, contains, grow, overlap } from "../geometry.ts";
import { pixels } from "../plot/render.ts";
import { textWidth } from "../text.ts";
import { COLORS, FONT_SIZE, HALO } from "../theme.ts";
import { KM_PER_DEGREE, type LonLat, verticesOf, type View } from "./projection.ts";

/** Marks, and the boxes of their text, which labels must keep clear of. */
export interface Ground {
  marks: Plot.Markish;
  boxes: Box[];
}

const SIZE = FONT_SIZE.small;
const RULE = { strokeWidth: 0.6, strokeLinejoin: "round", clip: null } as const;

/** An explorer draws one view many times, and the outlines are most of the work. */
const drawnOutlines = new WeakMap<View, ReturnType<Plot.RenderFunction>>();

export function outlines({ features }: FeatureCollection, view: View): Plot.Markish {
  return Plot.geo(features.filter(({ geometry }) => !/Point/.test(geometry?.type ?? "Point")), {
    ...RULE,
    fill: ({ geometry }) => /Line/.test(geometry.type) ? "none" : COLORS.land,
    stroke: COLORS.rule,
    render(index, scales, values, size, context, next) {
      if (!drawnOutlines.has(view)) {
        const group = next!(index, scales, values, size, context)!;
        group.setAttribute("aria-label", "outlines");
        for (const unseen of group.querySelectorAll("path:not([d])")) unseen.remove();
        drawnOutlines.set(view, group);
      }
      return drawnOutlines.get(view)!.cloneNode(true);
    },
  });
}

/** Meridians and parallels, named at the edge, which say where a map without outlines is. */
export function graticule(view: View, [lon, lat]: LonLat, avoid: Box[]): Ground {
  const { frame, pixelsPerKm } = view;
  const reach = Math.max(frame.right, frame.bottom) / pixelsPerKm / KM_PER_DEGREE;
  const reachEast = Math.min(180, reach / Math.cos(lat * Math.PI / 180));
  const lons = [lon - reachEast, lon + reachEast];
  const lats = [Math.max(-89, lat - reach), Math.min(89, lat + reach)];
  const across = ([from, to]: number[]) => range(41).map((i) => from + (to - from) * i / 40);
  const name = (degrees: number, signs: string) =>
    `${significant(Math.abs(degrees), 8)}°${degrees % 180 ? signs[degrees > 0 ? 0 : 1] : ""}`;
  const rules = [
    ...ticks(lons[0], lons[1], 9).map((x) => ({
      text: name(x - 360 * Math.round(x / 360), "EW"),
      coordinates: across(lats).map((y) => [x, y]),
      isMeridian: true,
    })),
    ...ticks(lats[0], lats[1], 9).map((y) => ({
      text: name(y, "NS"),
      coordinates: across(lons).map((x) => [x, y]),
      isMeridian: false,
    })),
  ];

  const boxes: Box[] = [];
  const labels = rules.flatMap(({ text, coordinates, isMeridian }) => {
    const edge = verticesOf({ type: "LineString", coordinates }, view)
      .find(({ x, y }) => isMeridian ? y > frame.bottom - 0.5 : x < frame.left + 0.5);
    if (!edge) return [];
    const half = textWidth(text, SIZE) / 2;
    const at = isMeridian ? { x: edge.x, y: edge.y - 8 } : { x: edge.x + half + 3, y: edge.y };
    const box = boxAround(at, half, 6);
    const corners = [{ x: box.left, y: box.top }, { x: box.right, y: box.bottom }];
    if (!corners.every((corner) => contains(frame, corner))) return [];
    if ([...avoid, ...boxes].some((other) => overlap(grow(box, 1), other))) return [];
    boxes.push(box);
    return [{ ...at, text }];
  });
  const lines = { type: "MultiLineString", coordinates: rules.map((rule) => rule.coordinates) };
  const at = { x: pixels("x"), y: pixels("y"), text: "text" };
  return {
    boxes,
    marks: [
      Plot.geo([lines], { ...RULE, stroke: "#e3e5e8" }),
      named("graticule", Plot.text(labels, { ...at, ...HALO, fill: COLORS.muted, fontSize: SIZE })),
    ],
  };
}

/** Names a mark's group in the SVG. Plot's option of that name is for its elements. */
export function named<T extends object>(ariaLabel: string, mark: T): T {
  return Object.assign(mark, { ariaLabel });
}

/** For a sheet in pixels, as are the two below. */
export function outlineOf({ left, top, right, bottom }: Box, stroke: string): Plot.Markish {
  return Plot.rect([0], { x1: left, y1: top, x2: right, y2: bottom, stroke, strokeWidth: 0.8 });
}

/** A bar of a round length of at most `longest` pixels, from (x, y), with its length beside it. */
export function scaleBar(view: View, x: number, y: number, longest: number): Ground {
  const mostKm = longest / view.pixelsPerKm;
  const power = 10 ** Math.floor(Math.log10(mostKm));
  const km = power * ([5, 2].find((factor) => factor * power <= mostKm) ?? 1);
  const end = x + km * view.pixelsPerKm;
  const label = km < 1 ? `${significant(km * 1000)} m` : `${significant(km)} km`;
  const text = { x: end + 4, y: y - 3, textAnchor: "start", fontSize: SIZE } as const;
  return {
    marks: [
      Plot.line([[x, y - 4], [x, y], [end, y], [end, y - 4]], { strokeWidth: 1 }),
      Plot.text([label], { ...text, ...HALO, fill: COLORS.ink }),
    ].map((mark) => named("scale bar", mark)),
    boxes: [{ left: x - 1, top: y - 9, right: end + 4 + textWidth(label, SIZE), bottom: y + 4 }],
  };
}

/** A symbol for `Plot.dot`, through corners that are given for a radius of 1. */
export function polygonSymbol(...corners: [x: number, y: number][]): Plot.SymbolImplementation {
  return {
    draw(path: GeoContext, area: number) {
      const radius = Math.sqrt(area / Math.PI);
      corners.forEach(([x, y], i) => path[i ? "lineTo" : "moveTo"](x * radius, y * radius));
      path.closePath();
    },
  };
}

export function northArrow(x: number, y: number, rotate: number): Plot.Markish {
  const symbol = polygonSymbol([0, -6], [4, 6], [0, 3], [-4, 6]);
  return [
    Plot.dot([[x, y]], { symbol, r: 1, rotate, fill: COLORS.ink }),
    Plot.text(["N"], { x: x - 8, y: y + 1, textAnchor: "end", fontSize: SIZE }),
  ];
}
