/** A day's flows: which sites open, and where each kg goes (Eqs. 4 to 9). */
import type { Case } from "../../case/types.ts";
import { total } from "../../core/sums.ts";
import { type Linear, sum, times, type Variable } from "../../solver/linear.ts";
import type { Milp } from "../../solver/milp.ts";
import { type Activity, expressionOf, type Rater } from "../activities.ts";
import type { Role } from "../facilities.ts";
import { Haulage } from "./haulage.ts";
import { type Links, Traffic } from "./links.ts";

export const LEGS = ["collect", "deliver"] as const;

/** The maps are by source id or site id, and leave out sites that are forced shut. */
export interface Day {
  wasteKg: Map<string, number>;
  /** The most waste that can be on hand. */
  mostKg: number;
  /** Under `paper` rules, waste may pass through a centre that is shut. */
  isPaper: boolean;
  /** The kg on each road of each leg. */
  collect: Traffic;
  deliver: Traffic;
  /** What the sites do. */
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
  /** The case's, where several days can share it. */
  haulage?: Haulage;
  /** Lets waste be left at its source. */
  mayLeave?: boolean;
  /** Sites are open or shut (the default), or are all open. */
  opening?: "whole" | "all";
  stock?: Stock;
  /** Keeps the roads and the coefficients valid if any source has up to this much more waste. */
  headroomKg?: number;
  /** Replaces what a plant can treat, which is `usual`. */
  capacityKg?(plant: Role, isOpen: Variable, usual: Linear): Linear;
}

/** A measure of all that is done in a day. */
export function dayMeasure(rate: Rater, { collect, deliver, activities }: Day): Linear {
  return sum(collect.measure(rate), deliver.measure(rate), expressionOf(rate, activities));
}

export function addDay(
  milp: Milp,
  region: Case,
  wasteKg: Map<string, number>,
  options: DayOptions = {},
): Day {
  const { mayLeave, opening = "whole", stock, capacityKg, headroomKg = 0 } = options;
  const { haulage = new Haulage(region) } = options;
  region = haulage.region;
  const end = stock ? `,${stock.day}]` : "]";
  const sources = region.sources.filter(({ id }) => wasteKg.get(id)! + headroomKg > 0);
  const addKg = (leg: string, links: Links): Traffic =>
    new Traffic(links, leg, end, (name) => milp.continuous(name));
  const collect = addKg("collect", haulage.collections(sources));
  const deliver = addKg("deliver", haulage.deliveries);
  const day: Day = {
    wasteKg,
    // A capacity typed as 1e12 for "no limit" would let a site that is all but shut take everything.
    mostKg: total(wasteKg.values()) + (stock?.mostKg ?? 0) + headroomKg,
    isPaper: !stock && region.rules === "paper",
    collect,
    deliver,
    activities: [],
    leftKg: new Map(),
    storageOpen: new Map(),
    plantOpen: new Map(),
    storedKg: new Map(),
    treatedKg: new Map(),
  };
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
    milp.equal(`collected[${id}${end}`, sum(collect.leaving(id), day.leftKg.get(id) ?? 0), kg);
  }

  for (const site of haulage.centres) {
    const { id } = site;
    const isOpen = addOpening(site);
    const mayStay = day.isPaper || stock?.mayStay;
    const roomKg = Math.min(roomAt(region, site, day.isPaper), day.mostKg);
    const stays = mayStay ? milp.continuous(`stays[${id}${end}`, stock && { upper: roomKg }) : 0;
    // Eq. 5: what a centre has is delivered, or stays.
    const has = sum(stock?.lastNightKg(id) ?? 0, collect.arriving(id));
    milp.equal(`balance[${id}${end}`, has, sum(deliver.leaving(id), stays));
    // Eq. 6: what stays fits in an open centre.
    if (mayStay) {
      milp.atMost(`storage[${id}${end}`, stays, times(roomKg, isOpen), { lazy: !!stock });
    }
    // A centre that receives waste is open. One row for each source keeps the relaxation tight.
    if (!day.isPaper) {
      const { links } = collect;
      const arriving = links.arriving(id);
      const name = (i: number): string => `receives[${links.from(arriving[i])},${id}${end}`;
      for (const k of arriving) {
        const most = times(wasteKg.get(links.from(k))! + headroomKg, isOpen);
        milp.atMost(name, collect.on(k), most, { lazy: true });
      }
    }
    day.activities.push({ kind: "store", site, amount: stays });
    day.storedKg.set(id, stays);
  }

  // Eqs. 7 to 9: a plant treats waste only while open, and within its capacity. A mobile site can
  // count on all the units that it has room for, unless `limitToUnits` says otherwise.
  for (const site of haulage.plants) {
    const isOpen = addOpening(site);
    const treated = deliver.arriving(site.id);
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
