/** Keeps a case with many scenarios from holding all their models in memory at once. */
import type { Case } from "../case/types.ts";

const ROUTES_AT_ONCE = 600_000;

/** Like `Promise.all` over `items`, where `solve` builds one network of `region` for each. */
export async function inTurns<Item, Result>(
  { sources, sites }: Case,
  items: Item[],
  solve: (item: Item) => Promise<Result>,
): Promise<Result[]> {
  const routes = sites.length * (sources.length + sites.length);
  const size = Math.max(1, Math.floor(ROUTES_AT_ONCE / routes));
  const results: Result[] = [];
  for (let i = 0; i < items.length; i += size) {
    results.push(...await Promise.all(items.slice(i, i + size).map((item) => solve(item))));
  }
  return results;
}
