/**
 * Exact branch and bound for integer models with few rows. Their fronts take thousands of tiny LPs
 * for each point, and one call into HiGHS costs as much as dozens of them.
 */
import { max, min, sum } from "d3-array";
import { mustStop } from "../pool/stop_flag.ts";
import { evaluate, type Problem } from "../problem.ts";
import type { Incumbent, Instance, Progress, Target } from "../lp/instance.ts";
import { DenseLp } from "./dense_lp.ts";

const MOST_ROWS = 12;
const MOST_COLUMNS = 300;
const MOST_DEPTH = 1000;

/** Nodes × columns, after which the model is left to HiGHS's cuts. */
const MOST_WORK = 2e6;

export function suitsDenseSearch({ lower, upper, integer, rowLower }: Problem): boolean {
  return rowLower.length <= MOST_ROWS && lower.length <= MOST_COLUMNS &&
    integer.every((isWhole, j) => isWhole && Number.isFinite(upper[j] - lower[j]));
}

/** The proven optimum, or else the best that was found before the search gave up. */
export function denseSearch(
  instance: Instance,
  { objective, caps }: Target,
  deadline: number,
  best?: Incumbent,
): Progress {
  const count = objective.coefficients.length;
  const unit = max(objective.coefficients, Math.abs) || 1;
  const step = min(objective.coefficients, (cost) => Math.abs(cost) || undefined) ?? unit;
  const lp = relaxationOf(instance.problem, objective.coefficients.map((c) => c / unit), caps);
  const { lower, upper, point, reduced } = lp;
  const cutoff = (): number => {
    if (!best) return Infinity;
    const value = best.value - objective.constant;
    return (value - 1e-11 * Math.max(Math.abs(value), step)) / unit;
  };
  let nodesLeft = MOST_WORK / count;

  /** Whether all within the present bounds was searched. It leaves them changed. */
  const explore = (depth: number): boolean => {
    if (--nodesLeft < 0 || depth > MOST_DEPTH || mustStop() || Date.now() > deadline) return false;
    const bound = lp.solve();
    const room = cutoff() - bound;
    if (bound === Infinity || room <= 0) return true;
    let [column, most] = [-1, 1e-9];
    for (let j = 0; j < count; j++) {
      const isInside = point[j] > lower[j] && point[j] < upper[j];
      const fraction = isInside ? Math.abs(point[j] - Math.round(point[j])) : 0;
      if (fraction > most) [column, most] = [j, fraction];
    }
    if (column < 0) {
      const whole = point.slice(0, count).map(Math.round);
      const values = new Map(whole.entries().filter(([, value]) => value !== 0));
      const value = evaluate(objective, values);
      if (value < (best?.value ?? Infinity) && instance.isFeasible(values, caps)) {
        best = { values, value };
      }
      return bound >= cutoff();
    }
    for (let j = 0; j < count; j++) {
      if (j === column || Math.abs(reduced[j]) <= room) continue;
      if (reduced[j] > 0) upper[j] = lower[j];
      else lower[j] = upper[j];
    }
    const [below, lowers, uppers] = [Math.floor(point[column]), lower.slice(), upper.slice()];
    const isUpFirst = point[column] - below > 0.5;
    return [isUpFirst, !isUpFirst].every((isUp) => {
      lower.set(lowers);
      upper.set(uppers);
      if (isUp) lower[column] = below + 1;
      else upper[column] = below;
      return explore(depth + 1);
    });
  };
  const finished = explore(0);
  return { best, finished, bound: finished ? best?.value ?? Infinity : -Infinity };
}

/** The rows and the caps, each scaled to coefficients of at most 1, with a column for its value. */
function relaxationOf(problem: Problem, costs: Float64Array, caps: number[]): DenseLp {
  const { rows: { starts, indices, values }, rowLower, rowUpper, objectives } = problem;
  const count = costs.length;
  const limits = Array.from(rowLower, (least, i) => {
    const coefficients: Float64Array = new Float64Array(count);
    for (let k = starts[i]; k < starts[i + 1]; k++) coefficients[indices[k]] = values[k];
    return { coefficients, least, most: rowUpper[i] };
  });
  objectives.forEach(({ coefficients, constant }, k) => {
    if (caps[k] === Infinity) return;
    limits.push({ coefficients, least: -Infinity, most: caps[k] - constant });
  });
  const widened = (part: Float64Array): Float64Array => {
    const whole = new Float64Array(count + limits.length);
    whole.set(part);
    return whole;
  };
  const [lower, upper] = [widened(problem.lower), widened(problem.upper)];
  const rows = limits.map(({ coefficients, least, most }, i) => {
    const unit = max(coefficients, Math.abs) || 1;
    const reach = sum(coefficients, (value, j) => Math.abs(value) * Math.max(-lower[j], upper[j]));
    lower[count + i] = Math.max(least, Math.min(-reach, most)) / unit;
    upper[count + i] = Math.min(most, Math.max(reach, least)) / unit;
    return widened(coefficients.map((value) => -value / unit)).with(count + i, 1);
  });
  return new DenseLp(rows, widened(costs), lower, upper);
}
