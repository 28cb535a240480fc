import { type Command, Option } from "commander";
import { solvePlan } from "../../model/network/solve.ts";
import {
  nonNegativeOption,
  prepareSolving,
  singleOption,
  type SolvingFlags,
  withSolving,
} from "../options.ts";
import { print } from "../output.ts";
import { planText } from "../plan_text.ts";

interface Flags extends SolvingFlags {
  scenario?: string;
  minimize: "cost" | "risk";
  maxRisk?: number;
}

export function define(command: Command): void {
  withSolving(command)
    .description("Find the cheapest or the safest plan for one scenario.")
    .option("--scenario <name>", "the scenario (default: baseline)", singleOption)
    .addOption(
      new Option("--minimize <objective>", "ties are broken by the other")
        .choices(["cost", "risk"]).default("cost"),
    )
    .option("--max-risk <risk>", "the most risk to accept", nonNegativeOption)
    .action(async (path: string, flags: Flags) => {
      const { region, options } = await prepareSolving(path, flags);
      const { scenario, minimize, maxRisk } = flags;
      const plan = await solvePlan(region, scenario, { ...options, minimize, maxRisk });
      print(flags.json, plan, () => planText(region, plan), region.assumptions);
    });
}
