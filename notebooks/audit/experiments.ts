/** The experiments of the paper's Section 3.1, shared by the sensitivity and audit notebooks. */
import { mean, rank, sum } from "d3-array";
import {
  type Case,
  compromisePlan,
  type Plan,
  type Relocation,
  type Scenario,
  type SolveOptions,
  solvePlan,
} from "../../lib/mod.ts";
import { compromise } from "../study.ts";
import { paper, quoted } from "./published.ts";

type Solver = (study: Case, scenario: string | Scenario, options?: SolveOptions) => Promise<Plan>;

export const safest: Solver = (study, scenario, options) =>
  solvePlan(study, scenario, { ...options, minimize: "risk" });

export const balanced: Solver = (study, scenario, options) =>
  compromisePlan(study, scenario, { ...options, ...compromise });

/** An outbreak in each district alone, named after the district. */
export const singleOutbreaks = (study: Case, cases = quoted("patients")): Scenario[] =>
  study.sources.map(({ id, name }) => ({ name, outbreaks: [{ source: id, cases }] }));

/** The pairs of unit capacity and price that the paper's Table 10 tries. */
export const unitTypes = paper.table10.map((row) => ({
  "mobile.unit_capacity_kg": row.unit_capacity_kg,
  "mobile.unit_price": Math.round(row.unit_price * 1e6),
}));

export const stageTwoCost = (steps: Relocation[]): number => sum(steps, ({ cost }) => cost);

export const unitsBought = (steps: Relocation[]): number =>
  sum(steps.flatMap((step) => step.purchases), ({ units }) => units);

export const unitsMoved = (steps: Relocation[]): number =>
  sum(steps.flatMap((step) => step.moves), ({ units }) => units);

/** Results that differ by a smaller share than this may differ only by the solver's gap. */
export const NOISE = 1e-5;

/** How many of the steps from each value to the next go up, and how many go down. */
export function upsAndDowns(values: number[]): [ups: number, downs: number] {
  const changes = values.slice(1).map((value, i) => value / values[i] - 1);
  return [changes.filter((c) => c > NOISE).length, changes.filter((c) => c < -NOISE).length];
}

/** Spearman's coefficient. Equal values share the mean of their ranks. */
export function rankCorrelation(xs: number[], ys: number[]): number {
  const [a, b] = [xs, ys].map((values) => {
    const ranks = Array.from(
      rank(values),
      (first, i) => first + (values.filter((value) => value === values[i]).length - 1) / 2,
    );
    return ranks.map((each) => each - mean(ranks)!);
  });
  return sum(a, (x, i) => x * b[i]) / (Math.hypot(...a) * Math.hypot(...b));
}
