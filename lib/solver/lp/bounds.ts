/** The bounds that the integers have in the LP: the problem's own, unless one is fixed or free. */
import type { Fixing, Range } from "./regions.ts";
import type { WorkingLp } from "./working_lp.ts";

export class Bounds {
  /** Gates that stand fully open, unless they are fixed. */
  free: ReadonlySet<number> = new Set();
  #fixings = new Map<number, Fixing>();

  constructor(readonly lp: WorkingLp) {}

  /** Whether no bound is tightened. */
  get isRoot(): boolean {
    return this.#fixings.size === 0;
  }

  of(column: number): Range {
    const { lower, upper } = this.lp.instance.problem;
    return this.#fixings.get(column) ??
      { lower: (this.free.has(column) ? upper : lower)[column], upper: upper[column] };
  }

  /** Replaces all bounds that were tightened. */
  fix(fixings: Fixing | undefined): void {
    const before = this.#fixings;
    const now = this.#fixings = new Map<number, Fixing>();
    for (let fixing = fixings; fixing; fixing = fixing.rest) {
      if (!now.has(fixing.column)) now.set(fixing.column, fixing);
    }
    for (const column of before.keys()) if (!now.has(column)) this.#apply(column);
    for (const { column, lower, upper } of now.values()) {
      const old = before.get(column);
      if (old?.lower !== lower || old.upper !== upper) this.#apply(column);
    }
  }

  setFree(gates: number[]): void {
    const [before, now] = [this.free, new Set(gates)];
    this.free = now;
    for (const column of now.symmetricDifference(before)) this.#apply(column);
  }

  #apply(column: number): void {
    const { lower, upper } = this.of(column);
    this.lp.setBounds(column, lower, upper);
  }
}
