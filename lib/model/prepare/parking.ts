/** The first stage: buying units, and bringing them to where they park. */
import { type Linear, sum, times, valueOf } from "../../solver/linear.ts";
import type { Model, Part } from "./model.ts";
import { addMoves, totalCost } from "./moves.ts";
import type { Setting } from "./setting.ts";
import { addSpell } from "./spell.ts";
import type { Parking } from "./types.ts";

/** The units at each site, or only how many there are in all. With neither, the fleet is free. */
export type Restriction = number[] | number | undefined;

/** The units at each site, and their number in the model's idle plan. */
export interface Parked {
  parked: Linear[];
  idle: number[];
}

/** A closed site takes no more units, but need not lose those that it has. */
export function roomOf({ region, mobile }: Setting): number[] {
  return mobile.map(({ status, units }) => status === "closed" ? units : region.mobile.maxUnits);
}

export function addParking(
  model: Model,
  setting: Setting,
  given: Restriction,
): Part<Parking> & Parked {
  const { region, mobile, terms } = setting;
  const room = roomOf(setting);
  const moves = addMoves(model, setting, "one way");
  let unplaced = typeof given === "number" ? given : 0;
  const sites = mobile.map(({ id, units: owned, status }, j) => {
    const fixed = Array.isArray(given) ? given[j] : undefined;
    const units = model.count("fleet", `parked[${id}]`, { lower: fixed, upper: fixed ?? room[j] });
    const bought = model.count("units", `bought[${id}]`, {
      upper: status === "closed" ? 0 : room[j],
    });
    // A spare unit never does harm, so a free fleet has no reason to retire one.
    const retired = model.count("units", `retired[${id}]`, {
      upper: given === undefined ? 0 : owned,
    });
    const lost = sum(moves.leaving[j], retired);
    model.equal(`conserved[${id}]`, sum(units, lost), sum(owned, moves.arriving[j], bought));
    model.atMost(`sent[${id}]`, lost, owned);

    const idle = given === undefined ? owned : fixed ?? Math.min(room[j], unplaced);
    unplaced -= idle;
    model.idle.push([units, idle], [idle > owned ? bought : retired, Math.abs(idle - owned)]);
    return { id, owned, bought, retired, units, idle };
  });
  const parked = sites.map(({ units }) => units);
  if (typeof given === "number") model.equal("fleet_size", sum(parked), given);
  const days = 365 * terms.planning_years - setting.outbreaks * terms.outbreak_days;
  const everyday = terms.everyday_use
    ? addSpell(model, setting, "baseline", Math.max(0, days), parked)
    : undefined;
  const purchases = times(region.mobile.unitPrice, sum(sites.map(({ bought }) => bought)));

  return {
    parked,
    idle: sites.map(({ idle }) => idle),
    cost: sum(purchases, moves.cost, everyday?.cost ?? 0),
    read(solution) {
      const [made, spell] = [moves.read(solution), everyday?.read(solution)];
      return {
        sites: sites.map(({ id, owned, bought, retired, units }) => ({
          id,
          owned,
          bought: valueOf(solution, bought),
          retired: valueOf(solution, retired),
          units: valueOf(solution, units),
        })),
        moves: made,
        ...spell && { everyday: spell },
        cost: valueOf(solution, purchases) + totalCost(made) + (spell?.cost ?? 0),
      };
    },
  };
}
