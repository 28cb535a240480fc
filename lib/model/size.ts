/** Keeps the models within memory. */
import type { Case } from "../case/types.ts";

const ROUTES_AT_ONCE = 600_000;

/** How many of a case's networks fit in memory together. */
export function networksAtOnce({ sources, sites }: Case): number {
  return Math.ceil(ROUTES_AT_ONCE / (sites.length * (sources.length + sites.length) + 1));
}
