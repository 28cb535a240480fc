/** The size of a fleet against its cost and its chance of shortfall. */
import * as Plot from "@observablehq/plot";
import type { Case } from "../../case/types.ts";
import { InputError } from "../../core/errors.ts";
import { significant } from "../../core/format.ts";
import { period } from "../../model/prepare/setting.ts";
import type { Preparation } from "../../model/prepare/types.ts";
import { type Axis, numberAxis } from "../charts/axes.ts";
import { drawChart } from "../charts/chart.ts";
import type { Figure } from "../figure.ts";
import { CHART_KEYS, type FigureOptions, forPanel, settled } from "../options.ts";
import { panelGrid } from "../panels.ts";
import { restyled, seriesStyles, TIME_LIMIT_KEY } from "../plot/series.ts";
import { COLORS } from "../theme.ts";
import { assumptionsOf } from "./assumptions.ts";

export interface FleetCurvePlotOptions extends FigureOptions {
  /** Other fleets to mark, by name, such as the chosen one. */
  mark?: Record<string, Preparation>;
}

/** Plots what `fleetCurve` gives. */
export function fleetCurvePlot(
  region: Case,
  curve: Preparation[],
  given: FleetCurvePlotOptions = {},
): Figure {
  const options = settled("fleetCurvePlot", given, ["mark", ...CHART_KEYS]);
  if (!Array.isArray(curve) || curve.length === 0) {
    throw new InputError("fleetCurvePlot needs the list of plans that `fleetCurve` gives.");
  }
  const plans = curve.toSorted((a, b) => a.units - b.units);
  const { mark = {} } = options;
  const labels = ["Best-parked fleet of each size", ...Object.keys(mark)];
  const series = restyled(seriesStyles(labels), options);
  const [{ color, shape }, ...others] = series;
  const marked = others.map((key) => ({
    plan: mark[key.label],
    key: { ...key, hollow: true, size: 5 },
  }));
  const all = [...plans, ...marked.map(({ plan }) => plan)];
  const sizes = all.map(({ units }) => units);
  const [least, most] = [Math.min(...sizes), Math.max(...sizes)];
  const keys = [
    series[0],
    ...marked.map(({ key }) => key),
    ...plans.some(({ status }) => status === "time_limit") ? [TIME_LIMIT_KEY] : [],
  ];

  const panel = (title: string, axis: Axis, y: (plan: Preparation) => number) => ({
    title,
    figure: (width: number) =>
      drawChart({
        x: {
          label: "Fleet size (units)",
          values: least < most ? [least, most] : [least - 1, most + 1],
          ticks: plans.map(({ units }) => units),
          tickFormat: "d",
          inset: 12,
          grid: true,
        },
        y: { ...axis, insetTop: 10, insetBottom: 10 },
        marks: [
          Plot.frame({ stroke: COLORS.grey }),
          Plot.line(plans, { x: "units", y, stroke: color }),
          Plot.dot(plans, {
            x: "units",
            y,
            symbol: shape,
            stroke: color,
            strokeWidth: 1,
            fill: ({ status }: Preparation) => status === "optimal" ? color : COLORS.paper,
          }),
          ...marked.map(({ plan, key }) =>
            Plot.dot([plan], { x: "units", y, r: 6, symbol: key.shape, stroke: key.color })
          ),
        ],
        series,
        legends: [{ items: keys }],
        alt: `It goes from ${significant(y(plans[0]))} with ${plans[0].units} units to ` +
          `${significant(y(plans.at(-1)!))} with ${plans.at(-1)!.units}.`,
      }, forPanel(options, width)),
  });
  const costs = all.map(({ expected_cost }) => expected_cost);
  return panelGrid([
    panel(
      `Expected cost over ${period(plans[0].terms.planning_years, "year")}`,
      numberAxis(`Cost (${region.currency})`, costs, { zero: true }),
      ({ expected_cost }) => expected_cost,
    ),
    panel(
      "Chance of shortfall in an outbreak",
      { label: "Chance (%)", values: [0, 100], grid: true },
      ({ shortfall_chance }) => 100 * shortfall_chance,
    ),
  ], { ...options, assumptions: options.assumptions ?? assumptionsOf(region, plans[0]) });
}
