/** A problem as one worker holds it, with the tests that every candidate solution must pass. */
import { Flows } from "../cuts/flows.ts";
import {
  evaluate,
  type Objective,
  type Problem,
  scaleOf,
  type Sparse,
  transpose,
} from "../problem.ts";

export type Values = Map<number, number>;

/** What to minimise, and the cap on each of the problem's objectives. */
export interface Target {
  objective: Objective;
  /** The factor on the objective as HiGHS gets it. */
  scale: number;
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
  /** Whether a limit stopped our own search with nodes still open. */
  isCutShort?: boolean;
  /** If the root's LP proved that all optima are the same but for some gates: those gates. */
  looseGates?: number[];
}

const ROW_TOLERANCE = 1e-6;
/** Relative. It is as far as the relaxation ever lets a cap give way. */
const CAP_TOLERANCE = 1e-9;
/** The share of a term that rounding may cost. An integer is exact, so only its product counts. */
const ROUNDING = { continuous: 1e-11, whole: 2 ** -51 };

export class Instance {
  readonly columns: Sparse;
  readonly flows: Flows;
  readonly integers: number[] = [];
  /** The way in which each integer can be rounded without breaking a row: 1, -1, or 0 if none. */
  readonly safeWay: Int8Array;
  /** The rows in which an integer has a big M, for those that have any. */
  readonly bigMs = new Map<number, number[]>();
  #activity: Float64Array;
  #rounding: Float64Array;
  /** The rows, and the columns, that zero does not satisfy. */
  #needy: number[] = [];
  #nonZero: number[] = [];

  constructor(readonly problem: Problem) {
    this.columns = transpose(problem.rows, problem.lower.length);
    this.flows = new Flows(problem);
    this.#activity = new Float64Array(problem.rowLower.length);
    this.#rounding = new Float64Array(problem.rowLower.length);
    problem.rowLower.forEach((side, i) => {
      if (side > 0 || problem.rowUpper[i] < 0) this.#needy.push(i);
    });
    problem.lower.forEach((side, j) => {
      if (side > 0 || problem.upper[j] < 0) this.#nonZero.push(j);
    });
    this.safeWay = new Int8Array(problem.lower.length);
    for (let j = 0; j < problem.integer.length; j++) {
      if (!problem.integer[j]) continue;
      this.integers.push(j);
      this.safeWay[j] = this.safeWayOf(j);
    }
    const { isBigM, rows } = problem;
    for (let i = 0; isBigM && i < problem.rowLower.length; i++) {
      for (let k = rows.starts[i]; k < rows.starts[i + 1]; k++) {
        const j = rows.indices[k];
        if (isBigM[k] && problem.integer[j]) {
          (this.bigMs.get(j) ?? this.bigMs.set(j, []).get(j)!).push(i);
        }
      }
    }
  }

  /** The way in which any variable can move without breaking a row. */
  safeWayOf(column: number): number {
    const { columns: { starts, indices, values }, problem: { rowLower, rowUpper } } = this;
    let up = true, down = true;
    for (let k = starts[column]; k < starts[column + 1]; k++) {
      const hasUpper = rowUpper[indices[k]] < Infinity;
      const hasLower = rowLower[indices[k]] > -Infinity;
      if (values[k] > 0 ? hasUpper : hasLower) up = false;
      if (values[k] > 0 ? hasLower : hasUpper) down = false;
    }
    return up ? 1 : down ? -1 : 0;
  }

  /** The rows that `point` breaks by more than `tolerance`, and than rounding explains. */
  violatedRows(point: ReadonlyMap<number, number>, tolerance = ROW_TOLERANCE): number[] {
    const { starts, indices, values } = this.columns;
    const { rowLower, rowUpper } = this.problem;
    const [activity, rounding, touched] = [this.#activity, this.#rounding, [...this.#needy]];
    // Between calls both are zero, so a row that has any rounding has been touched.
    for (const i of touched) rounding[i] = 1e-300;
    point.forEach((value, j) => {
      const error = this.#errorOf(j, value);
      for (let k = starts[j]; k < starts[j + 1]; k++) {
        const i = indices[k];
        if (rounding[i] === 0) touched.push(i);
        activity[i] += values[k] * value;
        rounding[i] += Math.abs(values[k]) * error + 1e-300;
      }
    });
    const rows: number[] = [];
    for (const i of touched) {
      const excess = Math.max(rowLower[i] - activity[i], activity[i] - rowUpper[i]);
      if (excess > tolerance + rounding[i]) rows.push(i);
      activity[i] = rounding[i] = 0;
    }
    return rows.sort((a, b) => a - b);
  }

  /** How far rounding may have moved the value of `objective` at `point`. */
  roundingOf({ coefficients, constant }: Objective, point: ReadonlyMap<number, number>): number {
    let all = ROUNDING.whole * Math.abs(constant);
    point.forEach((value, j) => all += Math.abs(coefficients[j]) * this.#errorOf(j, value));
    return all;
  }

  #errorOf(column: number, value: number): number {
    return Math.abs(value) * (this.problem.integer[column] ? ROUNDING.whole : ROUNDING.continuous);
  }

  #keepsCap(point: ReadonlyMap<number, number>, objective: Objective, cap: number): boolean {
    const excess = cap < Infinity ? evaluate(objective, point) - cap : 0;
    if (excess <= CAP_TOLERANCE * Math.abs(cap)) return true;
    // A cap of zero, or near it, has no size for a tolerance to be relative to.
    const least = objective.coefficients.reduce(
      (all, c) => Math.min(all, Math.abs(c) || all),
      Infinity,
    );
    let noise = least < Infinity ? ROUNDING.continuous * least : 0;
    // A value near zero is what is left of larger ones, and has their rounding error.
    for (const j of point.keys()) {
      if (!this.problem.integer[j]) {
        noise += this.#errorOf(j, 1) * Math.abs(objective.coefficients[j]);
      }
    }
    return excess <= noise + this.roundingOf(objective, point);
  }

