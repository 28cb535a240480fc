/** One scenario's network model as a file for another solver. */
import type { Case } from "../../case/types.ts";
import { withUnit } from "../../core/format.ts";
import { measureAssumptions, measureUnit } from "../../model/measure_labels.ts";
import { expectMeasureName, limitsOf } from "../../model/measure_options.ts";
import { buildNetwork } from "../../model/network/network.ts";
import type { PlanOptions } from "../../model/network/solve.ts";
import { exportMilp } from "../../solver/export_milp.ts";

/** It has one objective. Breaking its ties, as `solvePlan` does, takes further solves. */
export function modelText(
  region: Case,
  scenario: string,
  format: "lp" | "mps",
  options: PlanOptions,
): string {
  const { minimize = "cost", formulation = "compact" } = options;
  const { milp, measures } = buildNetwork(region, scenario, options);
  const objective = expectMeasureName("minimize", minimize, [...measures.keys()]);
  const limits = limitsOf(options, [...measures.keys()]);
  for (const [name, most] of Object.entries(limits)) {
    milp.atMost(`max_${name}`, measures.get(name)!, most);
  }
  const assumed = measureAssumptions(region, [...new Set([objective, ...Object.keys(limits)])]);
  return exportMilp(milp, measures.get(objective)!, format, [
    `medwaste: ${region.name}, scenario ${scenario}, ${region.rules} rules, ${formulation} formulation.`,
    `The objective is ${
      withUnit(objective, measureUnit(objective, region.currency, "day"))
    }. Flows are in kg/day.`,
    ...[...region.assumptions, ...assumed].map((text) => `Assumption: ${text}`),
  ]);
}
