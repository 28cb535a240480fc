/** A file's cells before anything is known of their meaning. */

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
