/** Each day's waste, and what becomes of it. */
import * as Plot from "@observablehq/plot";
import { sum } from "d3-array";
import { activityTable } from "../../analysis/tables.ts";
import type { Case } from "../../case/types.ts";
import { listed, significant } from "../../core/format.ts";
import type { Schedule, ScheduleDay } from "../../model/schedule/types.ts";
import { numberAxis } from "../charts/axes.ts";
import type { Figure } from "../figure.ts";
import type { FigureOptions } from "../options.ts";
import { restyled } from "../plot/series.ts";
import { COLORS, SITE_STYLE } from "../theme.ts";
import { DAY_BAR, dayChart, dayOptions } from "./day_chart.ts";

/**
 * Plots the waste that is made each day as a line, over bars of what is treated and what is left
 * behind. Where the line lies above a bar, stock grows.
 */
export function loadPlot(region: Case, schedule: Schedule, given: FigureOptions = {}): Figure {
  const options = dayOptions("loadPlot", schedule, given);
  const { days } = schedule;
  const done = Map.groupBy(
    activityTable(region, schedule).select("day", "term", "amount").toRecords(),
    ({ day, term }) => `${day} ${term}`,
  );
  const treatedAt = (kind: string) => ({ day }: ScheduleDay): number =>
    sum(done.get(`${day} ${kind}_treatment`) ?? [], ({ amount }) => Number(amount));
  const series = restyled([
    { label: "Treated at fixed plants", color: SITE_STYLE.fixed.color, kg: treatedAt("fixed") },
    { label: "Treated by mobile units", color: SITE_STYLE.mobile.color, kg: treatedAt("mobile") },
    { label: "Left behind", color: COLORS.vermilion, kg: (day: ScheduleDay) => day.shortfall_kg },
  ], options);
  const parts = series.filter(({ kg }) => sum(days, kg) > 0);
  const pieces = days.flatMap((today) =>
    parts.map(({ color, kg }) => ({ day: today.day, color, kg: kg(today) }))
  );
  const made = days.flatMap(({ day, waste_kg }) => [[day - 0.5, waste_kg], [day + 0.5, waste_kg]]);
  const heights = days.flatMap((today) => [today.waste_kg, sum(parts, ({ kg }) => kg(today))]);
  const fates = parts.map(({ label, kg }) =>
    `${significant(sum(days, kg))} kg ${label.toLowerCase()}`
  );
  return dayChart(schedule, {
    height: 230,
    y: numberAxis("Waste (kg/day)", heights, { zero: true }),
    marks: [
      Plot.rectY(pieces, { ...DAY_BAR, y: "kg", fill: "color" }),
      Plot.ruleY([0], { stroke: COLORS.grey }),
      Plot.line(made, { stroke: COLORS.ink, strokeWidth: 1.6 }),
    ],
    series,
    alt: `Waste made and treated each day in ${region.name}. In all: ${listed(fates) || "none"}.`,
    legends: [{ items: [{ label: "Made", color: COLORS.ink, shape: "line" }, ...parts] }],
  }, options);
}
