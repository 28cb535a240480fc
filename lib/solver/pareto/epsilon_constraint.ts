/** The augmented ε-constraint method (Luo & Liao's Eqs. 24 to 29) on an even grid. */
import { expectWhole } from "../../core/options.ts";
import type { Milp } from "../milp.ts";
import { type AimOptions, DEFAULT_GAP, expectAimOptions } from "../options.ts";
import type { Goal, Solution } from "../problem.ts";
import {
  expectTwo,
  frontAims,
  frontOf,
  type Objectives,
  ranges,
  solveBetween,
  solveEnds,
} from "./payoff.ts";

export interface GridOptions extends AimOptions {
  /** Grid points, both ends included. 21 by default. Fewer come back where they coincide. */
  points?: number;
}

export function gridIntervals(caller: string, options: GridOptions): number {
  expectAimOptions(caller, options, ["points"]);
  return expectWhole("points", options.points ?? 21, 2, 10_000) - 1;
}

/**
 * Eqs. 24 to 26 with the slack μ = ε − z₂ substituted: minimise z₁ − ρ (ε − z₂) / v, for z₂ ≤ ε.
 * As the reward is never negative, a bound on this is a bound on z₁.
 */
export function augmented(epsilon: number, rho: number, range: number): Goal {
  return { weights: [1, rho / range], offset: -epsilon * rho / range, caps: [Infinity, epsilon] };
}

/** Eq. 28: the goal at step `k` of `g`, counted from the first end. */
function gridGoal(ends: Solution[], range: number, k: number, g: number, gap: number): Goal {
  const [[best, worstSecond], [worst]] = ends.map(({ objectives }) => objectives);
  // ρ stays inside the gap, so that it never buys z₂ with z₁. It is then too small to rule out
  // weak dominance alone, which the tie-break does.
  const rho = 0.05 * gap * Math.min(Math.abs(best), Math.abs(worst));
  return {
    ...augmented(worstSecond - k * range / g, rho, range),
    tieBreak: { held: [0], order: [1], tolerance: Math.min(100 * gap, 0.5 / g) * range },
  };
}

/** The frontier at evenly spaced limits on the second objective, best in the first one first. */
export async function epsilonConstraint(
  milp: Milp,
  objectives: Objectives,
  options: GridOptions = {},
): Promise<Solution[]> {
  const g = gridIntervals("epsilonConstraint", options);
  expectTwo("epsilonConstraint", objectives);
  const aims = frontAims(milp, objectives, options);
  const ends = await solveEnds(aims);
  const range = ranges(ends)?.[1];
  if (!range) return frontOf(aims, ends);
  const goals = Array.from(
    { length: g - 1 },
    (_, i) => gridGoal(ends, range, i + 1, g, options.gap ?? DEFAULT_GAP),
  );
  return frontOf(aims, [...ends, ...await solveBetween(aims, ends, goals)]);
}

/** The one point at step `k` of `g` (Eq. 28). Step 0 is the first end, and step `g` the second. */
export async function epsilonPoint(
  milp: Milp,
  objectives: Objectives,
  k: number,
  g: number,
  options: AimOptions = {},
): Promise<Solution> {
  expectWhole("k", k, 0, expectWhole("g", g, 1));
  expectTwo("epsilonConstraint", objectives);
  const aims = frontAims(milp, objectives, options);
  const ends = await solveEnds(aims);
  const range = ranges(ends)?.[1];
  if (!range) return frontOf(aims, ends)[0];
  if (k === 0 || k === g) return aims.reported(ends[k / g]);
  const goal = gridGoal(ends, range, k, g, options.gap ?? DEFAULT_GAP);
  return aims.reported((await solveBetween(aims, ends, [goal]))[0]);
}
