/** A run of like days: the network, with a given number of units and penalised shortfall. */
import { total, weighted } from "../../core/sums.ts";
import { type Linear, sum, times, valueOf } from "../../solver/linear.ts";
import { addDay, dayMeasure, limitToUnits } from "../blocks/day.ts";
import { readDay } from "../blocks/read_day.ts";
import { planOf } from "../network/plan.ts";
import { type ScenarioChoice, scenarioOf, wasteBySource } from "../waste.ts";
import type { Model, Part } from "./model.ts";
import type { Setting } from "./setting.ts";
import type { Fleet, Spell } from "./types.ts";

/** Each measure of a stage that has these spells, and that costs `cost` in all. */
export function stageMeasures(
  { raters }: Setting,
  spells: Spell[],
  cost: number,
): Record<string, number> {
  const none = Object.fromEntries([...raters.keys()].map((name) => [name, 0]));
  return {
    ...weighted([
      [0, none],
      ...spells.map(({ days, plan }): [number, typeof none] => [days, plan.measures]),
    ]),
    cost,
  };
}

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
  const { region, haulage, mobile, terms, raters } = setting;
  const day = addDay(model, region, wasteBySource(region, scenario), { mayLeave: true, haulage });
  limitToUnits(model, region, day, mobile.map(({ id }, j) => [id, units[j]]));

  for (const [source, left] of day.leftKg) model.idle.push([left, day.wasteKg.get(source)!]);
  for (const { id } of region.sites.filter(({ status }) => status === "open")) {
    for (const isOpen of [day.storageOpen.get(id), day.plantOpen.get(id)]) {
      if (isOpen) model.idle.push([isOpen, 1]);
    }
  }

  const penalties = times(terms.shortfall_penalty, sum([...day.leftKg.values()]));
  return {
    cost: times(days, sum(dayMeasure(raters.get("cost")!, day), penalties)),
    read(solution) {
      const result = readDay(region, day, solution);
      const plan = planOf(region, scenarioOf(region, scenario).name, result, raters, solution);
      const penalty = total(result.left, ({ kg }) => terms.shortfall_penalty * kg);
      const atWork = fleetOf(setting, units.map((count) => valueOf(solution, count)));
      return {
        days,
        units: atWork,
        shortfall: result.left,
        plan,
        cost: days * (plan.cost + penalty),
      };
    },
  };
}
