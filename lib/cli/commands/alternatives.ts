import type { Command } from "commander";
import {
  type AlternativesRows,
  alternativesRows,
  openOnlyIn,
  scopeText,
  shownNote,
} from "../../analysis/explain/alternatives.ts";
import { STOPPED_NOTE } from "../../analysis/explain/explanation.ts";
import type { Case } from "../../case/types.ts";
import { amount, listed } from "../../core/format.ts";
import { planAssumptions } from "../../model/measure_labels.ts";
import { numberOption, wholeOption } from "../options.ts";
import { print, textTable } from "../output.ts";
import { type PlanFlags, preparePlan, withPlan } from "../plan_flags.ts";
import { plansText } from "../plan_text.ts";

export function define(command: Command): void {
  withPlan(command)
    .description("Find unlike plans near the optimum, and each plant's range of load in all such.")
    .option(
      "--slack <fraction>",
      "how far above the optimum a plan may be (default: 0.01)",
      numberOption("a fraction of 0 or more, such as 0.01 for 1%", (slack) => slack >= 0),
    )
    .option("--count <plans>", "the most plans, the optimum included (default: 5)", wholeOption(1))
    .action(async (path: string, flags: PlanFlags & { slack?: number; count?: number }) => {
      const { region, options } = await preparePlan(path, flags);
      const { scenario, slack, count } = flags;
      const found = await alternativesRows(region, scenario, { ...options, slack, count });
      print(
        flags.json,
        found,
        () => alternativesText(region, found),
        planAssumptions(region, found.plans),
      );
    });
}

function alternativesText(
  region: Case,
  found: AlternativesRows,
): string[] {
  const { plans, sites, status } = found;
  const [best, ...others] = plans;
  return [
    `${region.name}, scenario ${best.scenario}, ${best.rules} rules: ` +
    `plans ${scopeText(found, region.currency)}`,
    shownNote(plans),
    plansText(region, plans, ["Plan"], (_, i) => [`${i + 1}`]),
    others.map((plan, i) =>
      `Beside plan 1, plan ${i + 2} shuts ${listed(openOnlyIn(best, plan)) || "nothing"}. ` +
      `It opens ${listed(openOnlyIn(plan, best)) || "nothing"}.`
    ).join("\n"),
    textTable(
      ["Site", "Name", "Plant", "Centre", "Least (kg/day)", "In plan 1", "Most"],
      sites.map(({ id, name, plant, centre, min_kg, optimal_kg, max_kg }) => [
        id,
        name,
        plant ?? "",
        centre,
        ...[min_kg, optimal_kg, max_kg].map((kg) => plant ? amount(kg, 1) : ""),
      ]),
      4,
    ),
    "What is needed, and each range of kg treated, hold over all plans within the slack.",
    status === "optimal" ? "" : STOPPED_NOTE,
  ];
}
