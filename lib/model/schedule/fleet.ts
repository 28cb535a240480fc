/** Mobile units over time: their part of the MILP, and the cheapest way to put them where needed. */
import type { Case } from "../../case/types.ts";
import { type Linear, sum, times, type Variable } from "../../solver/linear.ts";
import type { Name } from "../../solver/lists.ts";
import { Milp } from "../../solver/milp.ts";
import { minimize } from "../../solver/minimize.ts";
import { addMoves, addPurchases, type Moves, type Purchases } from "../blocks/moves.ts";
import { maxUnitsAt, mobileSites } from "../facilities.ts";
import { pricedFleet, unitsOn } from "./fleet_plan.ts";
import type { Horizon } from "./horizon.ts";
import type { FleetActions } from "./types.ts";

export interface Fleet {
  /** For each day of the horizon, the units at work by site id. */
  units: Map<string, Variable | number>[];
  /** What starts on each day. The last days have none, since it would arrive too late. */
  moves: Moves[];
  purchases: Purchases[];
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
  const owed = sum(
    Object.values(pricedFleet(region, settled)).flat().map(({ day, cost }) =>
      day < days[0].day ? 0 : cost
    ),
  );
  if (isFleetFixed) return { units: given, moves: [], purchases: [], cost: owed };
  const { setupDays, leadDays } = region.mobile;
  const add = (name: Name): Variable => milp[whole === "actions" ? "integer" : "continuous"](name);
  const inTime = (delay: number): number[] =>
    days.map(({ day }) => day).filter((_, t) => t + delay < days.length);
  const purchases = inTime(leadDays).map((day) => addPurchases(region, add, `,${day}]`));
  const moves = inTime(setupDays).map((day) => addMoves(region, add, { tail: `,${day}]` }));

  const units = days.map(() => new Map<string, Variable | number>());
  for (const [t, { day }] of days.entries()) {
    for (const site of mobileSites(region)) {
      const { id } = site;
      const count = milp[whole === "counts" ? "integer" : "continuous"](`units[${id},${day}]`, {
        upper: maxUnitsAt(region, site),
      });
      // Units are conserved: yesterday's, those that arrive, less those that leave.
      const yesterday = t > 0 ? sum(units[t - 1].get(id)!, -given[t - 1].get(id)!) : 0;
      const arriving = sum(
        purchases[t - leadDays]?.at(id) ?? 0,
        moves[t - setupDays]?.arriving(id) ?? 0,
      );
      const today = sum(
        yesterday,
        given[t].get(id)!,
        arriving,
        times(-1, moves[t]?.leaving(id) ?? 0),
      );
      milp.equal(`conserved[${id},${day}]`, count, today);
      units[t].set(id, count);
    }
  }
  return {
    units,
    moves,
    purchases,
    cost: sum(owed, [...purchases, ...moves].map(({ cost }) => cost)),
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
  const isServed = horizon.days.every(({ day }, t) => {
    const counts = unitsOn(region, horizon.settled, day);
    return mobileSites(region).every((site) =>
      counts.get(site.id)! >= (needed[t].get(site.id) ?? 0) &&
      counts.get(site.id)! <= maxUnitsAt(region, site)
    );
  });
  if (isServed || horizon.isFleetFixed) return { moves: [], purchases: [] };
  const milp = new Milp();
  const { units, moves, purchases, cost } = addFleet(milp, region, horizon, "actions");
  for (const [t, { day }] of horizon.days.entries()) {
    for (const [id, count] of needed[t]) {
      if (count > 0) milp.atLeast(`needed[${id},${day}]`, units[t].get(id)!, count);
    }
  }
  const end = 2 * horizon.days.length - 1;
  const tieBreak = sum(
    [purchases, moves].flatMap((daily) => daily.map(({ units }, t) => times(end - t, units))),
  );
  const solution = await minimize(milp, cost, { tieBreak, gap: 0, signal });
  const dated = <T>(made: T[], t: number) =>
    made.map((one) => ({ day: horizon.days[t].day, ...one }));
  return {
    moves: moves.flatMap((today, t) => dated(today.read(solution), t)),
    purchases: purchases.flatMap((today, t) => dated(today.read(solution), t)),
  };
}
