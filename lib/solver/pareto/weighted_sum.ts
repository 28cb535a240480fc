/** The weighted-sum method, with each objective divided by its range. */
import type { Milp } from "../milp.ts";
import type { Goal, Solution } from "../problem.ts";
import { gridIntervals, type GridOptions } from "./epsilon_constraint.ts";
import { frontOf, type Objectives, ranges, solveBetween, solveEnds } from "./payoff.ts";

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
  const problem = milp.compile(objectives);
  const ends = await solveEnds(problem, options);
  const range = ranges(ends);
  if (!range) return frontOf(ends);
  const goals = Array.from({ length: g - 1 }, (_, i): Goal => {
    const weight = (i + 1) / g;
    return { weights: [(1 - weight) / range[0], weight / range[1]] };
  });
  return frontOf([...ends, ...await solveBetween(problem, ends, goals, options)]);
}
