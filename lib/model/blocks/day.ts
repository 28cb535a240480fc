/** A day's flows: which sites open, and where each kg goes (Eqs. 4 to 9). */
import { withDefaults } from "../../case/settings/settings.ts";
import type { Case, Source } from "../../case/types.ts";
import { total } from "../../core/sums.ts";
import { type Linear, sum, times, type Variable } from "../../solver/linear.ts";
import type { Milp } from "../../solver/milp.ts";
import type { Activity, Haul } from "../activities.ts";
import { plantAt, type Role, storageAt } from "../facilities.ts";
import { type Road, roadsOf } from "../roads.ts";

export type Arc = Haul & { kind: "haul"; amount: Variable };

/** The maps are by source id or site id, and leave out sites that are forced shut. */
export interface Day {
  wasteKg: Map<string, number>;
  /** The most waste that can be on hand. */
  mostKg: number;
  /** Under `paper` rules, waste may pass through a centre that is shut. */
  isPaper: boolean;
  /** Their columns follow one another. */
  arcs: Arc[];
  leaving: Map<string, Arc[]>;
  activities: Activity<Linear>[];
  leftKg: Map<string, Variable>;
  storageOpen: Map<string, Variable>;
  plantOpen: Map<string, Variable>;
  storedKg: Map<string, Linear>;
  treatedKg: Map<string, Linear>;
}

/** Waste that stays overnight is stock for later days. The case's rules then do not apply. */
export interface Stock {
  /** Is part of every name. */
  day: number;
  lastNightKg(site: string): Linear;
  /** The most that all sites together can have held last night. */
  mostKg: number;
  mayStay: boolean;
}

export interface DayOptions {
  /** Lets waste be left at its source. */
  mayLeave?: boolean;
  /** Sites are open or shut (the default), may be partly open, or are all open. */
  opening?: "whole" | "partial" | "all";
  stock?: Stock;
  /** Keeps the roads and the coefficients valid if any source has up to this much more waste. */
  headroomKg?: number;
  /** Replaces what a plant can treat, which is `usual`. */
  capacityKg?(plant: Role, isOpen: Variable, usual: Linear): Linear;
}

export const kgOn = (arcs: Arc[] = []): Linear => sum(arcs.map(({ amount }) => amount));

/** Calls `visit` for every road that waste may take from these sources. */
export function eachRoute(
  region: Case,
  sources: Source[],
  visit: (leg: Haul["leg"], from: string, to: string, road: Road) => void,
): void {
  const roads = roadsOf(region);
  const sites = region.sites.filter(({ status }) => status !== "closed");
  const plants = sites.filter(({ kind }) => kind !== "storage");
  for (
    const [leg, origins, ends] of [["collect", sources, sites], ["deliver", sites, plants]] as const
  ) {
    for (const from of origins) {
      for (const to of ends) {
        const road = roads(from, to);
        if (road) visit(leg, from.id, to.id, road);
      }
    }
  }
}

