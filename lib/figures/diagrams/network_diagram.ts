/** The network's two stages, in place of the paper's Fig. 2. It uses the symbols of the maps. */
import type { SiteKind } from "../../case/types.ts";
import { type Figure, makeFigure } from "../figure.ts";
import { panels } from "../panels.ts";
import { element, symbol, text } from "../svg.ts";
import { COLORS, FONT_SIZE, SITE_STYLE, WIDTH } from "../theme.ts";
import { arrow, caption, type Point } from "./shapes.ts";

const CLEARANCE = 14;

const site = (kind: SiteKind, [x, y]: Point): string =>
  symbol(SITE_STYLE[kind].shape, x, y, 7.5, { fill: SITE_STYLE[kind].color });

const label = (x: number, y: number, words: string, anchor = "middle"): string =>
  text(x, y, words, { "text-anchor": anchor, "font-size": FONT_SIZE.small });

function stageOne(): Figure {
  const columns = [
    { x: 80, lines: ["Sources", "one for each district"] },
    { x: 302, lines: ["Storage centres", "every site is one"] },
    { x: 524, lines: ["Plants", "fixed, or a site with units"] },
  ];
  const sources = [62, 94, 126, 158].map((y): Point => [columns[0].x, y]);
  const centres = [68, 110, 152].map((y): Point => [columns[1].x, y]);
  const plants = [68, 152].map((y): Point => [columns[2].x, y]);
  const body = [
    ...columns.map(({ x, lines }) =>
      element("rect", { x: x - 72, y: 2, width: 144, height: 194, rx: 4, fill: COLORS.land }) +
      caption(x, 19, lines)
    ),
    ...[[0, 0], [1, 0], [1, 1], [2, 1], [3, 2]].map(([from, to]) =>
      arrow(sources[from], centres[to], COLORS.orange, CLEARANCE)
    ),
    ...[[0, 0], [1, 0], [1, 1], [2, 1]].map(([from, to]) =>
      arrow(centres[from], plants[to], COLORS.ink, CLEARANCE)
    ),
    ...sources.map(([x, y]) => symbol("circle", x, y, 5.5, { fill: COLORS.muted })),
    ...(["fixed", "storage", "mobile"] as const).map((kind, i) => site(kind, centres[i])),
    site("fixed", plants[0]),
    site("mobile", plants[1]),
    label(191, 57, "Collection"),
    label(413, 57, "Delivery"),
    label(columns[0].x, 186, "All waste is collected"),
    label(columns[1].x, 186, "What stays is untreated"),
    label(columns[2].x, 186, "The rest is treated"),
  ];
  return makeFigure({
    body: body.join(""),
    width: WIDTH,
    height: 198,
    legends: [{
      items: [SITE_STYLE.fixed, SITE_STYLE.mobile, {
        ...SITE_STYLE.storage,
        label: "Storage only",
      }],
    }],
    alt: "Waste is collected from sources to storage centres. It stays there untreated, or is " +
      "delivered to a fixed plant or a mobile site.",
  });
}

function stageTwo(): Figure {
  const y = 44;
  const sites = [{ x: 80, units: 1 }, { x: 302, units: 3 }];
  const unit = (x: number, top: number): string =>
    element("rect", { x: x - 6, y: top, width: 12, height: 8, rx: 1.5, fill: COLORS.green });
  const body = [
    element("rect", { x: 8, y: 2, width: 588, height: 76, rx: 4, fill: COLORS.land }),
    caption(80, 19, ["Outbreak over"]),
    caption(302, 19, ["New outbreak"]),
    caption(524, 19, ["Supplier"]),
    ...sites.map(({ x, units }) =>
      site("mobile", [x, y]) +
      Array.from({ length: units }, (_, i) => unit(x + 16 * i - 8 * (units - 1), y + 15)).join("")
    ),
    unit(524, y - 4),
    arrow([80, y], [302, y], COLORS.blue, CLEARANCE + 4),
    label(191, y - 7, "Move: paid by the km"),
    arrow([524, y], [302, y], COLORS.vermilion, CLEARANCE + 4),
    label(413, y - 7, "Purchase: paid by the unit"),
  ];
  return makeFigure({
    body: body.join(""),
    width: WIDTH,
    height: 80,
    legends: [{ items: [{ label: "Mobile unit", color: COLORS.green }] }],
    alt: "A mobile site near a new outbreak gets units from a site that can spare them, or buys.",
  });
}

export function networkDiagram(): Figure {
  return panels([
    { title: "Stage one: a day’s waste in one scenario", figure: stageOne() },
    { title: "Stage two: units, from one scenario to the next", figure: stageTwo() },
  ]);
}
