/** The experiments of the paper's Section 3.1, shared by the sensitivity and audit notebooks. */
import { mean, pairs, rank, sum } from "d3-array";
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
import { compared, percent } from "../words.ts";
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
  const steps = pairs(values);
  return [
    steps.filter(([from, to]) => to > from * (1 + NOISE)).length,
    steps.filter(([from, to]) => to < from * (1 - NOISE)).length,
  ];
}

/** What a series does from first to last, as a verb phrase: "falls by 4.7%". */
export function trend(values: number[]): string {
  if (values.length < 2) return "cannot be compared, for want of plans";
  const [ups, downs] = upsAndDowns(values);
  const [first, last] = [values[0], values.at(-1)!];
  if (ups + downs === 0) return "does not change";
  if (ups && downs) return `moves both ways and ends ${compared(last, first)}`;
  if (first === 0) return "rises from zero";
  return `${ups ? "rises" : "falls"} by ${percent(Math.abs(last / first - 1))}`;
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
