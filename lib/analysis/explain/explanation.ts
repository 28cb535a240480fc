/** Why a plan is as it is: its prices, and what each of its sites is worth. */
import type { Case, Site } from "../../case/types.ts";
import type { Constraints } from "../../model/aim_text.ts";
import { plantAt } from "../../model/facilities.ts";
import { type PlanOptions, solvePlan } from "../../model/network/solve.ts";
import type { Plan } from "../../model/network/types.ts";
import { snapshot } from "../../model/origin.ts";
import { estimateWaste, type ScenarioChoice } from "../../model/waste.ts";
import { tracked } from "../../solver/pool/calls.ts";
import { lossesOf } from "./losses.ts";
import { pricesOf } from "./prices.ts";
import { constraintsOf, type Question, questionOf, type Status, statusOf } from "./question.ts";

export type SourcePrice = {
  id: string;
  name: string;
  waste_kg: number;
  /** What one more kg a day adds. It is null if the open sites cannot take it within the limits. */
  marginal_cost: number | null;
};

export type SiteValue = {
  id: string;
  name: string;
  kind: string;
  /** Whether the plan opens the site, or passes waste through it. */
  used: boolean;
  treated_kg: number;
  capacity_kg: number;
  /** What one more kg a day of its plant's capacity saves: 0 without an open plant. */
  capacity_value: number;
  /** What closing it adds, after solving again. It is null if there is then no plan. */
  loss_cost: number | null;
};

export interface ExplanationRows {
  plan: Plan;
  /** The measure that was minimised. Every price and loss is in its unit. */
  minimize: string;
  constraints: Constraints;
  /** `time_limit` if any solve was stopped. */
  status: Status;
  sources: SourcePrice[];
  sites: SiteValue[];
  /** What one more unit of each limit saves. */
  limits: Record<string, number>;
}

export const PRICES_NOTE =
  "Prices hold only while the same sites stay open, and only for a small change.";

export const STOPPED_NOTE =
  "A solve was stopped by the time limit, so these figures are not proven.";

/** Explains a plan that is optimal for `question`. Only the sites `among` these get a row. */
export async function explained(
  question: Question,
  plan: Plan,
  among: Site[] = question.region.sites,
): Promise<ExplanationRows> {
  const { region, scenario, options: { minimize } } = question;
  const [prices, lost] = await Promise.all([
    pricesOf(question, plan),
    lossesOf(question, plan, among),
  ]);
  return {
    plan,
    minimize,
    constraints: constraintsOf(question),
    status: statusOf([plan, prices, lost]),
    sources: estimateWaste(region, scenario).map(({ source: id, kg }, i) => ({
      id,
      name: region.sources[i].name,
      waste_kg: kg,
      marginal_cost: prices.waste.get(id) ?? null,
    })),
    sites: among.map((site) => ({
      id: site.id,
      name: site.name,
      kind: site.kind,
      used: lost.losses.has(site.id),
      treated_kg: plan.sites.find(({ id }) => id === site.id)!.treated_kg,
      capacity_kg: plantAt(region, site)?.capacityKg ?? 0,
      capacity_value: prices.capacity.get(site.id) ?? 0,
      loss_cost: lost.losses.has(site.id) ? lost.losses.get(site.id)! : 0,
    })),
    limits: prices.limits,
  };
}

export async function explanationRows(
  region: Case,
  scenario: ScenarioChoice = "baseline",
  options: PlanOptions = {},
): Promise<ExplanationRows> {
  region = snapshot(region);
  const question = questionOf("explainPlan", region, scenario, options);
  return await tracked(
    "Explanation",
    async () => explained(question, await solvePlan(region, scenario, question.options)),
  );
}

/** The sites in use, first those without which there is no plan, and then the dearest to lose. */
export function dearestToLose(sites: SiteValue[]): SiteValue[] {
  const rank = ({ loss_cost }: SiteValue): number => loss_cost ?? Number.MAX_VALUE;
  return sites.filter(({ used }) => used).sort((a, b) => rank(b) - rank(a));
}
