/** Each night's stock, by its age. */
import * as Plot from "@observablehq/plot";
import { greatest, max, range, sum } from "d3-array";
import type { Case } from "../../case/types.ts";
import { amount, significant } from "../../core/format.ts";
import type { Schedule } from "../../model/schedule/types.ts";
import { numberAxis } from "../charts/axes.ts";
import type { Figure } from "../figure.ts";
import type { FigureOptions } from "../options.ts";
import { restyled } from "../plot/series.ts";
import { COLORS } from "../theme.ts";
import { DAY_BAR, dayChart, dayName, dayOptions } from "./day_chart.ts";

/** From new to old. Each is darker than the last, so the order holds in greyscale. */
const AGE_COLORS = ["#a6d3ef", COLORS.sky, COLORS.blue, "#03456b", "#0b1f2e"];

/** Plots the waste that all sites hold each night, split by the day on which it was collected. */
export function stockPlot(region: Case, schedule: Schedule, given: FigureOptions = {}): Figure {
  const options = dayOptions("stockPlot", schedule, given);
  const { days } = schedule;
  const ages = max(days, ({ sites }) => max(sites, (site) => site.stock_by_age_kg.length))!;
  const step = Math.ceil(ages / AGE_COLORS.length);
  const starts = ages ? range(0, ages, step) : [];
  const colors = starts.length < 3 ? [AGE_COLORS[1], AGE_COLORS[3]] : AGE_COLORS;
  const ranges = starts.map((from, i) => {
    const to = Math.min(from + step, ages) - 1;
    const label = from < to
      ? `${from} to ${to} days before`
      : ["That day", "The day before"][from] ?? `${from} days before`;
    return { from, to, label, color: colors[i] };
  });
  const bands = restyled(ranges, options);
  // The oldest waste lies at the bottom.
  const pieces = days.flatMap(({ day, sites }) =>
    bands.toReversed().map(({ from, to, color }) => ({
      day,
      color,
      kg: sum(sites, (site) => sum(site.stock_by_age_kg.slice(from, to + 1))),
    }))
  );
  const stocks = days.map((today) => ({ today, kg: sum(today.sites, (site) => site.stock_kg) }));
  const peak = greatest(stocks, ({ kg }) => kg)!;
  const roomKg = sum(region.sites, (site) => site.status === "closed" ? 0 : site.storageKg);
  const finding = ages
    ? `It peaks at ${significant(peak.kg)} kg on ${dayName(peak.today)}.`
    : "Nothing is held overnight.";
  const axis = numberAxis("Overnight stock (kg)", stocks.map(({ kg }) => kg), { zero: true });
  return dayChart(schedule, {
    height: ages ? 230 : 120,
    y: { ...axis, ...ages ? {} : { ticks: [0] } },
    marks: [
      Plot.rectY(pieces, { ...DAY_BAR, y: "kg", fill: "color" }),
      Plot.ruleY([0], { stroke: COLORS.grey }),
      ages ? null : Plot.text([finding], { frameAnchor: "middle", fill: COLORS.muted }),
    ],
    series: bands,
    alt: `Overnight stock in ${region.name}, by day and by age. ${finding}`,
    legends: [{ title: "Collected", items: bands }],
    notes: [
      `The sites can hold ${amount(roomKg)} kg in all, and the time limit is ` +
      `${significant(region.timeLimitHours, 6)} hours.`,
    ],
  }, options);
}
