/** What a given fleet costs. With the fleet fixed, each scenario is a small model of its own. */
import { InputError } from "../../core/errors.ts";
import { inTurns } from "../../core/in_turns.ts";
import { expectWhole } from "../../core/options.ts";
import { total, weighted } from "../../core/sums.ts";
import { expectNoFaults } from "../check/faults.ts";
import { madeFor } from "../origin.ts";
import { modelsAtOnce } from "../size.ts";
import { checkPreparation } from "./check.ts";
import { cvarTerms, meanOf, mixOf } from "./cvar.ts";
import { gapOf, solvePart } from "./model.ts";
import { addParking, roomOf } from "./parking.ts";
import { addResponse } from "./response.ts";
import type { Setting } from "./setting.ts";
import { fleetOf } from "./spell.ts";
import type { Fleet, Parking, Preparation, Response } from "./types.ts";

/** A user's fleet as a list, in the order of the mobile sites. */
export function unitsOf(setting: Setting, fleet: Fleet): number[] {
  const ids = setting.mobile.map(({ id }) => id);
  if (fleet?.constructor !== Object) {
    throw new InputError(`A fleet gives units by mobile site, such as { "${ids[0]}": 1 }.`);
  }
  const given = new Map(Object.entries(fleet));
  const stranger = given.keys().find((id) => !ids.includes(id));
  if (stranger !== undefined) {
    throw new InputError(`The fleet has units at ${stranger}, which is not a mobile site.`);
  }
  return roomOf(setting).map((room, j) =>
    expectWhole(`units at ${ids[j]}`, given.get(ids[j]) ?? 0, 0, room)
  );
}

/** The bound is on this fleet alone. `step` is called after each scenario. */
export async function evaluate(
  setting: Setting,
  units: number[],
  step?: () => void,
): Promise<Preparation> {
  const [parking, responses] = await Promise.all([
    solvePart(setting, (model) => addParking(model, setting, units)),
    inTurns(
      setting.scenarios,
      modelsAtOnce(setting.region, setting.spells.length),
      (scenario) =>
        solvePart(
          setting,
          (model) => addResponse(model, setting, scenario, { parked: units, idle: units }),
        ).then((solved) => (step?.(), solved)),
    ),
  ]);
  return assemble(
    setting,
    parking.result,
    responses.map(({ result }) => result),
    parking.bound + setting.outbreaks * mixOf(setting, responses.map(({ bound }) => bound)),
    [parking, ...responses].some(({ timedOut }) => timedOut),
  );
}

/** Sums the two stages up. Every plan is made here, and leaves only if it passes the checker. */
export function assemble(
  setting: Setting,
  parking: Parking,
  responses: Response[],
  bound: number,
  timedOut: boolean,
): Preparation {
  const { region, terms, draw, assumptions, outbreaks, measures } = setting;
  const costs = responses.map(({ cost }) => cost);
  const mean = (value: (response: Response) => number): number =>
    meanOf(responses, responses.map(value));
  const objective = parking.cost + outbreaks * mixOf(setting, costs);
  const gap = gapOf(objective, bound);
  const units = parking.sites.map((site) => site.units);
  const plan: Preparation = {
    rules: region.rules,
    status: timedOut && gap > setting.solve.gap ? "time_limit" : "optimal",
    objective,
    bound: gap ? bound : objective,
    gap,
    fleet: fleetOf(setting, units),
    units: total(units),
    expected_cost: parking.cost + outbreaks * meanOf(responses, costs),
    measures: weighted([
      [1, parking.measures],
      [outbreaks, weighted(responses.map(({ probability, measures }) => [probability, measures]))],
    ]),
    mean_outbreak_cost: meanOf(responses, costs),
    cvar_outbreak_cost: meanOf(responses, cvarTerms(responses, costs, terms.cvar_level)),
    shortfall_chance: Math.min(1, mean(({ shortfall_kg }) => shortfall_kg > 0 ? 1 : 0)),
    mean_shortfall_kg: mean(({ shortfall_kg }) => shortfall_kg),
    mean_untreated_kg: mean(({ untreated_kg }) => untreated_kg),
    terms,
    ...draw && { draw },
    assumptions,
    parking,
    responses,
  };
  // A bound far above a plan's own value would be a fault, so the checker sees it as it came.
  expectNoFaults("The fleet's plan", checkPreparation(region, { ...plan, bound }, { measures }));
  return madeFor(region, plan);
}
