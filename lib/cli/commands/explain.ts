import type { Command } from "commander";
import {
  type ExplanationRows,
  explanationRows,
  PRICES_NOTE,
  STOPPED_NOTE,
} from "../../analysis/explain/explanation.ts";
import type { Case } from "../../case/types.ts";
import { amount, precise, withUnit } from "../../core/format.ts";
import { aimText } from "../../model/aim_text.ts";
import { measureUnit, perKgUnit, planAssumptions } from "../../model/measure_labels.ts";
import { print, textTable } from "../output.ts";
import { type PlanFlags, preparePlan, withPlan } from "../plan_flags.ts";
import { measureText, planHeading } from "../plan_text.ts";

export function define(command: Command): void {
  withPlan(command)
    .description("Price waste, capacity and limits at the optimal plan, and the loss of each site.")
    .action(async (path: string, flags: PlanFlags) => {
      const { region, options } = await preparePlan(path, flags);
      const found = await explanationRows(region, flags.scenario, options);
      print(
        flags.json,
        found,
        () => explanationText(region, found),
        planAssumptions(region, [found.plan]),
      );
    });
}

function explanationText(
  region: Case,
  { plan, minimize, constraints, status, sources, sites, limits }: ExplanationRows,
): string[] {
  const [unit, perKg] = [
    measureUnit(minimize, region.currency),
    perKgUnit(minimize, region.currency),
  ];
  return [
    planHeading(region, plan),
    `The plan has ${aimText({ minimize, constraints }, region.currency)}.`,
    textTable(
      ["Source", "Name", "Waste (kg/day)", withUnit("One more kg adds", perKg)],
      sources.map(({ id, name, waste_kg, marginal_cost }) => [
        id,
        name,
        amount(waste_kg, 1),
        marginal_cost === null ? "cannot be served" : precise(marginal_cost),
      ]),
      2,
    ),
    textTable(
      [
        "Site in use",
        "Name",
        "Treated (kg/day)",
        "Capacity (kg/day)",
        withUnit("More capacity saves", perKg),
        withUnit("Losing it adds", measureUnit(minimize, region.currency, "day")),
      ],
      sites.filter(({ used }) => used).map((site) => [
        site.id,
        site.name,
        ...[amount(site.treated_kg, 1), amount(site.capacity_kg, 1), precise(site.capacity_value)]
          .map((text) => site.kind === "storage" ? "" : text),
        site.loss_cost === null ? "no plan" : measureText(minimize, site.loss_cost),
      ]),
      2,
    ),
    Object.entries(limits).map(([name, price]) =>
      `One more ${measureUnit(name, region.currency) || "unit"} of the limit on ${name} saves ${
        precise(price)
      } ${unit || `of ${minimize}`}.`
    ).join("\n"),
    `${PRICES_NOTE} A loss comes from solving again, with all other sites free.`,
    status === "optimal" ? "" : STOPPED_NOTE,
  ];
}
