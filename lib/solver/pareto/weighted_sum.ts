/** The weighted-sum method, with each objective divided by its range. */
import type { Milp } from "../milp.ts";
import type { Goal, Solution } from "../problem.ts";
import { gridIntervals, type GridOptions } from "./epsilon_constraint.ts";
import {
  expectTwo,
  frontAims,
  frontOf,
  type Objectives,
  ranges,
  solveBetween,
  solveEnds,
} from "./payoff.ts";

/**
 * The distinct optima for evenly spaced weights. It finds only points on the frontier's convex
 * hull. Between the ends, a point's gap is that of its weighted sum.
 */
export async function weightedSum(
  milp: Milp,
  objectives: Objectives,
  options: GridOptions = {},
): Promise<Solution[]> {
  const g = gridIntervals("weightedSum", options);
  expectTwo("weightedSum", objectives);
  const aims = frontAims(milp, objectives, options);
  const ends = await solveEnds(aims);
  const range = ranges(ends);
  if (!range) return frontOf(aims, ends);
  const goals = Array.from({ length: g - 1 }, (_, i): Goal => {
    const weight = (i + 1) / g;
    return { weights: [(1 - weight) / range[0], weight / range[1]] };
  });
  return frontOf(aims, [...ends, ...await solveBetween(aims, ends, goals)]);
}
