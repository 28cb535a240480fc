/** Runs Plot without a browser. */
import * as Plot from "@observablehq/plot";
import { parseHTML } from "linkedom";
import type { DataFrame } from "nodejs-polars";
import { InputError } from "../../core/errors.ts";
import { unexpected } from "../../core/options.ts";
import { type Drawing, plotMarkup, type SvgNode } from "./markup.ts";

export type Rendered = Plot.Plot & SvgNode;

/** Rows, or a Polars DataFrame. */
export type Table = readonly object[] | { toRecords(): object[] };

export const isFrame = (data: unknown): data is DataFrame =>
  typeof Object(data).toRecords === "function";

/** Polars gives counts as BigInt, which Plot would take for names. */
function recordsOf(frame: DataFrame): object[] {
  return frame.toRecords().map((row) =>
    Object.fromEntries(
      Object.entries(row).map((
        [key, cell],
      ) => [key, typeof cell === "bigint" ? Number(cell) : cell]),
    )
  );
}

/** Plot would read a DataFrame as a list of its columns, and draw nothing. */
export const dataOf = (data: Plot.Data | Table): Plot.Data =>
  isFrame(data) ? recordsOf(data) : data as Plot.Data;

export function rowsOf(table: Table, caller: string): Record<string, unknown>[] {
  const rows = dataOf(table);
  if (Array.isArray(rows)) return rows;
  throw unexpected(caller, "a DataFrame or a list of rows", table);
}

export function expectColumn(name: string, columns: string[]): void {
  if (columns.includes(name)) return;
  throw new InputError(`There is no column "${name}". Choose from: ${columns.join(", ")}.`);
}

/** As much of a mark as we read. */
export interface MarkParts {
  data?: unknown;
  ariaLabel?: string;
  transform?: unknown;
  fx?: unknown;
  fy?: unknown;
  channels?: Record<string, { value: unknown }>;
}

/** The marks as a flat list, with rows in place of DataFrames. */
export function flatMarks(marks: Plot.Markish[] = []): (Plot.Markish & MarkParts)[] {
  return ((marks as unknown[]).flat(Infinity) as MarkParts[]).filter(Boolean).map((mark) => {
    if (typeof mark !== "function" && !("render" in Object(mark))) {
      throw unexpected("marks", "marks such as Plot.ruleY([0])", mark);
    }
    if (!isFrame(mark.data)) return mark;
    return Object.create(mark, { data: { value: recordsOf(mark.data) } });
  });
}

/** Refuses a channel that names a column which no row has. A transform makes columns of its own. */
export function expectColumns(marks: Plot.Markish[]): void {
  for (const { data, transform, channels = {} } of flatMarks(marks)) {
    if (transform || !Array.isArray(data) || !data.length) continue;
    const rows = data.flatMap((row) => row?.type === "Feature" ? [row, row.properties] : [row]);
    for (const { value } of Object.values(channels)) {
      if (typeof value !== "string" || rows.some((row) => value in Object(row))) continue;
      expectColumn(value, [...new Set(rows.flatMap((row) => Object.keys(row ?? {})))]);
    }
  }
}

/** A bare SVG. A legend, title or caption would make Plot wrap it in HTML. */
export function render(options: Plot.PlotOptions): Rendered {
  const { document } = parseHTML("<html></html>") as unknown as Pick<Plot.PlotOptions, "document">;
  const bare: Plot.PlotOptions = { title: null, subtitle: null, caption: null, style: null };
  for (const name of ["color", "symbol", "opacity"] as const) {
    bare[name] = { ...options[name], legend: false };
  }
  const marks = flatMarks(options.marks);
  const plot = Plot.plot({
    ...options,
    ...bare,
    marks,
    legend: false,
    figure: false,
    document,
  });
  // Labels are placed before the caller's marks, but lie above them, so that no line strikes one.
  const labels = '[aria-label="labels"]';
  for (const layer of [...plot.children]) {
    if (layer.matches(labels) || layer.querySelector(labels)) plot.append(layer);
  }
  return plot as Plot.Plot as Rendered;
}

export function drawingOf(plot: Rendered): Drawing {
  const [width, height] = ["width", "height"].map((name) => Number(plot.getAttribute(name)));
  return { body: plotMarkup(plot), width, height };
}

/** Marks whose positions, sizes and colours are taken as they are. */
export function sheet(width: number, height: number, marks: Plot.Markish[]): Drawing {
  const scale = { type: "identity", axis: null } as const;
  return drawingOf(render({ width, height, margin: 0, x: scale, y: scale, marks }));
}

/** A channel that is in pixels already. */
export const pixels = (value: Plot.ChannelValue): Plot.ChannelValueSpec => ({ value, scale: null });
