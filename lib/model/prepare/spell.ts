/** A run of like days: the network, with a given number of units and penalised shortfall. */
import { type Linear, sum, times, valueOf, type Variable } from "../../solver/linear.ts";
import { loosenedNetwork } from "../network/network.ts";
import { readPlan } from "../network/read_plan.ts";
import { estimateWaste, type ScenarioChoice, scenarioOf } from "../waste.ts";
import type { Model, Part } from "./model.ts";
import type { Setting } from "./setting.ts";
import type { Fleet, Spell } from "./types.ts";

/** Shortfall below this is the solver's rounding error. */
const NOISE_KG = 1e-6;

export function fleetOf({ mobile }: Setting, units: number[]): Fleet {
  return Object.fromEntries(mobile.map(({ id }, j) => [id, units[j]]));
}

export function addSpell(
  model: Model,
  setting: Setting,
  scenario: ScenarioChoice,
  days: number,
  units: Linear[],
): Part<Spell> {
  const { region, mobile, terms } = setting;
  const left = new Map<string, Variable>();
  const uncollected = (_: unknown, id: string): Variable =>
    left.set(id, model.continuous(`shortfall[${id}]`)).get(id)!;
  const network = loosenedNetwork(region, scenario, {}, { uncollected }, model);
  mobile.forEach(({ id }, j) => {
    const treated = network.treatedKg.get(id);
    if (treated === undefined) return;
    model.atMost(`at_work[${id}]`, treated, times(region.mobile.unitCapacityKg, units[j]));
  });

  for (const { source, kg } of estimateWaste(region, scenario)) {
    model.idle.push([left.get(source)!, kg]);
  }
  for (const { id } of region.sites.filter(({ status }) => status === "open")) {
    for (const isOpen of [network.storageOpen.get(id), network.plantOpen.get(id)]) {
      if (isOpen) model.idle.push([isOpen, 1]);
    }
  }

  return {
    cost: times(days, sum(network.cost, times(terms.shortfall_penalty, sum([...left.values()])))),
    read(solution) {
      const plan = readPlan(region, scenarioOf(region, scenario).name, network, solution);
      const shortfall = [...left]
        .map(([source, variable]) => ({ source, kg: valueOf(solution, variable) }))
        .filter(({ kg }) => kg > NOISE_KG);
      const penalty = shortfall.reduce((total, { kg }) => total + terms.shortfall_penalty * kg, 0);
      const atWork = fleetOf(setting, units.map((count) => valueOf(solution, count)));
      return { days, units: atWork, shortfall, plan, cost: days * (plan.cost + penalty) };
    },
  };
}
