/** Stage one as a MILP: which sites open, and where each kg goes (Eqs. 1, 2 and 4 to 9). */
import type { Case, Site } from "../../case/types.ts";
import { InputError } from "../../core/errors.ts";
import { type Linear, sum, times, type Variable } from "../../solver/linear.ts";
import { Milp } from "../../solver/milp.ts";
import { plantAt, storageAt } from "../facilities.ts";
import { type Road, roadsOf } from "../roads.ts";
import { estimateWaste, type ScenarioChoice } from "../waste.ts";
import { addCuts } from "./cuts.ts";
import type { Flow } from "./types.ts";

/** A road that the model may use, and the kg a day on it. */
export interface Arc extends Road {
  from: string;
  to: string;
  leg: Flow["leg"];
  kg: Variable;
}

/** The model of one scenario. The maps are by site id, and leave out sites that are forced shut. */
export interface Network {
  milp: Milp;
  readonly cost: Linear;
  readonly risk: Linear;
  arcs: Arc[];
  storageOpen: Map<string, Variable>;
  plantOpen: Map<string, Variable>;
  storedKg: Map<string, Linear>;
  treatedKg: Map<string, Linear>;
}

export interface NetworkOptions {
  /** `big-m` counts mobile units with the paper's Eqs. 16 to 20. The optima are the same. */
  formulation?: "compact" | "big-m";
  /** Adds variables and constraints before the model is solved. */
  extend?: (network: Network) => void;
}

/** Loosens the model, by kg a day at a source or plant. */
export interface Slack {
  uncollected?(milp: Milp, source: string): Linear;
  addedCapacity?(milp: Milp, plant: string): Linear;
}

export function networkModel(
  region: Case,
  scenario: ScenarioChoice = "baseline",
  options: NetworkOptions = {},
): Network {
  return loosenedNetwork(region, scenario, options, {});
}

