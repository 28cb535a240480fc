/** The schedule as a MILP: each day's network, joined by stock and by the mobile units. */
import type { Case } from "../../case/types.ts";
import { type Linear, sum, times, type Variable } from "../../solver/linear.ts";
import { Milp } from "../../solver/milp.ts";
import { plantAt, storageAt } from "../facilities.ts";
import type { Arc } from "../network/network.ts";
import { roadsOf } from "../roads.ts";
import { addFleet, type Fleet } from "./fleet.ts";
import { type Horizon, maxAgeDays } from "./horizon.ts";

/** Waste that is certain counts for more than waste that is guessed, and so is collected first. */
const GUESS_WEIGHT = 0.5;

export interface ScheduleModel {
  milp: Milp;
  cost: Linear;
  risk: Linear;
  shortfall: Linear;
  /** These three are for each day of the horizon. The maps are by source id and by site id. */
  arcs: Arc[][];
  leftKg: Map<string, Variable>[];
  stockKg: Map<string, Variable>[];
  openings: Variable[];
  fleet: Fleet;
}

export interface ModelOptions {
  /** The most shortfall to accept. */
  maxShortKg: number;
  /** Sites are open or shut, may be partly open, or are all open, where their cost is no matter. */
  opening: "whole" | "partial" | "all";
}

const total = (arcs: Arc[] = []): Linear => sum(arcs.map(({ kg }) => kg));

/** Every road that waste may take on any day. */
export function routesOf(region: Case): Omit<Arc, "kg">[] {
  const roads = roadsOf(region);
  const sites = region.sites.filter(({ status }) => status !== "closed");
  const legs = [
    ["collect", region.sources, sites],
    ["deliver", sites, sites.filter(({ kind }) => kind !== "storage")],
  ] as const;
  return legs.flatMap(([leg, origins, destinations]) =>
    origins.flatMap((from) =>
      destinations.flatMap((to) => {
        const road = roads(from, to);
        return road ? [{ from: from.id, to: to.id, leg, ...road }] : [];
      })
    )
  );
}

