/** Finds a solution by rounding some integers at a time, and solving the LP again. */
import type { Champion } from "./champion.ts";
import { type Branch, type Fixing, type Range, sideOf } from "../lp/regions.ts";
import type { Relaxation, Relaxed } from "../lp/relaxation.ts";

type Step = Branch & { distance: number; now: Range };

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
  const solved = (tighter?: Fixing): Relaxed | undefined => {
    const best = champion.best?.value ?? Infinity;
    relaxation.bounds.fix(tighter);
    const relaxed = relaxation.solve(best);
    const isCut = relaxed && relaxed.value < best && share < 1 && relaxation.cut(relaxed);
    return isCut ? relaxation.solve(best) : relaxed;
  };
  for (let point: Relaxed | undefined = from; point && mayGoOn();) {
    const steps = stepsAt(relaxation, champion, point);
    if (steps.length === 0 || point.value >= (champion.best?.value ?? Infinity)) return;
    // Where a step leaves no solution, half as many are rounded, and at last one the other way.
    const tries: Step[][] = [];
    for (let count = Math.ceil(share * steps.length); count > 0; count >>= 1) {
      tries.push(steps.slice(0, count));
    }
    tries.push([{ ...steps[0], up: !steps[0].up }]);
    const before = fixings;
    for (const some of tries) {
      fixings = some.reduce((rest, step) => sideOf(step, step.now, rest), before);
      point = solved(fixings);
      if (point) break;
    }
    if (point) champion.offer(point.values);
  }
}

/** How each fractional integer would be rounded, the nearest to whole first. */
function stepsAt({ instance, bounds }: Relaxation, champion: Champion, point: Relaxed): Step[] {
  return champion.weighty(point.values, point.value).flatMap((column) => {
    const [value, way] = [point.values.get(column) ?? 0, instance.safeWay[column]];
    // Rounding a gate down would only move its flow to another that is partly open.
    const up = way ? way > 0 : value - Math.floor(value) > 0.5;
    const distance = up ? Math.ceil(value) - value : value - Math.floor(value);
    const isWhole = distance < 1e-6 || distance > 1 - 1e-6;
    return isWhole ? [] : [{ column, value, up, distance, now: bounds.of(column) }];
  }).sort((a, b) => a.distance - b.distance);
}
