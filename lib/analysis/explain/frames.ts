/** From an optimum to a decision. Commands use the plain rows; here they become DataFrames. */
import type { DataFrame } from "nodejs-polars";
import type { FlowsInput } from "../../case/flows.ts";
import type { Case } from "../../case/types.ts";
import type { PlanOptions } from "../../model/network/solve.ts";
import type { ScenarioChoice } from "../../model/waste.ts";
import { frameOf } from "../frame.ts";
import {
  type AlternativesOptions,
  type AlternativesRows,
  alternativesRows,
} from "./alternatives.ts";
import { type EvaluateOptions, type EvaluationRows, evaluationRows } from "./evaluation.ts";
import { type ExplanationRows, explanationRows } from "./explanation.ts";

type Framed<Rows, Tables extends keyof Rows> = Omit<Rows, Tables> & Record<Tables, DataFrame>;

export type Explanation = Framed<ExplanationRows, "sources" | "sites">;
export type Alternatives = Framed<AlternativesRows, "sites">;
export type Evaluation = Framed<EvaluationRows, "broken" | "comparison" | "changes">;

/**
 * Solves as `solvePlan` does, and says why. With the open sites held, it gives each source's
 * `marginal_cost`, each plant's `capacity_value` and the price of each of the `limits`. A site's
 * `loss_cost` comes from solving again without it. All are in the unit of what is minimised.
 */
export async function explainPlan(
  region: Case,
  scenario?: ScenarioChoice,
  options?: PlanOptions,
): Promise<Explanation> {
  const rows = await explanationRows(region, scenario, options);
  return { ...rows, sources: frameOf(rows.sources), sites: frameOf(rows.sites) };
}

/**
 * Plans within a `slack` of the optimum that differ in their sites, and the least and the most that
 * each plant treats in any plan within that slack.
 */
export async function alternativePlans(
  region: Case,
  scenario?: ScenarioChoice,
  options?: AlternativesOptions,
): Promise<Alternatives> {
  const rows = await alternativesRows(region, scenario, options);
  const like = { id: "", name: "", kind: "", plant: "" };
  return { ...rows, sites: frameOf(rows.sites, like) };
}

/**
 * Judges a `network` of your own: a table of `from`, `to` and, unless each place sends all that it
 * has, `kg`. It gives its measures, each rule that it breaks, and what an optimal plan changes.
 */
export async function evaluateNetwork(
  region: Case,
  scenario: ScenarioChoice,
  network: FlowsInput,
  options?: EvaluateOptions,
): Promise<Evaluation> {
  const rows = await evaluationRows(region, scenario, network, options);
  return {
    ...rows,
    broken: frameOf(rows.broken, { rule: "", subject: "", excess: 0, message: "" }),
    comparison: frameOf(rows.comparison),
    changes: frameOf(rows.changes, {
      activity: "",
      from: "",
      place: "",
      given: 0,
      optimal: 0,
      change: 0,
    }),
  };
}
