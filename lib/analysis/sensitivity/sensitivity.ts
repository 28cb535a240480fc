/** Which uncertain inputs matter. */
import { range } from "d3-array";
import type { DataFrame } from "nodejs-polars";
import type { Case } from "../../case/types.ts";
import { madeFor } from "../../model/origin.ts";
import { frameOf } from "../frame.ts";
import type { Ranges } from "./samples.ts";
import { type SensitivityOptions, sensitivitySummary, type Summary } from "./summary.ts";

export interface Sensitivity extends Omit<Summary, "indices" | "spread" | "sites"> {
  /** `parameter`, `measure`, Sobol's `first` and `total`, the ends of their 95% intervals, `samples`. */
  indices: DataFrame;
  /** `measure`, `mean`, `sd`, `min`, `p05`, `median`, `p95` and `max`. */
  spread: DataFrame;
  /** `id`, `name`, `kind`, and the shares of plans with it `open`, `storage_open` and `plant_open`. */
  sites: DataFrame;
  /** Every solve, with the columns of a `sweep`. */
  runs: DataFrame;
}

/**
 * Varies all parameters together, solves each draw, and says how much of each measure's variance
 * each parameter explains. The parameters and options are those of `sweep`, but two numbers are the
 * ends of a range. The results depend on the seed alone.
 *
 * ```ts
 * import { loadCase, sensitivity } from "medwaste";
 *
 * const region = await loadCase("../data/chongqing");
 * const result = await sensitivity(region, {
 *   scenario: "west",
 *   "transport.cost_per_kg_km": { log: [0.035, 0.35] },
 *   "mobile.cost_per_kg": [1, 3],
 * }, { samples: 16 });
 * ```
 */
export async function sensitivity(
  region: Case,
  parameters: Ranges,
  options: SensitivityOptions = {},
): Promise<Sensitivity> {
  const { summary, runs } = await sensitivitySummary(region, parameters, options);
  const tableOf = (rows: object[]): DataFrame => frameOf(rows.map((row) => ({ ...row })));
  return madeFor(region, {
    ...summary,
    indices: tableOf(summary.indices),
    spread: tableOf(summary.spread),
    sites: tableOf(summary.sites),
    runs: frameOf(range(summary.solves).map((index) => runs.row(index))),
  });
}
