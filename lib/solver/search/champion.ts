/** The best solution so far, and the value that another must beat. */
import { evaluate } from "../problem.ts";
import type { Incumbent, Instance, Target, Values } from "../lp/instance.ts";

/** The least value that rounding error cannot have made of `value`. */
export function justAbove(value: number): number {
  return value + 1e-11 * Math.abs(value);
}

export class Champion {
  best?: Incumbent;
  /** A part of the space whose bound is no lower has met the gap. */
  cutoff = Infinity;

  constructor(
    readonly instance: Instance,
    readonly target: Target,
    readonly gap: number,
    start?: Incumbent,
  ) {
    if (start) this.challenge(start);
  }

  /** Rounds a point, and gives the solution that this makes, unless it is no better than `rival`. */
  rounded(point: Values, rival = Infinity): Incumbent | undefined {
    const { instance, target: { objective, caps } } = this;
    const whole = instance.rounded(point);
    const lean = instance.withIdleShut(whole);
    return (lean ? [lean, whole] : [whole])
      .map((values) => ({ values, value: evaluate(objective, values) }))
      .sort((a, b) => a.value - b.value)
      .find(({ values, value }) => value < rival && instance.isFeasible(values, caps));
  }

  /** Keeps what rounding makes of a point, if that is the best so far. */
  offer(point: Values): void {
    const better = this.rounded(point, this.best?.value);
    if (better) this.challenge(better);
  }

  /**
   * The integers on which it is worth spending effort at a point. Those that can always be rounded
   * one way are left out while others are fractional, if that rounding costs little of the gap.
   */
  weighty(point: Values, value: number): number[] {
    const { integers, safeWay } = this.instance;
    const { coefficients } = this.target.objective;
    let [loss, hasOthers] = [0, false];
    for (const j of integers) {
      const now = point.get(j) ?? 0;
      if (Math.abs(now - Math.round(now)) < 1e-6) continue;
      if (safeWay[j] === 0) hasOthers = true;
      else loss += coefficients[j] * ((safeWay[j] > 0 ? Math.ceil(now) : Math.floor(now)) - now);
    }
    const isSlight = hasOthers && loss < this.gap * Math.abs(value) / 2;
    return isSlight ? integers.filter((j) => safeWay[j] === 0) : integers;
  }

  /** Keeps a solution, if it is the best so far. */
  challenge(best: Incumbent): void {
    if (this.best && best.value >= this.best.value) return;
    const rounding = this.instance.roundingOf(this.target.objective, best.values);
    this.best = best;
    this.cutoff = best.value - Math.max(Math.max(this.gap, 1e-11) * Math.abs(best.value), rounding);
  }
}
