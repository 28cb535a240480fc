/** Plans and frontiers of the network model. Each plan passes the checker before it is returned. */
import type { Case } from "../../case/types.ts";
import { InfeasibleError, InputError } from "../../core/errors.ts";
import { expectOneOf, unexpected } from "../../core/options.ts";
import { eachTerm, type Linear } from "../../solver/linear.ts";
import type { Milp } from "../../solver/milp.ts";
import { minimize } from "../../solver/minimize.ts";
import {
  type AimOptions,
  expectOptions,
  type SolveOptions,
  solveOptionsOf,
} from "../../solver/options.ts";
import { epsilonConstraint, epsilonPoint } from "../../solver/pareto/epsilon_constraint.ts";
import { nonDominated } from "../../solver/pareto/dominance.ts";
import { weightedSum } from "../../solver/pareto/weighted_sum.ts";
import { tracked } from "../../solver/pool/calls.ts";
import type { Solution } from "../../solver/problem.ts";
import { expectNoFaults, Faults } from "../check/faults.ts";
import { measureAssumptions } from "../measure_labels.ts";
import {
  expectMeasureName,
  type LimitOptions,
  type Limits,
  limitsOf,
  limitsOn,
  measureNames,
} from "../measure_options.ts";
import { madeFor, snapshot } from "../origin.ts";
import { type ScenarioChoice, scenarioOf } from "../waste.ts";
import { checkPlan } from "./check.ts";
import { explainInfeasible } from "./infeasibility.ts";
import { buildNetwork, NETWORK_OPTIONS, type NetworkOptions } from "./network.ts";
import { PlanReader } from "./read.ts";
import type { Frontier, Plan } from "./types.ts";

export interface PlanOptions extends SolveOptions, NetworkOptions, LimitOptions {
  /** A measure's name: `cost` by default. Ties are broken by cost, and then by risk. */
  minimize?: string;
}

interface TradeOffOptions extends SolveOptions, NetworkOptions {
  /** The measures to trade, by name: cost and risk by default. */
  objectives?: string[];
  /** They hold for every plan. */
  limits?: Limits;
}

export interface FrontierOptions extends TradeOffOptions {
  /** Grid points, both ends included; with three objectives or more, the most plans. 21 by default. */
  points?: number;
  /** The augmented ε-constraint method by default, or the normalised weighted sum. */
  method?: "epsilon" | "weighted";
}

export interface CompromiseOptions extends TradeOffOptions {
  /** The step, from 0 at the cheapest plan to `g` at the safest. 11 by default. */
  k?: number;
  /** The number of steps. 20 by default. */
  g?: number;
}

const OPTIONS = ["limits", ...NETWORK_OPTIONS];
export const PLAN_OPTIONS = ["minimize", "maxRisk", ...OPTIONS];

type Method = (milp: Milp, objectives: Linear[], options: AimOptions) => Promise<Solution[]>;

/** What a sum of these terms may be off by where they cancel, or should all be zero. */
function slackOf(amount: Linear): number {
  let largest = 0;
  eachTerm(amount, (_, coefficient) => largest = Math.max(largest, Math.abs(coefficient)));
  return 1e-9 * largest;
}

