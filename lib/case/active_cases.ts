/** Timeline rows from running totals, for notebooks. */
import { isoDate, readDays } from "./cells/days.ts";
import { frameGrid, type TableInput } from "./formats/frames.ts";
import { MOST_ROWS } from "./limits.ts";
import { Problems, recordUnreadable, type WarningOptions } from "./problems.ts";
import { checkKeys } from "./settings/settings.ts";
import { CUMULATIVE_COLUMNS } from "./tables/columns.ts";
import { readTable } from "./tables/read_table.ts";
import { activeSeries } from "./contents/running_totals.ts";
import type { Table } from "./tables/table.ts";
import { type DateOrder, tableOptions } from "./tables/table_options.ts";

export interface ActiveCasesOptions extends WarningOptions {
  /** How many days a case stays active. When given, `cured` and `dead` are not used. */
  activeDays?: number;
  /** From our column names to yours: `{ source: "city" }`. */
  columns?: Record<string, string>;
  dateOrder?: DateOrder;
  /** With `activeDays`: the first totals are of earlier cases, which are not counted. */
  openingBalance?: boolean;
}

/**
 * Turns running totals (`day` or `date`, `source`, `confirmed`, and perhaps `cured` and `dead`)
 * into the rows of a timeline, one for each source on each day. Missing days, repeated rows and
 * totals that fall are each told in a warning.
 */
export function activeCases(
  totals: TableInput,
  { activeDays, columns, dateOrder, openingBalance, onWarning }: ActiveCasesOptions = {},
): { day: number | string; source: string; cases: number }[] {
  const problems = new Problems();
  const timeline = {
    active_days: activeDays,
    columns: columns ?? {},
    date_order: dateOrder,
    opening_balance: openingBalance,
  };
  const options = tableOptions("timeline", checkKeys({ timeline }, "options", problems));
  let table: Table | undefined;
  try {
    const grid = frameGrid(totals, "totals", MOST_ROWS.timeline);
    table = readTable(grid, CUMULATIVE_COLUMNS, options, problems);
  } catch (error) {
    recordUnreadable(error, "totals", problems);
  }
  if (table && !table.has("source")) {
    table.lacksColumn("source", 'Name it with the option columns: { source: "…" }.');
  }
  const calendar = table && readDays(table);
  const series = table && calendar && problems.errors.count === 0
    ? [
      ...activeSeries(table, calendar, table.rows, (row) => table.text(row, "source"), {
        activeDays,
        openingBalance,
      }),
    ]
    : [];
  problems.settle(onWarning);
  return (series[0]?.[1] ?? []).flatMap((_, i) => {
    const day = calendar!.dated ? isoDate(calendar!.first + i) : calendar!.first + i;
    return series.map(([source, cases]) => ({ day, source, cases: cases[i] }));
  });
}
