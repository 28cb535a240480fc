/** Finds a solution by rounding some integers at a time, and solving the LP again. */
import type { Champion } from "./champion.ts";
import type { Fixing } from "./regions.ts";
import type { Relaxation, Relaxed } from "./relaxation.ts";

/**
 * Dives from the optimum under `fixings` for as long as `mayGoOn`, and leaves other bounds set. Each
 * step rounds `share` of the fractional integers. Steps that round only some are guided by cuts.
 */
export function dive(
  relaxation: Relaxation,
  champion: Champion,
  from: Relaxed,
  fixings: Fixing | undefined,
  share: number,
  mayGoOn: () => boolean,
): void {
  const { safeWay } = relaxation.instance;
  const solved = (tighter?: Fixing): Relaxed | undefined => {
    const best = champion.best?.value ?? Infinity;
    relaxation.fix(tighter);
    let relaxed = relaxation.solve(best);
    if (relaxed && relaxed.value < best && share < 1 && relaxation.cut(relaxed)) {
      relaxed = relaxation.solve(best);
    }
    return relaxed;
  };
  for (let point: Relaxed | undefined = from; point && mayGoOn();) {
    if (point.value >= (champion.best?.value ?? Infinity)) return;
    const { values }: Relaxed = point;
    const steps = champion.weighty(values, point.value).flatMap((column) => {
      const value = values.get(column) ?? 0;
      // Rounding a gate down would only move its flow to another that is partly open.
      const isUp = safeWay[column] ? safeWay[column] > 0 : value - Math.floor(value) > 0.5;
      const distance = isUp ? Math.ceil(value) - value : value - Math.floor(value);
      const bounds = relaxation.bounds(column);
      return distance > 1e-6 && distance < 1 - 1e-6
        ? [{ column, value, isUp, distance, bounds }]
        : [];
    }).sort((a, b) => a.distance - b.distance);
    if (steps.length === 0) return;
    const rounded = (count: number, isTurned = false): Fixing | undefined =>
      steps.slice(0, count).reduce(
        (rest, { column, value, isUp, bounds: { lower, upper } }) =>
          isUp !== isTurned
            ? { column, lower: Math.ceil(value), upper, rest }
            : { column, lower, upper: Math.floor(value), rest },
        fixings,
      );
    let tighter: Fixing | undefined;
    point = undefined;
    for (
      let count = Math.ceil(share * steps.length);
      !point && count > 0;
      count >>= 1
    ) {
      point = solved(tighter = rounded(count));
    }
    point ??= solved(tighter = rounded(1, true));
    fixings = tighter;
    if (point) champion.offer(point.values);
  }
}