export function addDay(
  milp: Milp,
  region: Case,
  wasteKg: Map<string, number>,
  { mayLeave, opening = "whole", stock, capacityKg, headroomKg = 0 }: DayOptions = {},
): Day {
  region = withDefaults(region);
  const end = stock ? `,${stock.day}]` : "]";
  const sites = region.sites.filter(({ status }) => status !== "closed");
  const arcs: Arc[] = [];
  const sources = region.sources.filter(({ id }) => wasteKg.get(id)! + headroomKg > 0);
  eachRoute(region, sources, (leg, from, to, { km, exposed }) => {
    const amount = milp.continuous(`${leg}[${from},${to}${end}`);
    arcs.push({ kind: "haul", from, to, leg, km, exposed, amount });
  });
  const day: Day = {
    wasteKg,
    // A capacity typed as 1e12 for "no limit" would let a site that is all but shut take everything.
    mostKg: total(wasteKg.values()) + (stock?.mostKg ?? 0) + headroomKg,
    isPaper: !stock && region.rules === "paper",
    arcs,
    leaving: Map.groupBy(arcs, ({ from }) => from),
    activities: [...arcs],
    leftKg: new Map(),
    storageOpen: new Map(),
    plantOpen: new Map(),
    storedKg: new Map(),
    treatedKg: new Map(),
  };
  const arriving = Map.groupBy(arcs, ({ to }) => to);
  const into = (id: string, leg: Haul["leg"]): Arc[] =>
    arriving.get(id)?.filter((arc) => arc.leg === leg) ?? [];
  const addOpening = (site: Role): Variable => {
    const bounds = { lower: site.status === "open" || opening === "all" ? 1 : 0, upper: 1 };
    const name = `${site.role}_open[${site.id}${end}`;
    const isOpen = opening === "whole" ? milp.integer(name, bounds) : milp.continuous(name, bounds);
    day.activities.push({ kind: "open", site, amount: isOpen });
    day[`${site.role}Open`].set(site.id, isOpen);
    return isOpen;
  };

  // Eq. 4: all waste is collected.
  for (const [id, kg] of wasteKg) {
    if (mayLeave) day.leftKg.set(id, milp.continuous(`left[${id}${end}`));
    milp.equal(
      `collected[${id}${end}`,
      sum(kgOn(day.leaving.get(id)), day.leftKg.get(id) ?? 0),
      kg,
    );
  }

  for (const site of sites.map((site) => storageAt(region, site))) {
    const { id } = site;
    const isOpen = addOpening(site);
    const mayStay = day.isPaper || stock?.mayStay;
    const roomKg = Math.min(roomAt(region, site, day.isPaper), day.mostKg);
    const stays = mayStay ? milp.continuous(`stays[${id}${end}`, stock && { upper: roomKg }) : 0;
    // Eq. 5: what a centre has is delivered, or stays.
    const has = sum(stock?.lastNightKg(id) ?? 0, kgOn(into(id, "collect")));
    milp.equal(`balance[${id}${end}`, has, sum(kgOn(day.leaving.get(id)), stays));
    // Eq. 6: what stays fits in an open centre.
    if (mayStay) {
      milp.atMost(`storage[${id}${end}`, stays, times(roomKg, isOpen), { lazy: !!stock });
    }
    // A centre that receives waste is open. One row for each source keeps the relaxation tight.
    for (const { from, amount } of day.isPaper ? [] : into(id, "collect")) {
      const most = times(wasteKg.get(from)! + headroomKg, isOpen);
      milp.atMost(`receives[${from},${id}${end}`, amount, most, { lazy: true });
    }
    day.activities.push({ kind: "store", site, amount: stays });
    day.storedKg.set(id, stays);
  }

  // Eqs. 7 to 9: a plant treats waste only while open, and within its capacity. A mobile site can
  // count on all the units that it has room for, unless `limitToUnits` says otherwise.
  for (const site of sites.flatMap((site) => plantAt(region, site) ?? [])) {
    const isOpen = addOpening(site);
    const treated = kgOn(into(site.id, "deliver"));
    const usual = times(Math.min(site.capacityKg, day.mostKg), isOpen);
    milp.atMost(`capacity[${site.id}${end}`, treated, capacityKg?.(site, isOpen, usual) ?? usual);
    day.activities.push({ kind: "treat", site, amount: treated });
    day.treatedKg.set(site.id, treated);
  }
  return day;
}

/** The most that can stay at a centre. Eq. 6 spreads it over the time limit. */
export function roomAt(
  region: Case,
  { storageKg }: { storageKg: number },
  isPaper: boolean,
): number {
  return isPaper ? storageKg * 24 / region.timeLimitHours : storageKg;
}

/** Keeps each mobile site to what its units can treat. */
export function limitToUnits(
  milp: Milp,
  region: Case,
  { treatedKg }: Day,
  units: Iterable<[site: string, count: Linear]>,
): void {
  for (const [id, count] of units) {
    if (!treatedKg.has(id)) continue;
    milp.atMost(`at_work[${id}]`, treatedKg.get(id)!, times(region.mobile.unitCapacityKg, count));
  }
}
