/** Turns a solution of the schedule's model into days. */
import type { Case } from "../../case/types.ts";
import { valueOf, type Variable } from "../../solver/linear.ts";
import type { Solution } from "../../solver/problem.ts";
import { plantAt, storageAt } from "../facilities.ts";
import type { Flow } from "../network/types.ts";
import { pricedFleet, unitsOn } from "./fleet_plan.ts";
import { type Horizon, maxAgeDays } from "./horizon.ts";
import type { ScheduleModel } from "./model.ts";
import type { FleetActions, ScheduleCosts, ScheduleDay, ScheduleSite } from "./types.ts";

/** Amounts below this are the solver's rounding error. */
const NOISE_KG = 1e-7;

export const total = (parts: Iterable<number>): number => [...parts].reduce((a, b) => a + b, 0);

export function noCosts(): ScheduleCosts {
  return {
    collection: 0,
    delivery: 0,
    storage: 0,
    fixed_treatment: 0,
    mobile_treatment: 0,
    storage_opening: 0,
    fixed_opening: 0,
    mobile_opening: 0,
    moves: 0,
    purchases: 0,
  };
}

/** The oldest waste leaves first, so what stays is the newest of what the site has had. */
function newest(byAgeKg: number[], stockKg: number): number[] {
  let rest = stockKg;
  const kept = byAgeKg.map((kg) => {
    const part = rest > NOISE_KG ? Math.min(kg, rest) : 0;
    rest -= part;
    return part;
  });
  return kept.slice(0, kept.findLastIndex((kg) => kg > 0) + 1);
}

/**
 * The days without their units, which `withFleet` adds. A site counts as open only if it is used,
 * or its status forces it open.
 */
export function readDays(
  region: Case,
  horizon: Horizon,
  model: ScheduleModel,
  solution: Solution,
): ScheduleDay[] {
  const kgOf = (variable?: Variable): number => {
    const kg = valueOf(solution, variable ?? 0);
    return kg > NOISE_KG ? kg : 0;
  };
  const lastNight = new Map(horizon.stockByAgeKg);
  return horizon.days.map(({ day, date, wasteKg }, t): ScheduleDay => {
    const cost = noCosts();
    let risk = 0;
    const flows: Flow[] = [];
    const arrived = { collect: new Map<string, number>(), deliver: new Map<string, number>() };
    for (const arc of model.arcs[t]) {
      const [{ from, to, leg }, kg] = [arc, kgOf(arc.kg)];
      if (kg === 0) continue;
      flows.push({ from, to, leg, kg });
      arrived[leg].set(to, (arrived[leg].get(to) ?? 0) + kg);
      cost[leg === "collect" ? "collection" : "delivery"] += arc.costPerKg * kg;
      risk += arc.riskPerKg * kg;
    }

    const sites = region.sites.map((site): ScheduleSite => {
      const { id, kind } = site;
      const [received, treated] = [arrived.collect.get(id) ?? 0, arrived.deliver.get(id) ?? 0];
      const had = [received, ...lastNight.get(id) ?? []].slice(0, maxAgeDays(region));
      const byAgeKg = newest(had, kgOf(model.stockKg[t].get(id)));
      lastNight.set(id, byAgeKg);
      const stock = total(byAgeKg);
      const storageOpen = site.status === "open" || received + stock > 0;
      const plantOpen = kind !== "storage" && (site.status === "open" || treated > 0);
      const storage = storageAt(region, site);
      cost.storage_opening += storageOpen ? storage.dailyCost : 0;
      cost.storage += storage.costPerKg * stock;
      risk += storage.riskPerKg * stock;
      if (plantOpen) {
        const plant = plantAt(region, site)!;
        cost[`${kind}_opening`] += plant.dailyCost;
        cost[`${kind}_treatment`] += plant.costPerKg * treated;
        risk += plant.riskPerKg * treated;
      }
      return {
        id,
        storage_open: storageOpen,
        plant_open: plantOpen,
        stock_kg: stock,
        stock_by_age_kg: byAgeKg,
        treated_kg: treated,
        units: 0,
      };
    });

    const shortfalls = [...model.leftKg[t]]
      .map(([source, left]) => ({ source, kg: kgOf(left) }))
      .filter(({ kg }) => kg > 0);
    return {
      day,
      ...date && { date },
      waste_kg: total(wasteKg.values()),
      cost: total(Object.values(cost)),
      cost_breakdown: cost,
      risk,
      shortfall_kg: total(shortfalls.map(({ kg }) => kg)),
      shortfalls,
      sites,
      flows,
    };
  });
}

/** The days with their units, and with each move and purchase paid for on the day it starts. */
export function withFleet(region: Case, days: ScheduleDay[], fleet: FleetActions): ScheduleDay[] {
  const { moves, purchases } = pricedFleet(region, fleet);
  return days.map((today) => {
    const paid = (actions: { day: number; cost: number }[]): number =>
      total(actions.filter(({ day }) => day === today.day).map(({ cost }) => cost));
    const costs = { ...today.cost_breakdown, moves: paid(moves), purchases: paid(purchases) };
    const units = unitsOn(region, fleet, today.day);
    return {
      ...today,
      cost: total(Object.values(costs)),
      cost_breakdown: costs,
      sites: today.sites.map((site) => ({ ...site, units: units.get(site.id) ?? 0 })),
    };
  });
}
