/** The mean and the CVaR of a cost that differs by scenario. */
import type { Setting } from "./setting.ts";

type Chances = { probability: number }[];

export function meanOf(scenarios: Chances, values: number[]): number {
  return scenarios.reduce((total, { probability }, s) => total + probability * values[s], 0);
}

/** The cost at which the dearest 1 − `level` of the probability begins. */
export function valueAtRisk(scenarios: Chances, values: number[], level: number): number {
  const dearestFirst = [...values.keys()].sort((a, b) => values[b] - values[a]);
  let tail = 1 - level;
  const last = dearestFirst.find((s) => (tail -= scenarios[s].probability) <= 1e-12);
  return values[last ?? dearestFirst.at(-1)!];
}

/** One term for each scenario, whose mean is the CVaR (Rockafellar and Uryasev, 2000). */
export function cvarTerms(scenarios: Chances, values: number[], level: number): number[] {
  const threshold = valueAtRisk(scenarios, values, level);
  return values.map((value) => threshold + Math.max(0, value - threshold) / (1 - level));
}

/** The mix of mean and CVaR that is minimised. */
export function mixOf({ scenarios, terms }: Setting, values: number[]): number {
  const cvar = meanOf(scenarios, cvarTerms(scenarios, values, terms.cvar_level));
  return (1 - terms.cvar_weight) * meanOf(scenarios, values) + terms.cvar_weight * cvar;
}
