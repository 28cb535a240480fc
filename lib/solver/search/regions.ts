/** Parts of the search space, as bounds on the integers. */

/** Tightened bounds, as a list that shares its tail with the parent node. */
export interface Fixing {
  column: number;
  lower: number;
  upper: number;
  rest?: Fixing;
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
