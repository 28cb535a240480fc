/** Plans as tidy tables, which every export format is made from. */
import type { Case } from "../../case/types.ts";
import { RISK_UNIT } from "../../figures/charts/axes.ts";
import type { Plan } from "../../model/network/types.ts";
import { roadsOf } from "../../model/roads.ts";

/** A plan, and which point of its scenario's frontier it is: a name, or a number from 1. */
export interface Chosen {
  point: string | number;
  plan: Plan;
}

export type Row = Record<string, string | number | boolean | null>;

export interface Sheet {
  columns: string[];
  rows: Row[];
}

export type PlanTables = Record<"plans" | "sites" | "flows" | "about", Sheet>;

const FLOW_COLUMNS = ["scenario", "point", "from", "from_name", "to", "to_name", "leg", "kg", "km"];

const sheetOf = (rows: Row[], columns = Object.keys(rows[0])): Sheet => ({ columns, rows });

const prefixed = (prefix: string, terms: object): Row =>
  Object.fromEntries(Object.entries(terms).map(([term, value]) => [`${prefix}_${term}`, value]));

/** `scenario` and `point` together name a plan in every table. Nothing is rounded. */
export function planTables(region: Case, chosen: Chosen[]): PlanTables {
  const places = new Map([...region.sources, ...region.sites].map((place) => [place.id, place]));
  const roads = roadsOf(region);
  const plans = chosen.map(({ point, plan }) => ({
    scenario: plan.scenario,
    point,
    rules: plan.rules,
    status: plan.status,
    gap: plan.gap,
    cost: plan.cost,
    risk: plan.risk,
    untreated_kg: plan.untreated_kg,
    units: plan.sites.reduce((total, { units }) => total + units, 0),
    ...prefixed("cost", plan.cost_breakdown),
    ...prefixed("risk", plan.risk_breakdown),
    assumptions: region.assumptions.join(" "),
  }));
  const sites = chosen.flatMap(({ point, plan }) =>
    plan.sites.map(({ id, ...use }, i) => {
      const { name, kind, lon = null, lat = null } = region.sites[i];
      return { scenario: plan.scenario, point, id, name, kind, lon, lat, ...use };
    })
  );
  const flows = chosen.flatMap(({ point, plan }) =>
    plan.flows.map(({ leg, kg, ...ids }) => {
      const [from, to] = [places.get(ids.from)!, places.get(ids.to)!];
      const ends = { from: from.id, from_name: from.name, to: to.id, to_name: to.name };
      return { scenario: plan.scenario, point, ...ends, leg, kg, km: roads(from, to)!.km };
    })
  );
  const about = [
    ["case", region.name],
    ["rules", region.rules],
    ["amounts", "kg/day"],
    ["cost", `${region.currency}/day`],
    ["risk", RISK_UNIT],
    ...region.assumptions.map((text) => ["assumption", text]),
  ].map(([key, value]) => ({ key, value }));
  return {
    plans: sheetOf(plans),
    sites: sheetOf(sites),
    flows: sheetOf(flows, FLOW_COLUMNS),
    about: sheetOf(about),
  };
}
