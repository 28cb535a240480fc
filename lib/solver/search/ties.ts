/** Minimises a goal's tie-breaks in turn, each without letting what came before it rise. */
import { evaluate, scaleOf, type Unbounded } from "../problem.ts";
import { justAbove } from "./champion.ts";
import type { Instance, Values } from "../lp/instance.ts";
import type { CappedGoal, Minimizer, Searched } from "./minimizer.ts";
import { type Region, regionOf, unbounded } from "../lp/regions.ts";

/** The effort of a tie-break within an open gap, as nodes × columns. */
const SHORT_SEARCH = 200_000;

/** The weight of a tie-break beside the objective before it, and the finest gap that this serves. */
const NUDGE = { weight: 2 ** -16, leastGap: 5e-7, nodes: 20 };

/** The share of an open gap within which two values count as a tie. */
const GIVE = 0.02;

/** A flow through a gate that is no rounding error, in the LP's units. */
const LEAST_LOAD = 1e-5;

/** One tie-break: the places of the objectives, and the caps that held before it. */
interface Step {
  settled: number[];
  next: number;
  caps: number[];
  start: Values;
}

export function breakTies(
  minimizer: Minimizer,
  { tieBreak, caps }: CappedGoal,
  first: Searched,
): { values: Values; finished: boolean } | Unbounded {
  const { problem: { objectives }, integers } = minimizer.instance;
  const { held = [], order = [], tolerance = 0 } = tieBreak ?? {};
  if (hasNoTie(minimizer.instance, first, order)) {
    return { values: first.best!.values, finished: true };
  }
  let [proof, finished, isExact] = [first, first.finished, true];
  for (const [k, next] of order.entries()) {
    const { values, value } = proof.best!;
    const isLast = k === order.length - 1;
    // By duality, a region can match `value` only with the next objective above this floor.
    const floor = ({ bound, capPrices }: Region): number => {
      if (bound > justAbove(value)) return Infinity;
      const price = capPrices[next];
      return price > 0 ? caps[next] - (justAbove(value) - bound) / price : -Infinity;
    };
    const enough = isLast ? evaluate(objectives[next], values) - tolerance : Infinity;
    const doubtful = proof.regions?.filter((region) => floor(region) < enough)
      .map(({ fixings }) => unbounded(fixings));
    if (doubtful?.length === 0) {
      if (isLast) break;
      doubtful.push(regionOf(integers, values));
    }
    const step = { settled: k === 0 ? held : [order[k - 1]], next, caps, start: values };
    isExact &&= value <= justAbove(justAbove(proof.bound));
    proof = isExact
      ? nudged(minimizer, step, doubtful) ?? minimizer.minimize(goalOf(minimizer, step), doubtful)
      : improved(minimizer, step, doubtful);
    if (proof.endless) return proof.endless;
    proof.best ??= { values, value: evaluate(objectives[next], values) };
    caps = goalOf(minimizer, step).caps;
    // Ties that are finer than the arithmetic stay unbroken. The solution is optimal all the same.
    finished &&= proof.finished || !!proof.isStuck;
  }
  return { values: proof.best!.values, finished };
}

/** Whether the only choice left is that of gates, of which the solution opens just those it must. */
function hasNoTie(instance: Instance, { best, looseGates }: Searched, order: number[]): boolean {
  if (!looseGates) return false;
  const { lower, objectives } = instance.problem;
  const loads = instance.flows.loads(best!.values);
  return looseGates.every((j) =>
    best!.values.has(j)
      ? lower[j] === 1 || loads.get(j)! > LEAST_LOAD
      : order.every((k) => objectives[k].coefficients[j] >= 0)
  );
}

/** The next objective, with those that are settled capped at their values. */
function goalOf({ instance }: Minimizer, { settled, next, caps, start }: Step): CappedGoal {
  const { objectives } = instance.problem;
  return {
    weights: objectives.map((_, k) => Number(k === next)),
    caps: caps.map((cap, k) => settled.includes(k) ? evaluate(objectives[k], start) : cap)
      .with(next, Infinity),
    start,
  };
}

/**
 * A cap at the very optimum makes an LP slow and frail. So the next objective first gets a small
 * weight beside the settled one. If the optimum of that sum gives up nothing, it breaks the tie.
 */
function nudged(
  minimizer: Minimizer,
  step: Step,
  regions?: Region[],
  isHeld = false,
): Searched | undefined {
  const { settled: [settled, ...more], next, caps, start } = step;
  if (!regions || settled === undefined || more.length > 0) return undefined;
  if (minimizer.effort.gap < NUDGE.leastGap || minimizer.effort.nodeBudget === 0) return undefined;
  const { objectives } = minimizer.instance.problem;
  const [before, after] = [objectives[settled], objectives[next]];
  const most = evaluate(before, start);
  const weight = NUDGE.weight * scaleOf(after.coefficients) / scaleOf(before.coefficients);
  // Where the two differ in size from their coefficients, rounding would hide the weighted one.
  if (weight * Math.abs(evaluate(after, start)) < NUDGE.weight / 16 * Math.abs(most)) {
    return undefined;
  }
  const weights = objectives.map((_, k) => k === settled ? 1 : k === next ? weight : 0);
  const nodes = regions.length + NUDGE.nodes;
  const { best, finished } = minimizer.search({ weights, caps, start }, {
    nodes,
    regions,
    gap: 0,
    isHeld,
  });
  const give = isHeld ? GIVE * minimizer.effort.gap : 0;
  if (
    !finished || !best || evaluate(before, best.values) > justAbove(most) + give * Math.abs(most)
  ) return undefined;
  const value = evaluate(after, best.values);
  return { best: { values: best.values, value }, bound: value, finished, regions };
}

/**
 * Breaks a tie in what is only known to within its gap. Trading that slack is as hard as closing
 * the gap, so the search is short, and ends with the best for its integers.
 */
function improved(minimizer: Minimizer, step: Step, regions?: Region[]): Searched {
  const { instance: { problem, integers }, deadline } = minimizer;
  const goal = goalOf(minimizer, step);
  const nodes = Date.now() < deadline ? Math.floor(SHORT_SEARCH / problem.lower.length) : 0;
  const tied = nodes > 1 ? minimizer.search(goal, { nodes, regions }) : undefined;
  if (tied?.finished) return tied;
  const endless = minimizer.endless(goal, tied);
  if (endless) return endless;
  const start = tied?.best?.values ?? step.start;
  const held = [regionOf(integers, start)];
  const { best, finished } = nudged(minimizer, { ...step, start }, held, true) ??
    minimizer.search({ ...goal, start }, { nodes: 1, regions: held, isHeld: true });
  const isCutShort = !finished && Date.now() >= deadline;
  return { best: best ?? tied?.best, bound: -Infinity, finished: !isCutShort, regions };
}
