/** Which rows of a grid hold data, and which of those the case wants. */
import { swallowsRows } from "../formats/delimited.ts";
import { type Cell, type Grid, textOf } from "../formats/grid.ts";
import { nearest, type Problems, quote, Unreadable } from "../problems.ts";
import { squash } from "./header.ts";
import type { TableOptions } from "./table_options.ts";
import { isTotalWord } from "./totals.ts";

const NOTE = /^(#|\*|```|(notes?|sources?|注|备注|数据来源) ?[:：])/i;

export const isEmpty = (cells: Cell[]): boolean => cells.every((cell) => textOf(cell) === "");
export const filled = (cells: Cell[]): string[] => cells.map(textOf).filter(Boolean);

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
export function dataRows(grid: Grid, header: number, problems: Problems): number[] {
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
    if (note || (isTotalWord(cells[0]) && at >= lastFull)) {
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

/** The test of `keep` and `drop` in case.toml. */
export function keeper(headers: string[], options: TableOptions): (cells: Cell[]) => boolean {
  const tests = (["keep", "drop"] as const).flatMap((key) =>
    [...options[key]].map(([header, values]) => {
      const index = headers.findIndex((text) => squash(text) === squash(header));
      if (index < 0) {
        const remedy = `Did you mean ${quote(nearest(header, headers) ?? "")}?`;
        throw new Unreadable(`has no column ${quote(header)}, which ${key} names.`, remedy);
      }
      return {
        index,
        keeps: key === "keep",
        named: new Set(values.map((value) => value.toLowerCase())),
      };
    })
  );
  return (cells) =>
    tests.every(({ index, keeps, named }) =>
      named.has(textOf(cells[index]).toLowerCase()) === keeps
    );
}
