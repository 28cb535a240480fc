/** The unit of one cell: its column's, with what its row, its format and its own text add. */
import { textOf } from "../formats/grid.ts";
import type { FoundColumn } from "../tables/match_columns.ts";
import type { Table } from "../tables/table.ts";
import { combine, EXPECTED_UNIT, factorOf, namesOtherUnit, type Unit, unitOf } from "./units.ts";

export interface CellUnits {
  /** Whether a text beside a number is a unit of this column. */
  knows(text: string): boolean;
  /** What turns the row's number into the model's unit. NaN, after an error, if that is not known. */
  factor(row: number, beside?: string): number;
}

export function cellUnits(table: Table, column: FoundColumn): CellUnits {
  const { name, index, quantity, unitColumns } = column;
  const { currency, units, table: section } = table.options;
  const known = new Map<string, Unit | undefined>();
  const parse = (text: string) =>
    known.has(text)
      ? known.get(text)
      : known.set(text, unitOf(text, quantity!, currency)).get(text);
  const expected = EXPECTED_UNIT[quantity!];
  const setting = `units.${name} under [${section}] in case.toml`;
  let warned = false;

  function factor(row: number, beside?: string): number {
    const at = table.positions[row];
    const shown = table.grid.units?.[at]?.[index];
    if (!shown && !beside && unitColumns.length === 0) return column.factor;
    const refuse = (
      message: string,
      remedy: string,
    ) => (table.error(row, name, message, remedy), NaN);
    const stated: Unit[] = beside ? [parse(beside)!] : [];
    for (const { index, header, texts } of unitColumns) {
      const text = textOf(table.grid.rows[at][index]);
      const unit = parse(text);
      if (unit) stated.push(unit);
      else if (
        text ||
        (!beside && texts.some((text) => factorOf(parse(text) ?? {}) !== 1) &&
          Number(table.cell(row, name)) !== 0)
      ) {
        return refuse(
          text
            ? `has the unit "${text}" in the column "${header}", which cannot be turned into ${expected}.`
            : `has no unit in the column "${header}".`,
          `Give each row a unit such as ${expected}, or ignore that column and set ${setting}.`,
        );
      }
    }
    let times = 1;
    if (shown) {
      const unit = parse(shown.text);
      if (unit) {
        stated.push(unit);
        times = shown.shownTimes;
      } else if (shown.text.includes("%")) {
        const percent = Number((Number(table.cell(row, name)) * shown.shownTimes).toPrecision(12));
        return refuse(
          `is shown as ${percent}%, and a percentage is no amount in ${expected}.`,
          "Type the amount, and format the cell as a number.",
        );
      } else if (!units.has(name) && namesOtherUnit(shown.text) && shown.shownTimes === 1) {
        return refuse(
          `is shown with "${shown.text}", which cannot be turned into ${expected}.`,
          `Set ${setting} to the factor that does it.`,
        );
      } else if (!units.has(name) && !warned) {
        warned = true;
        table.warn(
          row,
          name,
          `is shown with "${shown.text}", which is not read.`,
          `Set ${setting}: 1 if the numbers are in ${expected}.`,
        );
      }
    }
    const unit = stated.reduce<Unit | undefined>(
      (all, one) => all && combine(all, one),
      column.unit,
    );
    return unit
      ? times * factorOf(unit)
      : refuse("has another unit than its column.", "Give the unit once, in the header.");
  }
  return { knows: (text) => !!parse(text), factor };
}
