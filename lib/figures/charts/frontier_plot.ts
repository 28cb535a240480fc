/** Cost against risk, for one frontier or several. */
import * as Plot from "@observablehq/plot";
import { InputError } from "../../core/errors.ts";
import { counted, significant } from "../../core/format.ts";
import type { Frontier, Plan } from "../../model/network/types.ts";
import type { Figure, FigureOptions } from "../figure.ts";
import { panels } from "../panels.ts";
import { COLORS } from "../theme.ts";
import { costUnit, numberAxis, RISK_UNIT } from "./axes.ts";
import { plotFigure } from "./plot_figure.ts";
import { pointLabels } from "./point_labels.ts";
import { type SeriesStyle, seriesStyles, TIME_LIMIT_KEY } from "./series.ts";

export interface FrontierPlotOptions extends FigureOptions {
  currency?: string;
  /** A name for each frontier, such as its method. The scenarios' names by default. */
  labels?: string[];
  /** One chart, a panel for each frontier, or panels that all have the same axes. */
  layout?: "series" | "panels" | "shared-panels";
  /** Plans to ring, by label: `{ Knee: kneePlan(front) }`. Each shows with its own scenario. */
  highlight?: Record<string, Plan | Plan[]>;
  /** Labels the cheapest and the safest plan. The default where a chart has one frontier. */
  ends?: boolean;
  height?: number;
}

interface Series extends SeriesStyle {
  frontier: Frontier;
}

type Mark = Pick<Plan, "cost" | "risk"> & { text?: string; series?: number };

function describe({ label, frontier: { points } }: Series, currency?: string): string {
  const at = ({ cost, risk }: Plan) =>
    `cost ${significant(cost, 4)} ${costUnit(currency)} at risk ${significant(risk, 4)}`;
  const late = points.filter((plan) => plan.status === "time_limit").length;
  const range = points.length > 1
    ? `from ${at(points[0])} to ${at(points.at(-1)!)}`
    : at(points[0]);
  return `${label}: ${counted(points.length, "plan")}, ${range}` +
    (late ? `; ${late} stopped at the time limit.` : ".");
}

function highlighted(series: Series[], { highlight = {} }: FrontierPlotOptions): Mark[] {
  return Object.entries(highlight).flatMap(([text, plans]) =>
    [plans].flat().filter((plan) => series.some((s) => s.frontier.scenario === plan.scenario))
      .map(({ cost, risk }) => ({ cost, risk, text }))
  );
}

function endsOf({ frontier: { points } }: Series): Mark[] {
  return points.length === 1
    ? [{ ...points[0], text: "Cheapest and safest" }]
    : [{ ...points[0], text: "Cheapest" }, { ...points.at(-1)!, text: "Safest" }];
}

/** One label for each place: a knee that is also an end reads "Knee, Cheapest". */
function merged(marks: Mark[]): Mark[] {
  return [...Map.groupBy(marks, ({ cost, risk }) => `${cost} ${risk}`).values()].map((same) => ({
    ...same[0],
    text: [...new Set(same.map(({ text }) => text))].join(", "),
  }));
}

const near = (value: number): string => value.toPrecision(5);

/** Draws `series`, which are some or all of the figure's `every`. */
function chart(series: Series[], every: Series[], options: FrontierPlotOptions): Figure {
  const rings = highlighted(series, options);
  const ends = options.ends ?? series.length === 1 ? series.flatMap(endsOf) : [];
  const points = series.flatMap(({ frontier }, i) =>
    frontier.points.map(({ cost, risk }) => ({ cost, risk, series: i }))
  );
  const axis = (title: string, key: "cost" | "risk") => {
    const valuesOf = (list: Series[]) =>
      [...list.flatMap((s) => s.frontier.points), ...highlighted(list, options)].map((p) => p[key]);
    const shown = valuesOf(options.layout === "shared-panels" ? every : series);
    return { ...numberAxis(title, shown, { unitFrom: valuesOf(every) }), inset: 9 };
  };
  const isLate = (plan: Plan) => plan.status === "time_limit";
  // Two methods often find the same plans. The first one's markers are then the larger.
  const places = new Set(points.map(({ cost, risk }) => [cost, risk].map(near).join()));
  const coincide = series.length === 2 && places.size < points.length;
  const xy = { x: "risk", y: "cost" };
  return plotFigure({
    height: options.height,
    x: axis(`Risk (${RISK_UNIT})`, "risk"),
    y: axis(`Cost (${costUnit(options.currency)})`, "cost"),
    marks: [
      Plot.frame({ stroke: COLORS.grey }),
      ...series.map(({ frontier, color, shape }, i) => [
        Plot.line(frontier.points, { ...xy, stroke: color, strokeWidth: 1, strokeOpacity: 0.6 }),
        ...[false, true].map((late) =>
          Plot.dot(frontier.points.filter((plan) => isLate(plan) === late), {
            ...xy,
            symbol: shape,
            r: coincide ? [4.4, 2.5][i] : 3.2,
            fill: late ? COLORS.paper : color,
            stroke: late ? color : COLORS.paper,
            strokeWidth: late ? 1.2 : 0.5,
          })
        ),
      ]),
      Plot.dot(rings, { ...xy, r: 6.5, stroke: COLORS.ink, strokeWidth: 1.2 }),
      pointLabels([...merged([...rings, ...ends]), ...points], {
        ...xy,
        text: "text",
        z: "series",
      }),
    ],
  }, {
    ...options,
    alt: options.alt ??
      `Cost against risk. ${series.map((one) => describe(one, options.currency)).join(" ")}`,
    legend: [{
      items: [
        ...series.length > 1
          ? series.map(({ label, color, shape }) => ({ label, color, shape }))
          : [],
        ...series.some(({ frontier }) => frontier.points.some(isLate)) ? [TIME_LIMIT_KEY] : [],
      ],
    }],
  });
}

/** Plots frontiers. Pass the case for its currency and assumptions: `{ ...study, highlight }`. */
export function frontierPlot(
  frontiers: Frontier | Frontier[],
  options: FrontierPlotOptions = {},
): Figure {
  const list = [frontiers].flat();
  if (!list.length || list.some((frontier) => !frontier?.points?.length)) {
    throw new InputError(
      "frontierPlot needs frontiers with at least one plan each. Is an `await` missing?",
    );
  }
  const { labels = list.map(({ scenario }) => scenario), layout = "series" } = options;
  if (labels.length !== list.length || new Set(labels).size !== list.length) {
    throw new InputError(
      `Give \`labels\` a different name for each of the ${counted(list.length, "frontier")}; ` +
        `found ${labels.join(", ")}.`,
    );
  }
  if (!["series", "panels", "shared-panels"].includes(layout)) {
    throw new InputError(
      `\`layout\` must be "series", "panels" or "shared-panels", not "${layout}".`,
    );
  }
  const stray = Object.values(options.highlight ?? {}).flat()
    .find((plan) => !list.some(({ scenario }) => scenario === plan.scenario));
  if (stray) {
    throw new InputError(`Cannot highlight a plan for "${stray.scenario}": no frontier is for it.`);
  }
  const series = seriesStyles(labels).map((style, i) => ({ ...style, frontier: list[i] }));
  if (layout === "series") return chart(series, series, options);
  return panels(
    series.map((one) => ({
      title: one.label,
      figure: (width) =>
        chart([one], series, {
          height: 230,
          ...options,
          width,
          alt: undefined,
          note: undefined,
        }),
    })),
    options,
  );
}
