/** Builds a mixed-integer linear program from named variables and constraints. */
import { InputError } from "../core/errors.ts";
import { expectOnly, isRecord } from "../core/options.ts";
import { eachTerm, type Linear, type Variable } from "./linear.ts";
import { type Name, NameList, NumberList, shareable } from "./lists.ts";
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

const BOUNDS = ["lower", "upper"];
const ROW_OPTIONS = ["lazy"];

/** A quick test that passes nothing that `expectOnly` would refuse. */
function hasOnly(options: object | undefined, known: string[]): boolean {
  for (const name in options) if (!known.includes(name)) return false;
  return options === undefined || options?.constructor === Object;
}

/** An `InputError` with the name of what it is about. Any other error stays as it is. */
function about(name: string, error: unknown): unknown {
  return error instanceof InputError ? new InputError(`${name}: ${error.message}`) : error;
}

function expectFinite(constant: number): void {
  if (Number.isFinite(constant)) return;
  throw new InputError(`expected finite constants, but found ${constant}`);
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
  #id = ++modelCount;
  #columnNames = new NameList();
  #rowNames = new NameList();
  #lower = new NumberList<Float64Array>(Float64Array);
  #upper = new NumberList<Float64Array>(Float64Array);
  #integer = new NumberList<Uint8Array>(Uint8Array);
  #starts = new NumberList<Int32Array>(Int32Array);
  #indices = new NumberList<Int32Array>(Int32Array);
  #values = new NumberList<Float64Array>(Float64Array);
  #rowLower = new NumberList<Float64Array>(Float64Array);
  #rowUpper = new NumberList<Float64Array>(Float64Array);
  #lazy = new NumberList<Uint8Array>(Uint8Array);
  /** Where each column last stood among the entries, to merge repeats within a row. */
  #lastEntry = new NumberList<Int32Array>(Int32Array);
  #rowStart = 0;

  constructor() {
    this.#starts.push(0);
  }

  get columnCount(): number {
    return this.#columnNames.length;
  }

  get rowCount(): number {
    return this.#rowNames.length;
  }

  /** In a large model these take more memory than all else. `columnName` makes just one. */
  get columnNames(): string[] {
    return this.#columnNames.all();
  }

  get rowNames(): string[] {
    return this.#rowNames.all();
  }

  columnName(column: number): string {
    return this.#columnNames.at(column);
  }

  rowName(row: number): string {
    return this.#rowNames.at(row);
  }

  continuous(name: Name, bounds?: Bounds): Variable {
    return this.#addColumn(name, bounds, 0);
  }

  integer(name: Name, bounds?: Bounds): Variable {
    return this.#addColumn(name, bounds, 1);
  }

  binary(name: string, ...more: unknown[]): Variable {
    // As a callback of `map`, it is also given an index and a list.
    if (isRecord(more[0])) throw new InputError(`${name}: a binary takes no bounds. Use integer.`);
    return this.integer(name, { upper: 1 });
  }

  atMost(name: Name, left: Linear, right: Linear, options?: RowOptions): void {
    this.#addRow(name, left, right, -Infinity, 0, options);
  }

  atLeast(name: Name, left: Linear, right: Linear, options?: RowOptions): void {
    this.#addRow(name, left, right, 0, Infinity, options);
  }

  equal(name: Name, left: Linear, right: Linear): void {
    this.#addRow(name, left, right, 0, 0, undefined);
  }

  /**
   * A snapshot of the model as arrays, for the solver. Those of a `shared` one may be the model's
   * own, which spares a copy, so nothing may write to them.
   */
  compile(objectives: Linear[], how: "copy" | "shared" = "copy"): Problem {
    // HiGHS does not solve a model without variables, even to say that it is infeasible.
    if (this.columnCount === 0) this.continuous("none", { upper: 0 });
    return {
      lower: this.#lower[how](),
      upper: this.#upper[how](),
      integer: this.#integer[how](),
      rows: {
        starts: this.#starts[how](),
        indices: this.#indices[how](),
        values: this.#values[how](),
      },
      rowLower: this.#rowLower[how](),
      rowUpper: this.#rowUpper[how](),
      lazy: this.#lazy[how](),
      objectives: objectives.map((objective) =>
        this.#compileObjective(
          objective,
          how === "copy"
            ? new Float64Array(this.columnCount)
            : shareable<Float64Array>(Float64Array, this.columnCount),
        )
      ),
    };
  }

  #compileObjective(expression: Linear, coefficients: Float64Array): Objective {
    try {
      const constant = eachTerm(expression, (column, coefficient, model) => {
        this.#checkTerm(column, coefficient, model);
        coefficients[column] += coefficient;
      });
      expectFinite(constant);
      return { coefficients, constant };
    } catch (error) {
      throw about("an objective", error);
    }
  }

  #checkTerm(column: number, coefficient: number, model: number): void {
    if (model !== this.#id) throw new InputError("found a variable of another model");
    if (Number.isFinite(coefficient)) return;
    throw new InputError(
      `expected a finite coefficient for ${this.columnName(column)}, but found ${coefficient}`,
    );
  }

  #addColumn(name: Name, bounds: Bounds | undefined, integer: number): Variable {
    const names = this.#columnNames;
    let least = 0;
    let most = Infinity;
    if (bounds !== undefined) {
      if (!hasOnly(bounds, BOUNDS)) expectOnly(`The variable ${names.next(name)}`, bounds, BOUNDS);
      const { lower = 0, upper = Infinity } = bounds;
      least = integer ? Math.ceil(lower) : lower;
      most = integer ? Math.floor(upper) : upper;
      if (!(least <= most) || least === Infinity || most === -Infinity) {
        const value = integer ? "whole value" : "value";
        throw new InputError(
          `${names.next(name)}: no ${value} lies between the bounds ${lower} and ${upper}`,
        );
      }
    }
    this.#lower.push(least);
    this.#upper.push(most);
    this.#integer.push(integer);
    this.#lastEntry.push(0);
    names.push(name);
    return { column: names.length - 1, model: this.#id };
  }

  #addTerm = (column: number, coefficient: number, model: number): void => {
    this.#checkTerm(column, coefficient, model);
    const indices = this.#indices;
    const entry = this.#lastEntry.items[column];
    if (entry >= this.#rowStart && entry < indices.length && indices.items[entry] === column) {
      this.#values.items[entry] += coefficient;
    } else if (coefficient !== 0) {
      this.#lastEntry.items[column] = indices.length;
      indices.push(column);
      this.#values.push(coefficient);
    }
  };

  #addRow(
    name: Name,
    left: Linear,
    right: Linear,
    lower: number,
    upper: number,
    options: RowOptions | undefined,
  ): void {
    const names = this.#rowNames;
    if (!hasOnly(options, ROW_OPTIONS)) {
      expectOnly(`The row ${names.next(name)}`, options, ROW_OPTIONS);
    }
    try {
      const constant = eachTerm(left, this.#addTerm) + eachTerm(right, this.#addTerm, -1);
      expectFinite(-constant);
      this.#rowLower.push(lower - constant);
      this.#rowUpper.push(upper - constant);
    } catch (error) {
      // A notebook carries on with the model after a failed cell, so leave no half row behind.
      this.#indices.length = this.#values.length = this.#rowStart;
      throw about(names.next(name), error);
    }
    this.#starts.push(this.#rowStart = this.#indices.length);
    this.#lazy.push(options?.lazy ? 1 : 0);
    names.push(name);
  }
}
