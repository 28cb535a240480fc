import type { Command } from "commander";
import { planAssumptions } from "../../model/measure_labels.ts";
import { solvePlan } from "../../model/network/solve.ts";
import { loadMeasures, type MeasureFlags, minimizeOption, withLimits } from "../measures.ts";
import {
  nonNegativeOption,
  prepareSolving,
  singleOption,
  type SolvingFlags,
  withSolving,
} from "../options.ts";
import { print } from "../output.ts";
import { planText } from "../plan_text.ts";

interface Flags extends SolvingFlags, MeasureFlags {
  scenario?: string;
  minimize?: string;
  maxRisk?: number;
}

export function define(command: Command): void {
  withLimits(withSolving(command))
    .description("Find the plan with least of one measure, such as cost, for one scenario.")
    .option("--scenario <name>", "the scenario (default: baseline)", singleOption)
    .addOption(minimizeOption())
    .option("--max-risk <risk>", "the same as --limit risk=<risk>", nonNegativeOption)
    .action(async (path: string, flags: Flags) => {
      const { region, options } = await prepareSolving(path, flags);
      const { scenario, minimize, maxRisk, limit: limits } = flags;
      const measures = await loadMeasures(flags.measures);
      const plan = await solvePlan(region, scenario, {
        ...options,
        measures,
        minimize,
        limits,
        maxRisk,
      });
      print(
        flags.json,
        plan,
        () => planText(region, plan, measures),
        planAssumptions(region, [plan]),
      );
    });
}
