/** Results as DataFrames. */
import type { DataFrame } from "nodejs-polars";
import type { Case } from "../case/types.ts";
import { InputError } from "../core/errors.ts";
import { expectOnly } from "../core/options.ts";
import type { Activity } from "../model/activities.ts";
import { dayActivities } from "../model/blocks/read_day.ts";
import { ratersOf } from "../model/measure_options.ts";
import type { NetworkOptions } from "../model/network/network.ts";
import { expectPlan, type Frontier, type Plan } from "../model/network/types.ts";
import { scheduledActivities } from "../model/schedule/read_days.ts";
import type { Schedule } from "../model/schedule/types.ts";
import { frameOf } from "./frame.ts";
import {
  activityRows,
  beyondCostAndRisk,
  blankFlow,
  flowRows,
  planMeasures,
  planSummary,
  type Row,
  siteRows,
  withMeasures,
} from "./rows.ts";

type Plans = Plan | Frontier | (Plan | Frontier)[];

/** Your own measures that are rates get a column too. Functions of the network have no rows. */
type TableOptions = Pick<NetworkOptions, "measures">;

function plansIn(results: Plans, caller: string): Plan[] {
  const plans = [results].flat().flatMap((one) => (one as Frontier)?.points ?? one as Plan);
  if (plans.length === 0) throw new InputError(`${caller} needs at least one plan.`);
  for (const plan of plans) expectPlan(plan, caller);
  return plans;
}

/**
 * The long table: a row for each thing that is done, with a column for each measure. Every
 * breakdown is a `groupBy` of it. `activity` is `haul`, `treat`, `store`, `open`, `move` or `buy`;
 * `term` is its term of Eqs. 1 to 3; and `place` is where it happens, or ends if it has a `from` and
 * `km`. The rows of plans start with `scenario` and `point`, which numbers each scenario's plans
 * from 1. Those of a schedule start with `day`.
 */
export function activityTable(
  region: Case,
  result: Plans | Schedule,
  options: TableOptions = {},
): DataFrame {
  expectOnly("activityTable", options, ["measures"]);
  const raters = ratersOf(region, options.measures);
  const schedule = result as Schedule;
  const counts = new Map<string, number>();
  const parts: [head: Row, activities: Activity[]][] = Array.isArray(schedule?.days)
    ? schedule.days.map((day) => [{ day: day.day }, scheduledActivities(region, day, schedule)])
    : plansIn(result as Plans, "activityTable").map((plan) => {
      const point = (counts.get(plan.scenario) ?? 0) + 1;
      counts.set(plan.scenario, point);
      return [{ scenario: plan.scenario, point }, dayActivities(region, plan)];
    });
  const blank = { ...parts[0][0], activity: "", term: "", from: "", place: "", km: 0, amount: 0 };
  const like = withMeasures(blank, Object.fromEntries([...raters.keys()].map((name) => [name, 0])));
  return frameOf(
    parts.flatMap(([head, activities]) => activityRows(activities, raters, head)),
    like,
  );
}

/** A row for each flow of a plan: `from`, `to`, `leg`, `kg`, `km`, and a column for each measure. */
export function flowTable(region: Case, plan: Plan, options: TableOptions = {}): DataFrame {
  expectPlan(plan, "flowTable");
  expectOnly("flowTable", options, ["measures"]);
  const raters = ratersOf(region, options.measures);
  return frameOf(flowRows(region, plan, raters), blankFlow(raters));
}

/**
 * A row for each site, open or not: `id`, `name`, `kind`, `lon`, `lat`, `storage_open`,
 * `plant_open`, `units`, `stored_kg`, `treated_kg`, `received_kg` (from the sources), and a column
 * for each measure of what the site treats, stores and keeps open. Hauls are in `flowTable`.
 */
export function siteTable(region: Case, plan: Plan, options: TableOptions = {}): DataFrame {
  expectPlan(plan, "siteTable");
  expectOnly("siteTable", options, ["measures"]);
  return frameOf(siteRows(region, plan, ratersOf(region, options.measures)));
}

/**
 * A row for each plan, or each point of a frontier: `scenario`, `status`, `gap`, `cost`, `risk`,
 * `waste_kg`, `untreated_kg`, `haul_km` (the mean over all kg, both legs together), the counts
 * `storage_open`, `fixed_open` and `mobile_open`, the mobile `units` at work, and the other measures.
 */
export function planTable(region: Case, results: Plans): DataFrame {
  return frameOf(
    plansIn(results, "planTable").map((plan) =>
      withMeasures(planSummary(region, plan), beyondCostAndRisk(planMeasures(region, plan)))
    ),
  );
}
