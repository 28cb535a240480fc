/** From running totals or new cases, as health authorities publish them, to the cases active on each day. */
import { amount } from "../../core/format.ts";
import { total } from "../../core/sums.ts";
import type { Days } from "../cells/days.ts";
import { MOST_CELLS } from "../limits.ts";
import type { Table } from "../tables/table.ts";

const TOTALS = ["confirmed", "cured", "dead"];

/** For each source, the rows that speak for each day, counted from the first. */
function rowsByDay(
  table: Table,
  { days, first }: Days,
  rows: number[],
  sourceOf: (row: number) => string | undefined,
): Map<string, Map<number, number[]>> {
  const bySource = new Map<string, Map<number, number[]>>();
  for (const row of rows) {
    if (table.cell(row, "source") === "") {
      table.lacks(row, "source", "Give a source, or leave the row out if it is a region's total.");
    }
    const source = sourceOf(row);
    if (!source) continue;
    const byDay = bySource.get(source) ?? new Map<number, number[]>();
    bySource.set(source, byDay);
    const earlier = byDay.get(days[row] - first);
    if (earlier && !table.options.sumRows) {
      const message = `is also in row ${table.rowNumber(earlier[0])}, for the same day.`;
      const sum = "To add them, set sum_rows = true under [timeline] in case.toml.";
      if (table.has("new_cases")) table.error(row, "source", message, sum);
      else table.warn(row, "source", message, `The lower row is used. ${sum}`);
    }
    if (earlier && table.options.sumRows) earlier.push(row);
    else byDay.set(days[row] - first, [row]);
  }
  return bySource;
}

export interface Counting {
  activeDays?: number;
  /** Whether a table's first totals are of cases that have ended. Unset, they are new, or doubted. */
  openingBalance?: boolean;
}

/** Whether a first total is too large to be one day's cases, beside the rises that follow it. */
function startsLate(confirmed: number[], start: number): boolean {
  const steepest = confirmed.reduce(
    (most, total, day) => day > start ? Math.max(most, total - confirmed[day - 1]) : most,
    0,
  );
  return start < confirmed.length - 1 && confirmed[start] >= 20 && confirmed[start] > 3 * steepest;
}

/** Each source's active cases on every day from the first to the last. */
export function activeSeries(
  table: Table,
  calendar: Days,
  rows: number[],
  sourceOf: (row: number) => string | undefined,
  { activeDays, openingBalance }: Counting,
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
    table.problems.error(at, message, "Keep only the period and the sources that you study.");
    return series;
  }
  const gaps: string[] = [];
  for (const [source, byDay] of bySource) {
    const totals = [0, 0, 0];
    const confirmed: number[] = [];
    const ended: number[] = [];
    const start = Math.min(...byDay.keys());
    for (let day = 0; day < length; day++) {
      const rows = byDay.get(day) ?? [];
      const [row] = rows;
      const sum = (name: string) => {
        const values = rows.flatMap((row) => table.number(row, name) ?? []);
        return values.length > 0 ? total(values) : undefined;
      };
      if (table.has("new_cases")) {
        const added = sum("new_cases") ?? 0;
        if (row !== undefined && sum("new_cases") === undefined) {
          table.warn(
            row,
            "new_cases",
            "has no number, and was taken as no new cases.",
            "Write 0 if that is meant.",
          );
        } else if (added < 0) {
          table.warn(
            row,
            "new_cases",
            "is negative.",
            "It is taken as a correction from that day on.",
          );
        }
        totals[0] += added;
      } else {
        TOTALS.slice(0, activeDays ? 1 : 3).forEach((name, i) => {
          const now = sum(name) ?? totals[i];
          if (now < totals[i]) {
            const message = `is below ${source}'s earlier total of ${totals[i]}.`;
            table.warn(row, name, message, "It is taken as a correction from that day on.");
          }
          totals[i] = now;
        });
      }
      confirmed.push(totals[0]);
      ended.push(totals[1] + totals[2]);
      if (ended[day] > totals[0] && row !== undefined && !activeDays) {
        const message = `is less than the ${ended[day]} cured and dead.`;
        table.warn(row, "confirmed", message, "No case is counted as active on such a day.");
      }
    }
    const isLate = !!activeDays && table.has("confirmed") && startsLate(confirmed, start);
    if (isLate && openingBalance === undefined) {
      table.warn(
        byDay.get(start)![0],
        "confirmed",
        `is ${source}'s first total, and was counted as new on that day, though the totals seem to start in mid-epidemic.`,
        "To count only the cases after it, set opening_balance = true under [timeline] in case.toml, or the option openingBalance. Set false if they are new.",
      );
    }
    const opening = openingBalance && (start === 0 || isLate) ? confirmed[start] : 0;
    series.set(
      source,
      confirmed.map((now, day) =>
        Math.max(
          0,
          now - (!activeDays
            ? ended[day]
            : day - activeDays < start
            ? opening
            : confirmed[day - activeDays]),
        )
      ),
    );
    const absent = length - start - byDay.size;
    if (absent > 0) gaps.push(`${source} (${absent})`);
  }
  if (gaps.length > 0) {
    const message = `lacks some days after the first row of ${gaps.slice(0, 20).join(", ")}` +
      (gaps.length > 20 ? ` and ${gaps.length - 20} more.` : ".");
    table.problems.warn(
      at,
      message,
      table.has("new_cases")
        ? "Those days have no new cases."
        : "The last totals are carried over those days.",
    );
  }
  return series;
}
