/** The `timeline` table. */
import { amount } from "../../core/format.ts";
import { isoDate, readDays } from "../cells/days.ts";
import { quote } from "../problems.ts";
import type { Keys } from "../settings/settings.ts";
import type { TimelineDay } from "../types.ts";
import type { Ids } from "./ids.ts";
import { activeSeries } from "./running_totals.ts";
import { hasOutbreakColumns, outbreakReader } from "./scenarios.ts";
import type { Table } from "./table.ts";

/** Published counts have rows for totals and for cases that belong to no district. */
function knownRows(table: Table, ids: Ids): number[] {
  const isKnown = (row: number) => ids.find(table.text(row, "source")) !== undefined;
  const unknown = table.rows.filter((row) => !isKnown(row));
  if (unknown.length === 0 || !ids.complete) return table.rows;
  const names = [...new Set(unknown.map((row) => table.text(row, "source")))];
  const where = { file: table.grid.file, column: table.columns.get("source")!.header };
  const message =
    `names no source in ${amount(unknown.length)} of ${amount(table.rows.length)} rows: ` +
    names.slice(0, 30).map(quote).join(", ") + (names.length > 30 ? ", …" : ".");
  if (unknown.length < table.rows.length) {
    table.problems.warn(where, message, "These rows are left out.");
  } else table.problems.error(where, message, "Use the sources' ids or names.");
  return table.rows.filter(isKnown);
}

export function readTimeline(table: Table, ids: Ids, keys: Keys): TimelineDay[] {
  const cumulative = keys.get("timeline.cumulative");
  const activeDays = keys.get("timeline.active_days") as number | undefined;
  if (activeDays && !cumulative) {
    const remedy = "Set cumulative = true under [timeline], or remove active_days.";
    table.problems.error({ file: "case.toml" }, "active_days is for running totals.", remedy);
  }
  const usable = (!cumulative || table.has("confirmed")) && hasOutbreakColumns(table);
  const calendar = readDays(table);
  if (!usable || !calendar) return [];
  const { days, dated, first, last } = calendar;
  const timeline = Array.from(
    { length: last - first + 1 },
    (_, i): TimelineDay =>
      dated
        ? { day: i + 1, date: isoDate(first + i), outbreaks: [] }
        : { day: first + i, outbreaks: [] },
  );
  const rows = (keys.get("timeline.skip_unknown_sources") ? knownRows(table, ids) : table.rows)
    .filter((row) => !Number.isNaN(days[row]));

  if (cumulative) {
    const sourceOf = (row: number) => ids.resolve(table, row, "source", "source");
    for (const [source, series] of activeSeries(table, calendar, rows, sourceOf, activeDays)) {
      series.forEach((cases, i) => cases > 0 && timeline[i].outbreaks.push({ source, cases }));
    }
  } else {
    const outbreaksOf = outbreakReader(table, ids, "day");
    for (const row of rows) {
      timeline[days[row] - first].outbreaks.push(...outbreaksOf(row, days[row]));
    }
  }
  return timeline;
}
