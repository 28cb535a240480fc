/** The ends of a frontier, and what every Pareto method shares. */
import { extent, range } from "d3-array";
import { unexpected } from "../../core/options.ts";
import { Aims, lexicographic } from "../aims.ts";
import type { Linear } from "../linear.ts";
import type { Milp } from "../milp.ts";
import { type AimOptions, DEFAULT_GAP, expectAimOptions } from "../options.ts";
import { tracked } from "../pool/calls.ts";
import type { Effort, Solution } from "../problem.ts";
import { suitsDenseSearch } from "../search/dense_search.ts";
import { isBelow, nonDominated, RESOLUTION } from "./dominance.ts";

/** Two or more expressions to minimise. To maximise one, give `times(-1, it)`. */
export type Objectives = readonly Linear[];

/** A range below this share of an objective's size is too narrow for the default gap. */
const NARROW = 1000 * DEFAULT_GAP;

/** The lexicographic payoff table: each objective's optimum, with ties broken by the others. */
export async function payoffTable(
  milp: Milp,
  objectives: Objectives,
  options: AimOptions = {},
): Promise<Solution[]> {
  expectAimOptions("payoffTable", options, []);
  const aims = frontAims(milp, objectives, options);
  return (await tracked("Payoff table", () => solveEnds(aims))).map((end) => aims.reported(end));
}

/**
 * Where the objectives depend on integers alone, the front is a set of separate points, and any gap
 * can return one that its neighbour dominates. So the gap is then 0, unless one is given.
 */
export function frontAims(milp: Milp, objectives: Objectives, options: AimOptions): Aims {
  if (!(Array.isArray(objectives) && objectives.length >= 2)) {
    throw unexpected("objectives", "a list of two or more", objectives);
  }
  const aims = new Aims(milp, objectives, options);
  const { problem } = aims;
  const isDiscrete = problem.objectives.slice(0, aims.count).every(({ coefficients }) =>
    coefficients.every((value, j) => value === 0 || problem.integer[j])
  );
  const gap = options.gap ?? (isDiscrete ? 0 : undefined);
  const dense = gap === 0 && options.nodeBudget === undefined && suitsDenseSearch(problem);
  const effort: Partial<Effort> = { gap, dense };
  aims.options = { ...options, ...effort };
  return aims;
}

export function gapOf({ options }: Aims): number {
  return options.gap ?? DEFAULT_GAP;
}

/** The best solution in each objective. If the default gap would blur the front, it is tightened. */
export async function solveEnds(aims: Aims, onSolved?: () => void): Promise<Solution[]> {
  const all = range(aims.count);
  const goals = all.map((k) => lexicographic([k, ...all.toSpliced(k, 1)]));
  const ends = (await Promise.all(goals.map((goal) => aims.solve([goal], onSolved)))).flat();
  const isNarrow = (k: number): boolean => {
    const [low, high] = extent(ends, ({ objectives }) => objectives[k]) as number[];
    return isBelow(low, high) && high - low < NARROW * Math.abs(high);
  };
  if (aims.options.gap !== undefined || !all.some(isNarrow)) return ends;
  aims.options = { ...aims.options, gap: RESOLUTION };
  return await solveEnds(aims);
}

/** The solutions as a front returns them. */
export function frontOf(aims: Aims, solutions: Solution[]): Solution[] {
  return nonDominated(solutions.map((each) => aims.reported(each)), ({ objectives }) => objectives);
}