/** The options change no column, so a solution of one model can start another. */
export function scheduleModel(
  region: Case,
  horizon: Horizon,
  { maxShortKg, opening }: ModelOptions,
): ScheduleModel {
  const milp = new Milp();
  const routes = routesOf(region);
  const maxAge = maxAgeDays(region);
  const [cost, risk, shortfall]: Linear[][] = [[], [], []];
  const openings: Variable[] = [];
  const [leftKg, stockKg] = [0, 1].map(() => horizon.days.map(() => new Map<string, Variable>()));
  const charge = (rates: { costPerKg: number; riskPerKg: number }, kg: Linear): void => {
    cost.push(times(rates.costPerKg, kg));
    risk.push(times(rates.riskPerKg, kg));
  };

  const arcs = horizon.days.map(({ day, wasteKg }) =>
    routes.filter(({ from }) => wasteKg.get(from) !== 0).map((route): Arc => {
      const kg = milp.continuous(`${route.leg}[${route.from},${route.to},${day}]`);
      charge(route, kg);
      return { ...route, kg };
    })
  );
  const leaving = arcs.map((today) => Map.groupBy(today, ({ from }) => from));
  const arriving = arcs.map((today) => Map.groupBy(today, ({ to }) => to));

  // Waste is collected on the day it is made, or left behind.
  for (const [t, { day, wasteKg, isGuess }] of horizon.days.entries()) {
    for (const [id, kg] of wasteKg) {
      const left = milp.continuous(`left[${id},${day}]`, { upper: maxShortKg > 0 ? kg : 0 });
      milp.equal(`collected[${id},${day}]`, sum(total(leaving[t].get(id)), left), kg);
      leftKg[t].set(id, left);
      shortfall.push(times(isGuess ? GUESS_WEIGHT : 1, left));
    }
  }

  const fleet = addFleet(milp, region, horizon, "counts");
  for (const site of region.sites.filter(({ status }) => status !== "closed")) {
    const [storage, plant] = [storageAt(region, site), plantAt(region, site)];
    const inherited = horizon.stockByAgeKg.get(site.id) ?? [];
    const stock: Variable[] = [];
    const sent = leaving.map((today) => total(today.get(site.id)));
    for (const [t, { day, wasteKg }] of horizon.days.entries()) {
      const at = `${site.id},${day}`;
      const into = (leg: Arc["leg"]): Arc[] =>
        arriving[t].get(site.id)?.filter((arc) => arc.leg === leg) ?? [];
      const addOpening = (role: string, dailyCost: number): Variable => {
        const bounds = { lower: site.status === "open" || opening === "all" ? 1 : 0, upper: 1 };
        const isOpen = milp[opening === "whole" ? "integer" : "continuous"](
          `${role}[${at}]`,
          bounds,
        );
        cost.push(times(dailyCost, isOpen));
        openings.push(isOpen);
        return isOpen;
      };

      // Stock carries over, and is gone after the last day.
      const mayStay = maxAge > 0 && t < horizon.days.length - 1;
      stock.push(milp.continuous(`stock[${at}]`, { upper: mayStay ? storage.capacityKg : 0 }));
      const lastNight = t > 0 ? stock[t - 1] : sum(inherited);
      milp.equal(`balance[${at}]`, sum(lastNight, total(into("collect"))), sum(sent[t], stock[t]));
      stockKg[t].set(site.id, stock[t]);
      charge(storage, stock[t]);

      // The age limit. Waste leaves a site only to be treated, and the oldest leaves first. So the
      // limit holds exactly if each night's stock is matched by what leaves in the days it has left.
      const due = t >= maxAge ? stock[t - maxAge] : sum(inherited.slice(maxAge - 1 - t));
      if (mayStay && t + inherited.length >= maxAge) {
        const since = sent.slice(Math.max(0, t - maxAge + 1), t + 1);
        milp.atMost(`age[${at}]`, due, sum(since), { lazy: true });
      }

      // A centre that receives or holds waste is open.
      const isOpen = addOpening("storage_open", storage.dailyCost);
      milp.atMost(`holds[${at}]`, stock[t], times(storage.capacityKg, isOpen), { lazy: true });
      for (const { from, kg } of into("collect")) {
        milp.atMost(`receives[${from},${at}]`, kg, times(wasteKg.get(from)!, isOpen), {
          lazy: true,
        });
      }

      // A plant treats what is delivered that day, while it is open and within its capacity.
      if (!plant) continue;
      const treated = total(into("deliver"));
      const capacity = times(plant.capacityKg, addOpening("plant_open", plant.dailyCost));
      milp.atMost(`capacity[${at}]`, treated, capacity);
      if (site.kind === "mobile") {
        const units = fleet.units[t].get(site.id)!;
        milp.atMost(`unit_capacity[${at}]`, treated, times(region.mobile.unitCapacityKg, units));
      }
      charge(plant, treated);
    }
  }

  if (maxShortKg > 0) addCap(milp, "shortfall", sum(shortfall), maxShortKg, 1);
  addCap(milp, "risk", sum(risk), horizon.maxRisk, 2 ** 13);
  const objectives = { cost: sum(cost, fleet.cost), risk: sum(risk), shortfall: sum(shortfall) };
  return { milp, ...objectives, arcs, leftKg, stockKg, openings, fleet };
}

/** With a cap scaled to about 2^13, the solver's absolute tolerance is tiny, yet above rounding. */
function addCap(milp: Milp, name: string, amount: Linear, most: number, maxScale: number): void {
  if (most === Infinity) return;
  const scale = Math.min(maxScale, 2 ** (13 - Math.round(Math.log2(most))));
  milp.atMost(name, times(scale, amount), scale * most);
}
