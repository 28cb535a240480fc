/** The weighted-sum method, with each objective divided by its range. */
import type { Milp } from "../milp.ts";
import { expectAimOptions } from "../options.ts";
import type { Solution } from "../problem.ts";
import { expectPoints, expectTwo, type GridOptions, traceGrid } from "./grid.ts";
import { frontAims, type Objectives } from "./payoff.ts";

/**
 * The distinct optima for evenly spaced weights. It finds only points on the frontier's convex
 * hull. Between the ends, a point's gap is that of its weighted sum.
 */
export async function weightedSum(
  milp: Milp,
  objectives: Objectives,
  options: GridOptions = {},
): Promise<Solution[]> {
  expectAimOptions("weightedSum", options, ["points"]);
  const aims = expectTwo("The weighted sum", frontAims(milp, objectives, options));
  return await traceGrid(aims, expectPoints(aims, options), ([first, second], k, g) => ({
    weights: [1 - k / g, k / g].map((weight, i) =>
      weight / Math.abs(first.objectives[i] - second.objectives[i])
    ),
  }));
}
