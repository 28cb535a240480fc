/** A table as a file: its data for a program, or its formatted cells for a manuscript. */
import * as pl from "nodejs-polars";
import { frameOf } from "../../analysis/frame.ts";
import type { Row } from "../../analysis/rows.ts";
import { InputError } from "../../core/errors.ts";
import { expectOneOf, expectOnly, expectWhole, isRecord, unexpected } from "../../core/options.ts";
import { isFrame } from "../../figures/plot/render.ts";
import { inlineMarkdown, Markdown, type Prose } from "../save/markdown.ts";
import { type ColumnOptions, isoDate, tableColumns, type TableData } from "../save/table.ts";
import { markdownTable } from "../save/table_text.ts";
import { latexTable } from "./latex.ts";
import { outFile } from "./out_file.ts";
import type { Sheet } from "./sheets.ts";
import { csvText, workbookBytes } from "./spreadsheets.ts";

export interface WriteTableOptions {
  /** The columns to write, in order: their names, or for each its heading or its options. */
  columns?: string[] | Record<string, Prose | ColumnOptions>;
  caption?: Prose;
  /** Printed under the table, such as the case's assumptions. */
  note?: Prose;
  /** What the manuscript refers to it by. In LaTeX, `tab:` and the file's name by default. */
  label?: string;
}

type Columns = Record<string, ColumnOptions>;

/** What each format has a place for. */
const FORMATS = {
  csv: [],
  parquet: [],
  xlsx: ["caption", "note"],
  md: ["caption", "note", "label"],
  tex: ["caption", "note", "label"],
};

/** Where a column's size says nothing of the digits that it needs. */
const USUAL: Columns = { lon: { decimals: 4 }, lat: { decimals: 4 }, year: { format: String } };

const isProse = (value: unknown): value is Prose =>
  typeof value === "string" || value instanceof Markdown;

function columnsOf(table: TableData, asked: WriteTableOptions["columns"]): Columns {
  const present = isFrame(table)
    ? table.columns
    : [...new Set((table as Row[]).flatMap(Object.keys))];
  const wanted = asked ?? present;
  if (typeof wanted !== "object") throw unexpected("columns", "a list or an object", wanted);
  const entries = Array.isArray(wanted) ? wanted.map((name) => [name, {}]) : Object.entries(wanted);
  return Object.fromEntries(entries.map(([name, column]) => {
    if (isProse(column)) return [name, { label: column }];
    expectOnly(`The column ${name}`, column, ["label", "decimals", "format", "align", "width"]);
    const { decimals = 0, align = "left" } = column as ColumnOptions;
    expectWhole(`${name}'s decimals`, decimals, 0, 20);
    expectOneOf(`${name}'s align`, align, ["left", "center", "right"]);
    return [name, column];
  }));
}

/** A value that every data format can hold. */
function plain(value: unknown): Row[string] {
  if (value instanceof Date) return isoDate(value);
  if (typeof value === "bigint") {
    return Number.isSafeInteger(Number(value)) ? Number(value) : `${value}`;
  }
  if (value instanceof Markdown) return value.source;
  return typeof value === "object" && value ? JSON.stringify(value) : value as Row[string] ?? null;
}

/** The values under their headings, unrounded unless a column has `decimals` or a `format`. */
function sheetOf(table: TableData, columns: Columns, where: string): Sheet {
  const unformatted = Object.entries(columns).map((
    [name, { label, format = () => "" }],
  ) => [name, { label, format }]);
  const picked = tableColumns(
    table,
    { caption: "", columns: Object.fromEntries(unformatted) },
    where,
  );
  const headings = picked.map(({ label }) => `${label}`);
  const twice = headings.find((heading, c) => headings.indexOf(heading) < c);
  if (twice !== undefined) throw new InputError(`${where} has two columns headed "${twice}".`);
  const rows = picked[0].values.map((_, r) =>
    Object.fromEntries(picked.map(({ name, values, cells }, c) => {
      const { decimals, format } = columns[name];
      const value = plain(format && plain(values[r]) !== null ? cells[r] : values[r]);
      const isRounded = typeof value === "number" && decimals !== undefined;
      return [headings[c], isRounded ? Number(value.toFixed(decimals)) : value];
    }))
  );
  return { columns: headings, rows };
}

