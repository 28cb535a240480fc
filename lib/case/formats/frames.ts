/**
 * Tables that are already in columns: DataFrames, arrays of rows, and Parquet files. `load.ts`
 * reaches this module only for Parquet, so a command that reads CSV does not wait for Polars.
 */
import * as pl from "nodejs-polars";
import { unreadableParquet } from "../gis/geoparquet.ts";
import { MOST_CELLS, refusePast } from "../limits.ts";
import { Unreadable } from "../problems.ts";
import { cellOf, type Grid } from "./grid.ts";

/** A Polars DataFrame, or an array of rows keyed by the file's column names. */
export type TableInput = pl.DataFrame | readonly object[];

/** Polars hands a date to JavaScript as a bare count of days, so it is asked for text instead. */
function valuesOf(column: pl.Series): unknown[] {
  const native = /Int|Float64|String|Utf8|Null|List|Struct|Array/.test(String(column.dtype));
  const values: unknown[] = (native ? column : column.cast(pl.String)).toArray();
  return /Float32|Decimal/.test(String(column.dtype))
    ? values.map((value) => value === null ? null : Number(value))
    : values;
}

export function frameGrid(input: TableInput, file: string, mostRows: number): Grid {
  if (Array.isArray(input) && input.every((row) => row && typeof row === "object")) {
    refusePast(mostRows, input.length, "rows");
    const names = new Set<string>();
    for (const row of input) for (const name in row) names.add(name);
    const header = [...names];
    const rows = input.map((row) => header.map((name) => cellOf(row[name], false)));
    return { file, rows: [header, ...rows], framed: true };
  }
  const frame = input as pl.DataFrame;
  if (typeof frame?.getColumns !== "function") {
    throw new Unreadable("is not a table.", "Pass a Polars DataFrame or an array of row objects.");
  }
  refusePast(mostRows, frame.height, "rows");
  const columns = frame.getColumns().map(valuesOf);
  const rows = Array.from(
    { length: frame.height },
    (_, i) => columns.map((values) => cellOf(values[i], true)),
  );
  return { file, rows: [frame.columns, ...rows], framed: true };
}

export function readParquet(path: string, file: string, mostRows: number): Grid {
  try {
    // The size is in the file's footer, so it is known before any row is read.
    const scan = () => pl.scanParquet(path, { glob: false });
    const height = Number(scan().select(pl.len()).collectSync().row(0)[0]);
    refusePast(mostRows, height, "rows");
    refusePast(MOST_CELLS, height * scan().columns.length, "cells");
    return frameGrid(scan().collectSync(), file, mostRows);
  } catch (error) {
    throw unreadableParquet(error);
  }
}
