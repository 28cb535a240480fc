/**
 * On a large LP that is infeasible, if only for want of columns, HiGHS's duals can grow until it
 * proves nothing, and it may go on for minutes. So that LP is first solved in a form that has a
 * solution: sources may keep their supply, and are rewarded for what they send.
 */
import { total } from "../../core/sums.ts";
import type { Values } from "../lp/instance.ts";
import type { WorkingLp } from "../lp/working_lp.ts";
import { evaluate, scaleOf } from "../problem.ts";

/** The reward for a unit of flow, as a multiple of the dearest arc. */
const REWARD = 16;

/** A share of the supply that is far above rounding error. */
const CLEARLY_SHORT = 1e-5;

/**
 * Leaves the LP with the columns that it needs. False if that proved it to have no solution.
 * `solve` gives the optimum of the full model at the LP's costs.
 */
export function solveWithRewards(
  lp: WorkingLp,
  dearest: number,
  solve: () => Values | undefined,
): boolean {
  const { costs, costScale, model, rowPlace, instance: { flows, problem: { rowUpper } } } = lp;
  const isPaid = flows.vertices.map(({ isSource, supply, row }) =>
    isSource && supply > 0 && rowPlace[row] >= 0
  );
  const sources = flows.vertices.filter((_, node) => isPaid[node]);
  if (sources.length === 0) return true;
  /** Minus the flow that each column sends from a source. */
  const unsent = costs.map((_, j) =>
    flows.tail[j] >= 0 && isPaid[flows.tail[j]] ? -flows.unit(j) : 0
  );
  const supply = total(sources, ({ supply }) => supply);
  const isShortAt = (coefficients: Float64Array, scale: number): boolean => {
    lp.setCosts(coefficients, scale);
    const values = solve();
    return !values ||
      evaluate({ coefficients: unsent, constant: supply }, values) > CLEARLY_SHORT * supply;
  };

  for (const { row } of sources) {
    model.changeRowBounds(rowPlace[row], Math.min(rowUpper[row], 0), Math.max(rowUpper[row], 0));
  }
  try {
    const reward = REWARD * (dearest || 1 / costScale);
    // The reward may be too low to pay for the last of the supply. With nothing to pay, it is not.
    const isShort = isShortAt(costs.map((cost, j) => cost + reward * unsent[j]), costScale) &&
      isShortAt(unsent, 16 * scaleOf(unsent));
    return !isShort;
  } finally {
    lp.setCosts(costs, costScale);
    for (const { row } of sources) {
      model.changeRowBounds(rowPlace[row], rowUpper[row], rowUpper[row]);
    }
  }
}
