/** One scenario's network model as a file for another solver. */
import type { Case } from "../../case/types.ts";
import { RISK_UNIT } from "../../figures/charts/axes.ts";
import { networkModel } from "../../model/network/network.ts";
import type { PlanOptions } from "../../model/network/solve.ts";
import { exportMilp } from "../../solver/export_milp.ts";

/** It has one objective. Breaking ties by the other, as `solvePlan` does, takes a second solve. */
export function modelText(
  region: Case,
  scenario: string,
  format: "lp" | "mps",
  { minimize = "cost", maxRisk, formulation = "compact" }: PlanOptions,
): string {
  const network = networkModel(region, scenario, { formulation });
  if (maxRisk !== undefined) network.milp.atMost("max_risk", network.risk, maxRisk);
  const unit = minimize === "cost" ? `${region.currency}/day` : RISK_UNIT;
  return exportMilp(network.milp, network[minimize], format, [
    `medwaste: ${region.name}, scenario ${scenario}, ${region.rules} rules, ${formulation} formulation.`,
    `The objective is ${minimize} (${unit}). Flows are in kg/day.`,
    ...region.assumptions.map((text) => `Assumption: ${text}`),
  ]);
}
