/**
 * CSV and its relatives. Polars' reader is not used here: it cannot skip a title of unknown
 * length, report a ragged row, or keep a row's number once empty rows are dropped.
 */
import { CsvError, parse } from "csv-parse/sync";
import { MOST_CELLS, refusePast } from "../limits.ts";
import { Unreadable } from "../problems.ts";
import type { Cell, Grid } from "./grid.ts";

const DELIMITERS = [",", ";", "\t", "|"];
const QUOTE_REMEDY = 'Close the quotation mark. Inside quoted text, write one as two ("").';

function split(text: string, delimiter: string): string[][] {
  const options = {
    delimiter,
    record_delimiter: ["\r\n", "\n", "\r"],
    relax_column_count: true,
    relax_quotes: true,
  };
  return parse(text, { ...options, ltrim: delimiter !== "\t" && /[,;|] +"/.test(text) });
}

function occurrences(text: string, mark: string): number {
  let found = 0;
  for (let at = text.indexOf(mark); at >= 0; at = text.indexOf(mark, at + 1)) found++;
  return found;
}

/** The delimiter is the one under which some early line best reads as the header. */
function detect(text: string, score: (cells: Cell[]) => number): string {
  const lines = text.slice(0, 50_000).split(/[\r\n]+/, 40);
  const merits = DELIMITERS.map((mark) => {
    const rows = lines.filter((line) => line.includes(mark)).map((line) => line.split(mark));
    // A matrix has no header that we know, but its lines all split alike.
    const alike = (cells: string[]) => rows.filter(({ length }) => length === cells.length).length;
    return Math.max(
      0,
      ...rows.map((cells) => score(cells) + alike(cells) / 100 + cells.length / 1e7),
    );
  });
  return DELIMITERS[merits.indexOf(Math.max(...merits))];
}

export function readDelimited(
  text: string,
  file: string,
  options: { delimiter?: string; mostRows: number; score(cells: Cell[]): number },
): Grid {
  const declared = text.match(/^"?sep=([^\r\n])"?[,;\t]*(?=[\r\n])/i);
  const body = text.slice(declared?.[0].length ?? 0);
  const delimiter = options.delimiter ?? declared?.[1] ?? detect(body, options.score);
  // Counted before parsing, with room for empty rows and line breaks inside cells.
  const lines = occurrences(body, "\n") || occurrences(body, "\r");
  if (lines > options.mostRows + 100_000) refusePast(options.mostRows, lines, "rows");
  refusePast(MOST_CELLS, lines + occurrences(body, delimiter), "cells");
  try {
    return { file, rows: split(body, delimiter), delimiter };
  } catch (error) {
    if (!(error instanceof CsvError)) throw error;
    const row = Number(error.records) + 1;
    throw new Unreadable("has a quotation mark that is not closed.", QUOTE_REMEDY, row);
  }
}

/** A stray quotation mark that a later one happens to close hides whole rows inside one cell. */
export function swallowsRows(cell: Cell, delimiter: string, width: number): boolean {
  return typeof cell === "string" && /[\r\n]/.test(cell) &&
    occurrences(cell, delimiter) >= Math.max(2, width - 1);
}
