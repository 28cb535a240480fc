/** Tables as CSV and as a workbook, in which no text can turn into a formula. */
import type { Row } from "../../analysis/rows.ts";
import { csvTable } from "../save/table_text.ts";
import type { Sheet } from "./sheets.ts";

export function csvText({ columns, rows }: Sheet): string {
  return csvTable(columns.map((name) => {
    return { name, label: name, align: "left", values: rows.map((row) => row[name]), cells: [] };
  }));
}

/** Excel reads `_x0041_` in a text as the letter A, unless its underscore is written that way too. */
const cellOf = (value: Row[string]): Row[string] =>
  typeof value === "string" ? value.replace(/_(?=x[\da-f]{4}_)/gi, "_x005F_") : value;

export async function workbookBytes(sheets: Record<string, Sheet>): Promise<Uint8Array> {
  const { default: excel } = await import("exceljs");
  const book = new excel.Workbook();
  book.creator = "medwaste";
  for (const [title, { columns, rows }] of Object.entries(sheets)) {
    const sheet = book.addWorksheet(title, { views: [{ state: "frozen", ySplit: 1 }] });
    sheet.columns = columns.map((header) => {
      const texts = rows.map((row) => row[header]).filter((value) => typeof value === "string");
      const longest = texts.reduce((most, text) => Math.max(most, text.length), header.length);
      // In a column formatted as text, 007 and =A1 stay as they are even once the cell is edited.
      const style = texts.length > 0 ? { numFmt: "@" } : {};
      return { header, width: Math.min(Math.max(longest + 3, 13), 60), style };
    });
    for (const row of rows) sheet.addRow(columns.map((name) => cellOf(row[name])));
    sheet.getRow(1).font = { bold: true };
  }
  return new Uint8Array(await book.xlsx.writeBuffer());
}
