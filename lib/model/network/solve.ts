/** Plans and frontiers of the network model. Each plan passes the checker before it is returned. */
import type { Case } from "../../case/types.ts";
import { InfeasibleError, InputError } from "../../core/errors.ts";
import { minimize } from "../../solver/minimize.ts";
import { expectOptions, type SolveOptions, solveOptionsOf } from "../../solver/options.ts";
import {
  epsilonConstraint,
  epsilonPoint,
  type GridOptions,
} from "../../solver/pareto/epsilon_constraint.ts";
import { nonDominated } from "../../solver/pareto/payoff.ts";
import { weightedSum } from "../../solver/pareto/weighted_sum.ts";
import type { Solution } from "../../solver/problem.ts";
import { expectNoFaults, Faults } from "../check/faults.ts";
import { type ScenarioChoice, scenarioOf } from "../waste.ts";
import { checkPlan } from "./check.ts";
import { explainInfeasible } from "./infeasibility.ts";
import { type Network, networkModel, type NetworkOptions } from "./network.ts";
import { readPlan } from "./read_plan.ts";
import type { Frontier, Plan } from "./types.ts";

export interface PlanOptions extends SolveOptions, NetworkOptions {
  /** `cost` by default. Ties are broken by the other. */
  minimize?: "cost" | "risk";
  maxRisk?: number;
}

export interface FrontierOptions extends GridOptions, NetworkOptions {
  /** The augmented ε-constraint method by default, or the normalised weighted sum. */
  method?: "epsilon" | "weighted";
}

export interface CompromiseOptions extends SolveOptions, NetworkOptions {
  /** The step, from 0 at the cheapest plan to `g` at the safest. 11 by default. */
  k?: number;
  /** The number of steps. 20 by default. */
  g?: number;
}

const NETWORK_OPTIONS = ["formulation", "extend"];

function expectOneOf(name: string, value: string, allowed: string[]): void {
  if (allowed.includes(value)) return;
  throw new InputError(`${name}: expected ${allowed.join(" or ")}, but found ${value}`);
}

async function checkedPlans(
  region: Case,
  scenario: ScenarioChoice,
  options: PlanOptions,
  solve: (network: Network) => Promise<Solution[]>,
): Promise<Plan[]> {
  const { name } = scenarioOf(region, scenario);
  const network = networkModel(region, scenario, options);
  const solutions = await solve(network).catch(async (error: unknown) => {
    throw error instanceof InfeasibleError
      ? await explainInfeasible(region, scenario, options)
      : error;
  });
  return solutions.map((solution) => {
    const plan = readPlan(region, name, network, solution);
    const limit = new Faults();
    limit.atMost("risk", plan.risk, options.maxRisk ?? Infinity, 0);
    // The gap was proven for the solution, so it holds for the plan only if that costs no more.
    limit.atMost("cost", plan.cost, solution.objectives[options.minimize === "risk" ? 1 : 0], 0);
    expectNoFaults(`The plan for ${name}`, [...checkPlan(region, plan, scenario), ...limit.list]);
    return plan;
  });
}

/** The cheapest or the safest plan. Throws an `InfeasibleError` that explains itself if none exists. */
export async function solvePlan(
  region: Case,
  scenario: ScenarioChoice = "baseline",
  options: PlanOptions = {},
): Promise<Plan> {
  expectOptions("solvePlan", options, ["minimize", "maxRisk", ...NETWORK_OPTIONS]);
  const { minimize: first = "cost", maxRisk = Infinity } = options;
  expectOneOf("minimize", first, ["cost", "risk"]);
  if (!(typeof maxRisk === "number" && maxRisk >= 0)) {
    throw new InputError(`maxRisk: expected a number of 0 or more, but found ${maxRisk}`);
  }
  const solving = solveOptionsOf(options);
  const [plan] = await checkedPlans(region, scenario, options, async ({ milp, cost, risk }) => [
    first === "cost"
      ? await minimize(milp, cost, { ...solving, tieBreak: risk, caps: [Infinity, maxRisk] })
      : await minimize(milp, risk, { ...solving, tieBreak: cost, caps: [maxRisk] }),
  ]);
  return plan;
}

/** The trade-off between cost and risk, from the cheapest plan to the safest. */
export async function paretoFront(
  region: Case,
  scenario: ScenarioChoice = "baseline",
  options: FrontierOptions = {},
): Promise<Frontier> {
  expectOptions("paretoFront", options, ["points", "method", ...NETWORK_OPTIONS]);
  const { method = "epsilon" } = options;
  expectOneOf("method", method, ["epsilon", "weighted"]);
  const trace = method === "epsilon" ? epsilonConstraint : weightedSum;
  const plans = await checkedPlans(
    region,
    scenario,
    options,
    ({ milp, cost, risk }) =>
      trace(milp, [cost, risk], { ...solveOptionsOf(options), points: options.points }),
  );
  // Closing unused sites lowers a plan's cost, within the gap, and so can change which dominate.
  const points = nonDominated(plans, ({ cost, risk }) => [cost, risk]);
  return { scenario: plans[0].scenario, points };
}

/** The plan at step `k` of `g` along the range of risk (Eq. 28). The paper takes 11 of 20. */
export async function compromisePlan(
  region: Case,
  scenario: ScenarioChoice = "baseline",
  options: CompromiseOptions = {},
): Promise<Plan> {
  expectOptions("compromisePlan", options, ["k", "g", ...NETWORK_OPTIONS]);
  const { k = 11, g = 20 } = options;
  const [plan] = await checkedPlans(region, scenario, options, async ({ milp, cost, risk }) => [
    await epsilonPoint(milp, [cost, risk], k, g, options),
  ]);
  return plan;
}

/**
 * The plan that lies farthest below the line between a frontier's ends, with cost and risk each
 * scaled to their range. It is the cheapest plan if none lies below.
 */
export function kneePlan({ points }: Frontier): Plan {
  const [cheapest, safest] = [points[0], points.at(-1)!];
  const height = ({ cost, risk }: Plan): number =>
    (cost - cheapest.cost) / (safest.cost - cheapest.cost) +
    (risk - safest.risk) / (cheapest.risk - safest.risk);
  return points.reduce((best, plan) => height(plan) < height(best) - 1e-9 ? plan : best);
}
