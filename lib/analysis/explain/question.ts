/** What was asked of a plan, in the form in which the explanations ask it again. */
import type { Case } from "../../case/types.ts";
import { InfeasibleError } from "../../core/errors.ts";
import { total } from "../../core/sums.ts";
import type { Constraints } from "../../model/aim_text.ts";
import {
  expectMeasureName,
  type Limits,
  limitsOf,
  limitsOn,
  measureNames,
} from "../../model/measure_options.ts";
import { buildNetwork, type NetworkModel } from "../../model/network/network.ts";
import { PLAN_OPTIONS, type PlanOptions } from "../../model/network/solve.ts";
import type { Plan } from "../../model/network/types.ts";
import { type ScenarioChoice, wasteBySource } from "../../model/waste.ts";
import { type AimOptions, expectOptions, solveOptionsOf } from "../../solver/options.ts";

export interface Question {
  region: Case;
  scenario: ScenarioChoice;
  /** As `solvePlan` takes them, with `maxRisk` among the limits. */
  options: PlanOptions & { minimize: string; limits: Limits };
  wasteKg: number;
}

/** Checks the options of `caller`, which takes those of `solvePlan` and its `own`. */
export function questionOf(
  caller: string,
  region: Case,
  scenario: ScenarioChoice,
  given: PlanOptions,
  own: string[] = [],
): Question {
  expectOptions(caller, given, [...own, ...PLAN_OPTIONS]);
  const { measures, extend, formulation } = given;
  const names = measureNames(measures);
  const minimize = expectMeasureName("minimize", given.minimize ?? "cost", names);
  const limits = limitsOf(given, names);
  const options = { ...solveOptionsOf(given), measures, extend, formulation, minimize, limits };
  return { region, scenario, options, wasteKg: total(wasteBySource(region, scenario).values()) };
}

export function constraintsOf({ options: { limits, extend } }: Question): Constraints {
  return { limits, extended: !!extend };
}

/** The same question, with `more` limits. Of two on one measure, the lower holds. */
export function within(question: Question, more: Limits): Question {
  const limits = { ...question.options.limits };
  for (const [name, most] of Object.entries(more)) {
    limits[name] = Math.min(most, limits[name] ?? Infinity);
  }
  return { ...question, options: { ...question.options, limits } };
}

export function modelOf({ region, scenario, options }: Question): NetworkModel {
  return buildNetwork(region, scenario, options);
}

/** A model with roads from every source, in which only `collected` rows bind to the waste. */
export function roomyModelOf({ region, scenario, options, wasteKg }: Question): NetworkModel {
  return buildNetwork(
    region,
    scenario,
    { ...options, formulation: "compact" },
    Math.max(wasteKg, 2),
  );
}

/** The options for a solve of `model` under the question's limits. */
export function aimsOf(
  { options }: Question,
  model: NetworkModel,
): Required<Pick<AimOptions, "limits">> & AimOptions {
  return {
    ...solveOptionsOf(options),
    limits: limitsOn(options.limits, model.measures),
    conflict: false,
  };
}

/** For `catch`, where having no plan is an answer. */
export function nullIfInfeasible(error: unknown): null {
  if (error instanceof InfeasibleError) return null;
  throw error;
}

export type Status = "optimal" | "time_limit";

export function statusOf(results: (Pick<Plan, "status"> | null)[]): Status {
  return results.some((one) => one?.status === "time_limit") ? "time_limit" : "optimal";
}
