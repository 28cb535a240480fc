/** What the schedule's charts share: an axis of days, and the timeline's labels. */
import { ticks } from "d3-array";
import { unexpected } from "../../core/options.ts";
import type { Schedule, ScheduleDay } from "../../model/schedule/types.ts";
import { type Chart, type ChartOptions, drawChart } from "../charts/chart.ts";
import type { Figure } from "../figure.ts";
import { CHART_KEYS, type FigureOptions, settled } from "../options.ts";

export const dayName = ({ day, date }: ScheduleDay): string => date ?? `day ${day}`;

/** The sides of a day's bar. */
export const DAY_BAR = {
  x1: ({ day }: { day: number }): number => day - 0.42,
  x2: ({ day }: { day: number }): number => day + 0.42,
};

/** Checks what a chart of a schedule is given. */
export function dayOptions(caller: string, schedule: Schedule, given: FigureOptions): ChartOptions {
  if (!schedule?.days?.length) throw unexpected(caller, "a schedule", schedule);
  return settled(caller, given, CHART_KEYS);
}

export function dayChart(
  { days, status, assumptions }: Schedule,
  chart: Chart,
  options: ChartOptions,
): Figure {
  const [first, last] = [days[0].day, days.at(-1)!.day];
  const isDated = days[0].date !== undefined;
  const [from, to] = options.x?.domain ?? [first, last];
  const stopped = status === "time_limit" ? "Stopped at the time limit, not proven optimal." : "";
  return drawChart({
    ...chart,
    x: {
      label: isDated ? null : "Day",
      values: [first - 0.5, last + 0.5],
      ticks: ticks(from, to, options.width / (isDated ? 110 : 45)).filter(Number.isInteger),
      tickFormat: (day: number) => isDated ? days[day - first]?.date ?? "" : `${day}`,
    },
    notes: [...chart.notes ?? [], stopped],
    assumptions,
  }, options);
}
