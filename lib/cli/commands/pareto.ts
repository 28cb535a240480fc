import { type Command, Option } from "commander";
import { inTurns } from "../../core/in_turns.ts";
import { paretoFront } from "../../model/network/solve.ts";
import { networksAtOnce } from "../../model/size.ts";
import { prepareSolving, repeatedOption, type SolvingFlags, withSolving } from "../options.ts";
import { print } from "../output.ts";
import { frontierText } from "../plan_text.ts";
import { withPoints } from "../point.ts";

interface Flags extends SolvingFlags {
  scenario?: string[];
  points: number;
  method: "epsilon" | "weighted";
}

export function define(command: Command): void {
  withPoints(withSolving(command))
    .description("Trace the trade-off between cost and risk, cheapest plan first.")
    .option("--scenario <name>", "repeat it for several (default: all)", repeatedOption)
    .addOption(
      new Option("--method <method>", "augmented ε-constraint, or normalised weighted sum")
        .choices(["epsilon", "weighted"]).default("epsilon"),
    )
    .action(async (path: string, flags: Flags) => {
      const { region, options } = await prepareSolving(path, flags);
      const { scenario, points, method } = flags;
      const fronts = await inTurns(
        scenario ?? region.scenarios.map(({ name }) => name),
        networksAtOnce(region),
        (name) => paretoFront(region, name, { ...options, points, method }),
      );
      const text = (): string[] => fronts.map((front) => frontierText(region, front));
      print(flags.json, fronts, text, region.assumptions);
    });
}
