import type { Command } from "commander";
import {
  type EvaluationRows,
  evaluationRows,
  UNFAIR_NOTE,
} from "../../analysis/explain/evaluation.ts";
import type { Case } from "../../case/types.ts";
import { amount, counted } from "../../core/format.ts";
import { planAssumptions } from "../../model/measure_labels.ts";
import { withObjectives } from "../measures.ts";
import { singleOption } from "../options.ts";
import { print, textTable } from "../output.ts";
import { type PlanFlags, preparePlan, withPlan } from "../plan_flags.ts";
import { planHeading, plansText } from "../plan_text.ts";
import { withPoints } from "../point.ts";

export function define(command: Command): void {
  withPoints(withObjectives(withPlan(command)))
    .description("Judge a network of your own, such as today's, and set it beside the best plans.")
    .requiredOption(
      "--network <file>",
      "a table of from, to and, unless all is sent, kg",
      singleOption,
    )
    .action(async (path: string, flags: PlanFlags & { network: string; points: number }) => {
      const { region, options } = await preparePlan(path, flags);
      const { scenario = "baseline", network, objectives, points } = flags;
      const found = await evaluationRows(region, scenario, network, {
        ...options,
        objectives,
        points,
      });
      const plans = [found.plan, ...found.optimal ? [found.optimal] : []];
      print(flags.json, found, () => evaluationText(region, found), planAssumptions(region, plans));
    });
}

function evaluationText(region: Case, found: EvaluationRows): string[] {
  const { plan, broken, optimal, matched, comparison, changes, infeasible } = found;
  const head = [
    planHeading(region, plan),
    broken.length === 0
      ? "It breaks no rule."
      : [`It breaks ${counted(broken.length, "rule")}:`, ...broken.map(({ message }) => message)]
        .join("\n  "),
  ];
  if (!optimal) return [...head, infeasible!];
  const plans = [plan, optimal, ...Object.values(matched).filter((one) => one !== null)];
  const rows = changes.map(({ activity, from, place, given, optimal, change }) => [
    activity,
    from ?? "",
    place,
    ...[given, optimal, change].map((value) => amount(value, activity.startsWith("open") ? 0 : 1)),
  ]);
  return [
    ...head,
    plansText(region, plans, ["Plan"], (_, i) => [`${comparison[i].plan}`]),
    broken.length ? UNFAIR_NOTE : "",
    rows.length === 0
      ? "The optimal plan changes nothing."
      : "What the optimal plan changes, in kg a day, or 1 for open:\n" +
        textTable(["Activity", "From", "Place", "Given", "Optimal", "Change"], rows, 3),
  ];
}
