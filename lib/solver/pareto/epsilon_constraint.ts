/** The augmented ε-constraint method (Luo & Liao's Eqs. 24 to 29) on an even grid. */
import { expectWhole } from "../../core/options.ts";
import type { Aims } from "../aims.ts";
import type { Milp } from "../milp.ts";
import { type AimOptions, expectAimOptions } from "../options.ts";
import { tracked } from "../pool/calls.ts";
import type { Goal, Solution } from "../problem.ts";
import { frontAims, frontOf, gapOf, type Objectives, solveEnds } from "./payoff.ts";
import { sampleSurface } from "./surface.ts";
import {
  areApart,
  expectPoints,
  expectTwo,
  type GridOptions,
  solveBetween,
  traceGrid,
} from "./grid.ts";

/**
 * Eq. 28: the goal at step `k` of `g`, counted from the first end. It is Eqs. 24 to 26 with the
 * slack μ = ε − z₂ substituted: minimise z₁ − ρ (ε − z₂) / v, for z₂ ≤ ε. As the reward is never
 * negative, a bound on this is a bound on z₁.
 */
function gridGoal(aims: Aims, ends: Solution[], k: number, g: number): Goal {
  const [[best, worstSecond], [worst, bestSecond]] = ends.map(({ objectives }) => objectives);
  const [gap, range] = [gapOf(aims), worstSecond - bestSecond];
  const epsilon = worstSecond - k * range / g;
  // ρ stays inside the gap, so that it never buys z₂ with z₁. It is then too small to rule out
  // weak dominance alone, which the tie-break does.
  const rho = 0.05 * gap * Math.min(Math.abs(best), Math.abs(worst));
  return {
    weights: [1, rho / range],
    offset: -epsilon * rho / range,
    caps: [Infinity, epsilon],
    tieBreak: { held: [0], order: [1], tolerance: Math.min(100 * gap, 0.5 / g) * range },
  };
}

/**
 * Points of the front, best in the first objective first. With two objectives they stand at evenly
 * spaced limits on the second. With more, they are spread over the front's surface.
 */
export async function epsilonConstraint(
  milp: Milp,
  objectives: Objectives,
  options: GridOptions = {},
): Promise<Solution[]> {
  expectAimOptions("epsilonConstraint", options, ["points"]);
  const aims = frontAims(milp, objectives, options);
  const points = expectPoints(aims, options);
  if (aims.count > 2) return await tracked("Frontier", () => sampleSurface(aims, points));
  return await traceGrid(aims, points, (ends, k, g) => gridGoal(aims, ends, k, g));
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
  const aims = expectTwo("A step along a front", frontAims(milp, objectives, options));
  const ends = await solveEnds(aims);
  if (!areApart(ends)) return frontOf(aims, ends)[0];
  if (k === 0 || k === g) return aims.reported(ends[k / g]);
  return aims.reported((await solveBetween(aims, ends, [gridGoal(aims, ends, k, g)]))[0]);
}
