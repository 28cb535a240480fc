import type { Command } from "commander";
import type { Row } from "../../analysis/rows.ts";
import { aimNote } from "../../analysis/study/study.ts";
import type { Value } from "../../analysis/sweep_cells.ts";
import { sweepRows } from "../../analysis/sweep_rows.ts";
import type { Case } from "../../case/types.ts";
import { InputError } from "../../core/errors.ts";
import { amount, counted, readable, significant } from "../../core/format.ts";
import { planAssumptions } from "../../model/measure_labels.ts";
import { print, textTable } from "../output.ts";
import { choicesIn, prepareStudy, type StudyFlags, withStudy } from "../study.ts";

function listIn(region: Case, key: string, text: string): Value[] {
  if (key === "scenario" || !/\d\s*\.\./.test(text)) {
    return choicesIn(region, key, text, "a list of numbers, such as 1,2,3");
  }
  throw new InputError(
    `--vary ${key}: sweep takes a list such as 1,2,3. A range is for sensitivity.`,
  );
}

function sweepText({ currency }: Case, rows: Row[], parameters: number): string[] {
  const columns = Object.keys(rows[0]);
  const text = (value: Row[string], column: number): string =>
    typeof value !== "number"
      ? `${value ?? "-"}`
      : column < parameters
      ? significant(value, 15)
      : readable(value, 4);
  const lost = rows.filter(({ cost }) => cost === null).length;
  return [
    textTable(columns, rows.map((row) => Object.values(row).map(text)), parameters + 1),
    `Amounts are for a day, and costs are in ${currency}.` +
    (lost
      ? ` No plan was found in ${amount(lost)} of ${counted(rows.length, "combination")}.`
      : ""),
  ];
}

export function define(command: Command): void {
  withStudy(command, "a,b,c", "values for a key of case.toml, or for scenario")
    .description("Solve every combination of some settings.")
    .action(async (path: string, flags: StudyFlags) => {
      const { region, parameters, options } = await prepareStudy(path, flags, listIn);
      const rows = await sweepRows(region, parameters, options);
      const plans = rows.map((row) => ({ untreated_kg: Number(row.untreated_kg) }));
      const text = (): string[] => [
        aimNote(region, options),
        ...sweepText(region, rows, Object.keys(parameters).length),
      ];
      print(flags.json, rows, text, planAssumptions(region, plans));
    });
}
