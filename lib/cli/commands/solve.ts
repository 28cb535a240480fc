import type { Command } from "commander";
import { planAssumptions } from "../../model/measure_labels.ts";
import { solvePlan } from "../../model/network/solve.ts";
import { print } from "../output.ts";
import { type PlanFlags, preparePlan, withPlan } from "../plan_flags.ts";
import { planText } from "../plan_text.ts";

export function define(command: Command): void {
  withPlan(command)
    .description("Find the plan with least of one measure, such as cost, for one scenario.")
    .action(async (path: string, flags: PlanFlags) => {
      const { region, options } = await preparePlan(path, flags);
      const plan = await solvePlan(region, flags.scenario, options);
      print(
        flags.json,
        plan,
        () => planText(region, plan, options.measures),
        planAssumptions(region, [plan]),
      );
    });
}