  /** Past its bound, a variable must stay too close to it to help any row. */
  #keepsBounds(column: number, value: number): boolean {
    const excess = Math.max(this.problem.lower[column] - value, value - this.problem.upper[column]);
    if (excess <= this.#errorOf(column, value)) return true;
    const { starts, values } = this.columns;
    return values.subarray(starts[column], starts[column + 1])
          .reduce((most, factor) => Math.max(most, Math.abs(factor)), 1) * excess <= ROW_TOLERANCE;
  }

  /** Whether `point` keeps the bounds, the integers, the rows and the caps. */
  isFeasible(point: ReadonlyMap<number, number>, caps: number[]): boolean {
    const { integer, objectives } = this.problem;
    if (!caps.every((cap, k) => this.#keepsCap(point, objectives[k], cap))) return false;
    for (const [j, value] of point) {
      if (!this.#keepsBounds(j, value) || (integer[j] && !Number.isInteger(value))) return false;
    }
    if (this.#nonZero.some((j) => !point.has(j) && !this.#keepsBounds(j, 0))) return false;
    return this.violatedRows(point).length === 0;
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

  /** The binary gates whose opening breaks no row, raises nothing that is capped, and earns nothing. */
  openableGates({ objective, caps }: Target): number[] {
    const { objectives, upper } = this.problem;
    const capped = objectives.filter((_, k) => caps[k] < Infinity);
    return [...this.flows.doorsOf.keys()].filter((j) =>
      this.safeWay[j] > 0 && upper[j] <= 1 && objective.coefficients[j] >= 0 &&
      capped.every(({ coefficients }) => coefficients[j] <= 0)
    );
  }

  /** `point` without the gates that nothing passes, or nothing if it has no such gate. */
  withIdleShut(point: Values): Values | undefined {
    const loads = this.flows.loads(point);
    const idle = [...this.flows.doorsOf.keys()].filter((j) =>
      point.has(j) && !loads.has(j) && this.safeWay[j] > 0 && this.problem.lower[j] === 0
    );
    if (idle.length === 0) return undefined;
    const result = new Map(point);
    for (const j of idle) result.delete(j);
    return result;
  }
}

/**
 * The factor on a weighted sum of `parts`. It brings typical costs near 16, and goes further where
 * the least cost of a part would otherwise come near HiGHS's tolerance, and count for nothing.
 */
export function costScale(sum: Objective, parts: Objective[]): number {
  const lifts = parts.map(({ coefficients }) => {
    let [least, most] = [Infinity, 0];
    for (let j = 0; j < coefficients.length; j++) {
      const size = Math.abs(coefficients[j]);
      if (size > 0 && size < least) least = size;
      if (size > most) most = size;
    }
    if (least >= most * 2 ** -26) return 1;
    const typical = scaleOf(coefficients);
    if (least * typical >= 2 ** -26) return 1;
    return 2 ** Math.floor(Math.log2(Math.min(2 ** -20 / least, 2 ** 40 / most) / typical));
  });
  return 16 * scaleOf(sum.coefficients) * Math.max(1, ...lifts);
}

/**
 * The factor by which the row of a capped objective is multiplied. With the cap near 2^13, HiGHS's
 * absolute tolerance is about 1e-11 of it: far above rounding error, and far below any gap.
 */
export function capScale(objective: Objective, cap: number, typical: number): number {
  const size = Math.abs(cap - objective.constant);
  return size > 0 ? Math.min(2 ** (13 - Math.round(Math.log2(size))), typical * 2 ** 13) : typical;
}
