/** The size of a fleet against its cost and its chance of shortfall. */
import * as Plot from "@observablehq/plot";
import type { Case } from "../../case/types.ts";
import { InputError } from "../../core/errors.ts";
import { significant } from "../../core/format.ts";
import { period } from "../../model/prepare/setting.ts";
import type { Preparation } from "../../model/prepare/types.ts";
import { numberAxis } from "../charts/axes.ts";
import { plotFigure } from "../charts/plot_figure.ts";
import { TIME_LIMIT_KEY } from "../charts/series.ts";
import type { Figure, FigureOptions } from "../figure.ts";
import type { LegendItem } from "../legend.ts";
import { panels } from "../panels.ts";
import { COLORS, PALETTE, SHAPES } from "../theme.ts";
import { assumptionsOf } from "./assumptions.ts";

export interface FleetCurvePlotOptions extends FigureOptions {
  /** Other fleets to mark, by name, such as the chosen one. */
  mark?: Record<string, Preparation>;
}

/** Plots what `fleetCurve` gives. */
export function fleetCurvePlot(
  region: Case,
  curve: Preparation[],
  options: FleetCurvePlotOptions = {},
): Figure {
  if (!Array.isArray(curve) || curve.length === 0) {
    throw new InputError("fleetCurvePlot needs the list of plans that `fleetCurve` gives.");
  }
  const plans = curve.toSorted((a, b) => a.units - b.units);
  const marked = Object.entries(options.mark ?? {}).map(([label, plan], i) => ({
    plan,
    key: {
      label,
      color: PALETTE[(i + 1) % PALETTE.length],
      shape: SHAPES[(i + 1) % SHAPES.length],
      hollow: true,
      size: 5,
    },
  }));
  const all = [...plans, ...marked.map(({ plan }) => plan)];
  const sizes = all.map(({ units }) => units);
  const [least, most] = [Math.min(...sizes), Math.max(...sizes)];
  const keys: LegendItem[] = [
    { label: "Best-parked fleet of each size", color: COLORS.blue, shape: "circle" },
    ...marked.map(({ key }) => key),
    ...plans.some(({ status }) => status === "time_limit") ? [TIME_LIMIT_KEY] : [],
  ];

  const panel = (title: string, axis: Plot.ScaleOptions, y: (plan: Preparation) => number) => ({
    title,
    figure: (width: number) =>
      plotFigure({
        width,
        height: 230,
        color: { type: "identity" },
        x: {
          label: "Fleet size (units)",
          domain: least < most ? [least, most] : [least - 1, most + 1],
          ticks: plans.map(({ units }) => units),
          tickFormat: "d",
          inset: 12,
          grid: true,
        },
        y: { ...axis, insetTop: 10, insetBottom: 10 },
        marks: [
          Plot.frame({ stroke: COLORS.grey }),
          Plot.line(plans, { x: "units", y, stroke: COLORS.blue }),
          Plot.dot(plans, {
            x: "units",
            y,
            stroke: COLORS.blue,
            strokeWidth: 1,
            fill: ({ status }: Preparation) => status === "optimal" ? COLORS.blue : COLORS.paper,
          }),
          ...marked.map(({ plan, key }) =>
            Plot.dot([plan], { x: "units", y, r: 6, symbol: key.shape, stroke: key.color })
          ),
        ],
      }, {
        legend: [{ items: keys }],
        alt: `It goes from ${significant(y(plans[0]))} with ${plans[0].units} units to ` +
          `${significant(y(plans.at(-1)!))} with ${plans.at(-1)!.units}.`,
      }),
  });
  const costs = all.map(({ expected_cost }) => expected_cost);
  return panels([
    panel(
      `Expected cost over ${period(plans[0].terms.planning_years, "year")}`,
      numberAxis(`Cost (${region.currency})`, costs, { zero: true }),
      ({ expected_cost }) => expected_cost,
    ),
    panel(
      "Chance of shortfall in an outbreak",
      { label: "Chance (%)", domain: [0, 100], grid: true },
      ({ shortfall_chance }) => 100 * shortfall_chance,
    ),
  ], { assumptions: assumptionsOf(region, plans[0]), ...options });
}
