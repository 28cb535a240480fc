/** Builds a mixed-integer linear program from named variables and constraints. */
import { InputError } from "../core/errors.ts";
import { expectOnly, isRecord } from "../core/options.ts";
import { eachTerm, type Linear, type Variable } from "./linear.ts";
import type { Objective, Problem } from "./problem.ts";

export interface Bounds {
  /** 0 by default. */
  lower?: number;
  /** Infinity by default. */
  upper?: number;
}

export interface RowOptions {
  /** For large families of rows that rarely bind: they enter the LP only once violated. */
  lazy?: boolean;
}

let modelCount = 0;

/**
 * A model holds no objective: the solving functions take those, as expressions to minimise.
 *
 * ```ts
 * import { minimize, Milp, sum, times } from "medwaste";
 *
 * const milp = new Milp();
 * const [x, y] = [milp.integer("x"), milp.integer("y")];
 * milp.atLeast("demand", sum(times(2, x), times(3, y)), 7);
 * const { objectives } = await minimize(milp, sum(times(3, x), times(4, y)));
 * console.log(objectives); // [ 10 ]
 * ```
 */
export class Milp {
  readonly columnNames: string[] = [];
  readonly rowNames: string[] = [];
  #id = ++modelCount;
  #lower: number[] = [];
  #upper: number[] = [];
  #integer: number[] = [];
  #starts = [0];
  #indices: number[] = [];
  #values: number[] = [];
  #rowLower: number[] = [];
  #rowUpper: number[] = [];
  #lazy: number[] = [];
  /** Where each column last stood among the entries, to merge repeats within a row. */
  #lastEntry: number[] = [];

  continuous(name: string, bounds?: Bounds): Variable {
    return this.#addColumn(name, bounds, 0);
  }

  integer(name: string, bounds?: Bounds): Variable {
    return this.#addColumn(name, bounds, 1);
  }

  binary(name: string, ...more: unknown[]): Variable {
    // As a callback of `map`, it is also given an index and a list.
    if (isRecord(more[0])) throw new InputError(`${name}: a binary takes no bounds. Use integer.`);
    return this.integer(name, { upper: 1 });
  }

  atMost(name: string, left: Linear, right: Linear, options?: RowOptions): void {
    this.#addRow(name, left, right, -Infinity, 0, options);
  }

  atLeast(name: string, left: Linear, right: Linear, options?: RowOptions): void {
    this.#addRow(name, left, right, 0, Infinity, options);
  }

  equal(name: string, left: Linear, right: Linear): void {
    this.#addRow(name, left, right, 0, 0, undefined);
  }

  /** A snapshot of the model as arrays, for the solver. */
  compile(objectives: Linear[]): Problem {
    // HiGHS does not solve a model without variables, even to say that it is infeasible.
    if (this.#lower.length === 0) this.continuous("none", { upper: 0 });
    return {
      lower: new Float64Array(this.#lower),
      upper: new Float64Array(this.#upper),
      integer: new Uint8Array(this.#integer),
      rows: {
        starts: new Int32Array(this.#starts),
        indices: new Int32Array(this.#indices),
        values: new Float64Array(this.#values),
      },
      rowLower: new Float64Array(this.#rowLower),
      rowUpper: new Float64Array(this.#rowUpper),
      lazy: new Uint8Array(this.#lazy),
      objectives: objectives.map((objective) => this.#compileObjective(objective)),
    };
  }

  #compileObjective(expression: Linear): Objective {
    const coefficients = new Float64Array(this.#lower.length);
    const constant = eachTerm(expression, (variable, coefficient) => {
      this.#checkTerm("an objective", variable, coefficient);
      coefficients[variable.column] += coefficient;
    });
    if (!Number.isFinite(constant)) throw new InputError(`an objective holds ${constant}`);
    return { coefficients, constant };
  }

  #checkTerm(where: string, { column, model }: Variable, coefficient: number): void {
    if (model !== this.#id) {
      throw new InputError(`${where} uses a variable of another model`);
    }
    if (!Number.isFinite(coefficient)) {
      throw new InputError(
        `${where}: expected a finite coefficient for ${this.columnNames[column]}, ` +
          `but found ${coefficient}`,
      );
    }
  }

  #addColumn(name: string, bounds: Bounds | undefined, integer: number): Variable {
    if (bounds !== undefined) expectOnly(`The variable ${name}`, bounds, ["lower", "upper"]);
    const { lower = 0, upper = Infinity } = bounds ?? {};
    const [least, most] = integer ? [Math.ceil(lower), Math.floor(upper)] : [lower, upper];
    if (!(least <= most) || least === Infinity || most === -Infinity) {
      const value = integer ? "whole value" : "value";
      throw new InputError(`${name}: no ${value} lies between the bounds ${lower} and ${upper}`);
    }
    this.#lower.push(least);
    this.#upper.push(most);
    this.#integer.push(integer);
    this.#lastEntry.push(-1);
    return { column: this.columnNames.push(name) - 1, model: this.#id };
  }

  #addRow(
    name: string,
    left: Linear,
    right: Linear,
    lower: number,
    upper: number,
    options: RowOptions | undefined,
  ): void {
    if (options !== undefined) expectOnly(`The row ${name}`, options, ["lazy"]);
    const start = this.#starts[this.rowNames.length];
    const add = (variable: Variable, coefficient: number): void => {
      this.#checkTerm(name, variable, coefficient);
      const { column } = variable;
      const entry = this.#lastEntry[column];
      if (entry >= start && this.#indices[entry] === column) this.#values[entry] += coefficient;
      else if (coefficient !== 0) {
        this.#lastEntry[column] = this.#indices.push(column) - 1;
        this.#values.push(coefficient);
      }
    };
    try {
      const constant = eachTerm(left, add) + eachTerm(right, add, -1);
      if (!Number.isFinite(constant)) {
        throw new InputError(`${name}: expected finite constants, but found ${-constant}`);
      }
      this.#rowLower.push(lower - constant);
      this.#rowUpper.push(upper - constant);
    } catch (error) {
      // A notebook carries on with the model after a failed cell, so leave no half row behind.
      this.#indices.length = this.#values.length = start;
      if (!(error instanceof InputError) || error.message.startsWith(name)) throw error;
      throw new InputError(`${name}: ${error.message}`);
    }
    this.#starts.push(this.#indices.length);
    this.#lazy.push(options?.lazy ? 1 : 0);
    this.rowNames.push(name);
  }
}
