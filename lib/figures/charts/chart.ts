/** Draws any Observable Plot chart in the theme, as a standalone figure. */
import * as Plot from "@observablehq/plot";
import { type Figure, makeFigure } from "../figure.ts";
import type { Legend, LegendItem } from "../legend.ts";
import {
  AXIS_DEFAULTS,
  CHART_KEYS,
  type FigureOptions,
  LOOKS,
  MARGINS,
  SCALE_KEYS,
  settled,
} from "../options.ts";
import { crowdedTicks, fittedMargins } from "../plot/margins.ts";
import { dataOf, drawingOf, flatMarks, render, type Rendered } from "../plot/render.ts";
import { scaleLegends } from "../plot/scale_legends.ts";
import { seriesOf, sharedLooks } from "../plot/series.ts";
import { withLogLabels, withTicks } from "../plot/ticks.ts";
import { FONT_SIZE } from "../theme.ts";
import { type Axis, mergedScale } from "./axes.ts";

/** A figure's own part of a chart. The caller's options go over it. */
export interface Chart {
  marks: Plot.Markish[];
  alt: string;
  x?: Axis;
  y?: Axis;
  color?: Axis;
  height?: number;
  /** What has a colour or a shape of its own, as `restyled` gives it. */
  series?: LegendItem[];
  legends?: Legend[];
  notes?: string[];
  /** Printed unless the caller gives others. */
  assumptions?: string[];
}

/** Options as `settled` gives them. */
export type ChartOptions = FigureOptions & { width: number };

export interface PlotFigureOptions extends FigureOptions {
  alt: string;
}

const AXIS = { labelAnchor: "center", labelArrow: "none", tickSize: 4 } as const;

/** The options for Plot: the theme's, then the figure's, then the caller's. */
function merged(own: Chart, options: ChartOptions): Plot.PlotOptions {
  const { width, height = options.aspectRatio ? undefined : own.height, facet } = options;
  const both = Object.fromEntries(
    Object.entries(options).filter(([name]) => AXIS_DEFAULTS.includes(name)),
  );
  const extra = flatMarks(options.marks);
  const [x, y] = (["x", "y"] as const).map((name) => {
    const theme = name === "x"
      ? { tickSpacing: Math.min(80, width / 6) }
      : { nice: !own.y?.domain };
    // An axis that is a mark takes the scale's title, but not the format of its ticks.
    const isMark = extra.some(({ ariaLabel }) => ariaLabel?.startsWith(`${name}-axis`));
    const axis = { ...AXIS, ...theme, ...own[name], ...isMark && { short: undefined } };
    return mergedScale(name, axis, { ...both, ...options[name] });
  });
  const unseen = { render: () => null };
  return {
    // Marks would spill over the axes of a domain that is narrower than the figure's own.
    clip: own.marks.length > 0 && !!(options.x?.domain || options.y?.domain),
    ...options,
    legend: false,
    height,
    x,
    y,
    color: own.color ? mergedScale("color", own.color, options.color) : options.color,
    facet: facet && { ...facet, data: facet.data && dataOf(facet.data) },
    marks: flatMarks([
      own.x?.values && Plot.ruleX(own.x.values, unseen),
      own.y?.values && Plot.ruleY(own.y.values, unseen),
      own.marks,
      extra,
    ]),
  };
}

/** Crowded names on the x axis are turned, and crowded numbers thinned. */
function uncrowded(draft: Rendered, x: Plot.PlotOptions["x"] = {}): typeof x {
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

/** Draws the plot with a height and margins that fit its labels, where they are not given. */
function fitted(options: Plot.PlotOptions): Rendered {
  const given = Object.fromEntries(
    MARGINS.map((side) => [side, options[side] ?? options.margin])
      .filter(([, size]) => size !== undefined),
  );
  let margins = { marginLeft: 12, marginRight: 8, marginTop: 8, marginBottom: 8, ...given };
  let { height, x } = options;
  let plot = render({ ...options, ...margins });
  if (height === undefined && !options.aspectRatio && !options.projection) {
    const rows = plot.scale("y")?.step === undefined ? 0 : [...plot.scale("y")!.domain!].length;
    const facets = [...plot.scale("fy")?.domain ?? [0]].length;
    const each = rows ? rows * 17 + 8 : facets > 1 ? 120 : Math.max(170, options.width! * 0.42);
    height = Math.round(each * facets + 50);
  }
  const isBent = [x, options.y].some((axis) => /log|pow|sqrt/.test(axis?.type ?? ""));
  if (isBent) plot = render({ ...options, ...fittedMargins(plot, margins), ...given, height });
  x = withTicks("x", plot.scale("x"), x);
  const y = withTicks("y", plot.scale("y"), options.y);
  if (isBent) plot = render(withLogLabels({ ...options, ...margins, height, x, y }));
  // Wider margins move the ticks, which can change the margins again, so this takes a few passes.
  for (let pass = 0; pass < 5; pass++) {
    const next = { ...fittedMargins(plot, margins), ...given };
    const axis: Plot.PlotOptions["x"] = pass ? uncrowded(plot, x) : x;
    if (pass && axis === x && JSON.stringify(next) === JSON.stringify(margins)) break;
    [margins, x] = [next, axis];
    plot = render(withLogLabels({ ...options, ...margins, height, x, y }));
  }
  return plot;
}

/** Draws a figure's own chart with the caller's options and marks. */
export function drawChart(own: Chart, options: ChartOptions): Figure {
  const { series = [] } = own;
  const whole = merged(own, options);
  // Without marks of the figure's own, this is Plot's chart alone, and Plot lets scales go unused.
  const asked = own.marks.length ? options : {};
  const { scales, legends } = sharedLooks(whole, series, own.legends ?? [], asked);
  const themed = { ...whole, ...scales };
  const plot = fitted(themed);
  return makeFigure({
    ...own,
    ...drawingOf(plot),
    legends: [...legends, ...scaleLegends(plot, themed, series.map(seriesOf))],
  }, options);
}

/** How Plot lays out its own legends. Ours flow to the figure's width. */
const LEGEND_LAYOUT = ["columns", "swatchSize", "swatchWidth", "swatchHeight", "width", "height"]
  .concat(MARGINS, "style", "className");

/**
 * Draws a Plot chart in the theme. Margins that you leave out are fitted to the labels. Legends,
 * `title`, `subtitle` and `caption` are drawn inside the SVG, so they survive in a PDF.
 */
export function plotFigure(chart: Plot.PlotOptions, options: PlotFigureOptions): Figure {
  const both = { ...chart, ...options, width: chart.width ?? options?.width } as FigureOptions;
  for (const name of ["x", "y", "fx", "fy", ...LOOKS] as const) {
    if (chart[name] && options?.[name]) both[name] = { ...chart[name], ...options[name] };
  }
  both.marks = [chart.marks, options?.marks];
  const known = [...CHART_KEYS, "projection"];
  const all = settled("plotFigure", both, known, [...SCALE_KEYS, ...LEGEND_LAYOUT]);
  return drawChart({ marks: [], alt: "" }, all);
}
