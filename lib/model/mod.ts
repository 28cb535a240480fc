/** The estimators and models. */
export type { Rates } from "./activities.ts";
export type { Flow } from "./blocks/read_day.ts";
export { checkPlan } from "./network/check.ts";
export { type Diagnosis, InfeasibleCaseError } from "./network/infeasibility.ts";
export { type Measure, networkModel } from "./network/network.ts";
export { kneePlan } from "./network/plan.ts";
export { compromisePlan, paretoFront, solvePlan } from "./network/solve.ts";
export type { Frontier, Plan, SitePlan } from "./network/types.ts";
export type { Network } from "./network/view.ts";
export * from "./prepare/mod.ts";
export { relocate } from "./relocation/relocate.ts";
export type { Relocation } from "./relocation/types.ts";
export { roadExposure, roadRiskPerKg, siteExposure, siteRiskPerKg } from "./risk.ts";
export * from "./schedule/mod.ts";
export { drawSiteLayout } from "./site_layout.ts";
export { estimateWaste, type WasteEstimate } from "./waste.ts";
