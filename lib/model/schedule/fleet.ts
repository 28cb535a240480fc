/** Mobile units over time: their part of the MILP, and the cheapest way to put them where needed. */
import type { Case } from "../../case/types.ts";
import { type Linear, sum, times, valueOf, type Variable } from "../../solver/linear.ts";
import { Milp } from "../../solver/milp.ts";
import { minimize } from "../../solver/minimize.ts";
import { roadsOf } from "../roads.ts";
import { pricedFleet, unitsOn } from "./fleet_plan.ts";
import type { Horizon } from "./horizon.ts";
import type { FleetActions } from "./types.ts";

/** A move, or a purchase if it has no `from`. */
interface Action {
  day: number;
  from?: string;
  to: string;
  price: number;
  units: Variable;
}

export interface Fleet {
  /** For each day of the horizon, the units at work by site id. */
  units: Map<string, Variable | number>[];
  actions: Action[];
  cost: Linear;
}

/**
 * Once the counts at work are whole, moves and purchases are a network flow with a whole optimum.
 * So only one of the two needs integer variables, and the counts are far fewer.
 */
export function addFleet(
  milp: Milp,
  region: Case,
  { days, settled, isFleetFixed }: Horizon,
  whole: "counts" | "actions",
): Fleet {
  const given = days.map(({ day }) => unitsOn(region, settled, day));
  const { moves, purchases } = pricedFleet(region, settled);
  const owed = sum([...moves, ...purchases].map(({ day, cost }) => day < days[0].day ? 0 : cost));
  if (isFleetFixed) return { units: given, actions: [], cost: owed };
  const { maxUnits, setupDays, leadDays, unitPrice, moveCostPerKm } = region.mobile;
  const mobile = region.sites.filter(({ kind }) => kind === "mobile");
  const roads = roadsOf(region);
  const actions: Action[] = [];
  const changes = days.map(() => new Map(mobile.map(({ id }) => [id, [] as Linear[]])));
  const addAction = (t: number, delay: number, price: number, to: string, from?: string): void => {
    if (t + delay >= days.length) return;
    const { day } = days[t];
    const name = from === undefined ? `bought[${to},${day}]` : `moved[${from},${to},${day}]`;
    const units = whole === "actions" ? milp.integer(name) : milp.continuous(name);
    actions.push({ day, from, to, price, units });
    changes[t + delay].get(to)!.push(units);
    if (from !== undefined) changes[t].get(from)!.push(times(-1, units));
  };
  for (const to of mobile.filter(({ status }) => status !== "closed")) {
    for (const t of days.keys()) addAction(t, leadDays, unitPrice, to.id);
    for (const from of mobile) {
      const road = from !== to && roads(from, to);
      if (!road) continue;
      for (const t of days.keys()) addAction(t, setupDays, moveCostPerKm * road.km, to.id, from.id);
    }
  }

  const units = days.map(() => new Map<string, Variable | number>());
  for (const [t, { day }] of days.entries()) {
    for (const { id } of mobile) {
      const count = milp[whole === "counts" ? "integer" : "continuous"](`units[${id},${day}]`, {
        upper: maxUnits,
      });
      // Units are conserved: yesterday's, those that arrive, less those that leave.
      const yesterday = t > 0 ? sum(units[t - 1].get(id)!, -given[t - 1].get(id)!) : 0;
      const today = sum(yesterday, given[t].get(id)!, changes[t].get(id)!);
      milp.equal(`conserved[${id},${day}]`, count, today);
      units[t].set(id, count);
    }
  }
  return {
    units,
    actions,
    cost: sum(owed, actions.map(({ price, units }) => times(price, units))),
  };
}

/**
 * The cheapest moves and purchases that give each day the units it needs. Among equal costs they
 * are few and late, which keeps a rolling horizon from committing itself before it must.
 */
export async function cheapestFleet(
  region: Case,
  horizon: Horizon,
  needed: Map<string, number>[],
  signal?: AbortSignal,
): Promise<FleetActions> {
  const plan: FleetActions = { moves: [], purchases: [] };
  const isServed = horizon.days.every(({ day }, t) =>
    [...unitsOn(region, horizon.settled, day)].every(([id, count]) =>
      count >= (needed[t].get(id) ?? 0) && count <= region.mobile.maxUnits
    )
  );
  if (isServed || horizon.isFleetFixed) return plan;
  const milp = new Milp();
  const { units, actions, cost } = addFleet(milp, region, horizon, "actions");
  for (const [t, { day }] of horizon.days.entries()) {
    for (const [id, count] of needed[t]) {
      if (count > 0) milp.atLeast(`needed[${id},${day}]`, units[t].get(id)!, count);
    }
  }
  const end = horizon.days.at(-1)!.day + horizon.days.length;
  const tieBreak = sum(actions.map(({ day, units }) => times(end - day, units)));
  const solution = await minimize(milp, cost, { tieBreak, gap: 0, signal });
  for (const { day, from, to, units: variable } of actions.toSorted((a, b) => a.day - b.day)) {
    const units = valueOf(solution, variable);
    if (units === 0) continue;
    if (from === undefined) plan.purchases.push({ day, site: to, units });
    else plan.moves.push({ day, from, to, units });
  }
  return plan;
}
