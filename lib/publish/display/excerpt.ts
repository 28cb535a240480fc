/** As much of a table as suits a cell, with readable numbers, and a word on what was cut. */
import process from "node:process";
import { amount, counted, listed, significant } from "../../core/format.ts";
import { largestSize } from "../../core/sums.ts";
import { isoDate } from "../save/table.ts";

export interface Excerpt {
  header: string[];
  isNumeric: boolean[];
  rows: string[][];
  /** What was left out, or nothing. */
  cut: string;
}

/** Only the rows that are shown are read. */
export interface Sliceable {
  columns: string[];
  height: number;
  rows(start: number, end: number, columns: string[]): unknown[][];
}

const DIGITS = 5;
const MOST_CHARACTERS = 80;
/** Whole numbers that name something, and so take no thousands separator. */
const LABEL = /(^|[\W_])(id|year|code|seed|fips|zip|postcode|geoid|source|from|to)$/i;

/** Polars' own settings, in which a negative number means no limit. */
function limit(name: "ROWS" | "COLS", fallback: number): number {
  const value = Number.parseInt(process.env[`POLARS_FMT_MAX_${name}`] ?? "");
  return Number.isNaN(value) ? fallback : value < 0 ? Infinity : value;
}

/** A column's numbers share their decimals. One that those would all but erase keeps its digits. */
function numberFormat(name: string, numbers: number[]): (value: number) => string {
  const finite = numbers.filter(Number.isFinite);
  const largest = largestSize(finite);
  if (finite.every(Number.isInteger) && LABEL.test(name)) return String;
  let decimals = Math.max(0, DIGITS - 1 - Math.floor(Math.log10(largest || 1)));
  if (decimals > 8) return significant;
  while (decimals > 0 && finite.every((value) => value.toFixed(decimals).endsWith("0"))) decimals--;
  return (value) => {
    const isFaint = value !== 0 && !Number.isInteger(value) &&
      Math.abs(value) < 10 ** -decimals;
    return isFaint || !(Math.abs(value) < 1e15) ? significant(value) : amount(value, decimals);
  };
}

function cellText(value: unknown): string {
  if (value === null || value === undefined) return "–";
  if (value instanceof Date && !Number.isNaN(value.getTime())) return isoDate(value);
  const text = typeof value === "object"
    ? Deno.inspect(value, { breakLength: Infinity, compact: true })
    : String(value);
  return text.length > MOST_CHARACTERS ? `${text.slice(0, MOST_CHARACTERS).toWellFormed()}…` : text;
}

/** A long table keeps its first rows and its last few. */
export function excerptOf(table: Sliceable, mostRows: number = limit("ROWS", 25)): Excerpt {
  const { columns, height } = table;
  const header = columns.slice(0, limit("COLS", 20));
  const tail = height > mostRows ? Math.floor(mostRows / 5) : 0;
  const head = Math.min(height, mostRows) - tail;
  const values = [...table.rows(0, head, header), ...table.rows(height - tail, height, header)];
  const numbers = header.map((_, c) =>
    values.map((row) => row[c]).filter((value) => typeof value === "number")
  );
  const formats = header.map((name, c) => numberFormat(name, numbers[c]));
  const rows = values.map((row) =>
    row.map((value, c) => typeof value === "number" ? formats[c](value) : cellText(value))
  );
  const cuts: string[] = [];
  if (height > mostRows) {
    rows.splice(head, 0, header.map(() => "…"));
    cuts.push(`${amount(height - mostRows)} of ${counted(height, "row")}`);
  }
  const hidden = columns.slice(header.length);
  if (hidden.length > 0) cuts.push(`${counted(hidden.length, "column")} (${listed(hidden, 12)})`);
  const cut = cuts.length > 0 ? `Not shown: ${cuts.join(", and ")}.` : "";
  return { header, isNumeric: numbers.map(({ length }) => length > 0), rows, cut };
}

export function excerptOfRows(records: readonly object[], mostRows?: number): Excerpt {
  const columns = new Set<string>();
  for (const record of records) for (const name in record) columns.add(name);
  const rows: Sliceable["rows"] = (start, end, names) =>
    records.slice(start, end).map((record) => names.map((name) => Reflect.get(record, name)));
  return excerptOf({ columns: [...columns], height: records.length, rows }, mostRows);
}
