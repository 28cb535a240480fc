/** Parts of the search space, as bounds on the integers. */

export interface Range {
  lower: number;
  upper: number;
}

/** Tightened bounds, as a list that shares its tail with the parent node. */
export interface Fixing extends Range {
  column: number;
  rest?: Fixing;
}

/** One side of an integer's fractional value. */
export interface Branch {
  column: number;
  value: number;
  up: boolean;
}

/** `rest`, and the side of a branch within the bounds that its integer has there. */
export function sideOf(
  { column, value, up }: Branch,
  { lower, upper }: Range,
  rest?: Fixing,
): Fixing {
  return up
    ? { column, lower: Math.ceil(value), upper, rest }
    : { column, lower, upper: Math.floor(value), rest };
}

/** A part of the search space: a bound on it, and the prices of the caps behind that bound. */
export interface Region {
  bound: number;
  capPrices: number[];
  fixings?: Fixing;
}

/** A region of which nothing is known yet. */
export function unbounded(fixings?: Fixing): Region {
  return { fixings, bound: -Infinity, capPrices: [] };
}

export function fixed(column: number, value: number, rest?: Fixing): Fixing {
  return { column, lower: value, upper: value, rest };
}

/** The part of the space in which the integers are as in `values`. */
export function regionOf(integers: number[], values: ReadonlyMap<number, number>): Region {
  let fixings: Fixing | undefined;
  for (const column of integers) fixings = fixed(column, values.get(column) ?? 0, fixings);
  return unbounded(fixings);
}
