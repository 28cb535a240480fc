/** Keeps the models within memory. */
import type { Case } from "../case/types.ts";

/** The most flows in the models that are built ahead of the workers, at about 200 bytes each. */
const FLOWS_AT_ONCE = 1_000_000;

/** The most flows that one day of a case can have. */
export function flowsPerDay({ sources, sites }: Case): number {
  const usable = sites.filter(({ status }) => status !== "closed");
  return usable.length * (sources.length + usable.filter(({ kind }) => kind !== "storage").length);
}

/** How many models of a case, each of so many days, may exist together. */
export function modelsAtOnce(region: Case, days = 1): number {
  return Math.max(1, Math.min(16, Math.floor(FLOWS_AT_ONCE / (days * flowsPerDay(region)))));
}
