/** Adding up. Unlike d3's `sum`, these let a NaN through, so that a check can fail on it. */

export function total(values: Iterable<number>): number;
export function total<T>(items: Iterable<T>, value: (item: T) => number): number;
export function total<T>(items: Iterable<T>, value?: (item: T) => number): number {
  let all = 0;
  for (const item of items) all += value ? value(item) : item as number;
  return all;
}

/** Σ weight × figures, for each name that the first part has. */
export function weighted(
  parts: [weight: number, figures: Record<string, number>][],
): Record<string, number> {
  return Object.fromEntries(
    Object.keys(parts[0][1]).map((name) => [name, total(parts, ([w, part]) => w * part[name])]),
  );
}
