/** The schedule of a case's timeline. It passes the replay before it is returned. */
import type { Case } from "../../case/types.ts";
import { InputError } from "../../core/errors.ts";
import { expectWhole } from "../../core/options.ts";
import { expectOptions, type SolveOptions } from "../../solver/options.ts";
import { expectNoFaults, Faults } from "../check/faults.ts";
import { checkSchedule } from "./check.ts";
import { expectPossibleFleet, extendFleet, pricedFleet } from "./fleet_plan.ts";
import { type Horizon, wasteOn } from "./horizon.ts";
import { routesOf } from "./model.ts";
import { type Draft, Planner, SHORTFALL_GAP } from "./planner.ts";
import { noCosts, total, withFleet } from "./read_days.ts";
import { rollHorizon } from "./rolling.ts";
import type { FleetActions, Schedule, ScheduleCosts } from "./types.ts";

export interface ScheduleOptions extends SolveOptions {
  /** The relative gap to prove on cost. 0.01 by default. */
  gap?: number;
  /** For the whole horizon, or for each morning's plan of a rolling one. */
  timeLimitSeconds?: number;
  /** The most risk to accept over all days together. */
  maxRisk?: number;
  /** Plans each day seeing only this many days after it. By default all days are known. */
  lookaheadDays?: number;
  /** Moves and purchases to carry out as given, and no others. The bounds then hold for these. */
  fleet?: FleetActions;
}

/** At about 3 kB of memory each, many more would overflow the heap. */
const MOST_VARIABLES = 1_000_000;

/**
 * Decides flows, stock, open sites, and unit moves and purchases for every day of the timeline.
 * It leaves as little waste behind as it can, and then costs as little as it can.
 */
export async function solveSchedule(
  region: Case,
  options: ScheduleOptions = {},
): Promise<Schedule> {
  const { maxRisk = Infinity, lookaheadDays, fleet, gap = 0.01, ...limits } = options;
  expectSolvable(region, options);
  const horizon: Horizon = {
    days: region.timeline.map((day) => wasteOn(region, day)),
    stockByAgeKg: new Map(),
    settled: fleet ?? { moves: [], purchases: [] },
    isFleetFixed: fleet !== undefined,
    maxRisk,
  };
  const draft = isRolling(region, lookaheadDays)
    ? await rollHorizon(region, horizon, lookaheadDays!, { ...limits, gap })
    : await new Planner(region, horizon, { ...limits, gap }).plan(horizon.settled);
  draft.fleet = extendFleet(horizon.settled, draft.fleet);
  const schedule = assemble(region, draft, gap, lookaheadDays);
  const limit = new Faults();
  limit.atMost("risk", schedule.risk, maxRisk, 1e-9);
  expectNoFaults("The schedule", [...checkSchedule(region, schedule), ...limit.list]);
  return schedule;
}

function isRolling({ timeline }: Case, lookaheadDays = Infinity): boolean {
  return lookaheadDays + 1 < timeline.length;
}

function expectSolvable(region: Case, options: ScheduleOptions): void {
  expectOptions("solveSchedule", options, ["maxRisk", "lookaheadDays", "fleet"]);
  const { maxRisk = Infinity, timeLimitSeconds = Infinity, lookaheadDays, fleet } = options;
  const dayCount = region.timeline.length;
  if (dayCount === 0) {
    throw new InputError(
      `${region.name} has no timeline. Add a table named timeline, with the columns day, source, ` +
        "and cases or waste_kg.",
    );
  }
  if (!(typeof maxRisk === "number" && maxRisk >= 0)) {
    throw new InputError(`maxRisk: expected a number of 0 or more, but found ${maxRisk}`);
  }
  if (!(timeLimitSeconds > 0)) {
    throw new InputError(`time limit: expected seconds above 0, but found ${timeLimitSeconds}`);
  }
  if (lookaheadDays !== undefined) expectWhole("lookaheadDays", lookaheadDays, 0);
  if (fleet !== undefined) expectPossibleFleet(region, fleet);
  const mobileCount = region.sites.filter(({ kind }) => kind === "mobile").length;
  const perDay = routesOf(region).length + mobileCount ** 2;
  if (perDay * dayCount > MOST_VARIABLES) {
    throw new InputError(
      `${region.name} is too large to schedule: its ${perDay} roads fit in memory for ` +
        `${Math.floor(MOST_VARIABLES / perDay)} days, but its timeline has ${dayCount}. ` +
        "Shorten the timeline, merge nearby sources, or set the status of some sites to closed.",
    );
  }
}

function assemble(region: Case, draft: Draft, wantedGap: number, lookaheadDays?: number): Schedule {
  const days = withFleet(region, draft.days, draft.fleet);
  const costs = noCosts();
  for (const term of Object.keys(costs) as (keyof ScheduleCosts)[]) {
    costs[term] = total(days.map((day) => day.cost_breakdown[term]));
  }
  const cost = total(Object.values(costs));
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
    risk: total(days.map((day) => day.risk)),
    shortfall_kg: shortKg,
    cost_bound: costBound,
    shortfall_bound_kg: shortBoundKg,
    lookahead_days: lookaheadDays ?? null,
    cost_breakdown: costs,
    assumptions: [...region.assumptions, ...region.timelineAssumptions],
    days,
    ...pricedFleet(region, draft.fleet),
  };
}
