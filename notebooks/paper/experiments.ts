/**
 * The paper's experiments, run on one case and boiled down to one row of numbers. The audit's
 * notebook judges those numbers; nothing here does.
 *
 * Names follow the paper: z1 is cost and z2 risk, both in millions, and a name's last digit is the
 * situation t. Without `min` or `max`, a number is the compromise's. One whose plan does not exist
 * is null.
 */
import { range, sum } from "d3-array";
import { geoDistance } from "d3-geo";
import {
  type Case,
  compareFrontiers,
  compromisePlan,
  estimateWaste,
  paretoFront,
  pl,
  type Plan,
  relocate,
  type Scenario,
  solvePlan,
  sweep,
  withSettings,
} from "../../lib/mod.ts";
import { compromise, grid, noPlan, otherCompromise, scenarios, withoutUnits } from "../study.ts";
import { quoted, unitTypes } from "./published.ts";

export type Measured = Record<string, number | null>;
type Found = Record<string, number | undefined>;
type Maybe = Plan | undefined;

const [baseline, west, northeast] = scenarios;
const [patients, worst] = [quoted("patients"), quoted("worst_district") - 1];

/** Longest first. The paper's text does not say which limits its figures show. */
export const LIMITS_HOURS = [72, 60, 48, 36, 24];

const millions = (value?: number): number | undefined => value && value / 1e6;
const units = (rows: { units: number }[]): number => sum(rows, (row) => row.units);
const wasteKg = (region: Case, scenario: string | Scenario): number =>
  sum(estimateWaste(region, scenario), ({ kg }) => kg);
const plants = (region: Case, plan: Plan, kind: string): Plan["sites"] =>
  plan.sites.filter((site, i) => site.plant_open && region.sites[i].kind === kind);
const balanced = (region: Case, scenario: string, step = compromise): Promise<Maybe> =>
  compromisePlan(region, scenario, step).catch(noPlan);
const named = (found: Found, prefix: string, suffix = ""): Found =>
  Object.fromEntries(Object.entries(found).map(([name, value]) => [prefix + name + suffix, value]));

/** The ends come first, so that the compromise finds them in the cache. */
async function threePlans(region: Case, scenario: string): Promise<Maybe[]> {
  const ends = await paretoFront(region, scenario, { points: 2 }).catch(noPlan);
  return ends ? [ends.points[0], ends.points.at(-1), await balanced(region, scenario)] : [];
}

/** Tables 5 to 7, and what the text says of their plans. */
function stageOne(region: Case, [cheapest, safest, chosen]: Maybe[]): Found {
  const [fixed, mobile] = ["fixed", "mobile"].map((kind) => chosen && plants(region, chosen, kind));
  return {
    z1_min: millions(cheapest?.cost),
    z1_max: millions(safest?.cost),
    z2_min: millions(safest?.risk),
    z2_max: millions(cheapest?.risk),
    z1: millions(chosen?.cost),
    z2: millions(chosen?.risk),
    storage_open: chosen?.sites.filter((site) => site.storage_open).length,
    fixed_open: fixed?.length,
    fixed_kg: fixed && sum(fixed, (site) => site.treated_kg),
    mobile_open: mobile?.length,
    mobile_full: mobile?.filter((site) => site.units === region.mobile.maxUnits).length,
    units: mobile && units(mobile),
    cheapest_fixed: cheapest && plants(region, cheapest, "fixed").length,
    cheapest_plants: cheapest?.sites.filter((site) => site.plant_open).length,
    safest_mobile: safest && plants(region, safest, "mobile").length,
    safest_plants: safest?.sites.filter((site) => site.plant_open).length,
  };
}

/** Tables 8 and 9: from the case's own units to the compromises at t = 2 and 3. */
async function stageTwo(region: Case, plans: Maybe[], allowMoves = true): Promise<Found> {
  const steps = plans.every(Boolean)
    ? await relocate(region, plans as Plan[], { allowMoves }).catch(noPlan)
    : undefined;
  return Object.fromEntries([2, 3].flatMap((t) => {
    // There is no step where the units already stand right.
    const step = steps?.filter(({ to }) => to === scenarios[t - 1]);
    return [
      [`moved_${t}`, step && sum(step, ({ moves }) => units(moves))],
      [`bought_${t}`, step && sum(step, ({ purchases }) => units(purchases))],
      [`z3_${t}`, millions(step && sum(step, ({ cost }) => cost))],
    ];
  }));
}

/** A row of Table 10. */
async function unitType(region: Case, type: typeof unitTypes[number]): Promise<Found> {
  const changed = withSettings(region, type);
  const plans = await Promise.all([west, northeast].map((name) => balanced(changed, name)));
  const { z3_2, z3_3 } = await stageTwo(changed, plans);
  const z3 = z3_2 === undefined ? undefined : z3_2 + z3_3!;
  return { z1: millions(plans[0]?.cost), z2: millions(plans[0]?.risk), z3 };
}

/** Figs. 7 and 8: the largest step on the baseline's frontier, by each method. */
async function methods(region: Case): Promise<Found> {
  const [epsilon, weighted] = await Promise.all(
    (["epsilon", "weighted"] as const).map((method) =>
      paretoFront(region, baseline, { ...grid, method }).catch(noPlan)
    ),
  );
  const steps = epsilon && weighted &&
    compareFrontiers({ epsilon, weighted }).getColumn("largest_step").toArray() as number[];
  return { epsilon_step: steps?.[0], weighted_step: steps?.[1] };
}

