/** From a grid to a table: finds the header, sets aside what is not data, and converts numbers. */
import { amount } from "../../core/format.ts";
import { readAmounts } from "../cells/amounts.ts";
import { namesOtherUnit } from "../cells/units.ts";
import { type Grid, textOf } from "../formats/grid.ts";
import { RECALCULATE } from "../formats/sheet.ts";
import { GEOMETRY_HEADERS } from "../gis/features.ts";
import { MOST_COLUMNS, MOST_ROWS, refusePast } from "../limits.ts";
import { type Problems, Unreadable } from "../problems.ts";
import type { Column } from "./columns.ts";
import { dataRows, filled, isEmpty, keeper } from "./data_rows.ts";
import { headerScore } from "./header.ts";
import { matchColumns } from "./match_columns.ts";
import { Table } from "./table.ts";
import type { TableOptions } from "./table_options.ts";
import { withoutTotals } from "./totals.ts";
import { attachUnitColumns, findUnitColumns, isUnitRow } from "./unit_columns.ts";
import { type IsPlace, melt, wideLayout } from "./wide.ts";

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
    } else if (namesOtherUnit(where.value) && options.units.size === 0) {
      problems.warn(
        where,
        "seems to name a unit, but rows above the header are not read.",
        `Put the unit in its column's header, or set units.<column> under [${options.table}].`,
      );
    }
  });
}

/** Joins a row of units to the header above it, and empties that row. */
function withUnitRow(grid: Grid, header: number, columns: Column[], currency: string): Grid {
  const below = grid.rows[header + 1];
  if (grid.framed || !below || !isUnitRow(below, columns, currency)) return grid;
  const joined = grid.rows[header].map((cell, i) => {
    const unit = textOf(below[i]).replace(/^[([]|[)\]]$|^-$/g, "");
    return unit && i > 0 ? `${textOf(cell)} (${unit})` : cell;
  });
  return { ...grid, rows: grid.rows.with(header, joined).with(header + 1, []) };
}

function checkCells(table: Table): void {
  for (const { name, index, required, mayBeEmpty } of table.columns.values()) {
    for (const row of table.rows) {
      const cell = table.cell(row, name);
      if (typeof cell === "object") table.error(row, name, cell.fault, cell.remedy);
      else if (cell === "" && required && !mayBeEmpty) {
        table.lacks(
          row,
          name,
          name === "storage_kg" ? "Give 0 if it stores nothing." : "Fill it in.",
        );
      }
    }
    const row = table.positions.indexOf(table.grid.unsure?.get(index) ?? -1);
    if (row >= 0 && !table.options.trustsAmounts) {
      table.warn(
        row,
        name,
        "is the saved result of a formula that may never have been calculated.",
        RECALCULATE,
      );
    }
  }
}

/**
 * Gives nothing for a file with no header, and no rows where the header rules them out. `isPlace`
 * knows the case's ids and names, by which a table with a column for each of them is told.
 */
export function readTable(
  grid: Grid,
  columns: Column[],
  options: TableOptions,
  problems: Problems,
  isPlace: IsPlace = () => false,
): Table | undefined {
  let { at: header } = findHeader(grid, columns, options);
  if (header < 0) return undefined;
  const wide = wideLayout(grid, grid.rows[header], columns, options, isPlace);
  if (wide) ({ grid, header } = wide);
  else {
    refusePast(MOST_COLUMNS, grid.rows[header].length, "columns");
    grid = withUnitRow(grid, header, columns, options.currency);
  }
  const at = { file: grid.file, row: grid.framed ? undefined : header + 1 };
  checkTitle(grid, header, options, problems);
  const isKnown = wide || headerScore(grid.rows[header], columns, options) > 0;
  const rows = isKnown ? dataRows(grid, header, problems) : [];
  const keeps = keeper(grid.rows[header].map(textOf), options);
  let kept = rows.filter((at) => keeps(grid.rows[at]));
  if (kept.length === 0 && rows.length > 0) {
    const key = options.keep.size > 0 ? "keep" : "drop";
    const remedy = `Check the values of ${key} under [${options.table}] in case.toml.`;
    throw new Unreadable(`${key} leaves none of its ${amount(rows.length)} rows.`, remedy);
  }
  const filtered = rows.filter((at) => !keeps(grid.rows[at])).map((at) => grid.rows[at]);
  if (wide) {
    // A date with a slip in it would otherwise be dropped with its whole column.
    const strays = wide.across === "day"
      ? grid.rows[header].map(textOf).filter((text, i) =>
        i > wide.spread[0] && !wide.spread.includes(i) && /\d/.test(text)
      )
      : [];
    for (const column of strays.filter((text) => !options.ignore.includes(text))) {
      problems.warn(
        { ...at, column },
        "is not a date, so it is not read.",
        "Mend the header, or list it under ignore in case.toml.",
      );
    }
    [grid, options] = melt(wide, kept, columns, options, isPlace);
    [header, kept] = [0, grid.rows.slice(1).map((_, at) => at + 1)];
  }
  if (!options.sumRows) refusePast(MOST_ROWS[options.table], kept.length, "rows");

  const headers = grid.rows[header].map(textOf);
  // A layer's geometry comes before any coordinates among its attributes.
  const geometry = Object.entries(GEOMETRY_HEADERS).filter(([, text]) => headers.includes(text));
  const units = wide ? [] : findUnitColumns(grid, headers, kept, columns, options);
  const found = matchColumns(
    grid.rows[header],
    columns,
    {
      ...options,
      columns: new Map([...geometry, ...options.columns]),
      ignore: [
        ...options.ignore,
        ...units.filter(({ isNamed }) => isNamed).map(({ header }) => header),
      ],
    },
    at,
    problems,
  );
  attachUnitColumns(units, found, options, grid.file, problems);
  kept = withoutTotals(grid, kept, found, options, problems);

  const leftOut = filtered.map((cells) =>
    ["id", "name"].map((name) => textOf(cells[found.get(name)?.index ?? -1]))
  );
  const table = new Table(grid, headers, found, kept, leftOut, options, problems);
  checkCells(table);
  readAmounts(table);
  return table;
}
