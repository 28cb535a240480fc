/** Sweeps and comparisons, as Polars DataFrames. */
export { pl } from "nodejs-polars";
export { compareFrontiers } from "./compare_frontiers.ts";
export {
  alternativePlans,
  type Alternatives,
  evaluateNetwork,
  type Evaluation,
  explainPlan,
  type Explanation,
} from "./explain/frames.ts";
export { stopTable, tripTable } from "./route_tables.ts";
export { activityTable, flowTable, planTable, siteTable } from "./tables.ts";
export { provenance } from "./provenance.ts";
export { type Assignment, DEFAULT_ASSIGNMENT, whoPays } from "./who_pays.ts";
export { sweep, type SweepOptions } from "./sweep.ts";
export { type Sensitivity, sensitivity } from "./sensitivity/sensitivity.ts";
export type { SensitivityOptions } from "./sensitivity/summary.ts";
