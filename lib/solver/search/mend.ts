/** Makes a solution, where that is easy, of a point that still breaks rows. */
import type { Instance, Values } from "../lp/instance.ts";

/**
 * `point` rounded, with each broken row mended by integers that can move one way without breaking
 * any other, the cheapest first. That opens the gates which lazy rows have not yet asked for.
 */
export function mended(instance: Instance, point: Values, costs: Float64Array): Values {
  const { safeWay, problem: { lower, upper, rowLower, rowUpper, rows } } = instance;
  const result = instance.rounded(point);
  for (const j of instance.integers) {
    if (!result.has(j) && (lower[j] > 0 || upper[j] < 0)) {
      result.set(j, lower[j] > 0 ? lower[j] : upper[j]);
    }
  }
  for (const i of instance.violatedRows(result)) {
    let activity = 0;
    const movers: { j: number; step: number }[] = [];
    for (let k = rows.starts[i]; k < rows.starts[i + 1]; k++) {
      const j = rows.indices[k];
      activity += rows.values[k] * (result.get(j) ?? 0);
      if (safeWay[j] !== 0 && rows.values[k] !== 0) {
        movers.push({ j, step: Math.abs(rows.values[k]) });
      }
    }
    let excess = Math.max(rowLower[i] - activity, activity - rowUpper[i]);
    const price = ({ j, step }: { j: number; step: number }): number =>
      costs[j] * safeWay[j] / Math.min(step, excess);
    for (const { j, step } of movers.sort((a, b) => price(a) - price(b))) {
      if (excess <= 0) break;
      const wanted = (result.get(j) ?? 0) + safeWay[j] * Math.ceil(excess / step);
      const value = Math.max(lower[j], Math.min(upper[j], wanted));
      excess -= step * Math.abs(value - (result.get(j) ?? 0));
      if (value === 0) result.delete(j);
      else result.set(j, value);
    }
  }
  return result;
}
