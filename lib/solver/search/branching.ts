/** Picks the integer to branch on, from what branching has gained so far (pseudo-costs). */
import type { Instance, Values } from "./instance.ts";

export interface Branch {
  column: number;
  /** Its value in the parent's LP. */
  value: number;
  up: boolean;
}

export class Branching {
  /** Total gain for each unit moved, and the count of tries: down at 2j, up at 2j + 1. */
  #gains = new Map<number, { total: number; count: number }>();
  #overall = { total: 0, count: 0 };

  constructor(readonly instance: Instance) {}

  /** Records that a branch raised the bound by `gain`. */
  learn({ column, value, up }: Branch, gain: number): void {
    const moved = Math.max(up ? Math.ceil(value) - value : value - Math.floor(value), 1e-6);
    const key = 2 * column + Number(up);
    if (!this.#gains.has(key)) this.#gains.set(key, { total: 0, count: 0 });
    for (const record of [this.#gains.get(key)!, this.#overall]) {
      record.total += Math.max(gain, 0) / moved;
      record.count++;
    }
  }

  /** The branch to follow first, or nothing if every integer is within `tolerance` of whole. */
  choose(values: Values, costs: Float64Array, tolerance: number): Branch | undefined {
    const usual = this.#overall.count ? this.#overall.total / this.#overall.count : 1;
    let best: Branch | undefined;
    let bestScore = -1;
    for (const column of this.instance.integers) {
      const value = values.get(column);
      if (value === undefined || Math.abs(value - Math.round(value)) <= tolerance) continue;
      const fraction = value - Math.floor(value);
      const way = this.instance.safeWay[column];
      const down = fraction * (this.#gain(2 * column) ?? usual);
      const up = (1 - fraction) * (this.#gain(2 * column + 1) ?? (way > 0 ? costs[column] : usual));
      const score = Math.max(down, 1e-6 * usual) * Math.max(up, 1e-6 * usual);
      if (score <= bestScore) continue;
      bestScore = score;
      best = { column, value, up: way ? way > 0 : fraction >= 0.5 };
    }
    return best;
  }

  #gain(key: number): number | undefined {
    const record = this.#gains.get(key);
    return record && record.total / record.count;
  }
}
