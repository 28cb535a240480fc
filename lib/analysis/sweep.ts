/** Solves a case over a range of parameters. */
import type { DataFrame } from "nodejs-polars";
import type { Case } from "../case/types.ts";
import { frameOf } from "./frame.ts";
import type { SweepOptions } from "./study/study.ts";
import type { SweepGrid } from "./sweep_cells.ts";
import { sweepRows } from "./sweep_rows.ts";

export type { SweepOptions };

/**
 * Solves every combination of the parameters, and returns a row for each, with the last parameter
 * changing fastest. A parameter is a key of `case.toml`; or `scenario`, by name or made up; or any
 * other name, with functions of the case as its values. They apply in the order written. To pair
 * values rather than cross them, pass a list of cells.
 *
 * The columns are the parameters; `status`, `gap`, `waste_kg`, `cost`, `risk`, `untreated_kg` and
 * `units`; those of `measure`; and the other measures. A cell without a plan has the status `infeasible` or
 * `time_limit`, and nulls.
 *
 * ```ts
 * import { compromisePlan, drawSiteLayout, loadCase, sweep } from "medwaste";
 *
 * const region = await loadCase("../data/chongqing");
 * await sweep(region, { scenario: ["west", "northeast"], time_limit_hours: [24, 48, 72] });
 * await sweep(region, { layout: { a: (s) => drawSiteLayout(s, 1), b: (s) => drawSiteLayout(s, 2) } });
 * await sweep(region, [
 *   { "mobile.unit_capacity_kg": 1600, "mobile.unit_price": 160_000 },
 *   { "mobile.unit_capacity_kg": 2400, "mobile.unit_price": 240_000 },
 * ], { plan: compromisePlan });
 * ```
 */
export async function sweep(
  region: Case,
  parameters: SweepGrid | readonly SweepGrid[],
  options: SweepOptions = {},
): Promise<DataFrame> {
  return frameOf(await sweepRows(region, parameters, options));
}
