/** Draws any Observable Plot chart in the theme, as a standalone figure. */
import * as Plot from "@observablehq/plot";
import { parseHTML } from "linkedom";
import { type Figure, type FigureOptions, makeFigure, paragraph, stack } from "../figure.ts";
import type { Legend } from "../legend.ts";
import { COLORS, FONT_SIZE, PALETTE, SHAPES, WIDTH } from "../theme.ts";
import { scaleLegends } from "./plot_legend.ts";
import { crowdedTicks, fittedMargins } from "./plot_margins.ts";
import { plotMarkup, type SvgNode } from "./plot_markup.ts";

export interface PlotFigureOptions extends FigureOptions {
  alt: string;
  /** By default the colour and symbol scales get legends. These replace them; `false` drops them. */
  legend?: Legend[] | false | ((ofScales: Legend[]) => Legend[]);
}

const AXIS = { labelAnchor: "center", labelArrow: "none", tickSize: 4 } as const;

function render(options: Plot.PlotOptions): Plot.Plot & SvgNode {
  // Any of these would make Plot wrap the SVG in HTML.
  const unwrapped = Object.fromEntries((["color", "symbol", "opacity"] as const).map((
    name,
  ) => [name, { ...options[name], legend: false }]));
  const { document } = parseHTML("<html></html>") as unknown as Pick<Plot.PlotOptions, "document">;
  const bare = { title: undefined, subtitle: undefined, caption: undefined, figure: false };
  return Plot.plot({ ...options, ...unwrapped, ...bare, document }) as unknown as
    & Plot.Plot
    & SvgNode;
}

/** Plot's default colours are not safe for colour-blind readers. Which apply depends on the data. */
function themedScales(draft: Plot.Plot, options: Plot.PlotOptions): Plot.PlotOptions {
  const { color = {}, symbol } = options;
  const scale = draft.scale("color");
  const themed: Plot.PlotOptions = {};
  if (scale && !color.range && !color.scheme && !color.interpolate) {
    const isFew = scale.type === "ordinal" && [...scale.domain!].length <= PALETTE.length;
    if (isFew) themed.color = { ...color, range: PALETTE };
    else if (!/diverging|identity/.test(scale.type!)) {
      themed.color = { ...color, scheme: "viridis" };
    }
  }
  if (draft.scale("symbol")?.type === "ordinal") themed.symbol = { range: SHAPES, ...symbol };
  return themed;
}

/** Crowded names on the x axis are turned, and crowded numbers thinned. */
function uncrowded(draft: Plot.Plot & SvgNode, x: Plot.PlotOptions["x"] = {}): typeof x {
  const count = x.tickRotate === undefined ? crowdedTicks(draft) : 0;
  if (!count) return x;
  const scale = draft.scale("x")!;
  if (scale.step !== undefined) {
    const every = Math.ceil(FONT_SIZE.normal / scale.step);
    const ticks = x.ticks ?? [...scale.domain!].filter((_, i) => i % every === 0);
    return { ...x, ticks, tickRotate: scale.step < 18 ? -90 : -45 };
  }
  if (typeof x.ticks === "object" && Symbol.iterator in x.ticks) {
    return { ...x, ticks: [...x.ticks].filter((_, i) => i % 2 === 0) };
  }
  return { ...x, ticks: Math.max(1, (typeof x.ticks === "number" ? x.ticks : count) / 2) };
}

/**
 * Draws a Plot chart in the theme. Margins that you leave out are fitted to the labels. Legends,
 * `title`, `subtitle` and `caption` are drawn inside the SVG, so they survive in a PDF.
 */
export function plotFigure(chart: Plot.PlotOptions, options: PlotFigureOptions): Figure {
  const width = chart.width ?? options?.width ?? WIDTH;
  const { margin } = chart;
  let margins = {
    marginLeft: chart.marginLeft ?? margin ?? 12,
    marginRight: chart.marginRight ?? margin ?? 8,
    marginTop: chart.marginTop ?? margin ?? 8,
    marginBottom: chart.marginBottom ?? margin ?? 8,
  };
  let themed: Plot.PlotOptions = {
    ...chart,
    width,
    x: { ...AXIS, tickSpacing: Math.min(80, width / 6), ...chart.x },
    y: { ...AXIS, nice: !chart.y?.domain, ...chart.y },
  };
  let plot = render({ ...themed, ...margins });
  themed = { ...themed, ...themedScales(plot, chart) };
  if (chart.height === undefined && !chart.aspectRatio && !chart.projection) {
    const rows = plot.scale("y")?.step === undefined ? 0 : [...plot.scale("y")!.domain!].length;
    const facets = [...plot.scale("fy")?.domain ?? [0]].length;
    const each = rows ? rows * 17 + 8 : facets > 1 ? 120 : Math.max(170, width * 0.42);
    themed.height = Math.round(each * facets + 50);
  }
  // Wider margins move the ticks, which can change the margins again, so this takes a few passes.
  for (let pass = 0; pass < 5; pass++) {
    const fitted = margin === undefined ? fittedMargins(plot, margins) : margins;
    const next = {
      marginLeft: chart.marginLeft ?? fitted.marginLeft,
      marginRight: chart.marginRight ?? fitted.marginRight,
      marginTop: chart.marginTop ?? fitted.marginTop,
      marginBottom: chart.marginBottom ?? fitted.marginBottom,
    };
    const x = pass ? uncrowded(plot, themed.x) : themed.x;
    if (pass && x === themed.x && JSON.stringify(next) === JSON.stringify(margins)) break;
    [margins, themed] = [next, { ...themed, x }];
    plot = render({ ...themed, ...margins });
  }

  const { legend = (own: Legend[]) => own } = options ?? {};
  const words = (value: unknown): string => typeof value === "string" ? value : "";
  return makeFigure({
    ...stack([
      paragraph(words(chart.title), width, FONT_SIZE.title, { "font-weight": 600 }),
      paragraph(words(chart.subtitle), width, FONT_SIZE.normal, { fill: COLORS.muted }),
      { body: plotMarkup(plot), width, height: Number(plot.getAttribute("height")) },
    ]),
    alt: options?.alt,
    legends: typeof legend === "function" ? legend(scaleLegends(plot, themed)) : legend || [],
    notes: [words(chart.caption)],
  }, options);
}
