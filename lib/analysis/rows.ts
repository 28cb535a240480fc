/**
 * Results as plain rows, which every table, export and printout is made from. Commands use these
 * too, so nothing here loads Polars.
 */
import type { Case } from "../case/types.ts";
import { total } from "../core/sums.ts";
import { type Activity, measuresOf, placeOf, type Rater, termOf } from "../model/activities.ts";
import { dayActivities } from "../model/blocks/read_day.ts";
import { ratersOf } from "../model/measure_options.ts";
import type { Plan, SitePlan } from "../model/network/types.ts";
import { placeFinder } from "../model/place_finder.ts";

export type Row = Record<string, string | number | boolean | null>;

/** `row` with a column for each measure. One whose name is taken is `measure_<name>`. */
export function withMeasures<T extends object>(
  row: T,
  measures: Record<string, number | null>,
): T & Row {
  const columns = Object.entries(measures)
    .map(([name, value]) => [Object.hasOwn(row, name) ? `measure_${name}` : name, value]);
  return { ...row, ...Object.fromEntries(columns) };
}

/** The measures that are not fields of a result. */
export function beyondCostAndRisk<T>(measures: Record<string, T> = {}): Record<string, T> {
  const { cost: _cost, risk: _risk, ...others } = measures;
  return others;
}

/** The long table. An amount is kg, or 1 for an open site, or a count of units. */
export function activityRows(
  activities: Activity[],
  raters: Map<string, Rater>,
  head: Row = {},
): Row[] {
  return activities.map((activity) =>
    withMeasures({
      ...head,
      activity: activity.kind,
      term: termOf(activity),
      from: "from" in activity ? activity.from : null,
      place: placeOf(activity),
      km: "km" in activity ? activity.km : null,
      amount: activity.amount,
    }, measuresOf(raters, [activity]))
  );
}

/** A plan in figures. `haul_km` is the mean over all kg, both legs together. */
export interface PlanSummary extends Pick<Plan, "scenario" | "status" | "gap" | "cost" | "risk"> {
  waste_kg: number;
  untreated_kg: number;
  haul_km: number;
  storage_open: number;
  fixed_open: number;
  mobile_open: number;
  units: number;
}

export function planSummary(region: Case, plan: Plan): PlanSummary {
  const { scenario, status, gap, cost, risk, untreated_kg } = plan;
  const activities = dayActivities(region, plan);
  const byTerm = Map.groupBy(activities, termOf);
  const amountOf = (term: ReturnType<typeof termOf>): number =>
    total(byTerm.get(term) ?? [], ({ amount }) => amount);
  const wasteKg = amountOf("collection");
  return {
    scenario,
    status,
    gap,
    cost,
    risk,
    waste_kg: wasteKg,
    untreated_kg,
    haul_km: wasteKg && total(activities, (one) => "km" in one ? one.amount * one.km : 0) / wasteKg,
    storage_open: amountOf("storage_opening"),
    fixed_open: amountOf("fixed_opening"),
    mobile_open: amountOf("mobile_opening"),
    units: unitsIn(plan.sites),
  };
}

export const unitsIn = (rows: { units: number }[]): number => total(rows, ({ units }) => units);

/** A plan's measures. A built-in one that a stored plan lacks is worked out from its flows. */
export function planMeasures(region: Case, plan: Plan): Record<string, number> {
  const { cost, risk, measures } = plan;
  return { ...measuresOf(ratersOf(region), dayActivities(region, plan)), ...measures, cost, risk };
}

export interface SiteRow extends SitePlan, Pick<Case["sites"][number], "name" | "kind"> {
  lon: number | null;
  lat: number | null;
  /** From the sources. */
  received_kg: number;
}

/** Every site, with the measures of what it treats, stores and keeps open. */
export function siteRows(region: Case, plan: Plan, raters = ratersOf(region)): (SiteRow & Row)[] {
  const siteOf = placeFinder(region, region.sites, "plan");
  const byPlace = Map.groupBy(dayActivities(region, plan), placeOf);
  return plan.sites.map(({ id, ...use }) => {
    const { name, kind, lon = null, lat = null } = siteOf(id);
    const here = byPlace.get(id) ?? [];
    const received_kg = total(here, (one) => termOf(one) === "collection" ? one.amount : 0);
    const measures = measuresOf(raters, here.filter(({ kind }) => kind !== "haul"));
    return withMeasures({ id, name, kind, lon, lat, ...use, received_kg }, measures);
  });
}

/** Every flow, with its length and its measures. */
export function flowRows(region: Case, { flows }: Plan, raters: Map<string, Rater>): Row[] {
  return dayActivities(region, { flows, sites: [] }).flatMap((haul) => {
    if (haul.kind !== "haul") return [];
    const { from, to, leg, amount: kg, km } = haul;
    return [withMeasures({ from, to, leg, kg, km }, measuresOf(raters, [haul]))];
  });
}

/** A row like those of `flowRows`, for the columns of a table that may have none. */
export function blankFlow(raters: Map<string, Rater>): Row {
  return withMeasures({ from: "", to: "", leg: "", kg: 0, km: 0 }, measuresOf(raters, []));
}