/** 1 for the largest value. A tie counts against it, so equal values have no first. */
export const placeOf = (index: number, values: number[]): number =>
  values.filter((value) => value >= values[index]).length;

/** Figs. 9 and 10: an outbreak in each district alone. */
async function singleOutbreaks(region: Case): Promise<Found> {
  const scenario = region.sources
    .map(({ id, name }) => ({ name, outbreaks: [{ source: id, cases: patients }] }));
  const safest = await sweep(region, { scenario }, { minimize: "risk" });
  const correlation = (field: "population" | "densityPerKm2"): number =>
    safest.withColumn(pl.Series(field, region.sources.map((source) => source[field] ?? NaN)))
      .select(pl.spearmanRankCorr(field, "waste_kg")).row(0)[0];
  // An outbreak that no plan can handle is worse than any that one can.
  const column = (name: string) =>
    (safest.getColumn(name).toArray() as (number | null)[]).map((value) => value ?? Infinity);
  return {
    with_population: correlation("population"),
    with_density: correlation("densityPerKm2"),
    waste_rank: placeOf(worst, column("waste_kg")),
    risk_rank: placeOf(worst, column("risk")),
  };
}

/** Figs. 11 and 12, and the safest plan without stores. Strict rules store nothing anyway. */
async function storage(region: Case, [, safest, chosen]: Maybe[]): Promise<Found> {
  const isStrict = region.rules === "strict";
  const sites = region.sites.map((site) => ({ ...site, storageKg: 0 }));
  const [storeless, ...plans] = await Promise.all([
    isStrict ? safest : solvePlan({ ...region, sites }, west, { minimize: "risk" }).catch(noPlan),
    ...LIMITS_HOURS.map((hours) =>
      isStrict || hours === region.timeLimitHours
        ? chosen
        : balanced(withSettings(region, { time_limit_hours: hours }), west)
    ),
  ]);
  return Object.assign(
    { storeless_z2_min: millions(storeless?.risk) },
    ...plans.map((plan, i) =>
      named({
        z1: millions(plan?.cost),
        z2: millions(plan?.risk),
        storage_cost: plan && plan.cost_breakdown.storage + plan.cost_breakdown.storage_opening,
      }, `at_${LIMITS_HOURS[i]}h_`)
    ),
  );
}

/** The share of their capacity that plants use: the half nearest the people, and the rest. */
function useOfPlants({ sources, sites, mobile }: Case, plans: Maybe[]): Found {
  const [lon, lat] = (["lon", "lat"] as const).map((axis) =>
    sum(sources, (one) => one[axis]! * one.population!) / sum(sources, (one) => one.population)
  );
  const away = (i: number): number => geoDistance([lon, lat], [sites[i].lon!, sites[i].lat!]);
  const inner = range(sites.length).filter((i) => sites[i].kind !== "storage")
    .sort((a, b) => away(a) - away(b));
  const outer = inner.splice(Math.ceil(inner.length / 2));
  const [central_use, outlying_use] = [inner, outer].map((some) =>
    plans.every(Boolean)
      ? sum(some, (i) => sum(plans, (plan) => plan!.sites[i].treated_kg)) / plans.length /
        sum(some, (i) => sites[i].capacityKg ?? mobile.unitCapacityKg * mobile.maxUnits)
      : undefined
  );
  return { central_use, outlying_use };
}

/** Tables 5 to 9, and the experiments that start from their plans. */
async function situations(region: Case): Promise<Found> {
  const plans = await Promise.all(scenarios.map((name) => threePlans(region, name)));
  const chosen = plans.map(([, , plan]) => plan);
  const [other, moving, buying, stores, spread] = await Promise.all([
    balanced(region, west, otherCompromise),
    stageTwo(region, chosen.slice(1)),
    stageTwo(region, chosen.slice(1), false),
    storage(region, plans[1]),
    methods(region),
  ]);
  const [before, after] = chosen.slice(1).map((plan) => plan && plants(region, plan, "mobile"));
  return Object.assign(
    {
      other_z1_2: millions(other?.cost),
      other_z2_2: millions(other?.risk),
      newly_open_3: before && after?.filter(({ id }) => !before.some((s) => s.id === id)).length,
    },
    ...plans.map((three, i) =>
      named(
        { waste_kg: wasteKg(region, scenarios[i]), ...stageOne(region, three) },
        "",
        `_${i + 1}`,
      )
    ),
    moving,
    named(buying, "buying_"),
    stores,
    spread,
    useOfPlants(region, chosen),
  );
}

export async function runExperiments(region: Case): Promise<Measured> {
  const ofKind = (kind: string) => region.sites.filter((site) => site.kind === kind);
  const parts = await Promise.all([
    situations(region),
    threePlans(withoutUnits(region), northeast)
      .then((plans) => named(stageOne(region, plans), "bare_", "_3")),
    unitType(region, unitTypes[0]).then((found) => named(found, "small_")),
    unitType(region, unitTypes.at(-1)!).then((found) => named(found, "large_")),
    singleOutbreaks(region),
    {
      fixed_sites: ofKind("fixed").length,
      mobile_sites: ofKind("mobile").length,
      fixed_capacity_kg: sum(ofKind("fixed"), (site) => site.capacityKg),
    },
  ]);
  return Object.fromEntries(
    parts.flatMap((part) => Object.entries(part))
      .map(([name, value]) => [name, Number.isFinite(value) ? value! : null]),
  );
}
