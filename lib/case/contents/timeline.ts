/** The `timeline` table. */
import { isoDate, readDays } from "../cells/days.ts";
import type { Keys } from "../settings/settings.ts";
import type { TimelineDay } from "../types.ts";
import type { Ids } from "./ids.ts";
import { activeSeries } from "./running_totals.ts";
import { countsRows, hasOutbreakColumns, outbreakReader } from "./scenarios.ts";
import { doubtGaps, doubtRising, holdBetweenRows, reportsOf } from "./timeline_shape.ts";
import type { Table } from "../tables/table.ts";

/** A column headed "day" comes before one headed "date", though it may only count the rows. */
function checkDayNumbers(table: Table): void {
  const at = table.headers.findIndex((header) => /^date$/i.test(header));
  const day = table.columns.get("day")!;
  if (at < 0 || at === day.index || table.options.columns.has("day")) return;
  if (
    !countsRows(table, "day") ||
    new Set(table.rows.map((row) => table.raw(row, at))).size === table.rows.length
  ) return;
  const remedy = `Set columns.day = "${table.headers[at]}" under [timeline] in case.toml.`;
  table.problems.warn(
    { file: table.grid.file, column: day.header },
    "was read as the day, but only numbers the rows.",
    remedy,
  );
}

export function readTimeline(table: Table, ids: Ids, keys: Keys): TimelineDay[] {
  const cumulative = keys.get("timeline.cumulative");
  const activeDays = keys.get("timeline.active_days") as number | undefined;
  const isCounted = !!(cumulative || activeDays);
  const between = keys.get("timeline.between_rows");
  const openingBalance = keys.get("timeline.opening_balance") as boolean | undefined;
  for (
    const [key, isIdle, needs] of [
      ["between_rows", between && isCounted, "active cases or waste"],
      [
        "cells",
        table.options.cells &&
        (!table.grid.origins || (isCounted && table.options.cells !== "cases")),
        "a wide table of active cases or waste",
      ],
      [
        "opening_balance",
        openingBalance && !(cumulative && activeDays),
        "running totals with active_days",
      ],
    ] as const
  ) {
    if (isIdle) {
      table.problems.error({ file: "case.toml" }, `timeline.${key} is for ${needs}.`, "Remove it.");
    }
  }
  const usable = (!cumulative || table.has("confirmed")) &&
    hasOutbreakColumns(table, ids, isCounted && !cumulative);
  const calendar = readDays(table);
  if (!usable || !calendar) return [];
  checkDayNumbers(table);
  const { days, dated, first, last } = calendar;
  const timeline = Array.from(
    { length: last - first + 1 },
    (_, i): TimelineDay =>
      dated
        ? { day: i + 1, date: isoDate(first + i), outbreaks: [] }
        : { day: first + i, outbreaks: [] },
  );
  const rows =
    (keys.get("timeline.skip_unknown_sources") ? ids.knownRows(table, ["source"]) : table.rows)
      .filter((row) => !Number.isNaN(days[row]));

  if (isCounted) {
    const sourceOf = (row: number) => ids.resolve(table, row, "source", "source");
    for (
      const [source, series] of activeSeries(table, calendar, rows, sourceOf, {
        activeDays,
        openingBalance,
      })
    ) {
      series.forEach((cases, i) => cases > 0 && timeline[i].outbreaks.push({ source, cases }));
    }
  } else {
    const outbreaksOf = outbreakReader(table, ids, "day");
    for (const row of rows) {
      timeline[days[row] - first].outbreaks.push(...outbreaksOf(row, days[row]));
    }
    const reports = reportsOf(timeline);
    if (!table.options.trustsAmounts && cumulative === undefined) doubtRising(table, reports);
    if (between === "hold") holdBetweenRows(timeline, reports);
    else if (!between && !table.options.trustsAmounts) doubtGaps(table, timeline, reports);
  }
  return timeline;
}
