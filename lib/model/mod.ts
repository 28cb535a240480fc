/** The paper's estimators and models. */
export { checkPlan } from "./network/check.ts";
export { type Diagnosis, InfeasibleCaseError } from "./network/infeasibility.ts";
export { type Network, networkModel } from "./network/network.ts";
export type { Flow, Frontier, Plan, Relocation, SitePlan } from "./network/types.ts";
export { relocate } from "./relocation/relocate.ts";
export { roadExposure, roadRiskPerKg, siteExposure, siteRiskPerKg } from "./risk.ts";
export { drawSiteLayout } from "./site_layout.ts";
export { compromisePlan, kneePlan, paretoFront, solvePlan } from "./network/solve.ts";
export { estimateWaste, type WasteEstimate } from "./waste.ts";
