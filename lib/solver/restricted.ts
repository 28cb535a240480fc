/** What is left of a model once most of its variables are held at a solution's values. */
import { dot, type Linear, valueOf, type Variable } from "./linear.ts";
import { Milp } from "./milp.ts";
import { minimize } from "./minimize.ts";
import type { SolveOptions } from "./options.ts";
import { evaluate, type Objective, type Problem, type Solution } from "./problem.ts";

export class Restricted {
  #milp = new Milp();
  #free = new Map<number, Variable>();

  /**
   * Keeps the rows from `fromRow` on. `point` meets them only within the solver's tolerance, so
   * each gives way by as much as it must for `point` to meet it exactly.
   */
  constructor(
    { lower, upper, integer, rows, rowLower, rowUpper }: Problem,
    readonly point: ReadonlyMap<number, number>,
    free: number[],
    fromRow: number,
    nameOf: (column: number) => string,
  ) {
    for (const j of free) {
      const bounds = { lower: lower[j], upper: upper[j] };
      this.#free.set(j, this.#milp[integer[j] ? "integer" : "continuous"](nameOf(j), bounds));
    }
    for (let i = fromRow; i < rowLower.length; i++) {
      const columns = rows.indices.subarray(rows.starts[i], rows.starts[i + 1]);
      const factors = rows.values.subarray(rows.starts[i], rows.starts[i + 1]);
      if (!columns.some((j) => this.#free.has(j))) continue;
      const row = dot(factors, Array.from(columns, (j) => this.#free.get(j) ?? point.get(j) ?? 0));
      const now = factors.reduce(
        (all, factor, k) => all + factor * (point.get(columns[k]) ?? 0),
        0,
      );
      if (rowLower[i] > -Infinity) this.#milp.atLeast(`row${i}`, row, Math.min(rowLower[i], now));
      if (rowUpper[i] < Infinity) this.#milp.atMost(`row${i}`, row, Math.max(rowUpper[i], now));
    }
  }

  /** The part of an objective that can still change, and its value at the point. */
  #movable({ coefficients }: Objective): { amount: Linear; now: number } | undefined {
    const columns = [...this.#free.keys()].filter((j) => coefficients[j] !== 0);
    if (columns.length === 0) return undefined;
    const factors = columns.map((j) => coefficients[j]);
    return {
      amount: dot(factors, columns.map((j) => this.#free.get(j)!)),
      now: columns.reduce((all, j, k) => all + factors[k] * (this.point.get(j) ?? 0), 0),
    };
  }

  /** Keeps an objective to `most`, or to its value at the point if that is more. */
  limit(objective: Objective, most = -Infinity): void {
    const part = this.#movable(objective);
    const room = Math.max(0, most - evaluate(objective, this.point));
    if (part) this.#milp.atMost("limit", part.amount, part.now + room);
  }

  /** The point, with its free variables moved to where `objective` is least. */
  async minimize(
    objective: Objective,
    options: SolveOptions,
  ): Promise<Pick<Solution, "status" | "values">> {
    const values = new Map(this.point);
    const part = this.#movable(objective);
    if (!part) return { status: "optimal", values };
    const start = [...this.#free].map(([j, x]): [Variable, number] => [x, values.get(j) ?? 0]);
    const best = await minimize(this.#milp, part.amount, { ...options, gap: 0, start });
    for (const [j, variable] of this.#free) values.set(j, valueOf(best, variable));
    return { status: best.status, values };
  }
}
