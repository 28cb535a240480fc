import type { Case } from "../case/types.ts";

const ROUTES_AT_ONCE = 600_000;

/** How many of a case's networks fit in memory together. */
export function networksAtOnce({ sources, sites }: Case): number {
  return Math.ceil(ROUTES_AT_ONCE / (sites.length * (sources.length + sites.length) + 1));
}

/** Like `Promise.all` over `items`, but with few at a time: a waiting model takes memory. */
export async function inTurns<T, U>(
  items: readonly T[],
  atOnce: number,
  work: (item: T) => Promise<U>,
): Promise<U[]> {
  const results: U[] = [];
  let next = 0;
  const lane = async (): Promise<void> => {
    while (next < items.length) {
      const index = next++;
      results[index] = await work(items[index]).catch((error: unknown) => {
        next = items.length;
        throw error;
      });
    }
  };
  await Promise.all(Array.from({ length: Math.min(atOnce, items.length) }, lane));
  return results;
}
