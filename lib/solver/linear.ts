/** Linear expressions over the variables of a MILP. */
import { InputError } from "../core/errors.ts";
import { shown } from "../core/options.ts";

/** A decision variable: its column in the model that made it. */
export interface Variable {
  readonly column: number;
  /** Tells one model from another. */
  readonly model: number;
}

interface Combination {
  readonly factor: number;
  readonly parts: readonly Linear[];
}

interface WeightedSum {
  readonly factors: ArrayLike<number>;
  readonly parts: readonly Linear[];
}

/** The sum of `count` variables whose columns follow one another. */
export interface Block {
  readonly model: number;
  readonly first: number;
  readonly count: number;
  /** Only those at these places in the block. */
  readonly only?: Int32Array;
  /** A factor on the variable at each place. */
  readonly factors?: Float64Array;
}

/** A constant, a variable, or what {@link sum} and {@link times} make of them. */
export type Linear = number | Variable | Combination | WeightedSum | Block;

/** The sum of expressions, given singly or in arrays. */
export function sum(...parts: (Linear | readonly Linear[])[]): Linear {
  return { factor: 1, parts: parts.flat() };
}

/** An expression multiplied by a constant. */
export function times(factor: number, expression: Linear, ...more: never[]): Linear {
  if (typeof factor === "object" || more.length > 0) {
    throw new InputError(
      "times takes a number and then one expression, as in times(2, x). A product of two " +
        "variables is not linear.",
    );
  }
  return { factor, parts: [expression] };
}

/** Σ factor × part, without an object for each term. */
export function dot(factors: ArrayLike<number>, parts: readonly Linear[]): Linear {
  return { factors, parts };
}

/** Calls `visit` for each variable of `factor` × `expression`, and returns the constant part. */
export function eachTerm(
  expression: Linear,
  visit: (column: number, coefficient: number, model: number) => void,
  factor = 1,
): number {
  if (typeof expression === "number") return factor * expression;
  if (expression?.constructor !== Object) {
    const hint = typeof expression === "string"
      ? " Add variables with sum(), not with +."
      : expression === undefined
      ? " Does the map that it came from have that id?"
      : "";
    throw new InputError(
      `expected a number, a variable, sum() or times(), but found ${shown(expression)}.${hint}`,
    );
  }
  if ("column" in expression) {
    visit(expression.column, factor, expression.model);
    return 0;
  }
  if ("first" in expression) {
    const { model, first, count, only, factors } = expression;
    for (let i = 0, length = only?.length ?? count; i < length; i++) {
      const place = only ? only[i] : i;
      visit(first + place, factors ? factor * factors[place] : factor, model);
    }
    return 0;
  }
  let constant = 0;
  const { parts } = expression;
  for (let i = 0; i < parts.length; i++) {
    const own = "factors" in expression ? expression.factors[i] : expression.factor;
    constant += eachTerm(parts[i], visit, factor * own);
  }
  return constant;
}

/** The value that an expression takes in a solution. */
export function valueOf(
  solution: { values: ReadonlyMap<number, number> },
  expression: Linear,
): number {
  let total = 0;
  const constant = eachTerm(expression, (column, coefficient) => {
    total += coefficient * (solution.values.get(column) ?? 0);
  });
  return total + constant;
}
