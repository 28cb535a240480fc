/** A day's plan for one scenario. Its fields are also the JSON that the commands print. */
import type { Rules } from "../../case/types.ts";
import { InputError } from "../../core/errors.ts";
import type { DAY_TERMS, KG_TERMS } from "../activities.ts";
import type { Flow, SiteUse } from "../blocks/read_day.ts";

export interface SitePlan extends SiteUse {
  /** The fewest mobile units that carry the load. */
  units: number;
}

/** The terms of Eq. 1. */
export type CostBreakdown = Record<typeof DAY_TERMS[number], number>;

/** The terms of Eq. 2. */
export type RiskBreakdown = Record<typeof KG_TERMS[number], number>;

export interface Plan {
  scenario: string;
  rules: Rules;
  /** A `given` plan is the user's own. It was not solved for, and may break rules. */
  status: "optimal" | "time_limit" | "given";
  /** Proven on the full model, relative to the objective that was minimised first. */
  gap: number;
  cost: number;
  risk: number;
  /** `cost`, `risk`, `emissions` and the user's own. Plans in format version 1 lack it. */
  measures: Record<string, number>;
  /** What stays in storage, and so is never treated. */
  untreated_kg: number;
  cost_breakdown: CostBreakdown;
  risk_breakdown: RiskBreakdown;
  /** Every site, in the case's order. */
  sites: SitePlan[];
  flows: Flow[];
}

/** Plans that none of the others beats in every objective, in order of the first. */
export interface Frontier {
  scenario: string;
  /** The measures that are traded. Cost and risk, if it is left out. */
  objectives?: string[];
  /** What is assumed in those measures. The case's own assumptions are not repeated. */
  assumptions?: string[];
  points: Plan[];
}

export function expectPlan(plan: Plan, caller: string): void {
  if (Array.isArray(plan?.flows) && Array.isArray(plan.sites)) return;
  if ([plan].flat().some((one) => "points" in Object(one))) {
    throw new InputError(
      `${caller} needs one plan, not a frontier. Choose one, as kneePlan(front) or front.points[0].`,
    );
  }
  throw new InputError(`${caller} needs a plan. Is an \`await\` missing?`);
}
