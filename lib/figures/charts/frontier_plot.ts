/** One objective against another, with a third as colour, for one frontier or several. */
import * as Plot from "@observablehq/plot";
import { InputError } from "../../core/errors.ts";
import { counted, listed, sentenceCase, significant } from "../../core/format.ts";
import { expectOneOf, isRecord } from "../../core/options.ts";
import { bestIn, measureTitle, measureUnit } from "../../model/measure_labels.ts";
import { measureOf, objectivesOf } from "../../model/network/plan.ts";
import type { Frontier, Plan } from "../../model/network/types.ts";
import type { Figure } from "../figure.ts";
import { CHART_KEYS, type FigureOptions, forPanel, settled } from "../options.ts";
import { panelGrid } from "../panels.ts";
import { pointLabels } from "../plot/point_labels.ts";
import type { Table } from "../plot/render.ts";
import { restyled, type SeriesStyle, seriesStyles, TIME_LIMIT_KEY } from "../plot/series.ts";
import { COLORS } from "../theme.ts";
import { type Axis, numberAxis } from "./axes.ts";
import { type ChartOptions, drawChart } from "./chart.ts";
import { frontiersIn, leastIn, notesOn, objectivesToShow } from "./frontiers.ts";

export interface FrontierPlotOptions extends FigureOptions {
  currency?: string;
  /** A name for each frontier, such as its method. The scenarios' names by default. */
  labels?: string[];
  /** One chart, a panel for each frontier, or panels that all have the same axes. */
  layout?: "series" | "panels" | "shared-panels";
  /** Plans to ring, by label: `{ Knee: kneePlan(front) }`. Each shows with its own scenario. */
  highlight?: Record<string, Plan | Plan[]>;
  /** The measures on the y axis, on the x axis, and as colour. By default the frontiers' own. */
  objectives?: string[];
  /** Labels the best plan in each objective. The default where a chart has one frontier. */
  ends?: boolean;
}

interface Series extends SeriesStyle {
  frontier: Frontier;
}

/** A plan where it is drawn. */
interface Mark {
  y: number;
  x: number;
  fill?: number;
  text?: string;
  series?: number;
  isLate: boolean;
}

/** The options, with the objectives settled. */
type Options = FrontierPlotOptions & ChartOptions & { objectives: string[] };

function markOf(plan: Plan, { objectives }: Options, text?: string): Mark {
  const [y, x, fill] = objectives.map((name) => measureOf(plan, name));
  return { y, x, fill, text, isLate: plan.status === "time_limit" };
}

function describe(
  { label, frontier: { points } }: Series,
  { objectives, currency }: Options,
): string {
  const amountOf = (plan: Plan, name: string): string =>
    `${name} ${significant(measureOf(plan, name), 4)}`;
  const [first, ...others] = objectives;
  const at = (plan: Plan): string =>
    `${amountOf(plan, first)} ${measureUnit(first, currency, "day")}`.trim() +
    ` at ${listed(others.map((name) => amountOf(plan, name)))}`;
  const late = points.filter((plan) => plan.status === "time_limit").length;
  const range = points.length > 1
    ? `from ${at(points[0])} to ${at(points.at(-1)!)}`
    : at(points[0]);
  return `${label}: ${counted(points.length, "plan")}, ${range}` +
    (late ? `; ${late} stopped at the time limit.` : ".");
}

function highlighted(series: Series[], options: Options): Mark[] {
  return Object.entries(options.highlight ?? {}).flatMap(([text, plans]) =>
    [plans].flat().filter((plan) => series.some((s) => s.frontier.scenario === plan.scenario))
      .map((plan) => markOf(plan, options, text))
  );
}

/** The best plan in each objective. One plan may be "Cheapest and safest". */
function endsOf({ frontier: { points } }: Series, options: Options): Mark[] {
  return [...Map.groupBy(options.objectives, (name) => leastIn(points, name))].map(
    ([plan, names]) => {
      const words = names.map((name, i) => i ? bestIn(name).toLowerCase() : bestIn(name));
      return markOf(plan, options, listed(words));
    },
  );
}

/** One label for each place: a knee that is also an end reads "Knee, Cheapest". */
function merged(marks: Mark[]): Mark[] {
  return [...Map.groupBy(marks, ({ x, y }) => `${x} ${y}`).values()].map((same) => ({
    ...same[0],
    text: [...new Set(same.map(({ text }) => text))].join(", "),
  }));
}

const near = (value: number): string => value.toPrecision(5);

