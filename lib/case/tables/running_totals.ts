/** From running totals, as health authorities publish them, to the cases active on each day. */
import { amount } from "../../core/format.ts";
import type { Days } from "../cells/days.ts";
import { MOST_CELLS } from "../limits.ts";
import type { Table } from "./table.ts";

const TOTALS = ["confirmed", "cured", "dead"];

/** For each source, the row that speaks for each day, counted from the first. */
function rowsByDay(
  table: Table,
  { days, first }: Days,
  rows: number[],
  sourceOf: (row: number) => string | undefined,
): Map<string, Map<number, number>> {
  const bySource = new Map<string, Map<number, number>>();
  for (const row of rows) {
    if (table.cell(row, "source") === "") {
      table.lacks(row, "source", "Give a source, or leave the row out if it is a region's total.");
    }
    const source = sourceOf(row);
    if (!source) continue;
    const byDay = bySource.get(source) ?? new Map<number, number>();
    bySource.set(source, byDay);
    const earlier = byDay.get(days[row] - first);
    if (earlier !== undefined) {
      const message = `is also in row ${table.rowNumber(earlier)}, for the same day.`;
      table.warn(row, "source", message, "The lower row is used. The two are not added.");
    }
    byDay.set(days[row] - first, row);
  }
  return bySource;
}

/** Each source's active cases on every day from the first to the last. */
export function activeSeries(
  table: Table,
  calendar: Days,
  rows: number[],
  sourceOf: (row: number) => string | undefined,
  activeDays: number | undefined,
): Map<string, number[]> {
  const at = { file: table.grid.file };
  const series = new Map<string, number[]>();
  if (!activeDays && !table.has("cured")) {
    const remedy = "Add a cured column, or say how many days a case stays active: active_days " +
      "under [timeline] in case.toml, or the option activeDays.";
    table.problems.error(at, "does not say when a case ends.", remedy);
  }
  const length = calendar.last - calendar.first + 1;
  const bySource = rowsByDay(table, calendar, rows, sourceOf);
  if (length * bySource.size > MOST_CELLS) {
    const message = `spans more than ${amount(MOST_CELLS)} days and sources multiplied.`;
    table.problems.error(at, message, "Keep only the period and the sources that you region.");
    return series;
  }
  const gaps: string[] = [];
  for (const [source, byDay] of bySource) {
    const totals = [0, 0, 0];
    const confirmed: number[] = [];
    const active: number[] = [];
    for (let day = 0; day < length; day++) {
      const row = byDay.get(day);
      if (row !== undefined) {
        TOTALS.slice(0, activeDays ? 1 : 3).forEach((name, i) => {
          const total = table.number(row, name) ?? totals[i];
          if (total < totals[i]) {
            const message = `is below ${source}'s earlier total of ${totals[i]}.`;
            table.warn(row, name, message, "It is taken as a correction from that day on.");
          }
          totals[i] = total;
        });
      }
      confirmed.push(totals[0]);
      const ended = activeDays ? confirmed[day - activeDays] ?? 0 : totals[1] + totals[2];
      if (ended > totals[0] && row !== undefined && !activeDays) {
        const message = `is less than the ${ended} cured and dead.`;
        table.warn(row, "confirmed", message, "No case is counted as active on such a day.");
      }
      active.push(Math.max(0, totals[0] - ended));
    }
    series.set(source, active);
    const absent = length - Math.min(...byDay.keys()) - byDay.size;
    if (absent > 0) gaps.push(`${source} (${absent})`);
  }
  if (gaps.length > 0) {
    const message = `lacks some days after the first row of ${gaps.slice(0, 20).join(", ")}` +
      (gaps.length > 20 ? ` and ${gaps.length - 20} more.` : ".");
    table.problems.warn(at, message, "The last totals are carried over those days.");
  }
  return series;
}
