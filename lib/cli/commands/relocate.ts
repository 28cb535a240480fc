import type { Command } from "commander";
import type { Case } from "../../case/types.ts";
import { amount } from "../../core/format.ts";
import { inTurns } from "../../core/in_turns.ts";
import type { Plan, Relocation } from "../../model/network/types.ts";
import { relocate } from "../../model/relocation/relocate.ts";
import { networksAtOnce } from "../../model/size.ts";
import { prepareSolving, repeatedOption, type SolvingFlags, withSolving } from "../options.ts";
import { print, textTable } from "../output.ts";
import { figure } from "../plan_text.ts";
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
      const plans = await inTurns(
        names,
        networksAtOnce(region),
        (name) => planAtPoint(region, name, flags, options),
      );
      for (const { scenario, status, gap } of plans) {
        if (status === "optimal") continue;
        console.error(`warning: the plan for ${scenario} ran out of time at a gap of ${gap}`);
      }
      const steps = await relocate(region, plans, { allowMoves: flags.moves });
      print(flags.json, steps, () => [
        `${region.name}, ${region.rules} rules, at the point "${flags.point}" of each frontier`,
        plansText(region, plans),
        ...steps.length ? steps.map((step) => stepText(region, step)) : [NO_CHANGE],
      ], region.assumptions);
    });
}

function plansText({ currency }: Case, plans: Plan[]): string {
  return textTable(
    ["Scenario", "Units needed", `Cost (${currency}/day)`, "Risk", "Untreated (kg/day)"],
    plans.map(({ scenario, sites, cost, risk, untreated_kg }) => [
      scenario,
      sites.filter(({ units }) => units).map(({ id, units }) => `${id} ${units}`).join(", ") ||
      "none",
      figure(cost, 2),
      figure(risk),
      amount(untreated_kg, 1),
    ]),
    2,
  );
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
