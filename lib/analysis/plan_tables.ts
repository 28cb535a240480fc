/** Plans and frontiers as DataFrames. */
import * as pl from "nodejs-polars";
import type { Case, SiteKind } from "../case/types.ts";
import { InputError } from "../core/errors.ts";
import type { Frontier, Plan } from "../model/network/types.ts";
import { placeFinder } from "../model/place_finder.ts";
import { roadsOf } from "../model/roads.ts";

export function expectPlan(plan: Plan, caller: string): void {
  if (!plan?.flows) throw new InputError(`${caller} needs a plan. Is an \`await\` missing?`);
}

/** A row for each flow of a plan: `from`, `to`, `leg`, `kg`, `km`, and its `cost` and `risk`. */
export function flowTable(study: Case, plan: Plan): pl.DataFrame {
  expectPlan(plan, "flowTable");
  const [placeOf, roads] = [
    placeFinder(study, [...study.sources, ...study.sites], "plan"),
    roadsOf(study),
  ];
  const rows = plan.flows.map((flow) => {
    const road = roads(placeOf(flow.from), placeOf(flow.to));
    if (!road) {
      throw new InputError(`Case "${study.name}" has no road from ${flow.from} to ${flow.to}.`);
    }
    return { ...flow, km: road.km, cost: flow.kg * road.costPerKg, risk: flow.kg * road.riskPerKg };
  });
  return pl.DataFrame([
    ...(["from", "to", "leg"] as const).map((name) =>
      pl.Series(name, rows.map((row) => row[name]), pl.String)
    ),
    ...(["kg", "km", "cost", "risk"] as const).map((name) =>
      pl.Series(name, rows.map((row) => row[name]), pl.Float64)
    ),
  ]);
}

/**
 * A row for each plan, or each point of a frontier: `scenario`, `status`, `gap`, `cost`, `risk`,
 * `waste_kg`, `untreated_kg`, `haul_km` (the mean over all kg, both legs together), the counts
 * `storage_open`, `fixed_open` and `mobile_open`, and the mobile `units` at work.
 */
export function planTable(
  study: Case,
  results: Plan | Frontier | (Plan | Frontier)[],
): pl.DataFrame {
  const plans = [results].flat().flatMap((one) => (one as Frontier)?.points ?? one as Plan);
  if (plans.length === 0) throw new InputError("planTable needs at least one plan.");
  const siteOf = placeFinder(study, study.sites, "plan");
  return pl.DataFrame(plans.map((plan) => {
    expectPlan(plan, "planTable");
    const { scenario, status, gap, cost, risk, untreated_kg, sites } = plan;
    const flows = flowTable(study, plan).toRecords() as { leg: string; kg: number; km: number }[];
    const wasteKg = flows.reduce((sum, { leg, kg }) => sum + (leg === "collect" ? kg : 0), 0);
    const plants = (kind: SiteKind): number =>
      sites.filter(({ id, plant_open }) => plant_open && siteOf(id).kind === kind).length;
    return {
      scenario,
      status,
      gap,
      cost,
      risk,
      waste_kg: wasteKg,
      untreated_kg,
      haul_km: wasteKg && flows.reduce((sum, { kg, km }) => sum + kg * km, 0) / wasteKg,
      storage_open: sites.filter((site) => site.storage_open).length,
      fixed_open: plants("fixed"),
      mobile_open: plants("mobile"),
      units: sites.reduce((sum, { units }) => sum + units, 0),
    };
  }));
}
