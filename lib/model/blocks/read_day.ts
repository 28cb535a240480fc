/** What a solution makes of a day, and the activities of such a result. */
import { withDefaults } from "../../case/settings/settings.ts";
import type { Case } from "../../case/types.ts";
import { InputError } from "../../core/errors.ts";
import { noiseKg } from "../../core/tolerances.ts";
import { type Linear, valueOf, type Variable } from "../../solver/linear.ts";
import type { Solution } from "../../solver/problem.ts";
import type { Activity, Haul } from "../activities.ts";
import { plantAt, storageAt } from "../facilities.ts";
import { placeFinder } from "../place_finder.ts";
import { roadsOf } from "../roads.ts";
import { type Day, LEGS } from "./day.ts";

export interface Flow extends Pick<Haul, "from" | "to" | "leg"> {
  kg: number;
}

export interface SiteUse {
  id: string;
  storage_open: boolean;
  plant_open: boolean;
  stored_kg: number;
  treated_kg: number;
}

export interface DayResult {
  flows: Flow[];
  /** Every site, in the case's order. */
  sites: SiteUse[];
  /** What is left at each source. */
  left: { source: string; kg: number }[];
}

/** A site is open if it is used, if its status says so, or if its variable is among `keptOpen`. */
export function readDay(
  region: Case,
  day: Day,
  solution: Pick<Solution, "values">,
  keptOpen: Variable[] = [],
): DayResult {
  const noise = noiseKg(day.mostKg);
  const kgOf = (amount: Linear = 0): number => {
    const kg = valueOf(solution, amount);
    return kg > noise ? kg : 0;
  };
  const flows: Flow[] = [];
  const arrived = { collect: new Map<string, number>(), deliver: new Map<string, number>() };
  for (const [column, kg] of solution.values) {
    for (const leg of kg > noise ? LEGS : []) {
      const k = day[leg].linkOf(column);
      if (k === undefined) continue;
      const { from, to } = day[leg].links.at(k);
      flows.push({ from, to, leg, kg });
      arrived[leg].set(to, (arrived[leg].get(to) ?? 0) + kg);
    }
  }
  const sites = region.sites.map(({ id, status }): SiteUse => {
    const [stored, treated] = [kgOf(day.storedKg.get(id)), arrived.deliver.get(id) ?? 0];
    const isOpen = (variable: Variable | undefined, isUsed: boolean): boolean =>
      !!variable && (isUsed || status === "open" || keptOpen.includes(variable));
    const receives = !day.isPaper && arrived.collect.has(id);
    return {
      id,
      storage_open: isOpen(day.storageOpen.get(id), stored > 0 || receives),
      plant_open: isOpen(day.plantOpen.get(id), treated > 0),
      stored_kg: stored,
      treated_kg: treated,
    };
  });
  const left = [...day.leftKg].map(([source, variable]) => ({ source, kg: kgOf(variable) }));
  return { flows, sites, left: left.filter(({ kg }) => kg > 0) };
}

/** All that is done in a day: a haul for each flow, in order, and then what each site does. */
export function dayActivities(
  region: Case,
  { flows, sites }: Omit<DayResult, "left">,
): Activity[] {
  region = withDefaults(region);
  const roads = roadsOf(region);
  const placeOf = placeFinder(region, [...region.sources, ...region.sites], "plan");
  const siteOf = placeFinder(region, region.sites, "plan");
  const activities = flows.map(({ from, to, leg, kg }): Activity => {
    const road = roads(placeOf(from), placeOf(to));
    if (road) {
      return { kind: "haul", from, to, leg, km: road.km, exposed: road.exposed, amount: kg };
    }
    throw new InputError(`Case "${region.name}" has no road from ${from} to ${to}.`);
  });
  for (const use of sites.filter((use) => use.storage_open || use.plant_open)) {
    const site = siteOf(use.id);
    const centre = storageAt(region, site);
    if (use.storage_open) activities.push({ kind: "open", site: centre, amount: 1 });
    if (use.stored_kg) activities.push({ kind: "store", site: centre, amount: use.stored_kg });
    if (!use.plant_open) continue;
    const plant = plantAt(region, site);
    if (!plant) throw new InputError(`Case "${region.name}" has no plant at ${use.id}.`);
    activities.push({ kind: "open", site: plant, amount: 1 });
    if (use.treated_kg) activities.push({ kind: "treat", site: plant, amount: use.treated_kg });
  }
  return activities;
}
