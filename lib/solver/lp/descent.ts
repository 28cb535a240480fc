/**
 * Finds a direction in which an objective falls without end. HiGHS's MIP solver cannot be asked: it
 * has called such models optimal, and infeasible.
 */
import { largestSize, total } from "../../core/sums.ts";
import type { Problem } from "../problem.ts";
import { FINE_LP, type Highs } from "./highs.ts";
import type { Target } from "./instance.ts";
import { addCap, fullModel } from "./handover.ts";

/** The share of its terms by which a direction may leave a row, as rounding error. */
const DRIFT = 1e-9;

/**
 * The columns that move along such a direction, or nothing if there is none. If there is one, and
 * the model has any solution, it is unbounded: whole steps can be taken along a rational direction.
 */
export function descent(highs: Highs, problem: Problem, target: Target): number[] | undefined {
  const { objective: { coefficients }, scale, caps } = target;
  const canFall = (cost: number, j: number): boolean =>
    cost > 0 ? problem.lower[j] === -Infinity : cost < 0 && problem.upper[j] === Infinity;
  if (!coefficients.some(canFall)) return undefined;

  const [lower, upper, rowLower, rowUpper] = [
    problem.lower,
    problem.upper,
    problem.rowLower,
    problem.rowUpper,
  ].map((sides) => sides.map((side) => Number.isFinite(side) ? 0 : side));
  const integer = new Uint8Array(lower.length);
  const costs = coefficients.map((cost) => cost * scale);
  const model = fullModel(highs, { ...problem, lower, upper, rowLower, rowUpper, integer }, costs);
  try {
    model.options.set({ presolve: "off", ...FINE_LP });
    problem.objectives.forEach((objective, k) => {
      if (caps[k] < Infinity) addCap(model, { ...objective, constant: 0 }, 0);
    });
    // The length of a direction is free, so this makes the optimum either 0 or -1.
    addCap(model, { coefficients: costs.map((cost) => -cost), constant: 0 }, 1);
    model.raw.run();
    const isSolved = model.getModelStatus() === highs.constants.modelStatus.optimal;
    if (!isSolved || model.getObjectiveValue() > -0.5) return undefined;
    const steps = model.getSolution().colValue;
    const noise = 1e-14 * largestSize(steps);
    const way = steps.map((step, j) =>
      Math.abs(step) > noise ? Math.min(Math.max(step, lower[j]), upper[j]) : 0
    );
    return isOpen(problem, target, way) ? [...way.keys()].filter((j) => way[j] !== 0) : undefined;
  } finally {
    model.dispose();
  }
}

/** Whether the objective falls along `way`, and no row or cap ever stops it. */
function isOpen(problem: Problem, { objective, caps }: Target, way: Float64Array): boolean {
  const { rowLower, rowUpper, rows: { starts, indices, values } } = problem;
  const slope = (terms: Float64Array): number =>
    Math.abs(total(terms)) > DRIFT * total(terms, Math.abs) ? total(terms) : 0;
  const along = (coefficients: Float64Array): number =>
    slope(coefficients.map((coefficient, j) => coefficient * way[j]));
  const stops = (i: number): boolean => {
    const terms = values.subarray(starts[i], starts[i + 1])
      .map((value, k) => value * way[indices[starts[i] + k]]);
    return slope(terms) > 0 ? rowUpper[i] < Infinity : slope(terms) < 0 && rowLower[i] > -Infinity;
  };
  return along(objective.coefficients) < 0 && !rowLower.keys().some(stops) &&
    caps.every((cap, k) => cap === Infinity || along(problem.objectives[k].coefficients) <= 0);
}
