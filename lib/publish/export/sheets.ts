/** Plans as tidy tables, which every export format is made from. */
import {
  beyondCostAndRisk,
  blankFlow,
  flowRows,
  type Row,
  siteRows,
  unitsIn,
  withMeasures,
} from "../../analysis/rows.ts";
import type { Case } from "../../case/types.ts";
import { measureUnit, planAssumptions } from "../../model/measure_labels.ts";
import { type Measures, ratersOf } from "../../model/measure_options.ts";
import { BUILT_IN } from "../../model/measures.ts";
import type { Plan } from "../../model/network/types.ts";

/** A plan, and which point of its scenario's frontier it is: a name, or a number from 1. */
export interface Chosen {
  point: string | number;
  plan: Plan;
}

export interface Sheet {
  columns: string[];
  rows: Row[];
}

export type PlanTables = Record<"plans" | "sites" | "flows" | "about", Sheet>;

export const sheetOf = (rows: Row[], like = rows[0]): Sheet => ({
  columns: Object.keys(like),
  rows,
});

const prefixed = (prefix: string, terms: object): Row =>
  Object.fromEntries(Object.entries(terms).map(([term, value]) => [`${prefix}_${term}`, value]));

/** `scenario` and `point` together name a plan in every table. Nothing is rounded. */
export function planTables(region: Case, chosen: Chosen[], measures?: Measures): PlanTables {
  const raters = ratersOf(region, measures);
  const names = new Map<unknown, string>(
    [...region.sources, ...region.sites].map(({ id, name }) => [id, name]),
  );
  const named = ({ from, to, ...rest }: Row): Row => (
    { from, from_name: names.get(from) ?? "", to, to_name: names.get(to) ?? "", ...rest }
  );
  const each = (rowsOf: (plan: Plan) => Row[]): Row[] =>
    chosen.flatMap(({ point, plan }) =>
      rowsOf(plan).map((row) => ({ scenario: plan.scenario, point, ...row }))
    );
  const plans = each((plan) => [withMeasures({
    rules: plan.rules,
    status: plan.status,
    gap: plan.gap,
    cost: plan.cost,
    risk: plan.risk,
    untreated_kg: plan.untreated_kg,
    units: unitsIn(plan.sites),
    ...prefixed("cost", plan.cost_breakdown),
    ...prefixed("risk", plan.risk_breakdown),
    assumptions: planAssumptions(region, [plan]).join(" "),
  }, beyondCostAndRisk(plan.measures))]);
  const about = [
    ["case", region.name],
    ["rules", region.rules],
    ["amounts", "kg/day"],
    ...Object.keys(BUILT_IN).map((name) => [name, measureUnit(name, region.currency, "day")]),
    ...planAssumptions(region, chosen.map(({ plan }) => plan)).map((text) => ["assumption", text]),
  ].map(([key, value]) => ({ key, value }));
  return {
    plans: sheetOf(plans),
    sites: sheetOf(each((plan) => siteRows(region, plan, raters))),
    flows: sheetOf(
      each((plan) => flowRows(region, plan, raters).map(named)),
      { scenario: "", point: "", ...named(blankFlow(raters)) },
    ),
    about: sheetOf(about),
  };
}
