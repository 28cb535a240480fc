/** Tables as CSV and as a workbook, in which no text can turn into a formula. */
import { csvTable } from "../save/table_text.ts";
import type { Sheet } from "./sheets.ts";
import { xlsxBytes } from "./workbook.ts";

export function csvText({ columns, rows }: Sheet): string {
  return csvTable(columns.map((name) => {
    return { name, label: name, align: "left", values: rows.map((row) => row[name]), cells: [] };
  }));
}

export function workbookBytes(sheets: Record<string, Sheet>): Promise<Uint8Array> {
  return xlsxBytes(Object.fromEntries(
    Object.entries(sheets).map(([title, { columns, rows }]) => [
      title,
      [columns, ...rows.map((row) => columns.map((name) => row[name]))],
    ]),
  ));
}
