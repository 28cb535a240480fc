import type { Command } from "commander";
import { loadCase } from "../../case/load.ts";
import { amount } from "../../core/format.ts";
import { estimateWaste, type WasteEstimate } from "../../model/waste.ts";
import { singleOption, withCase } from "../options.ts";
import { print, textTable } from "../output.ts";

const COLUMNS = ["basic_kg", "ppe_kg", "test_kg", "patient_kg", "kg"] as const;

export function define(command: Command): void {
  withCase(command)
    .description("Estimate each source's waste (Eq. 15), in kg a day.")
    .option(
      "--scenario <name>",
      "one scenario, with its four terms (default: all, side by side)",
      singleOption,
    )
    .action(async (path: string, flags: { scenario?: string; json?: boolean }) => {
      const region = await loadCase(path);
      const names = flags.scenario === undefined
        ? region.scenarios.map(({ name }) => name)
        : [flags.scenario];
      const estimates: WasteEstimate[][] = names.map((name) => estimateWaste(region, name));
      const [header, columns] = flags.scenario === undefined
        ? [names, estimates.map((rows) => rows.map(({ kg }) => kg))]
        : [
          ["Basic", "Protective", "Tests", "Patients", "Total"],
          COLUMNS.map((term) => estimates[0].map((row) => row[term])),
        ];
      const rows = region.sources.map(({ id, name }, i) => [
        id,
        name,
        ...columns.map((column) => amount(column[i], 2)),
      ]);
      rows.push(["Total", "", ...columns.map((kg) => amount(kg.reduce((a, b) => a + b, 0), 2))]);
      const json = estimates.flat().map(({ scenario, source, kg }) => ({ scenario, source, kg }));
      print(flags.json, json, () => [
        `${region.name}: waste in kg a day${flags.scenario ? `, scenario ${flags.scenario}` : ""}`,
        textTable(["Source", "Name", ...header], rows, 2),
      ], region.assumptions);
    });
}
