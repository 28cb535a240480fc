/** The plain data that passes between the main thread and the workers. */

/** A matrix by rows or by columns: line `i` holds the entries `starts[i]` to `starts[i + 1]`. */
export interface Sparse {
  starts: Int32Array;
  indices: Int32Array;
  values: Float64Array;
}

export interface Objective {
  coefficients: Float64Array;
  constant: number;
}

/** A MILP as arrays. Every objective is minimised. */
export interface Problem {
  lower: Float64Array;
  upper: Float64Array;
  integer: Uint8Array;
  rows: Sparse;
  rowLower: Float64Array;
  rowUpper: Float64Array;
  /** Rows that are rarely binding, and so enter the LP only once they are violated. */
  lazy: Uint8Array;
  /** Flags the entries of `rows` that are a big M: an integer's, and vast beside the rest of the row. */
  isBigM?: Uint8Array;
  /** If the model was restated: how many of each variable's own units make one of its column. */
  units?: Float64Array;
  objectives: Objective[];
}

/** One solve: minimise `offset` + Σ weight × objective, with each objective at most its cap. */
export interface Goal {
  weights: number[];
  offset?: number;
  caps?: number[];
  /** Then minimise each objective of `order`, letting none that is `held` or came before it rise. */
  tieBreak?: {
    held: number[];
    order: number[];
    /** The last solve is skipped if the one before proves that it could gain no more than this. */
    tolerance: number;
  };
  /** The non-zero values of a solution to start from. It is ignored if it is not feasible. */
  start?: ReadonlyMap<number, number>;
  /** For a job of `slopes.ts`, whose problem is an LP: a row whose sides rise for this goal. */
  raises?: { row: number; by: number };
}

export interface Effort {
  gap: number;
  timeLimitSeconds: number;
  /** Nodes of our own search before HiGHS's branch and cut takes over. 0 leaves it all to HiGHS. */
  nodeBudget: number;
  /** Nodes after which branch and cut gives up, as it does at the time limit. */
  nodeLimit?: number;
  /** Try `denseSearch` first. The problem must suit it. */
  dense?: boolean;
  /** Drop integrality. */
  relax: boolean;
}

/** Goals that one worker solves in turn, each starting from where the last one ended. */
export interface Job {
  problem: Problem;
  goals: Goal[];
  effort: Effort;
}

export interface Solution {
  status: "optimal" | "time_limit";
  /** (value − bound) / |value| of what was minimised first. */
  gap: number;
  /** No solution of the full model is lower in what was minimised first. */
  bound: number;
  /** The value of each objective. */
  objectives: number[];
  /** The non-zero variables, by column. Read them with `valueOf`. */
  values: Map<number, number>;
}

/** An objective falls without end as these columns move. */
export interface Unbounded {
  status: "unbounded";
  columns: number[];
  /** Whether the model is known to have a solution. If not, it may as well have none. */
  isFeasible: boolean;
}

/** `unsolved` means that time ran out before any solution was found. */
export type Outcome = Solution | Unbounded | { status: "infeasible" } | { status: "unsolved" };

/** The same matrix by its other dimension, which has `size` lines. */
export function transpose({ starts, indices, values }: Sparse, size: number): Sparse {
  const result: Sparse = {
    starts: new Int32Array(size + 1),
    indices: new Int32Array(indices.length),
    values: new Float64Array(values.length),
  };
  for (let k = 0; k < indices.length; k++) result.starts[indices[k] + 1]++;
  for (let i = 0; i < size; i++) result.starts[i + 1] += result.starts[i];
  const next = result.starts.slice();
  for (let line = 0; line < starts.length - 1; line++) {
    for (let k = starts[line]; k < starts[line + 1]; k++) {
      const place = next[indices[k]]++;
      result.indices[place] = line;
      result.values[place] = values[k];
    }
  }
  return result;
}

export function evaluate(objective: Objective, values: ReadonlyMap<number, number>): number {
  let total = objective.constant;
  for (const [column, value] of values) total += objective.coefficients[column] * value;
  return total;
}

/** A power of two that brings typical coefficients near 1, so that tolerances mean the same. */
export function scaleOf(coefficients: Float64Array): number {
  let total = 0, product = 1, count = 0;
  for (let j = 0; j < coefficients.length; j++) {
    if (coefficients[j] === 0) continue;
    product *= Math.abs(coefficients[j]);
    count++;
    // A logarithm is slow, so one is taken only of as long a product as is safe.
    if (product > 1e-100 && product < 1e100) continue;
    total += Math.log2(product);
    product = 1;
  }
  return count ? 2 ** -Math.round((total + Math.log2(product)) / count) : 1;
}