/** Give `milp` to add the network to a larger model, such as a day of one of many scenarios. */
export function loosenedNetwork(
  region: Case,
  scenario: ScenarioChoice,
  { formulation = "compact", extend }: NetworkOptions,
  slack: Slack,
  milp: Milp = new Milp(),
): Network {
  if (formulation !== "compact" && formulation !== "big-m") {
    throw new InputError(`formulation: expected "compact" or "big-m", but found ${formulation}`);
  }
  const wasteKg = new Map(estimateWaste(region, scenario).map(({ source, kg }) => [source, kg]));
  const sites = region.sites.filter(({ status }) => status !== "closed");
  // A capacity typed as 1e12 for "no limit" would let a site that is all but shut take everything.
  const totalKg = [...wasteKg.values()].reduce((a, b) => a + b, 0);
  const arcs = addArcs(milp, region, sites, wasteKg);
  const leaving = Map.groupBy(arcs, ({ from }) => from);
  const arriving = Map.groupBy(arcs, ({ to }) => to);
  const into = (id: string, leg: Arc["leg"]): Arc[] =>
    arriving.get(id)?.filter((arc) => arc.leg === leg) ?? [];
  const total = (some: Arc[] = []): Linear => sum(some.map(({ kg }) => kg));
  const cost = arcs.map(({ costPerKg, kg }) => times(costPerKg, kg));
  const risk = arcs.map(({ riskPerKg, kg }) => times(riskPerKg, kg));
  const storageOpen = new Map<string, Variable>();
  const plantOpen = new Map<string, Variable>();
  const storedKg = new Map<string, Linear>();
  const treatedKg = new Map<string, Linear>();
  const opening = (role: string, { id, status }: Site): Variable =>
    milp.integer(`${role}_open[${id}]`, { lower: status === "open" ? 1 : 0, upper: 1 });

  // Eq. 4: all waste is collected.
  for (const [id, kg] of wasteKg) {
    const left = slack.uncollected?.(milp, id) ?? 0;
    milp.equal(`collected[${id}]`, sum(total(leaving.get(id)), left), kg);
  }

  for (const site of sites) {
    const { id } = site;
    const storage = storageAt(region, site);
    const isOpen = opening("storage", site);
    const stays = region.rules === "paper" ? milp.continuous(`stays[${id}]`) : 0;
    // Eq. 5: what a centre receives is delivered, or stays.
    milp.equal(`balance[${id}]`, total(into(id, "collect")), sum(total(leaving.get(id)), stays));
    if (region.rules === "paper") {
      // Eq. 6: what stays over the time limit fits in an open centre.
      const room = Math.min(storage.capacityKg * 24 / region.timeLimitHours, totalKg);
      milp.atMost(`storage[${id}]`, stays, times(room, isOpen));
    } else {
      // A centre that receives waste is open. One row for each source keeps the relaxation tight.
      for (const { from, kg } of into(id, "collect")) {
        milp.atMost(`receives[${from},${id}]`, kg, times(wasteKg.get(from)!, isOpen), {
          lazy: true,
        });
      }
    }
    cost.push(times(storage.dailyCost, isOpen), times(storage.costPerKg, stays));
    risk.push(times(storage.riskPerKg, stays));
    storageOpen.set(id, isOpen);
    storedKg.set(id, stays);
  }

  for (const site of sites) {
    const { id } = site;
    const plant = plantAt(region, site);
    if (!plant) continue;
    const isOpen = opening("plant", site);
    const treated = total(into(id, "deliver"));
    // Eqs. 7 to 9: a plant treats waste only while open, and within its capacity. Units cost
    // nothing in this stage, so an open mobile site can count on all that it has room for.
    const capacity = site.kind === "mobile" && formulation === "big-m"
      ? times(region.mobile.unitCapacityKg, unitsAtWork(milp, id, isOpen, region.mobile.maxUnits))
      : times(Math.min(plant.capacityKg, totalKg), isOpen);
    milp.atMost(`capacity[${id}]`, treated, sum(capacity, slack.addedCapacity?.(milp, id) ?? 0));
    cost.push(times(plant.dailyCost, isOpen), times(plant.costPerKg, treated));
    risk.push(times(plant.riskPerKg, treated));
    plantOpen.set(id, isOpen);
    treatedKg.set(id, treated);
  }

  const objectives = { cost: sum(cost), risk: sum(risk) };
  const network = { milp, ...objectives, arcs, storageOpen, plantOpen, storedKg, treatedKg };
  const isLoosened = slack.uncollected ?? slack.addedCapacity;
  if (formulation === "compact" && !isLoosened) addCuts(region, network, wasteKg);
  if ((extend?.(network) as unknown) instanceof Promise) {
    throw new InputError("extend must not be async: the model is solved as soon as it returns");
  }
  return network;
}

function addArcs(milp: Milp, region: Case, sites: Site[], wasteKg: Map<string, number>): Arc[] {
  const roads = roadsOf(region);
  const legs = [
    ["collect", region.sources.filter(({ id }) => wasteKg.get(id)! > 0), sites],
    ["deliver", sites, sites.filter(({ kind }) => kind !== "storage")],
  ] as const;
  const arcs: Arc[] = [];
  for (const [leg, origins, destinations] of legs) {
    for (const from of origins) {
      for (const to of destinations) {
        const road = roads(from, to);
        if (!road) continue;
        const { km, costPerKg, riskPerKg } = road;
        const kg = milp.continuous(`${leg}[${from.id},${to.id}]`);
        arcs.push({ from: from.id, to: to.id, leg, kg, km, costPerKg, riskPerKg });
      }
    }
  }
  return arcs;
}

/** Eqs. 16 to 20: the product of "the site is open" and its number of units. */
function unitsAtWork(milp: Milp, id: string, isOpen: Variable, maxUnits: number): Variable {
  const bigM = Math.max(1000, maxUnits);
  const units = milp.integer(`units[${id}]`, { upper: maxUnits });
  const atWork = milp.integer(`units_at_work[${id}]`);
  const ifShut = times(bigM, sum(1, times(-1, isOpen)));
  milp.atLeast(`at_work_least[${id}]`, sum(atWork, ifShut), units);
  milp.atMost(`at_work_most[${id}]`, atWork, sum(units, ifShut));
  milp.atMost(`at_work_if_open[${id}]`, atWork, times(bigM, isOpen));
  return atWork;
}
