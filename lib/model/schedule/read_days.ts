/** Turns a solution of the schedule's model into days. */
import type { Case } from "../../case/types.ts";
import { total } from "../../core/sums.ts";
import { noiseKg } from "../../core/tolerances.ts";
import type { Variable } from "../../solver/linear.ts";
import type { Solution } from "../../solver/problem.ts";
import { type Activity, ALL_TERMS, breakdownOf, measuresOf, type Rater } from "../activities.ts";
import { dayActivities, readDay } from "../blocks/read_day.ts";
import { pricedFleet, unitsOn } from "./fleet_plan.ts";
import { type Horizon, maxAgeDays } from "./horizon.ts";
import type { ScheduleModel } from "./model.ts";
import type { FleetActions, Schedule, ScheduleDay, ScheduleSite } from "./types.ts";

type Figures = Pick<ScheduleDay, "cost" | "cost_breakdown" | "risk" | "measures">;

/** A day without its figures, and with no units yet. */
export type DraftDay = Omit<ScheduleDay, keyof Figures>;

/** The oldest waste leaves first, so what stays is the newest of what the site has had. */
function newest(byAgeKg: number[], stockKg: number, noise: number): number[] {
  let rest = stockKg;
  const kept = byAgeKg.map((kg) => {
    const part = rest > noise ? Math.min(kg, rest) : 0;
    rest -= part;
    return part;
  });
  return kept.slice(0, kept.findLastIndex((kg) => kg > 0) + 1);
}

/** A site is open if it is used, if its status says so, or if it is among `keptOpen`. */
export function readDays(
  region: Case,
  horizon: Horizon,
  model: ScheduleModel,
  solution: Solution,
  keptOpen: Variable[],
): DraftDay[] {
  const lastNight = new Map(horizon.stockByAgeKg);
  return horizon.days.map(({ day, date, wasteKg }, t): DraftDay => {
    const { flows, sites, left } = readDay(region, model.days[t], solution, keptOpen);
    const received = Map.groupBy(flows.filter(({ leg }) => leg === "collect"), ({ to }) => to);
    const withAges = sites.map(({ stored_kg, treated_kg, ...open }): ScheduleSite => {
      const had = [
        total(received.get(open.id) ?? [], ({ kg }) => kg),
        ...lastNight.get(open.id) ?? [],
      ];
      const byAge = newest(
        had.slice(0, maxAgeDays(region)),
        stored_kg,
        noiseKg(model.days[t].mostKg),
      );
      lastNight.set(open.id, byAge);
      return { ...open, stock_kg: total(byAge), stock_by_age_kg: byAge, treated_kg, units: 0 };
    });
    return {
      day,
      ...date && { date },
      waste_kg: total(wasteKg.values()),
      shortfall_kg: total(left, ({ kg }) => kg),
      shortfalls: left,
      sites: withAges,
      flows,
    };
  });
}

/** All that is done on a day, with the moves that start and the orders that are placed. */
export function scheduledActivities(
  region: Case,
  { day, flows, sites }: DraftDay,
  { moves, purchases }: Pick<Schedule, "moves" | "purchases">,
): Activity[] {
  const uses = sites.map((site) => ({ ...site, stored_kg: site.stock_kg }));
  return [
    ...dayActivities(region, { flows, sites: uses }),
    ...moves.filter((move) => move.day === day)
      .map(({ from, to, km, units }): Activity => ({ kind: "move", from, to, km, amount: units })),
    ...purchases.filter((order) => order.day === day)
      .map(({ site, units }): Activity => ({ kind: "buy", to: site, amount: units })),
  ];
}

/** The figures of some days together. */
export function figuresOf(
  region: Case,
  raters: Map<string, Rater>,
  days: DraftDay[],
  fleet: FleetActions,
): Figures {
  const priced = pricedFleet(region, fleet);
  const activities = days.flatMap((day) => scheduledActivities(region, day, priced));
  const measures = measuresOf(raters, activities);
  const cost_breakdown = breakdownOf(raters.get("cost")!, activities, ALL_TERMS);
  return { cost: measures.cost, cost_breakdown, risk: measures.risk, measures };
}

/** A day with its units and its figures. */
export function finishDay(
  region: Case,
  raters: Map<string, Rater>,
  draft: DraftDay,
  fleet: FleetActions,
): ScheduleDay {
  const { shortfall_kg, shortfalls, sites, flows, ...head } = draft;
  const units = unitsOn(region, fleet, draft.day);
  return {
    ...head,
    ...figuresOf(region, raters, [draft], fleet),
    shortfall_kg,
    shortfalls,
    sites: sites.map((site) => ({ ...site, units: units.get(site.id) ?? 0 })),
    flows,
  };
}
