/** Rows of data → a table of formatted cells. */
import { InputError } from "../../core/errors.ts";
import { amount, readable } from "../../core/format.ts";
import { largestSize } from "../../core/sums.ts";
import { Markdown, type Prose } from "./markdown.ts";

interface Frame {
  columns: string[];
  toRecords(): object[];
}

/** A Polars DataFrame, or an array of plain objects. */
export type TableData = Frame | readonly object[];

export type Alignment = "left" | "center" | "right";

export interface ColumnOptions {
  /** The heading. By default the column's name. */
  label?: Prose;
  /** Decimal places. By default they suit the column's largest number. */
  decimals?: number;
  /** Makes a cell's text, in place of `decimals`. It is not called for empty cells. */
  format?(value: never, row: never): Prose;
  /** By default numbers go to the right, and the rest to the left. */
  align?: Alignment;
  /** Percent of the text's width. Columns without one share the rest by their content. */
  width?: number;
}

export interface TableOptions {
  caption: Prose;
  /** The columns to print, in order, each with its heading or its options. By default all. */
  columns?: Record<string, Prose | ColumnOptions>;
}

export interface Column {
  name: string;
  label: Prose;
  align: Alignment;
  widthPercent?: number;
  values: unknown[];
  cells: Prose[];
}

const EMPTY_CELL = "–";

/** Decimals that give a number three significant digits or more, and a whole number none. */
function decimalsFor(numbers: number[]): number {
  if (numbers.every(Number.isInteger)) return 0;
  const largest = largestSize(numbers);
  if (largest >= 1) return largest >= 1000 ? 0 : largest >= 100 ? 1 : 2;
  return Math.min(20, 2 - Math.floor(Math.log10(largest)));
}

const typeset = (number: string): string => number.replace(/^-/, "−").replace("Infinity", "∞");

/** A lone number for prose: thousands separated, and at least three significant digits. */
export function proseNumber(value: number): string {
  return typeset(readable(value, Math.abs(value) >= 10 ? 4 : 3));
}

/** A date in ISO form, with its time only if it has one. */
export function isoDate(date: Date): string {
  return date.toISOString().replace("T00:00:00.000Z", "");
}

function makeColumn(
  name: string,
  options: ColumnOptions,
  rows: Record<string, unknown>[],
  where: string,
): Column {
  const values = rows.map((row) => row[name]);
  const numbers = values.filter((value) => typeof value === "number" || typeof value === "bigint");
  const decimals = options.decimals ?? decimalsFor(numbers.map(Number).filter(Number.isFinite));
  const cells = values.map((value, r): Prose => {
    if (value === null || value === undefined) return EMPTY_CELL;
    const cell = options.format ? options.format(value as never, rows[r] as never) : value;
    if (typeof cell === "string" || cell instanceof Markdown) return cell;
    if (typeof cell === "boolean") return cell ? "yes" : "no";
    if (cell instanceof Date) return isoDate(cell);
    if (typeof cell === "bigint" || (typeof cell === "number" && !Number.isNaN(cell))) {
      return typeset(amount(Number(cell), decimals));
    }
    throw new InputError(
      `${where}, row ${r + 1}, column "${name}": expected text, a number or null, but found ` +
        `${Deno.inspect(cell)}. Use null for an empty cell, or give the column a format.`,
    );
  });
  const align = options.align ?? (numbers.length > 0 ? "right" : "left");
  return { name, label: options.label ?? name, align, widthPercent: options.width, values, cells };
}

/** Picks and formats the columns. `where` names the table in errors. */
export function tableColumns(data: TableData, options: TableOptions, where: string): Column[] {
  const frame = Array.isArray(data) ? undefined : data as Frame;
  const rows = (frame ? frame.toRecords() : data) as Record<string, unknown>[];
  const present = frame ? frame.columns : [...new Set(rows.flatMap(Object.keys))];
  const wanted = options.columns ?? Object.fromEntries(present.map((name) => [name, name]));
  if (Object.keys(wanted).length === 0) {
    throw new InputError(`${where} has no columns. If it may have no rows, list its columns.`);
  }
  return Object.entries(wanted).map(([name, column]) => {
    if (present.length > 0 && !present.includes(name)) {
      throw new InputError(`${where} has no column "${name}". It has: ${present.join(", ")}.`);
    }
    const isLabel = typeof column === "string" || column instanceof Markdown;
    return makeColumn(name, isLabel ? { label: column } : column, rows, where);
  });
}
