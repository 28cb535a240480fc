/** The schedule of a case's timeline. It passes the replay before it is returned. */
import type { Case } from "../../case/types.ts";
import { InfeasibleError, InputError } from "../../core/errors.ts";
import { amount } from "../../core/format.ts";
import { expectWhole } from "../../core/options.ts";
import { total } from "../../core/sums.ts";
import { expectOptions, type SolveOptions, solveOptionsOf } from "../../solver/options.ts";
import { tracked } from "../../solver/pool/calls.ts";
import type { Rates } from "../activities.ts";
import { Haulage } from "../blocks/haulage.ts";
import { expectNoFaults, Faults } from "../check/faults.ts";
import { mobileSites } from "../facilities.ts";
import { expectRatesOnly, type LimitOptions, limitsOf, ratersOf } from "../measure_options.ts";
import { madeFor, snapshot } from "../origin.ts";
import { checkSchedule } from "./check.ts";
import { expectPossibleFleet, extendFleet, pricedFleet } from "./fleet_plan.ts";
import { type Horizon, wasteOn } from "./horizon.ts";
import { type Draft, Planner, SHORTFALL_GAP } from "./planner.ts";
import { figuresOf, finishDay } from "./read_days.ts";
import { rollHorizon } from "./rolling.ts";
import type { FleetActions, Schedule } from "./types.ts";

/** Limits hold for all days together. */
export interface ScheduleOptions extends SolveOptions, LimitOptions {
  /** The relative gap to prove on cost. 0.01 by default. */
  gap?: number;
  /** For the whole horizon, or for each morning's plan of a rolling one. */
  timeLimitSeconds?: number;
  /** Measures of your own, by name, to be reported and limited. */
  measures?: Record<string, Rates>;
  /** Plans each day seeing only this many days after it. By default all days are known. */
  lookaheadDays?: number;
  /** Moves and purchases to carry out as given, and no others. The bounds then hold for these. */
  fleet?: FleetActions;
}

/** A model takes about 200 bytes for each, a solve may build three, and the solver needs room too. */
const MOST_VARIABLES = 4_000_000;

/**
 * Decides flows, stock, open sites, and unit moves and purchases for every day of the timeline.
 * It leaves as little waste behind as it can, and then costs as little as it can.
 */
export async function solveSchedule(
  region: Case,
  options: ScheduleOptions = {},
): Promise<Schedule> {
  region = snapshot(region);
  expectSolvable(region, options);
  const { lookaheadDays, fleet, measures, gap = 0.01 } = options;
  const raters = ratersOf(region, measures);
  const limits = limitsOf(options, [...raters.keys()]);
  const haulage = new Haulage(region);
  expectRoom(haulage);
  const horizon: Horizon = {
    days: region.timeline.map((day) => wasteOn(region, day)),
    stockByAgeKg: new Map(),
    settled: fleet ?? { moves: [], purchases: [] },
    isFleetFixed: fleet !== undefined,
    haulage,
    raters,
    limits,
  };
  const solving = { ...solveOptionsOf(options), gap };
  const drafting = tracked(
    "Schedule",
    () =>
      isRolling(region, lookaheadDays)
        ? rollHorizon(region, horizon, lookaheadDays!, solving)
        : new Planner(region, horizon, solving).plan(horizon.settled),
  );
  const draft = await drafting.catch((error: unknown) => {
    if (!(error instanceof InfeasibleError)) throw error;
    const all = Object.entries(limits).map(([name, most]) => `${name} at most ${most}`).join(", ");
    const sight = isRolling(region, lookaheadDays) ? " with this look-ahead" : "";
    throw new InfeasibleError(
      `No schedule${sight} keeps to the limits (${all}), even if it leaves waste behind. Sites that ` +
        "are forced open, and a fleet that is given, count whatever is collected.",
    );
  });
  draft.fleet = extendFleet(horizon.settled, draft.fleet);
  const schedule = assemble(region, horizon, draft, gap, lookaheadDays);
  const faults = new Faults();
  for (const [name, most] of Object.entries(limits)) {
    const size = total(schedule.days, (day) => Math.abs(day.measures[name]));
    faults.atMost(name, schedule.measures[name], most, 1e-9 * (1 + size));
  }
  expectNoFaults("The schedule", [
    ...checkSchedule(region, schedule, { measures }),
    ...faults.list,
  ]);
  return madeFor(region, schedule);
}

function isRolling({ timeline }: Case, lookaheadDays = Infinity): boolean {
  return lookaheadDays + 1 < timeline.length;
}

function expectSolvable(region: Case, options: ScheduleOptions): void {
  expectOptions("solveSchedule", options, [
    "measures",
    "limits",
    "maxRisk",
    "lookaheadDays",
    "fleet",
  ]);
  expectRatesOnly("solveSchedule", options.measures);
  const { lookaheadDays, fleet } = options;
  if (region.timeline.length === 0) {
    throw new InputError(
      `${region.name} has no timeline. Add a table named timeline, with the columns day, source, ` +
        "and cases or waste_kg.",
    );
  }
  if (lookaheadDays !== undefined) expectWhole("lookaheadDays", lookaheadDays, 0);
  if (fleet !== undefined) expectPossibleFleet(region, fleet);
}

function expectRoom(haulage: Haulage): void {
  const { region, deliveries } = haulage;
  const dayCount = region.timeline.length;
  const perDay = haulage.collections(region.sources).count + deliveries.count +
    mobileSites(region).length ** 2;
  if (perDay * dayCount > MOST_VARIABLES) {
    throw new InputError(
      `${region.name} is too large to schedule: its ${amount(perDay)} roads fit in memory for ` +
        `${Math.floor(MOST_VARIABLES / perDay)} days, but its timeline has ${dayCount}. ` +
        "Shorten the timeline, merge nearby sources, or set the status of some sites to closed.",
    );
  }
}

function assemble(
  region: Case,
  { raters }: Horizon,
  draft: Draft,
  wantedGap: number,
  lookaheadDays?: number,
): Schedule {
  const days = draft.days.map((day) => finishDay(region, raters, day, draft.fleet));
  const { cost, cost_breakdown, risk, measures } = figuresOf(region, raters, days, draft.fleet);
  const shortKg = total(days.map((day) => day.shortfall_kg));
  // A bound that differs from its value by rounding error alone is that value.
  const bound = (value: number, least: number): number =>
    value - least <= 1e-9 * value + 1e-6 ? value : Math.max(0, least);
  const costBound = bound(cost, draft.costBound);
  const shortBoundKg = bound(shortKg, draft.shortfallBoundKg);
  const costGap = cost && 1 - costBound / cost;
  const shortGap = shortKg && 1 - shortBoundKg / shortKg;
  const isProven = (costGap <= wantedGap && shortGap <= SHORTFALL_GAP) ||
    !(draft.ranOutOfTime || isRolling(region, lookaheadDays));
  return {
    status: isProven ? "optimal" : draft.ranOutOfTime ? "time_limit" : "feasible",
    gap: Math.max(costGap, shortGap),
    cost,
    risk,
    measures,
    shortfall_kg: shortKg,
    cost_bound: costBound,
    shortfall_bound_kg: shortBoundKg,
    lookahead_days: lookaheadDays ?? null,
    cost_breakdown,
    assumptions: [...region.assumptions, ...region.timelineAssumptions],
    days,
    ...pricedFleet(region, draft.fleet),
  };
}
