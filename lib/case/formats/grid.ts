/** A file's cells before anything is known of their meaning. */
import type { ShownUnit } from "./cell_format.ts";

/** A cell that cannot be trusted. It is an error only in a column that is used. */
export interface Fault {
  shown: string;
  fault: string;
  remedy: string;
}

/** Empty is `""`. Dates are YYYY-MM-DD. */
export type Cell = string | number | Fault;

export interface Grid {
  file: string;
  rows: Cell[][];
  /** The header is `rows[0]`, and data rows are numbered from 1: an array, DataFrame or Parquet. */
  framed?: boolean;
  /** Text files only. */
  delimiter?: string;
  /** Numbers of the rows that a spreadsheet hides. */
  hidden?: Set<number>;
  /** The units that a spreadsheet's cells show, by row and column. */
  units?: (ShownUnit | undefined)[][];
  /** By column, the index of a row whose formula gives 0 and may never have been calculated. */
  unsure?: Map<number, number>;
  /** The system of its geometry, where the file states one. */
  crs?: string;
  /** For a grid made from a wide one: the number and the header that each row's value had there. */
  origins?: { rows: number[]; headers: string[] };
}

/** A value from memory as a cell. */
export function cellOf(value: unknown, utc: boolean): Cell {
  if (value === null || value === undefined || Number.isNaN(value)) return "";
  if (typeof value === "number" || typeof value === "string") return value;
  if (value instanceof Date && !Number.isNaN(value.getTime())) {
    // `new Date(2020, 0, 21)` is local midnight, which east of Greenwich is the 20th in UTC.
    const local = !utc && value.getHours() === 0 && value.getMinutes() === 0;
    const shiftMs = local ? value.getTimezoneOffset() * 60_000 : 0;
    return new Date(value.getTime() - shiftMs).toISOString().slice(0, 10);
  }
  if (typeof value !== "object") return String(value);
  return { shown: "…", fault: "is not a single value.", remedy: "Give text or a number." };
}

const INVISIBLE =
  /\p{Cc}\[[\d;]*m|(?![\t\n\r])\p{Cc}|[\u200b\u200e\u200f\u202a-\u202e\u2060\ufeff]/gu;

/** Without the spaces, colour codes and other invisible marks that pasting leaves. */
export function textOf(cell: Cell | undefined): string {
  if (typeof cell !== "string") return typeof cell === "object" ? cell.shown : String(cell ?? "");
  const text = cell.trim();
  if (/^[ -~]*$/.test(text)) return text;
  return text.replace(INVISIBLE, "")
    .replace(/\r\n?/g, "\n").replace(/[\u00a0\u202f]/g, " ").normalize("NFC").trim();
}
