/** Rows as a DataFrame. */
import * as pl from "nodejs-polars";
import type { Row } from "./rows.ts";

/**
 * Types come from whole columns: Polars would guess them from the first rows, which may be null.
 * `like` is a row that is left out, but gives its columns and their types even to an empty table.
 */
export function frameOf(rows: Row[], like: Row = {}): pl.DataFrame {
  const columns = new Set([like, ...rows].flatMap((row) => Object.keys(row)));
  return pl.DataFrame([...columns].map((column) => {
    const values = rows.map((row) => row[column] ?? null);
    const holds = (type: string): boolean =>
      [like[column] ?? null, ...values].every((value) =>
        value === null || type === `${typeof value}`
      );
    if (holds("number")) return pl.Series(column, values, pl.Float64);
    if (holds("boolean")) return pl.Series(column, values, pl.Bool);
    return pl.Series(column, values.map((value) => value === null ? null : `${value}`), pl.String);
  }));
}
