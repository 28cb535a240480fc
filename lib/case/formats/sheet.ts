/** One sheet of a workbook, as its user sees it. */
import type { CellObject, WorkSheet } from "@e965/xlsx";
import { MOST_CELLS, refusePast } from "../limits.ts";
import { type CellFormat, cellFormat, type ShownUnit } from "./cell_format.ts";
import type { Cell, Fault, Grid } from "./grid.ts";

interface Traits {
  /** Dates count from 1904, as on old Macs. */
  from1904: boolean;
  /** It asks to be calculated when it is opened, as scripts' workbooks do. */
  recalculates: boolean;
}

const ERRORS: Record<number, string> = {
  0: "#NULL!",
  7: "#DIV/0!",
  15: "#VALUE!",
  23: "#REF!",
  29: "#NAME?",
  36: "#NUM!",
  42: "#N/A",
};
export const RECALCULATE =
  "Open the workbook in a spreadsheet program, recalculate it and save it, or paste the cells as values.";

const uncalculated = ({ f }: CellObject, fault: string): Fault => ({
  shown: `=${f}`,
  fault,
  remedy: RECALCULATE,
});

function cellOf(cell: CellObject, format: CellFormat, from1904: boolean): Cell {
  const { t: type, v: value } = cell;
  if (type === "z") return cell.f ? uncalculated(cell, "is a formula with no saved result.") : "";
  if (type === "e" || Number.isNaN(value)) {
    const remedy = "Mend the formula, or type the value.";
    return { shown: ERRORS[value as number] ?? "#?", fault: "is a spreadsheet error.", remedy };
  }
  if (value instanceof Date) return value.toJSON()?.slice(0, 10) ?? "";
  if (typeof value !== "number") return String(value ?? "");
  if (format.isDate) {
    const seconds = Math.round((value - (from1904 ? 24_107 : 25_569)) * 86_400);
    return new Date(seconds * 1000).toJSON()?.slice(0, 10) ?? value;
  }
  const padded = format.digits && Number.isInteger(value) && value >= 0;
  return padded ? String(value).padStart(format.digits!, "0") : value;
}

/** A label merged down over several rows belongs to each. An amount may be each or their sum. */
function spreadMerged(sheet: WorkSheet, rows: Cell[][]): void {
  let visited = 0;
  for (const { s: start, e: end } of sheet["!merges"] ?? []) {
    const value = rows[start.r]?.[start.c] ?? "";
    const letters = (c: number): string =>
      (c >= 26 ? letters(Math.floor(c / 26) - 1) : "") + String.fromCharCode(65 + c % 26);
    const copy = typeof value !== "number" ? value : {
      shown: String(value),
      fault: `is merged with ${letters(start.c)}${
        start.r + 1
      }, so it could be each row's value or their sum.`,
      remedy: "Unmerge the cells, and give each row its own value.",
    };
    for (let r = start.r; r <= Math.min(end.r, rows.length - 1); r++) {
      refusePast(MOST_CELLS, visited += 1 + rows[r].length, "or more merged cells");
      rows[r].fill("", start.c + Number(r === start.r), end.c + 1);
      if (r === start.r || rows[r].length === 0) continue;
      while (rows[r].length < start.c) rows[r].push("");
      rows[r][start.c] = copy;
    }
  }
}

export function gridOf(sheet: WorkSheet, file: string, { from1904, recalculates }: Traits): Grid {
  const data: CellObject[][] = sheet["!data"] ?? [];
  const formats = new Map<unknown, CellFormat>();
  const [rows, units] = [[] as Cell[][], [] as ShownUnit[][]];
  const zeros: [row: number, column: number][] = [];
  let [size, calculated] = [0, false];
  // The arrays are sparse, and one far cell must not cost a visit to all before it.
  for (const key of Object.keys(data)) {
    const [r, cells] = [Number(key), [] as Cell[]];
    for (const key of Object.keys(data[r])) {
      const [c, cell] = [Number(key), data[r][Number(key)]];
      if (!cell) continue;
      if (!formats.has(cell.z)) formats.set(cell.z, cellFormat(String(cell.z ?? "")));
      const format = formats.get(cell.z)!;
      const value = cellOf(cell, format, from1904);
      if (cell.f !== undefined && cell.t !== "z") {
        if (cell.v === 0) zeros.push([r, c]);
        else calculated = true;
      }
      if (value === "") continue;
      refusePast(
        MOST_CELLS,
        size += c + 1 - cells.length + Math.max(0, r - rows.length),
        "or more cells",
      );
      while (rows.length < r) rows.push([]);
      while (cells.length < c) cells.push("");
      cells.push(value);
      if (format.unit && typeof value === "number") (units[r] ??= [])[c] = format.unit;
    }
    if (cells.length > 0) rows.push(cells);
  }
  // A script that cannot calculate saves 0 as the result of every formula.
  const unsure = new Map<number, number>();
  for (const [r, c] of zeros) {
    if (recalculates && !calculated) {
      rows[r][c] = uncalculated(
        data[r][c],
        "is a formula that has not been calculated: its saved result is 0.",
      );
    } else if ((recalculates || !calculated) && !unsure.has(c)) unsure.set(c, r);
  }
  spreadMerged(sheet, rows);
  const hidden = Object.entries(sheet["!rows"] ?? []).flatMap(([r, row]) =>
    row?.hidden ? Number(r) + 1 : []
  );
  return { file, rows, units, unsure, hidden: new Set(hidden) };
}
