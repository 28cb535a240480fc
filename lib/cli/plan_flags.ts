/** The options of `solve`, which the commands that explain a plan take too. */
import type { Command } from "commander";
import type { Case } from "../case/types.ts";
import type { PlanOptions } from "../model/network/solve.ts";
import { loadMeasures, type MeasureFlags, minimizeOption, withLimits } from "./measures.ts";
import {
  nonNegativeOption,
  prepareSolving,
  singleOption,
  type SolvingFlags,
  withSolving,
} from "./options.ts";

export interface PlanFlags extends SolvingFlags, MeasureFlags {
  scenario?: string;
  minimize?: string;
  maxRisk?: number;
}

export function withPlan(command: Command): Command {
  return withLimits(withSolving(command))
    .option("--scenario <name>", "the scenario (default: baseline)", singleOption)
    .addOption(minimizeOption())
    .option("--max-risk <risk>", "the same as --limit risk=<risk>", nonNegativeOption);
}

export async function preparePlan(
  path: string,
  flags: PlanFlags,
): Promise<{ region: Case; options: PlanOptions }> {
  const { region, options } = await prepareSolving(path, flags);
  const { minimize, maxRisk, limit: limits } = flags;
  const measures = await loadMeasures(flags.measures);
  return { region, options: { ...options, measures, minimize, limits, maxRisk } };
}
