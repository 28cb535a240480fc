/** What the schedule's charts share: an axis of days, and the timeline's labels. */
import type * as Plot from "@observablehq/plot";
import { ticks } from "d3-array";
import type { Schedule, ScheduleDay } from "../../model/schedule/types.ts";
import { plotFigure } from "../charts/plot_figure.ts";
import type { Figure, FigureOptions } from "../figure.ts";
import type { Legend } from "../legend.ts";
import { WIDTH } from "../theme.ts";

export const dayName = ({ day, date }: ScheduleDay): string => date ?? `day ${day}`;

/** The sides of a day's bar. */
export const DAY_BAR = {
  x1: ({ day }: { day: number }): number => day - 0.42,
  x2: ({ day }: { day: number }): number => day + 0.42,
};

export function dayChart(
  { days, status, assumptions }: Schedule,
  chart: Plot.PlotOptions,
  drawn: { alt: string; legend: Legend[]; note?: string },
  options: FigureOptions,
): Figure {
  const [first, last] = [days[0].day, days.at(-1)!.day];
  const isDated = days[0].date !== undefined;
  const count = (options.width ?? WIDTH) / (isDated ? 110 : 45);
  const stopped = status === "time_limit" ? "Stopped at the time limit, not proven optimal." : "";
  return plotFigure({
    ...chart,
    color: { type: "identity" },
    x: {
      label: isDated ? null : "Day",
      domain: [first - 0.5, last + 0.5],
      ticks: ticks(first, last, count).filter(Number.isInteger),
      tickFormat: (day: number) => days[day - first].date ?? `${day}`,
    },
  }, {
    ...options,
    alt: options.alt ?? drawn.alt,
    legend: drawn.legend,
    note: [drawn.note, stopped, options.note].filter(Boolean).join(" "),
    assumptions: options.assumptions ?? assumptions,
  });
}
