import { type Command, Option } from "commander";
import { inTurns } from "../../core/in_turns.ts";
import { planAssumptions } from "../../model/measure_labels.ts";
import { paretoFront } from "../../model/network/solve.ts";
import { modelsAtOnce } from "../../model/size.ts";
import { loadMeasures, type MeasureFlags, withLimits, withObjectives } from "../measures.ts";
import { prepareSolving, repeatedOption, type SolvingFlags, withSolving } from "../options.ts";
import { print } from "../output.ts";
import { frontierText } from "../plan_text.ts";
import { withPoints } from "../point.ts";

interface Flags extends SolvingFlags, MeasureFlags {
  scenario?: string[];
  points: number;
  method: "epsilon" | "weighted";
}

export function define(command: Command): void {
  withPoints(withObjectives(withLimits(withSolving(command))))
    .description("Trace the trade-off between measures: by default cost and risk, cheapest first.")
    .option("--scenario <name>", "repeat it for several (default: all)", repeatedOption)
    .addOption(
      new Option("--method <method>", "augmented ε-constraint, or normalised weighted sum")
        .choices(["epsilon", "weighted"]).default("epsilon"),
    )
    .action(async (path: string, flags: Flags) => {
      const { region, options } = await prepareSolving(path, flags);
      const { scenario, points, method, objectives, limit: limits } = flags;
      const measures = await loadMeasures(flags.measures);
      const fronts = await inTurns(
        scenario ?? region.scenarios.map(({ name }) => name),
        modelsAtOnce(region),
        (name) =>
          paretoFront(region, name, { ...options, measures, objectives, limits, points, method }),
      );
      const text = (): string[] => fronts.map((front) => frontierText(region, front));
      print(
        flags.json,
        fronts,
        text,
        planAssumptions(region, fronts.flatMap(({ points }) => points)),
      );
    });
}
