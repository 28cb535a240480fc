/** Dated moves and purchases: where they leave the units, what they cost, and whether they can be. */
import type { Case } from "../../case/types.ts";
import { InputError } from "../../core/errors.ts";
import { expectWhole } from "../../core/options.ts";
import { pricedMove, pricedPurchase } from "../blocks/moves.ts";
import { maxUnitsAt, mobileSites } from "../facilities.ts";
import { roadsOf } from "../roads.ts";
import type { FleetActions, Schedule } from "./types.ts";

/** The units at work at each mobile site on `day`, if `plan` is all that is done. */
export function unitsOn(region: Case, plan: FleetActions, day: number): Map<string, number> {
  const { setupDays, leadDays } = region.mobile;
  const units = new Map(
    mobileSites(region).map((site) => [site.id, site.units]),
  );
  const add = (id: string, count: number, from: number): void => {
    if (from <= day) units.set(id, units.get(id)! + count);
  };
  for (const move of plan.moves) {
    add(move.from, -move.units, move.day);
    add(move.to, move.units, move.day + setupDays);
  }
  for (const order of plan.purchases) add(order.site, order.units, order.day + leadDays);
  return units;
}

/** `base`, and what `more` does up to `lastDay`. */
export function extendFleet(
  base: FleetActions,
  more: FleetActions,
  lastDay = Infinity,
): FleetActions {
  return {
    moves: [...base.moves, ...more.moves.filter(({ day }) => day <= lastDay)],
    purchases: [...base.purchases, ...more.purchases.filter(({ day }) => day <= lastDay)],
  };
}

/** The moves and purchases in order of day, each with its cost. */
export function pricedFleet(
  region: Case,
  plan: FleetActions,
): Pick<Schedule, "moves" | "purchases"> {
  const roads = roadsOf(region);
  const sites = new Map(region.sites.map((site) => [site.id, site]));
  return {
    moves: plan.moves.map(({ day, from, to, units }) => {
      const { km } = roads(sites.get(from)!, sites.get(to)!)!;
      return { day, ...pricedMove(region, { from, to, km }, units) };
    }).sort((a, b) => a.day - b.day),
    purchases: plan.purchases
      .map(({ day, site, units }) => ({ day, ...pricedPurchase(region, site, units) }))
      .sort((a, b) => a.day - b.day),
  };
}

/** Throws unless a plan that the user gave can be carried out. */
export function expectPossibleFleet(region: Case, plan: FleetActions): void {
  if (!Array.isArray(plan?.moves) || !Array.isArray(plan.purchases)) {
    throw new InputError("fleet: expected { moves: […], purchases: […] }");
  }
  const { setupDays, leadDays } = region.mobile;
  const [first, last] = [region.timeline[0].day, region.timeline.at(-1)!.day];
  const sites = new Map(region.sites.map((site) => [site.id, site]));
  const actions = [
    ...plan.moves.map((move, i) => ({
      ...move,
      name: `fleet.moves[${i}]`,
      ends: [move.from, move.to],
    })),
    ...plan.purchases.map((order, i) => ({
      ...order,
      name: `fleet.purchases[${i}]`,
      ends: [order.site],
    })),
  ];
  for (const { name, day, units, ends } of actions) {
    expectWhole(`${name}.day`, day, first, last);
    expectWhole(`${name}.units`, units, 1);
    for (const id of ends) {
      if (sites.get(id)?.kind !== "mobile") {
        throw new InputError(`${name}: ${id} is no mobile site`);
      }
    }
    const [from, to] = [sites.get(ends[0])!, sites.get(ends.at(-1)!)!];
    if (to.status === "closed") throw new InputError(`${name}: ${to.id} is closed`);
    if (ends.length === 2 && (from === to || !roadsOf(region)(from, to))) {
      throw new InputError(`${name}: no road leads from ${from.id} to ${to.id}`);
    }
  }
  const changeDays = actions.flatMap(({ day }) => [day, day + setupDays, day + leadDays]);
  for (const day of new Set(changeDays.sort((a, b) => a - b))) {
    for (const [id, count] of unitsOn(region, plan, day)) {
      const maxUnits = maxUnitsAt(region, sites.get(id)!);
      if (count >= 0 && count <= maxUnits) continue;
      throw new InputError(
        `fleet: ${id} would have ${count} units on day ${day}, but can have 0 to ${maxUnits}`,
      );
    }
  }
}
