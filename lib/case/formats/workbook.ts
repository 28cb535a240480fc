/** XLSX workbooks. */
import { Buffer } from "node:buffer";
import type ExcelJS from "exceljs";
import { MOST_UNZIPPED_MB, refusePast } from "../limits.ts";
import { Unreadable } from "../problems.ts";
import type { Cell, Grid } from "./grid.ts";

/** Grids by sheet name. */
export type Workbook = Map<string, Grid>;

/** The sum of the sizes in the zip's directory, found without unpacking anything. */
function unzippedBytes(zip: Buffer): number {
  const end = zip.lastIndexOf("PK\x05\x06", undefined, "latin1");
  let total = 0;
  let at = zip.readUInt32LE(end + 16);
  while (at < end && zip.readUInt32LE(at) === 0x02014b50) {
    total += zip.readUInt32LE(at + 24);
    at += 46 + zip.readUInt16LE(at + 28) + zip.readUInt16LE(at + 30) + zip.readUInt16LE(at + 32);
  }
  return total;
}

function plain(value: ExcelJS.CellValue, format: string): Cell {
  if (value === null || value === undefined) return "";
  if (typeof value === "number") {
    // An id typed as 7 and formatted as 0007 is what the user sees as 0007.
    const padded = /^0{2,}$/.test(format) && Number.isInteger(value) && value >= 0;
    if (padded) return String(value).padStart(format.length, "0");
    if (!Number.isNaN(value)) return value;
  }
  if (typeof value !== "object") return String(value);
  if (value instanceof Date) return value.toJSON()?.slice(0, 10) ?? String(value);
  if ("richText" in value) return value.richText.map((run) => run.text).join("");
  if ("hyperlink" in value) return plain(value.text, format);
  const shown = "error" in value ? value.error : "?";
  return {
    shown,
    fault: "is a spreadsheet error.",
    remedy: "Mend the formula, or type the value.",
  };
}

function cellOf(cell: ExcelJS.Cell, calculated: boolean): Cell {
  if (cell.master !== cell) {
    // A label merged down over several rows belongs to each. An amount may be each or their sum.
    const value = cellOf(cell.master, calculated);
    if (cell.master.row === cell.row) return "";
    if (typeof value !== "number") return value;
    return {
      shown: String(value),
      fault: `is merged with ${cell.master.address}, so it could be each row's value or their sum.`,
      remedy: "Unmerge the cells, and give each row its own value.",
    };
  }
  if (!cell.formula) return plain(cell.value, cell.numFmt ?? "");
  if (cell.result !== undefined) return plain(cell.result, cell.numFmt ?? "");
  // ExcelJS drops a result of "", which =IF(…, "", …) gives.
  if (calculated && cell.formula.includes('""')) return "";
  return {
    shown: `=${cell.formula}`,
    fault: "is a formula with no saved result.",
    remedy: "Save the workbook from a spreadsheet program, or paste the cells as values.",
  };
}

function gridOf(sheet: ExcelJS.Worksheet, file: string): Grid {
  const rows: Cell[][] = [];
  const hidden = new Set<number>();
  let calculated = false;
  sheet.eachRow((row) => row.eachCell((cell) => calculated ||= cell.result !== undefined));
  sheet.eachRow((row, number) => {
    while (rows.length < number) rows.push([]);
    const cells = rows[number - 1];
    row.eachCell((cell, column) => {
      while (cells.length < column - 1) cells.push("");
      cells.push(cellOf(cell, calculated));
    });
    if (row.hidden) hidden.add(number);
  });
  return { file: `${file}, sheet "${sheet.name}"`, rows, hidden };
}

export async function readWorkbook(content: Uint8Array, file: string): Promise<Workbook> {
  const bytes = Buffer.from(content);
  const { default: excel } = await import("exceljs");
  const book = new excel.Workbook();
  const remedy = "Save it again as .xlsx without a password, or save each sheet as CSV.";
  try {
    refusePast(MOST_UNZIPPED_MB, unzippedBytes(bytes) / 1e6, "MB once unzipped");
    // A validation over whole columns would be expanded cell by cell.
    const options = { ignoreNodes: ["dataValidations", "conditionalFormatting"] };
    await book.xlsx.load(bytes as unknown as ArrayBuffer, options);
  } catch (error) {
    if (error instanceof Unreadable) throw error;
    throw new Unreadable("is damaged, or is not an XLSX workbook.", remedy);
  }
  if (book.worksheets.length === 0) throw new Unreadable("is not an XLSX workbook.", remedy);
  return new Map(book.worksheets.map((sheet) => [sheet.name, gridOf(sheet, file)]));
}
