/** From a grid to a table: finds the header, sets aside what is not data, and converts numbers. */
import { amount } from "../../core/format.ts";
import { readAmounts } from "../cells/amounts.ts";
import { swallowsRows } from "../formats/delimited.ts";
import { type Cell, type Grid, textOf } from "../formats/grid.ts";
import { MOST_COLUMNS, MOST_ROWS, refusePast } from "../limits.ts";
import { nearest, type Problems, quote, Unreadable } from "../problems.ts";
import type { Column } from "./columns.ts";
import { headerScore, matchColumns, squash } from "./header.ts";
import { Table } from "./table.ts";
import type { TableOptions } from "./table_options.ts";

const TOTAL =
  /^((grand |sub-?)?totals?|sum|summe|gesamt|totale|totaal|suma|合计|总计|小计|合計|總計):?$/i;
const NOTE = /^(#|\*|```|(notes?|sources?|注|备注|数据来源) ?[:：])/i;
const OTHER_UNIT = /\b(tonnes?|tons?|t\/d(ay)?|lbs?|miles?|thousands?|millions?)\b|吨|万人|万元/i;

const isEmpty = (cells: Cell[]): boolean => cells.every((cell) => textOf(cell) === "");
const filled = (cells: Cell[]): string[] => cells.map(textOf).filter(Boolean);

/** The early row that names the most columns, and how many it names. */
export function findHeader(grid: Grid, columns: Column[], options: TableOptions) {
  let best = { at: -1, score: -1 };
  for (let at = 0, seen = 0; at < grid.rows.length && seen < (grid.framed ? 1 : 30); at++) {
    if (isEmpty(grid.rows[at])) continue;
    seen++;
    // A row of data has numbers, and a header hardly ever starts with them.
    const numeric = grid.rows[at].filter((cell) => /^-?[\d.,]+$/.test(textOf(cell))).length;
    if (best.score >= 2 && numeric > 0) break;
    const score = headerScore(grid.rows[at], columns, options);
    if (score > best.score) best = { at, score };
  }
  return best;
}

function checkTitle(grid: Grid, header: number, options: TableOptions, problems: Problems): void {
  const width = filled(grid.rows[header]).length;
  grid.rows.slice(0, header).map(filled).forEach((cells, at) => {
    const where = { file: grid.file, row: at + 1, value: cells.join(" ") };
    if (cells.length >= Math.max(3, width - 1) && cells.some((text) => /^-?[\d.,]+$/.test(text))) {
      problems.error(where, "looks like data, but is above the header.", "Move the header up.");
    } else if (OTHER_UNIT.test(where.value) && options.units.size === 0) {
      problems.warn(
        where,
        "seems to name a unit, but rows above the header are not read.",
        `Put the unit in its column's header, or set units.<column> under [${options.table}].`,
      );
    }
  });
}

/** Whether a line of a text file splits into the header's columns. */
function checkWidth(grid: Grid, at: number, width: number, usual: number, problems: Problems) {
  const cells = grid.rows[at];
  const where = { file: grid.file, row: at + 1 };
  const found = `has ${cells.length} cells, and the header has ${width}.`;
  if (cells.some((cell) => swallowsRows(cell, grid.delimiter!, width))) {
    problems.error(
      where,
      "has a quotation mark that runs into the next row.",
      "Close or remove it.",
    );
    return false;
  }
  if (cells.length > width && (cells.length !== usual || !isEmpty(cells.slice(width)))) {
    const remedy = `Put quotation marks around a value that has "${grid.delimiter}" in it.`;
    problems.error(where, found, remedy);
    return false;
  }
  return true;
}

/** The indices of the rows that hold data. */
function dataRows(grid: Grid, header: number, problems: Problems): number[] {
  const { file, rows } = grid;
  const all: number[] = [];
  for (let at = header + 1; at < rows.length; at++) if (!isEmpty(rows[at])) all.push(at);
  if (grid.framed) return all;
  const headers = filled(rows[header]);
  const width = rows[header].length;
  const namedWidth = rows[header].findLastIndex((cell) => textOf(cell) !== "") + 1;
  const lastFull = all.findLast((at) => filled(rows[at]).length > 1) ?? header;
  // Some programs end every row of data, but not the header, with a delimiter.
  const usual = all.reduce(
    (least, at) => rows[at].length >= width ? Math.min(least, rows[at].length) : least,
    Infinity,
  );
  return all.filter((at) => {
    const cells = filled(rows[at]);
    const where = { file, row: at + 1 };
    if (cells.length === headers.length && cells.every((text, i) => text === headers[i])) {
      return false;
    }
    const footnote = at > lastFull && isEmpty(rows[lastFull + 1]);
    const note = footnote || (NOTE.test(cells[0]) && cells.length < Math.min(3, headers.length));
    if (note || (TOTAL.test(cells[0]) && at >= lastFull)) {
      const message = `was taken for a ${note ? "note" : "total"}, and the row left out.`;
      problems.warn({ ...where, value: cells[0] }, message, "Delete the row if it is not data.");
      return false;
    }
    if (grid.hidden?.has(at + 1)) {
      problems.warn(where, "is hidden, but was read.", "Delete the rows that should not count.");
    }
    if (!grid.delimiter) return true;
    if (rows[at].length < namedWidth) {
      problems.warn(
        where,
        `has ${rows[at].length} cells, and the header has ${namedWidth}.`,
        "The last cells were taken as empty. Check that no value has slipped to the left.",
      );
    }
    return checkWidth(grid, at, width, all.length > 1 ? usual : width, problems);
  });
}

/** The test of `keep` in case.toml. */
function keeper(headers: string[], options: TableOptions): (cells: Cell[]) => boolean {
  const tests = [...options.keep].map(([header, values]) => {
    const index = headers.findIndex((text) => squash(text) === squash(header));
    if (index < 0) {
      const remedy = `Did you mean ${quote(nearest(header, headers) ?? "")}?`;
      throw new Unreadable(`has no column ${quote(header)}, which keep names.`, remedy);
    }
    return { index, wanted: new Set(values.map((value) => value.toLowerCase())) };
  });
  return (cells) =>
    tests.every(({ index, wanted }) => wanted.has(textOf(cells[index]).toLowerCase()));
}

/** Gives nothing for a file with no header, and no rows where the header rules them out. */
export function readTable(
  grid: Grid,
  columns: Column[],
  options: TableOptions,
  problems: Problems,
): Table | undefined {
  const { at: header } = findHeader(grid, columns, options);
  if (header < 0) return undefined;
  refusePast(MOST_COLUMNS, grid.rows[header].length, "columns");
  const headers = grid.rows[header].map(textOf);
  const at = { file: grid.file, row: grid.framed ? undefined : header + 1 };
  const found = matchColumns(grid.rows[header], columns, options, at, problems);
  checkTitle(grid, header, options, problems);

  const rows = found.size > 0 ? dataRows(grid, header, problems) : [];
  const keeps = keeper(headers, options);
  const kept = rows.filter((at) => keeps(grid.rows[at]));
  if (kept.length === 0 && rows.length > 0) {
    const remedy = `Check the values of keep under [${options.table}] in case.toml.`;
    throw new Unreadable(`keep leaves none of its ${amount(rows.length)} rows.`, remedy);
  }
  refusePast(MOST_ROWS[options.table], kept.length, "rows");
  const filteredIds = rows.filter((at) => !keeps(grid.rows[at]))
    .map((at) => textOf(grid.rows[at][found.get("id")?.index ?? -1]));

  const table = new Table(grid, headers, found, kept, filteredIds, options, problems);
  for (const { name, required } of found.values()) {
    for (const row of table.rows) {
      const cell = table.cell(row, name);
      if (typeof cell === "object") table.error(row, name, cell.fault, cell.remedy);
      else if (cell === "" && required) {
        table.lacks(
          row,
          name,
          name === "storage_kg" ? "Give 0 if it stores nothing." : "Fill it in.",
        );
      }
    }
  }
  readAmounts(table);
  return table;
}
