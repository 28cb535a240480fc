import type { Command } from "commander";
import type { Case } from "../../case/types.ts";
import { amount } from "../../core/format.ts";
import { inTurns } from "../../core/in_turns.ts";
import { planAssumptions } from "../../model/measure_labels.ts";
import type { Plan } from "../../model/network/types.ts";
import { relocate } from "../../model/relocation/relocate.ts";
import type { Relocation } from "../../model/relocation/types.ts";
import { modelsAtOnce } from "../../model/size.ts";
import { loadMeasures } from "../measures.ts";
import { prepareSolving, repeatedOption, type SolvingFlags, withSolving } from "../options.ts";
import { print, textTable } from "../output.ts";
import { plansText } from "../plan_text.ts";
import { planAtPoint, type PointFlags, withPoint } from "../point.ts";

const NO_CHANGE = "No unit is moved or bought.";

interface Flags extends SolvingFlags, PointFlags {
  scenario?: string[];
  moves: boolean;
}

export function define(command: Command): void {
  withPoint(withSolving(command), "compromise")
    .description("Move and buy mobile units as one scenario follows another.")
    .option(
      "--scenario <name>",
      "repeat it to give the order (default: all, in the case's order)",
      repeatedOption,
    )
    .option("--no-moves", "leave units where they are, and only buy")
    .action(async (path: string, flags: Flags) => {
      const { region, options } = await prepareSolving(path, flags);
      const names = flags.scenario ?? region.scenarios.map(({ name }) => name);
      const posed = {
        ...options,
        measures: await loadMeasures(flags.measures),
        limits: flags.limit,
      };
      const plans = await inTurns(
        names,
        modelsAtOnce(region),
        (name) => planAtPoint(region, name, flags, posed),
      );
      const steps = await relocate(region, plans, { ...options, allowMoves: flags.moves });
      for (const result of [...plans, ...steps].filter(({ status }) => status !== "optimal")) {
        const what = "to" in result ? `step to ${result.to}` : `plan for ${result.scenario}`;
        console.error(`warning: the ${what} ran out of time at a gap of ${result.gap}`);
      }
      print(flags.json, steps, () => [
        `${region.name}, ${region.rules} rules, at the point "${flags.point}" of each frontier`,
        plansText(
          region,
          plans,
          ["Scenario", "Units needed"],
          (plan) => [plan.scenario, needs(plan)],
        ),
        ...steps.length ? steps.map((step) => stepText(region, step)) : [NO_CHANGE],
      ], flags.json ? region.assumptions : planAssumptions(region, plans));
    });
}

function needs({ sites }: Plan): string {
  return sites.filter(({ units }) => units).map(({ id, units }) => `${id} ${units}`).join(", ") ||
    "none";
}

function stepText({ currency }: Case, step: Relocation): string {
  const rows = [
    ...step.moves.map((
      { from, to, units, km, cost },
    ) => ["move", from, to, `${units}`, amount(km, 1), amount(cost, 2)]),
    ...step.purchases.map((
      { site, units, cost },
    ) => ["buy", "", site, `${units}`, "", amount(cost, 2)]),
  ];
  const title = `From ${step.from} to ${step.to}: ${amount(step.cost, 2)} ${currency}`;
  const header = ["Action", "From", "To", "Units", "km", `Cost (${currency})`];
  return `${title}\n${rows.length ? textTable(header, rows, 3) : NO_CHANGE}`;
}
