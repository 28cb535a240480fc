import type { Case } from "../../case/types.ts";
import type { Preparation } from "../../model/prepare/types.ts";

/** The case's assumptions, and then the plan's under one label, which keeps a footnote short. */
export function assumptionsOf(region: Case, plan: Preparation): string[] {
  return [...region.assumptions, `Assumptions: ${plan.assumptions.join(" ")}`];
}
