/** Makes a plan of a day's result, and reads measures off plans and frontiers. */
import type { Case } from "../../case/types.ts";
import { InputError } from "../../core/errors.ts";
import { total } from "../../core/sums.ts";
import { breakdownOf, DAY_TERMS, KG_TERMS, measuresOf, type Rater } from "../activities.ts";
import { dayActivities, type DayResult } from "../blocks/read_day.ts";
import { unitsFor } from "../facilities.ts";
import type { Frontier, Plan } from "./types.ts";

export function planOf(
  region: Case,
  scenario: string,
  day: DayResult,
  raters: Map<string, Rater>,
  { status, gap }: Pick<Plan, "status" | "gap">,
): Plan {
  const activities = dayActivities(region, day);
  const measures = measuresOf(raters, activities);
  return {
    scenario,
    rules: region.rules,
    status,
    gap,
    cost: measures.cost,
    risk: measures.risk,
    measures,
    untreated_kg: total(day.sites, (site) => site.stored_kg),
    cost_breakdown: breakdownOf(raters.get("cost")!, activities, DAY_TERMS),
    risk_breakdown: breakdownOf(raters.get("risk")!, activities, KG_TERMS),
    sites: day.sites.map(({ stored_kg, treated_kg, ...open }, i) => ({
      ...open,
      units: region.sites[i].kind === "mobile" ? unitsFor(region, treated_kg) : 0,
      stored_kg,
      treated_kg,
    })),
    flows: day.flows,
  };
}

/** As much of a plan as a point of a frontier needs. */
export type Measured = Pick<Plan, "cost" | "risk"> & Partial<Pick<Plan, "measures">>;

export function measureOf(plan: Measured, name: string): number {
  const values: Record<string, number> = { ...plan.measures, cost: plan.cost, risk: plan.risk };
  if (Object.hasOwn(values, name)) return values[name];
  throw new InputError(
    `The plan has no measure ${name}, only ${Object.keys(values).join(", ")}. ` +
      "Solve it again with that measure.",
  );
}

export function objectivesOf(frontier: Pick<Frontier, "objectives">): string[] {
  return frontier.objectives ?? ["cost", "risk"];
}

/** Each plan's objectives, scaled to run from 0 to 1 over `plans`. */
export function scaledObjectives(plans: Measured[], objectives: string[]): number[][] {
  const columns = objectives.map((name) => {
    const values = plans.map((plan) => measureOf(plan, name));
    const [least, most] = [Math.min(...values), Math.max(...values)];
    return values.map((value) => most > least ? (value - least) / (most - least) : 0);
  });
  return plans.map((_, i) => columns.map((column) => column[i]));
}

/**
 * The plan with the least sum of objectives, each scaled to its range. With two, it lies farthest
 * below the line between the frontier's ends, and is the first plan if none lies below.
 */
export function kneePlan(frontier: Frontier): Plan {
  if (!frontier?.points?.length) {
    throw new InputError("kneePlan needs a frontier with a plan. Is an `await` missing?");
  }
  const heights = scaledObjectives(frontier.points, objectivesOf(frontier)).map((row) =>
    total(row)
  );
  const knee = heights.reduce((best, height, i) => height < heights[best] - 1e-9 ? i : best, 0);
  return frontier.points[knee];
}
