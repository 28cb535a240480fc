/** The paper's estimators and models. */
export { checkPlan } from "./check/plan.ts";
export { type Diagnosis, InfeasibleCaseError } from "./infeasibility.ts";
export { type Network, networkModel } from "./network.ts";
export type { Flow, Frontier, Plan, Relocation, SitePlan } from "./plan.ts";
export { relocate } from "./relocation.ts";
export { roadExposure, roadRiskPerKg, siteExposure, siteRiskPerKg } from "./risk.ts";
export { drawSiteLayout } from "./site_layout.ts";
export { compromisePlan, kneePlan, paretoFront, solvePlan } from "./solve.ts";
export { estimateWaste, type WasteEstimate } from "./waste.ts";
