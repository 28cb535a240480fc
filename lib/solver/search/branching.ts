/**
 * Picks the integer to branch on, from what branching has gained so far (pseudo-costs). One of
 * which nothing is known yet is tried first, with a few pivots each way.
 */
import type { Instance, Values } from "../lp/instance.ts";
import type { Branch } from "../lp/regions.ts";

/** How far from whole an integer must be to be branched on, and to be worth a try. */
const FRACTION = { least: 1e-11, tried: 1e-3 };
const MOST_TRIES = 4;

const distanceOf = ({ value, up }: Branch): number =>
  up ? Math.ceil(value) - value : value - Math.floor(value);

export class Branching {
  /** Total gain for each unit moved, and the count of tries: down at 2j, up at 2j + 1. */
  #gains = new Map<number, { total: number; count: number }>();
  #overall = { total: 0, count: 0 };

  constructor(readonly instance: Instance, readonly costs: Float64Array) {}

  /** Records that a branch raised the bound by `gain`. */
  learn(branch: Branch, gain: number): void {
    const key = 2 * branch.column + Number(branch.up);
    if (!this.#gains.has(key)) this.#gains.set(key, { total: 0, count: 0 });
    for (const record of [this.#gains.get(key)!, this.#overall]) {
      record.total += Math.max(gain, 0) / Math.max(distanceOf(branch), 1e-6);
      record.count++;
    }
  }

  /** Both branches of the few most promising among the integers that were never branched on. */
  untried(among: number[], values: Values): Branch[] {
    return this.#ranked(among.filter((j) => !this.#gains.has(2 * j)), values, FRACTION.tried)
      .slice(0, MOST_TRIES)
      .flatMap((column) => [false, true].map((up) => ({ column, value: values.get(column)!, up })));
  }

  /** The branch to follow first, or nothing if all of `among` are whole. */
  choose(among: number[], values: Values): Branch | undefined {
    const [column] = this.#ranked(among, values, FRACTION.least);
    if (column === undefined) return undefined;
    const [value, way] = [values.get(column)!, this.instance.safeWay[column]];
    return { column, value, up: way ? way > 0 : value - Math.floor(value) >= 0.5 };
  }

  /** Those that are more than `least` from whole, the most promising first. */
  #ranked(columns: number[], values: Values, least: number): number[] {
    return columns.flatMap((column) => {
      const value = values.get(column) ?? 0;
      const isFractional = Math.abs(value - Math.round(value)) > least;
      return isFractional ? [{ column, score: this.#score(column, value) }] : [];
    }).sort((a, b) => b.score - a.score).map(({ column }) => column);
  }

  #score(column: number, value: number): number {
    const usual = this.#overall.count ? this.#overall.total / this.#overall.count : 1;
    const isSafe = this.instance.safeWay[column] > 0;
    const fraction = value - Math.floor(value);
    const down = fraction * (this.#gain(2 * column) ?? usual);
    const up = (1 - fraction) *
      (this.#gain(2 * column + 1) ?? (isSafe ? this.costs[column] : usual));
    return Math.max(down, 1e-6 * usual) * Math.max(up, 1e-6 * usual);
  }

  #gain(key: number): number | undefined {
    const record = this.#gains.get(key);
    return record && record.total / record.count;
  }
}