/** A DataFrame's columns keep their types. */
function parquetBytes(table: TableData, columns: Columns, sheet: Sheet): Uint8Array {
  const made = frameOf(sheet.rows, Object.fromEntries(sheet.columns.map((name) => [name, null])));
  return pl.DataFrame(
    Object.entries(columns).map(([name, { decimals, format }], c) =>
      isFrame(table) && decimals === undefined && !format
        ? table.getColumn(name).alias(sheet.columns[c])
        : made.getColumn(sheet.columns[c])
    ),
  ).writeParquet();
}

/**
 * Writes a DataFrame or rows as CSV, XLSX, Parquet, Markdown or LaTeX, by the path's ending.
 *
 * ```ts
 * import { loadCase, siteTable, solvePlan, writeTable } from "medwaste";
 *
 * const region = await loadCase("../data/chongqing");
 * const plan = await solvePlan(region, "west");
 * const columns = { name: "Site", treated_kg: { label: "Treated (kg/day)", decimals: 0 } };
 * await writeTable("sites.tex", siteTable(region, plan), { caption: "The sites.", columns });
 * ```
 */
export async function writeTable(
  path: string | URL,
  data: TableData,
  options: WriteTableOptions = {},
): Promise<void> {
  const formats = Object.keys(FORMATS) as (keyof typeof FORMATS)[];
  const { format, name, write } = outFile("writeTable", path, formats);
  if (!isFrame(data) && !(Array.isArray(data) && data.every(isRecord))) {
    throw unexpected("writeTable", "a DataFrame or a list of rows", data);
  }
  expectOnly(`writeTable, for a .${format} file,`, options, ["columns", ...FORMATS[format]]);
  const { caption, note, label } = options;
  for (const [key, text] of Object.entries({ caption, note })) {
    if (text !== undefined && !isProse(text)) throw unexpected(key, "text", text);
  }
  if (label !== undefined && !(caption && /^[\w:.-]+$/.test(label))) {
    throw unexpected("label", "a name of letters, digits and :.-_, beside a caption", label);
  }
  const columns = columnsOf(data, options.columns);

  if (format === "md" || format === "tex") {
    for (const [key, column] of Object.entries(columns)) {
      if (column.decimals === undefined) columns[key] = { ...USUAL[key], ...column };
    }
    const cells = tableColumns(data, { caption: "", columns }, name);
    const byName = `tab:${name.slice(0, -4).replace(/[^\w.-]+/g, "-")}`;
    if (format === "tex") {
      return write(latexTable(cells, { caption, note, label: label ?? byName }));
    }
    const title = caption && `: ${inlineMarkdown(caption)}${label ? ` {#${label}}` : ""}`;
    const parts = [markdownTable(cells), title, note && inlineMarkdown(note)];
    return write(`${parts.filter(Boolean).join("\n\n")}\n`);
  }
  const sheet = sheetOf(data, columns, name);
  if (format === "csv") return write(csvText(sheet));
  if (format === "parquet") return write(parquetBytes(data, columns, sheet));
  // A workbook has no cell for NaN or infinity.
  for (const row of sheet.rows) {
    for (const [key, cell] of Object.entries(row)) {
      if (typeof cell === "number" && !Number.isFinite(cell)) row[key] = `${cell}`;
    }
  }
  const about = Object.entries({ caption, note }).filter(([, text]) => text)
    .map(([key, text]) => ({ key, value: `${text}` }));
  const second = about.length > 0 && { about: { columns: ["key", "value"], rows: about } };
  write(await workbookBytes({ table: sheet, ...second }));
}
