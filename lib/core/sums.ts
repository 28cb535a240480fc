/** Sums and sizes. Unlike those of d3, these let a NaN through, so that a check can fail on it. */

export function total(values: Iterable<number>): number;
export function total<T>(items: Iterable<T>, value: (item: T) => number): number;
export function total<T>(items: Iterable<T>, value?: (item: T) => number): number {
  let all = 0;
  for (const item of items) all += value ? value(item) : item as number;
  return all;
}

/** The largest absolute value, or 0 if there is none. */
export function largestSize(values: ArrayLike<number>): number {
  let largest = 0;
  for (let k = 0; k < values.length; k++) largest = Math.max(largest, Math.abs(values[k]));
  return largest;
}

/** Σ weight × figures, for each name that the first part has. */
export function weighted(
  parts: [weight: number, figures: Record<string, number>][],
): Record<string, number> {
  return Object.fromEntries(
    Object.keys(parts[0][1]).map((name) => [name, total(parts, ([w, part]) => w * part[name])]),
  );
}
