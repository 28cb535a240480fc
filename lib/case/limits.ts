/** Sizes past which a case is refused, each far above real use. */
import { amount } from "../core/format.ts";
import { Unreadable } from "./problems.ts";
import type { TableName } from "./settings/setting_keys.ts";

export const MOST_FILE_MB = 100;
export const MOST_UNZIPPED_MB = 200;
export const MOST_ZIP_ENTRIES = 10_000;
/** SheetJS holds an object for each. */
export const MOST_WORKBOOK_CELLS = 6_000_000;
export const MOST_COLUMNS = 1000;
export const MOST_CELLS = 20_000_000;
/** A solve takes about 300 bytes for each route, and twice that if a user's code reads the arcs. */
export const MOST_ROUTES = 5_000_000;
export const MOST_DAYS = 3660;
export const MOST_ROWS: Record<TableName, number> = {
  sources: 20_000,
  sites: 5_000,
  scenarios: 1_000_000,
  distances: 3_000_000,
  roads: 1_000_000,
  timeline: 1_000_000,
};

export function refusePast(limit: number, found: number, what: string): void {
  if (found <= limit) return;
  throw new Unreadable(
    `has ${amount(Math.ceil(found))} ${what}, and the limit is ${amount(limit)}.`,
    "Check that it is the right file, and cut it down to the region and columns that you study.",
  );
}
