/** A rolling horizon: each morning plans the days in sight, and carries out only the first. */
import type { Case } from "../../case/types.ts";
import { total } from "../../core/sums.ts";
import { countSteps } from "../../solver/pool/calls.ts";
import type { Limits } from "../measure_options.ts";
import { extendFleet } from "./fleet_plan.ts";
import { type Horizon, type HorizonDay, maxAgeDays } from "./horizon.ts";
import { type Draft, Planner, type PlannerOptions } from "./planner.ts";
import { type DraftDay, figuresOf } from "./read_days.ts";
import type { FleetActions } from "./types.ts";

/**
 * The days in sight from `today`, and then guesses that repeat the last of them. The guesses run
 * long enough for stock to be treated and for any unit to arrive, or neither would seem of use.
 * Of the days beyond sight, this reads only their numbers and dates.
 */
function daysInView(
  region: Case,
  days: HorizonDay[],
  today: number,
  lookaheadDays: number,
): HorizonDay[] {
  const seen = days.slice(today, today + lookaheadDays + 1);
  const { setupDays, leadDays } = region.mobile;
  const guessed = days.slice(today + seen.length)
    .slice(0, Math.max(maxAgeDays(region), setupDays, leadDays))
    .map(({ day, date }) => ({ day, date, wasteKg: seen.at(-1)!.wasteKg, isGuess: true }));
  return [...seen, ...guessed];
}

/**
 * Stock is never stranded. Each plan clears all of it by its own last day, and the next morning
 * can always follow the rest of that plan, leaving any new waste behind.
 */
export async function rollHorizon(
  region: Case,
  whole: Horizon,
  lookaheadDays: number,
  options: PlannerOptions,
): Promise<Draft> {
  const done: DraftDay[] = [];
  let decided: FleetActions = { moves: [], purchases: [] };
  let fallback = whole.settled;
  let ranOutOfTime = false;
  let limits = whole.limits;
  const each = (value: (name: string) => number): Limits =>
    Object.fromEntries(Object.keys(limits).map((name) => [name, value(name)]));
  const step = countSteps(whole.days.length, "day");
  while (done.length < whole.days.length) {
    const days = daysInView(region, whole.days, done.length, lookaheadDays);
    const daysLeft = whole.days.length - done.length;
    const horizon: Horizon = {
      ...whole,
      days,
      stockByAgeKg: new Map(done.at(-1)?.sites.map((site) => [site.id, site.stock_by_age_kg])),
      settled: extendFleet(whole.settled, decided),
      limits,
    };
    const shares = each((name) => limits[name] * (days.length / daysLeft));
    const draft = await new Planner(region, horizon, options).plan(fallback, shares);
    // Once the end is in sight there is nothing more to learn.
    const kept = lookaheadDays + 1 >= daysLeft ? daysLeft : 1;
    done.push(...draft.days.slice(0, kept));
    for (let day = 0; day < kept; day++) step();
    decided = extendFleet(decided, draft.fleet, done.at(-1)!.day);
    fallback = extendFleet(horizon.settled, draft.fleet);
    const [spent, planned] = [draft.days.slice(0, kept), draft.days.slice(kept)]
      .map((some) => figuresOf(region, whole.raters, some, fallback).measures);
    // The rest of this plan fits the limits, and rounding error must not say otherwise.
    limits = each((name) => Math.max(limits[name] - spent[name], planned[name]));
    ranOutOfTime ||= draft.ranOutOfTime;
  }
  const judge = new Planner(region, whole, options);
  const bounds = await judge.bounds(total(done.map(({ shortfall_kg }) => shortfall_kg)));
  return {
    days: done,
    fleet: decided,
    ...bounds,
    ranOutOfTime: ranOutOfTime || judge.solves.ranOutOfTime,
  };
}
