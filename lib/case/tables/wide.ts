/** Tables with a column for each place or day, turned into a row for each value. */
import { namesDay } from "../cells/days.ts";
import { type Cell, type Grid, textOf } from "../formats/grid.ts";
import { MOST_ROWS, refusePast } from "../limits.ts";
import type { Column } from "./columns.ts";
import { filled } from "./data_rows.ts";
import { headerScore } from "./header.ts";
import type { TableOptions } from "./table_options.ts";
import { isTotalWord } from "./totals.ts";

export type IsPlace = (text: string) => boolean;

export interface Wide {
  /** The grid, with a corner added where R left it out. */
  grid: Grid;
  header: number;
  /** Our columns that run across the top and down the side. */
  across: string;
  down: string;
  /** The indices of the columns that hold values. */
  spread: number[];
}

/** R puts an X before a header that starts with a digit. */
const dayText = (cell: Cell) => textOf(cell).replace(/^X(?=\d)/, "");

/** The wide layout of a grid whose likeliest header, `long`, lacks a column that it needs. */
export function wideLayout(
  grid: Grid,
  long: Cell[],
  columns: Column[],
  options: TableOptions,
  isPlace: IsPlace,
): Wide | undefined {
  const names = (cells: Cell[], name?: string) =>
    headerScore(cells, columns.filter((column) => (name ?? column.name) === column.name), options) >
      0;
  const pair = {
    distances: ["from", "to"],
    scenarios: ["scenario", "source"],
    timeline: ["day", "source"],
  }[options.table as string];
  if (!pair || pair.every((name) => names(long, name) || options.values.has(name))) {
    return undefined;
  }
  const [down, across] = pair;
  for (let header = 0; header < Math.min(grid.rows.length - 1, grid.framed ? 1 : 30); header++) {
    let cells = grid.rows[header];
    const below = grid.rows.slice(header + 1, header + 40).filter((row) => filled(row).length > 1);
    if (below.length === 0) break;
    if (isPlace(textOf(cells[0])) && below[0].length === cells.length + 1) cells = ["", ...cells];
    // A row with a place and a number is data, and so the header has been passed.
    const hasNumber = filled(cells).some((text) => /^[\d.,]+$/.test(text) && !isPlace(text));
    const startsWithPlace = isPlace(textOf(cells[0]));
    if (startsWithPlace && (hasNumber || below.some((row) => isPlace(textOf(row[0]))))) break;
    const layout = (
      across: string,
      down: string,
      holds: (cell: Cell, index: number) => boolean,
    ): Wide => ({
      grid: { ...grid, rows: grid.rows.with(header, cells) },
      header,
      across,
      down,
      spread: cells.flatMap((cell, index) =>
        (index > 0 || startsWithPlace) && holds(cell, index) ? index : []
      ),
    });
    const isDay = (cell: Cell) => namesDay(dayText(cell));
    const isNumeric = (cell: Cell, index: number) => {
      const text = textOf(cell);
      if (isPlace(text)) return true;
      const values = filled(below.map((row) => row[index]));
      return !!text && !isTotalWord(text) && !names([cell]) &&
        values.some((value) => /^[\d.,]+$/.test(value));
    };
    const placesDown = below.some((row) =>
      row.some((cell, i) => !isDay(cells[i] ?? "") && isPlace(textOf(cell)))
    );
    if (
      down === "day" && !names(long, "day") && placesDown &&
      cells.slice(1).filter(isDay).length >= 2
    ) {
      return layout("day", "source", isDay);
    }
    if (!names(long, across) && cells.slice(1).some((cell) => isPlace(textOf(cell)))) {
      // A list under headers that we do not know has a place in its second column too.
      if (down === "from" && !placesDown) break;
      return layout(across, down, isNumeric);
    }
    if (down === "scenario" && options.cells && names(cells, "source")) {
      return layout("scenario", "source", isNumeric);
    }
    if (filled(cells).length >= filled(below[0]).length) break;
  }
}

/** The long grid of some of a wide one's rows, and the options that read it. */
export function melt(
  { grid, header, across, down, spread }: Wide,
  rows: number[],
  columns: Column[],
  options: TableOptions,
  isPlace: IsPlace,
): [Grid, TableOptions] {
  refusePast(MOST_ROWS[options.table], rows.length * spread.length, "values");
  const top = grid.rows[header];
  const taken = new Set(spread);
  const labels = top.flatMap((_, index) => taken.has(index) ? [] : index);
  const headers = labels.map((index) => textOf(top[index]));
  const isMatrix = across === "to";
  const counts = columns.find(({ quantity }) => quantity)!.name;
  const name = columns.some(({ name }) => name === options.cells) ? options.cells! : counts;
  // The corner of a matrix is where its unit is written.
  const value = isMatrix && headers[0] ? `cells, ${headers[0]}` : "cells";
  const mapped = new Map([...options.columns, [across, "header"], [name, value]]);
  if (!headerScore(headers, columns.filter(({ name }) => name === down), options)) {
    const places = labels.map((index) =>
      rows.filter((at) => isPlace(textOf(grid.rows[at][index]))).length
    );
    const side = down === "from" || down === "source" ? places.indexOf(Math.max(...places)) : 0;
    headers[side] = down;
  }

  const long: Cell[][] = [[...headers, "header", value]];
  const origins = { rows: [header + 1], headers: [""] };
  const [units, unsure] = [[] as NonNullable<Grid["units"]>, new Map<number, number>()];
  const keys = spread.map((index) => across === "day" ? dayText(top[index]) : textOf(top[index]));
  for (const at of rows) {
    const side = labels.map((index) => grid.rows[at][index] ?? "");
    spread.forEach((index, i) => {
      const cell = grid.rows[at][index] ?? "";
      const isBlankDiagonal = keys[i] === side[0] && !/\d/.test(textOf(cell));
      if (isMatrix ? isBlankDiagonal : textOf(cell) === "") return;
      const unit = grid.units?.[at]?.[index];
      if (unit) units[long.length] = [...side.map(() => undefined), undefined, unit];
      if (grid.unsure?.get(index) === at) unsure.set(labels.length + 1, long.length);
      long.push([...side, keys[i], cell]);
      origins.rows.push(at + (grid.framed ? 0 : 1));
      origins.headers.push(keys[i]);
    });
  }
  return [{ ...grid, rows: long, origins, units, unsure }, { ...options, columns: mapped }];
}