/** Draws `series`, which are some or all of the figure's `every`. */
function chart(series: Series[], every: Series[], options: Options): Figure {
  const { objectives, currency } = options;
  const marksOf = (list: Series[]): Mark[] =>
    list.flatMap(({ frontier }, i) =>
      frontier.points.map((plan) => ({ ...markOf(plan, options), series: i }))
    );
  const [points, rings] = [marksOf(series), highlighted(series, options)];
  const ends = options.ends ?? series.length === 1
    ? series.flatMap((one) => endsOf(one, options))
    : [];
  const scale = (name: string, key: "y" | "x" | "fill"): Axis => {
    const valuesOf = (list: Series[]) =>
      [...marksOf(list), ...highlighted(list, options)].map((mark) => mark[key]!);
    const shown = valuesOf(options.layout === "shared-panels" ? every : series);
    return numberAxis(measureTitle(name, currency), shown, { unitFrom: valuesOf(every) });
  };
  const isColoured = objectives.length > 2;
  // Points follow one another along a line only if the axes are all that they trade.
  const isLine = ({ frontier }: Series): boolean =>
    !isColoured && objectivesOf(frontier).length === 2 &&
    objectivesOf(frontier).every((name) => objectives.includes(name));
  // Two methods often find the same plans. The first one's markers are then the larger.
  const places = new Set(points.map(({ x, y }) => [x, y].map(near).join()));
  const coincide = series.length === 2 && places.size < points.length;
  const xy = { x: "x", y: "y" };
  const keys = [
    ...series.length > 1 || (options.color?.legend && !isColoured)
      ? series.map(({ label, color, shape }) => ({
        label,
        color: isColoured ? COLORS.ink : color,
        shape,
      }))
      : [],
    ...points.some(({ isLate }) => isLate) ? [TIME_LIMIT_KEY] : [],
  ];
  const [first, ...others] = objectives;
  return drawChart({
    x: { ...scale(objectives[1], "x"), inset: 9 },
    y: { ...scale(first, "y"), inset: 9 },
    ...isColoured && { color: scale(objectives[2], "fill") },
    marks: [
      Plot.frame({ stroke: COLORS.grey }),
      ...series.map((one, i) => {
        const own = points.filter((mark) => mark.series === i);
        const [color, edge] = isColoured ? ["fill", COLORS.ink] : [one.color, COLORS.paper];
        return [
          isLine(one)
            ? Plot.line(own, { ...xy, stroke: color, strokeWidth: 1, strokeOpacity: 0.6 })
            : null,
          ...[false, true].map((late) =>
            Plot.dot(own.filter(({ isLate }) => isLate === late), {
              ...xy,
              symbol: one.shape,
              r: (coincide ? [4.4, 2.5][i] : 3.2) + (isColoured ? 1.2 : 0),
              fill: late ? COLORS.paper : color,
              stroke: late ? color : edge,
              strokeWidth: late ? 1.2 : 0.5,
            })
          ),
        ];
      }),
      Plot.dot(rings, { ...xy, r: 6.5, stroke: COLORS.ink, strokeWidth: 1.2 }),
      pointLabels([...merged([...rings, ...ends]), ...points], {
        ...xy,
        text: "text",
        z: series.every(isLine) ? "series" : undefined,
      }),
    ],
    alt: `${sentenceCase(first)} against ${listed(others)}. ` +
      series.map((one) => describe(one, options)).join(" "),
    series: every,
    legends: [{ items: keys }],
  }, options);
}

/**
 * Plots frontiers, or a table of plans such as `planTable` gives. Pass the case for its currency and
 * assumptions: `{ ...region, highlight }`.
 */
export function frontierPlot(
  frontiers: Frontier | Frontier[] | Table,
  given: FrontierPlotOptions = {},
): Figure {
  const own = ["currency", "labels", "layout", "highlight", "objectives", "ends"];
  const options = settled("frontierPlot", given, [...own, ...CHART_KEYS]);
  const list = frontiersIn(frontiers, options.objectives);
  const { labels = list.map(({ scenario }) => scenario), layout = "series" } = options;
  if (labels.length !== list.length || new Set(labels).size !== list.length) {
    throw new InputError(
      `Give \`labels\` a different name for each of the ${counted(list.length, "frontier")}; ` +
        `found ${labels.join(", ")}.`,
    );
  }
  expectOneOf("layout", layout, ["series", "panels", "shared-panels"]);
  const objectives = objectivesToShow(list, labels, options.objectives);
  const { highlight } = options;
  const ringed = Object.values(highlight ?? {}).flat();
  if (!isRecord(highlight ?? {}) || ringed.some((plan) => !plan?.scenario || "points" in plan)) {
    throw new InputError(
      "`highlight` wants { label: plan }, as in `highlight: { Knee: kneePlan(front) }`.",
    );
  }
  const stray = ringed
    .find((plan) => !list.some(({ scenario }) => scenario === plan.scenario));
  if (stray) {
    throw new InputError(`Cannot highlight a plan for "${stray.scenario}": no frontier is for it.`);
  }
  // With a third objective, the colours are its own.
  const looks = objectives.length > 2 ? { ...options, color: undefined } : options;
  const series = restyled(seriesStyles(labels), looks)
    .map((style, i) => ({ ...style, frontier: list[i] }));
  const whole = {
    ...options,
    objectives,
    assumptions: [options, ...list].flatMap((one) => one.assumptions ?? []),
    note: [options.note, ...notesOn(list, labels, objectives)].filter(Boolean).join(" "),
  };
  if (layout === "series") return chart(series, series, whole);
  return panelGrid(
    series.map((one) => ({
      title: one.label,
      figure: (width) => chart([one], series, forPanel(whole, width)),
    })),
    whole,
  );
}
