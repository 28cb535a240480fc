/** The paper's tables and quoted values, from data/paper. No model reads them. */
import { fileURLToPath } from "node:url";
import { pl } from "../../lib/mod.ts";

const read = (name: string): pl.DataFrame =>
  pl.readCSV(fileURLToPath(new URL(`../../data/paper/${name}.csv`, import.meta.url)));

/** One of the paper's ten tables, as printed. */
export const table = (no: number): pl.DataFrame => read(`table${no}`);

/** The numbers in a cell such as "1 4 7". */
export const numbersIn = (cell: unknown): number[] =>
  cell === null ? [] : String(cell).split(" ").map(Number);

/** A list from the paper's text, by its key in text.csv. */
export function quotedList(key: string): number[] {
  const row = read("text").toRecords().find((row) => row.key === key);
  if (!row) throw new Error(`data/paper/text.csv has no row for ${key}.`);
  return numbersIn(row.value);
}

export const quoted = (key: string): number => quotedList(key)[0];

/** The pairs of unit capacity and price that Table 10 tries, as settings. */
export const unitTypes = table(10).toRecords().map((row) => ({
  "mobile.unit_capacity_kg": Number(row.unit_capacity_kg),
  "mobile.unit_price": Math.round(Number(row.unit_price) * 1e6),
}));
