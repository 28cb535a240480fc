/** A table's numeric columns, converted and checked. A cell that was refused holds NaN. */
import { textOf } from "../formats/grid.ts";
import type { FoundColumn } from "../tables/match_columns.ts";
import type { Table } from "../tables/table.ts";
import { cellUnits } from "./cell_units.ts";
import { type Mark, numeralOf, provenMark, SMALL } from "./numbers.ts";
import { EXPECTED_UNIT } from "./units.ts";

/** Nearly every cell is like this: a whole number, or a decimal that is not also a grouping. */
const PLAIN = /^-?\d+(?:\.(?:\d{1,2}|\d{4,}))?$/;

/** 1.234: what programs write for a decimal, and some countries for a thousand. */
const THREE_DECIMALS = /^[1-9]\d{0,2}\.\d{3}$/;

/** How often a column's cells prove each decimal mark. */
function evidence(table: Table, column: FoundColumn): Record<Mark, number> {
  const proofs = { ".": 0, ",": 0 };
  for (const row of table.rows) {
    const cell = table.cell(row, column.name);
    if (typeof cell !== "string" || !/[.,，．]/.test(cell)) continue;
    if (THREE_DECIMALS.test(cell) && !SMALL.includes(column.quantity!)) continue;
    const numeral = PLAIN.test(cell) ? undefined : numeralOf(cell, column.quantity!);
    const mark = numeral ? provenMark(numeral) : PLAIN.test(cell) && ".";
    if (mark) proofs[mark]++;
  }
  return proofs;
}

function unknownRemedy(table: Table, column: FoundColumn, text: string): string {
  const basis = table.options.table === "sources" && !/^(lon|lat|density)$/.test(column.name);
  return `If it means "unknown", set missing = [${JSON.stringify(text)}] under ` +
    `[${table.options.table}] in case.toml` +
    (basis ? ", and skip_unknown_waste = true there to leave such rows out." : ".");
}

function readColumn(table: Table, column: FoundColumn, own?: Mark, others?: Mark): void {
  const { name, quantity } = column;
  const { decimal, table: section } = table.options;
  const { delimiter } = table.grid;
  const declare = `decimal = "." or decimal = "," under [${section}] in case.toml`;
  const units = cellUnits(table, column);
  let warned = false;

  /** Whether the last cell was in another unit than the model's. */
  let scaled = false;
  function factorIn(row: number, beside?: string): number {
    const factor = units.factor(row, beside);
    scaled = factor !== 1 || !!beside;
    return factor;
  }

  function convert(row: number, text: string): number {
    const refuse = (
      message: string,
      remedy: string,
    ) => (table.error(row, name, message, remedy), NaN);
    const plain = PLAIN.test(text) || (THREE_DECIMALS.test(text) && (decimal ?? own) === ".");
    if (plain && ((decimal ?? own) !== "," || !text.includes("."))) {
      return Number(text) * factorIn(row);
    }
    const numeral = numeralOf(text, quantity!);
    if (!numeral || (numeral.unit && !units.knows(numeral.unit))) {
      const expected = quantity === "count" ? "" : `, in ${EXPECTED_UNIT[quantity!]}`;
      const remedy = /\d/.test(text) ? "" : ` ${unknownRemedy(table, column, text)}`;
      return refuse("is not a number.", `Write one number${expected}.${remedy}`);
    }
    const unit = factorIn(row, numeral.unit);
    if (Number.isNaN(unit)) return NaN;
    if (numeral["."] === numeral[","]) return numeral["."]! * unit;
    let mark = decimal ?? own ?? others;
    // Programs write 1.234 in comma-separated files and mean it; but nobody counts 1.234 people.
    const pointed = text.includes(".") && delimiter !== ";";
    const fractional = quantity === "count" && unit === 1 && !decimal && !own;
    if (!mark && pointed && !fractional) {
      mark = ".";
      if (delimiter !== "," && !table.grid.framed && !warned) {
        warned = true;
        table.warn(
          row,
          name,
          `was read as ${numeral["."]}, not ${numeral[","]}.`,
          `Set ${declare}.`,
        );
      }
    }
    if (!mark || (fractional && numeral[mark]! % 1 !== 0)) {
      return refuse(`could be ${numeral["."]} or ${numeral[","]}.`, `Say which: set ${declare}.`);
    }
    const value = numeral[mark];
    if (value !== undefined) return value * unit;
    return refuse(
      `does not fit the decimal mark "${mark}" of ${decimal ? "case.toml" : "its column"}.`,
      "Use one decimal mark throughout.",
    );
  }

  table.numbers.set(
    name,
    table.rows.map((row) => {
      const cell = table.cell(row, name);
      if (cell === "") return undefined;
      if (typeof cell === "object") return NaN;
      if (cell === Infinity && column.mayBeEmpty) return cell;
      const exact = typeof cell === "number" ? cell * factorIn(row) : convert(row, cell);
      // 1.005 t is 1005 kg, not 1004.9999999999999. Adding 0 turns -0 into 0.
      const value = (scaled ? Number(exact.toPrecision(15)) : exact) + 0;
      if (value < 0 && !column.isSigned) {
        const remedy = /^-(1|9+)([.,]0*)?$/.test(textOf(cell))
          ? unknownRemedy(table, column, textOf(cell))
          : "Give 0 or more.";
        table.error(row, name, "is negative.", remedy);
      } else if (value > 0 && /^[-−]/.test(textOf(cell))) {
        const remedy = "Mark west and south by a minus sign or by a letter, not by both.";
        table.error(row, name, "is negative, and is also marked west or south.", remedy);
      } else if (Math.abs(value) >= 1e15) {
        table.error(row, name, "is too large.", "Give the real amount, below 1e15.");
      } else return value;
      return NaN;
    }),
  );
}

export function readAmounts(table: Table): void {
  const columns = [...table.columns.values()].filter((column) => column.quantity);
  const marks = columns.map((column): Mark | undefined => {
    const proofs = evidence(table, column);
    return proofs[","] > proofs["."] ? "," : proofs["."] > 0 ? "." : undefined;
  });
  const proven = new Set(marks.filter(Boolean));
  const shared = proven.size === 1 ? [...proven][0] : undefined;
  columns.forEach((column, i) => readColumn(table, column, marks[i], shared));
}
