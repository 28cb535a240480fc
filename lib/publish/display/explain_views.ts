/** How an explanation, alternatives and an evaluated network show. */
import { openOnlyIn, scopeText, shownNote } from "../../analysis/explain/alternatives.ts";
import { UNFAIR_NOTE } from "../../analysis/explain/evaluation.ts";
import {
  dearestToLose,
  PRICES_NOTE,
  type SiteValue,
  STOPPED_NOTE,
} from "../../analysis/explain/explanation.ts";
import type { Alternatives, Evaluation, Explanation } from "../../analysis/explain/frames.ts";
import type { Case } from "../../case/types.ts";
import { counted, listed, percent, withUnit } from "../../core/format.ts";
import { evaluationPlot, marginalCostMap, rangePlot } from "../../figures/explain/mod.ts";
import type { Figure } from "../../figures/figure.ts";
import { hasCoordinates } from "../../figures/mod.ts";
import { constraintsText } from "../../model/aim_text.ts";
import { measureUnit, perKgUnit } from "../../model/measure_labels.ts";
import type { Plan } from "../../model/network/types.ts";
import { caseOf } from "../../model/origin.ts";
import type { View } from "./card.ts";
import { excerptOfRows } from "./excerpt.ts";
import { planView } from "./network_views.ts";
import { asFacts, byMeasure, siteText } from "./wording.ts";

const MOST_ROWS = 10;

/** A figure needs the case, which a copy of a result has not. */
function figureOf(
  plan: Plan,
  draw: (region: Case, assumptions: string[]) => Figure | undefined,
): Figure | undefined {
  const region = caseOf(plan);
  return region && draw(region, planView.assumptions(plan));
}

const measuresIn = (plan: Plan): Record<string, number> => byMeasure(plan, caseOf(plan), "day");

export const explanationView: View<Explanation> = {
  noun: "explanation",
  fields: ["plan", "sources", "sites", "limits"],
  row: ({ plan }) => planView.row(plan),
  assumptions: ({ plan }) => planView.assumptions(plan),
  card(explanation) {
    const { plan, minimize, status, sites, limits } = explanation;
    const region = caseOf(plan);
    const prices = Object.entries(limits).map((
      [name, price],
    ) => [`Saved by one more unit of ${name}`, price]);
    const figure = figureOf(
      plan,
      (region, assumptions) =>
        hasCoordinates(region) ? marginalCostMap(region, explanation, { assumptions }) : undefined,
    );
    const used = dearestToLose(sites.toRecords() as SiteValue[]);
    return {
      title: `Explanation of the plan with least ${minimize} for ${plan.scenario}${
        constraintsText(explanation.constraints, region?.currency)
      }`,
      facts: asFacts({ ...measuresIn(plan), ...Object.fromEntries(prices) }),
      figure,
      table: excerptOfRows(
        used.map(({ id, loss_cost, capacity_value }) => ({
          "Site, dearest to lose first": siteText(region, id),
          [withUnit("Losing it adds", measureUnit(minimize, region?.currency, "day"))]: loss_cost ??
            "no plan",
          [withUnit("More capacity saves", perKgUnit(minimize, region?.currency))]: capacity_value,
        })),
        MOST_ROWS,
      ),
      notes: figure ? [] : [PRICES_NOTE, ...status === "optimal" ? [] : [STOPPED_NOTE]],
    };
  },
};

export const alternativesView: View<Alternatives> = {
  noun: "result",
  fields: ["plans", "sites", "slack"],
  row: ({ plans, slack }) => ({
    Scenario: plans[0].scenario,
    Slack: percent(slack),
    "Plans shown": plans.length,
  }),
  assumptions: ({ plans }) => planView.assumptions(plans[0]),
  card(alternatives) {
    const { plans, plans: [best] } = alternatives;
    return {
      title: `Plans for ${best.scenario} ${scopeText(alternatives, caseOf(best)?.currency)}`,
      figure: figureOf(
        best,
        (region, assumptions) => rangePlot(region, alternatives, { assumptions }),
      ),
      table: excerptOfRows(plans.map((plan, i) => ({
        "Plan": `plans[${i}]`,
        "Shuts": listed(openOnlyIn(best, plan), 2),
        "Opens": listed(openOnlyIn(plan, best), 2),
        ...measuresIn(plan),
      }))),
      notes: [shownNote(plans)],
    };
  },
};

export const evaluationView: View<Evaluation> = {
  noun: "evaluation",
  fields: ["plan", "broken", "comparison", "changes"],
  row: ({ plan, broken }) => ({ ...planView.row(plan), "Broken rules": broken.height }),
  assumptions: ({ plan }) => planView.assumptions(plan),
  card(evaluation) {
    const { plan, broken, frontier, infeasible, comparison } = evaluation;
    const messages = broken.getColumn("message").toArray() as string[];
    const figure = figureOf(
      plan,
      (region, assumptions) =>
        frontier ? evaluationPlot(region, evaluation, { assumptions }) : undefined,
    );
    return {
      title: `The given network in ${plan.scenario}, under ${plan.rules} rules: ${
        counted(messages.length, "broken rule")
      }`,
      facts: asFacts(measuresIn(plan)),
      figure,
      table: excerptOfRows(comparison.toRecords()),
      notes: [
        ...messages.slice(0, MOST_ROWS),
        messages.length > MOST_ROWS ? "The table `broken` has the rest." : "",
        infeasible ?? (messages.length && !figure ? UNFAIR_NOTE : ""),
      ].filter(Boolean),
    };
  },
};
