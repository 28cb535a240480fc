/** Reads the tables of a result, whether they are DataFrames or, as in JSON, plain rows. */
import { InputError } from "../../core/errors.ts";
import { dataOf, type Table } from "../plot/render.ts";

/** The rows of `table`, which have `column` if it is a part of what `maker` gives. */
export function rowsOf<Row>(
  caller: string,
  maker: string,
  table: Table,
  column: keyof Row & string,
): Row[] {
  const rows = table && dataOf(table);
  if (Array.isArray(rows) && rows.length > 0 && column in rows[0]) return rows;
  throw new InputError(`${caller} needs a case and what ${maker} gives. Is an \`await\` missing?`);
}
