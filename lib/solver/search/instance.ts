/** A problem as one worker holds it, with the tests that every candidate solution must pass. */
import { evaluate, type Objective, type Problem, type Sparse, transpose } from "../problem.ts";

export type Values = Map<number, number>;

/** What to minimise, and the cap on each of the problem's objectives. */
export interface Target {
  objective: Objective;
  caps: number[];
}

export interface Incumbent {
  values: Values;
  value: number;
}

/** What a search has found and proved. `bound` is Infinity if there is no solution. */
export interface Progress {
  best?: Incumbent;
  bound: number;
  finished: boolean;
}

const ROW_TOLERANCE = 1e-6;
/** Relative. It is as far as the relaxation ever lets a cap give way. */
const CAP_TOLERANCE = 1e-9;

export class Instance {
  readonly columns: Sparse;
  readonly integers: number[] = [];
  /** The way in which each integer can be rounded without breaking a row: 1, -1, or 0 if none. */
  readonly safeWay: Int8Array;
  #activity: Float64Array;

  constructor(readonly problem: Problem) {
    const { starts, indices, values } = this.columns = transpose(
      problem.rows,
      problem.lower.length,
    );
    this.#activity = new Float64Array(problem.rowLower.length);
    this.safeWay = new Int8Array(problem.lower.length);
    for (let j = 0; j < problem.integer.length; j++) {
      if (!problem.integer[j]) continue;
      this.integers.push(j);
      let [up, down] = [true, true];
      for (let k = starts[j]; k < starts[j + 1]; k++) {
        const hasUpper = problem.rowUpper[indices[k]] < Infinity;
        const hasLower = problem.rowLower[indices[k]] > -Infinity;
        if (values[k] > 0 ? hasUpper : hasLower) up = false;
        if (values[k] > 0 ? hasLower : hasUpper) down = false;
      }
      this.safeWay[j] = up ? 1 : down ? -1 : 0;
    }
  }

  /** The rows that `point` breaks by more than `tolerance`. */
  violatedRows(point: ReadonlyMap<number, number>, tolerance: number): number[] {
    const { starts, indices, values } = this.columns;
    const { rowLower, rowUpper } = this.problem;
    const activity = this.#activity.fill(0);
    let largest = 0;
    point.forEach((value, j) => {
      largest = Math.max(largest, Math.abs(value));
      for (let k = starts[j]; k < starts[j + 1]; k++) activity[indices[k]] += values[k] * value;
    });
    const rows: number[] = [];
    for (let i = 0; i < activity.length; i++) {
      const excess = Math.max(rowLower[i] - activity[i], activity[i] - rowUpper[i]);
      if (excess > tolerance + 1e-12 * Math.max(largest, Math.abs(activity[i]))) rows.push(i);
    }
    return rows;
  }

  /** Whether `point` keeps the bounds, the integers, the rows and the caps. */
  isFeasible(point: ReadonlyMap<number, number>, caps: number[]): boolean {
    const { lower, upper, integer, objectives } = this.problem;
    const overCap = (cap: number, k: number): boolean =>
      cap < Infinity && evaluate(objectives[k], point) > cap + CAP_TOLERANCE * Math.abs(cap);
    if (caps.some(overCap)) return false;
    for (const [j, value] of point) {
      if (!(value >= lower[j] - ROW_TOLERANCE && value <= upper[j] + ROW_TOLERANCE)) return false;
      if (integer[j] && !Number.isInteger(value)) return false;
    }
    for (let j = 0; j < lower.length; j++) {
      if ((lower[j] > 0 || upper[j] < 0) && !point.has(j)) return false;
    }
    return this.violatedRows(point, ROW_TOLERANCE).length === 0;
  }

  /** `point` with its integers rounded, the safe way where there is one. */
  rounded(point: Values): Values {
    const result = new Map(point);
    for (const j of this.integers) {
      const value = point.get(j);
      if (value === undefined) continue;
      const way = Math.abs(value - Math.round(value)) < 1e-11 ? 0 : this.safeWay[j];
      const whole = way > 0 ? Math.ceil(value) : way < 0 ? Math.floor(value) : Math.round(value);
      if (whole === 0) result.delete(j);
      else result.set(j, whole);
    }
    return result;
  }
}

/**
 * The factor by which the row of a capped objective is multiplied. With the cap near 2^13, HiGHS's
 * absolute tolerance is about 1e-11 of it: far above rounding error, and far below any gap.
 */
export function capScale(objective: Objective, cap: number, typical: number): number {
  const size = Math.abs(cap - objective.constant);
  return size > 0 ? Math.min(2 ** (13 - Math.round(Math.log2(size))), typical * 2 ** 13) : typical;
}
