/** The first stage: buying units, and bringing them to where they park. */
import { total } from "../../core/sums.ts";
import { type Linear, sum, valueOf } from "../../solver/linear.ts";
import { addMoves, addPurchases } from "../blocks/moves.ts";
import { maxUnitsAt } from "../facilities.ts";
import type { Model, Part } from "./model.ts";
import type { Setting } from "./setting.ts";
import { addSpell, stageMeasures } from "./spell.ts";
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
  return mobile.map((site) => site.status === "closed" ? site.units : maxUnitsAt(region, site));
}

/** `count` units dealt out in turn. The solver starts there, and good fleets are seldom in a heap. */
function spread(count: number, room: number[]): number[] {
  const units = room.map(() => 0);
  for (let left = Math.min(count, total(room)), j = 0; left > 0; j = (j + 1) % room.length) {
    if (units[j] === room[j]) continue;
    units[j]++;
    left--;
  }
  return units;
}

/** `guess` is where the solver starts with a free fleet. */
export function addParking(
  model: Model,
  setting: Setting,
  given: Restriction,
  guess?: number[],
): Part<Parking> & Parked {
  const { region, mobile, terms } = setting;
  const room = roomOf(setting);
  const moves = addMoves(region, (name, to) => model.move(name, { upper: maxUnitsAt(region, to) }));
  const purchases = addPurchases(
    region,
    (name, to) => model.count("units", name, { upper: maxUnitsAt(region, to) }),
  );
  const even = spread(typeof given === "number" ? given : 0, room);
  const sites = mobile.map(({ id, units: owned }, j) => {
    const fixed = Array.isArray(given) ? given[j] : undefined;
    const units = model.count("fleet", `parked[${id}]`, { lower: fixed, upper: fixed ?? room[j] });
    const bought = purchases.at(id);
    // A spare unit never does harm, so a free fleet has no reason to retire one.
    const retired = model.count("units", `retired[${id}]`, {
      upper: given === undefined ? 0 : owned,
    });
    const lost = sum(moves.leaving(id), retired);
    model.equal(`conserved[${id}]`, sum(units, lost), sum(owned, moves.arriving(id), bought ?? 0));
    model.atMost(`sent[${id}]`, lost, owned);

    const idle = given === undefined ? Math.max(owned, guess?.[j] ?? 0) : fixed ?? even[j];
    model.idle.push([units, idle], [idle > owned ? bought! : retired, Math.abs(idle - owned)]);
    return { id, owned, bought, retired, units, idle };
  });
  const parked = sites.map(({ units }) => units);
  if (typeof given === "number") model.equal("fleet_size", sum(parked), given);
  const days = 365 * terms.planning_years - setting.outbreaks * terms.outbreak_days;
  const everyday = terms.everyday_use
    ? addSpell(model, setting, "baseline", Math.max(0, days), parked)
    : undefined;

  return {
    parked,
    idle: sites.map(({ idle }) => idle),
    cost: sum(purchases.cost, moves.cost, everyday?.cost ?? 0),
    read(solution) {
      const [made, spell] = [moves.read(solution), everyday?.read(solution)];
      const cost = valueOf(solution, purchases.cost) + total(made, ({ cost }) => cost) +
        (spell?.cost ?? 0);
      return {
        sites: sites.map(({ id, owned, bought, retired, units }) => ({
          id,
          owned,
          bought: valueOf(solution, bought ?? 0),
          retired: valueOf(solution, retired),
          units: valueOf(solution, units),
        })),
        moves: made,
        ...spell && { everyday: spell },
        cost,
        measures: stageMeasures(setting, spell ? [spell] : [], cost),
      };
    },
  };
}