async function checkedPlans(
  region: Case,
  scenario: ScenarioChoice,
  objectives: string[],
  options: SolveOptions & NetworkOptions & LimitOptions,
  method: Method,
): Promise<Plan[]> {
  region = snapshot(region);
  const { name } = scenarioOf(region, scenario);
  const limits = limitsOf(options, measureNames(options.measures));
  const model = buildNetwork(region, scenario, options);
  const amountOf = (measure: string): Linear => model.measures.get(measure)!;
  const ties = ["cost", "risk"].filter((measure) => !objectives.includes(measure));
  const solving = solveOptionsOf(options);
  const solutions = await method(model.milp, objectives.map(amountOf), {
    ...solving,
    tieBreak: ties.map(amountOf),
    limits: limitsOn(limits, model.measures),
    conflict: false,
  }).catch(async (error: unknown) => {
    if (!(error instanceof InfeasibleError)) throw error;
    throw await explainInfeasible(region, scenario, { ...solving, model, limits });
  });

  const reader = new PlanReader(region, model, [...objectives, ...ties], limits, solving);
  return await Promise.all(solutions.map(async (solution) => {
    const plan = await reader.read(name, solution);
    // The gap was proven for the solution, so it holds for the plan only if that is no worse.
    const solved = objectives.map((
      measure,
      k,
    ): [string, number] => [measure, solution.objectives[k]]);
    const faults = new Faults();
    for (const [measure, most] of [...Object.entries(limits), ...solved]) {
      const found = plan.measures[measure];
      if (!(found <= most * (1 + 1e-9))) {
        faults.atMost(measure, found, most, slackOf(amountOf(measure)));
      }
    }
    faults.list.push(...checkPlan(region, plan, scenario, { measures: options.measures }));
    expectNoFaults(`The plan for ${name}`, faults.list);
    return madeFor(region, plan);
  }));
}

/** The plan with least of one measure. Throws an `InfeasibleError` that explains itself if none exists. */
export async function solvePlan(
  region: Case,
  scenario: ScenarioChoice = "baseline",
  options: PlanOptions = {},
): Promise<Plan> {
  expectOptions("solvePlan", options, PLAN_OPTIONS);
  const first = expectMeasureName(
    "minimize",
    options.minimize ?? "cost",
    measureNames(options.measures),
  );
  const method: Method = async (milp, [objective], aims) => [await minimize(milp, objective, aims)];
  return (await tracked("Plan", () => checkedPlans(region, scenario, [first], options, method)))[0];
}

export function objectivesIn(
  { objectives = ["cost", "risk"], measures }: TradeOffOptions,
): string[] {
  if (
    !Array.isArray(objectives) || objectives.length < 2 ||
    new Set(objectives).size < objectives.length
  ) {
    throw unexpected(
      "objectives",
      'two or more different measures, as in ["cost", "risk"]',
      objectives,
    );
  }
  return objectives.map((name) => expectMeasureName("objectives", name, measureNames(measures)));
}

/** The trade-off between measures, in order of the first: by default from cheapest to safest. */
export async function paretoFront(
  region: Case,
  scenario: ScenarioChoice = "baseline",
  options: FrontierOptions = {},
): Promise<Frontier> {
  expectOptions("paretoFront", options, ["objectives", "points", "method", ...OPTIONS]);
  const objectives = objectivesIn(options);
  const method = expectOneOf("method", options.method ?? "epsilon", ["epsilon", "weighted"]);
  const trace = method === "epsilon" ? epsilonConstraint : weightedSum;
  const plans = await tracked("Frontier", () =>
    checkedPlans(
      region,
      scenario,
      objectives,
      options,
      (milp, amounts, aims) => trace(milp, amounts, { ...aims, points: options.points }),
    ));
  return {
    scenario: plans[0].scenario,
    objectives,
    assumptions: measureAssumptions(region, objectives),
    // Shutting idle sites lowers a plan's cost, within the gap, and so can change which dominate.
    points: nonDominated(plans, ({ measures }) => objectives.map((name) => measures[name])),
  };
}

/** The plan at step `k` of `g` along the range of the second objective (Eq. 28). The paper takes 11 of 20. */
export async function compromisePlan(
  region: Case,
  scenario: ScenarioChoice = "baseline",
  options: CompromiseOptions = {},
): Promise<Plan> {
  expectOptions("compromisePlan", options, ["objectives", "k", "g", ...OPTIONS]);
  const { k = 11, g = 20 } = options;
  const objectives = objectivesIn(options);
  if (objectives.length > 2) {
    throw new InputError(
      "A compromise lies between two objectives. With more, take a frontier's knee.",
    );
  }
  const method: Method = async (
    milp,
    amounts,
    aims,
  ) => [await epsilonPoint(milp, amounts, k, g, aims)];
  const solve = () => checkedPlans(region, scenario, objectives, options, method);
  return (await tracked("Plan", solve))[0];
}
