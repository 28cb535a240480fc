/** How a sensitivity run shows. */
import type { Sensitivity } from "../../analysis/sensitivity/sensitivity.ts";
import { sensitivityPlot } from "../../figures/mod.ts";
import { rowsOf } from "../../figures/plot/render.ts";
import { measureTitle } from "../../model/measure_labels.ts";
import { caseOf } from "../../model/origin.ts";
import type { View } from "./card.ts";
import { excerptOfRows } from "./excerpt.ts";
import { asFacts } from "./wording.ts";

function counts({ samples, seed, solves, infeasible, time_limit }: Sensitivity) {
  return {
    Samples: samples,
    Seed: `${seed}`,
    Solves: solves,
    Infeasible: infeasible,
    ...time_limit > 0 && { "Out of time": time_limit },
  };
}

export const sensitivityView: View<Sensitivity> = {
  noun: "sensitivity run",
  fields: ["indices", "spread", "solves"],
  row: counts,
  assumptions: (result) => result.assumptions,
  card(result) {
    const hasIndices = rowsOf(result.indices, "show").some(({ total }) => total !== null);
    return {
      title: "Sensitivity of each measure",
      facts: asFacts(counts(result)),
      figure: hasIndices ? sensitivityPlot(result) : undefined,
      table: excerptOfRows(
        rowsOf(result.spread, "show").map(({ measure, mean, p05, median, p95 }) => ({
          "Measure": measureTitle(`${measure}`, caseOf(result)?.currency),
          "Mean": mean,
          "5%": p05,
          "Median": median,
          "95%": p95,
        })),
      ),
      notes: result.notes,
    };
  },
};
