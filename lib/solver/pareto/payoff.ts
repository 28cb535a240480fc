/** The ends of a frontier, and what every Pareto method shares. */
import { unexpected } from "../../core/options.ts";
import { Aims, lexicographic } from "../aims.ts";
import type { Linear } from "../linear.ts";
import type { Milp } from "../milp.ts";
import { type AimOptions, expectAimOptions } from "../options.ts";
import type { Goal, Solution } from "../problem.ts";

/** Two or more expressions to minimise. To maximise one, give `times(-1, it)`. */
export type Objectives = readonly Linear[];

/** Values of an objective that are closer than this, relative to their size, count as equal. */
const RESOLUTION = 1e-9;

/** Neighbouring points go to one worker, in runs that do not depend on the number of workers. */
const POINTS_PER_JOB = 10;

/** The lexicographic payoff table: each objective's optimum, with ties broken by the others. */
export async function payoffTable(
  milp: Milp,
  objectives: Objectives,
  options: AimOptions = {},
): Promise<Solution[]> {
  expectAimOptions("payoffTable", options, []);
  const aims = frontAims(milp, objectives, options);
  return (await solveEnds(aims)).map((end) => aims.reported(end));
}

export function frontAims(milp: Milp, objectives: Objectives, options: AimOptions): Aims {
  if (!(Array.isArray(objectives) && objectives.length >= 2)) {
    throw unexpected("objectives", "a list of two or more", objectives);
  }
  return new Aims(milp, objectives, options);
}

export function expectTwo(caller: string, objectives: Objectives): void {
  if (!(objectives?.length > 2)) return;
  throw unexpected(caller, "two objectives", objectives.length);
}

/** The best solution in each objective. */
export async function solveEnds(aims: Aims): Promise<Solution[]> {
  const all = Array.from({ length: aims.count }, (_, k) => k);
  const goals = all.map((k) => lexicographic([k, ...all.toSpliced(k, 1)]));
  return (await Promise.all(goals.map((goal) => aims.solve([goal])))).flat();
}

/** Solves the goals between two ends. The second end meets every cap, so each has a solution. */
export async function solveBetween(
  aims: Aims,
  [, second]: Solution[],
  goals: Goal[],
): Promise<Solution[]> {
  const jobs: Promise<Solution[]>[] = [];
  for (let i = 0; i < goals.length; i += POINTS_PER_JOB) {
    const run = goals.slice(i, i + POINTS_PER_JOB);
    jobs.push(aims.solve(run.map((goal) => ({ ...goal, start: second.values }))));
  }
  return (await Promise.all(jobs)).flat();
}

function isBelow(a: number, b: number): boolean {
  return a < b - RESOLUTION * Math.max(Math.abs(a), Math.abs(b));
}

/** How far each objective runs between the ends, or nothing if one end is as good in both. */
export function ranges([first, second]: Solution[]): [number, number] | undefined {
  const [[bestFirst, worstSecond], [worstFirst, bestSecond]] = [
    first.objectives,
    second.objectives,
  ];
  return isBelow(bestFirst, worstFirst) && isBelow(bestSecond, worstSecond)
    ? [worstFirst - bestFirst, worstSecond - bestSecond]
    : undefined;
}

/** The items that no other dominates or repeats, in order of the first objective, then the next. */
export function nonDominated<T>(items: readonly T[], objectivesOf: (item: T) => number[]): T[] {
  const covers = (a: number[], b: number[]): boolean => !a.some((value, k) => isBelow(b[k], value));
  const sorted = items.map((item) => ({ item, point: objectivesOf(item) }))
    .sort((a, b) => a.point.reduce((order, value, k) => order || value - b.point[k], 0));
  let kept: typeof sorted = [];
  for (const next of sorted) {
    if (kept.some(({ point }) => covers(point, next.point))) continue;
    kept = [...kept.filter(({ point }) => !covers(next.point, point)), next];
  }
  return kept.map(({ item }) => item);
}

/** The solutions as a front returns them. */
export function frontOf(aims: Aims, solutions: Solution[]): Solution[] {
  return nonDominated(solutions.map((each) => aims.reported(each)), ({ objectives }) => objectives);
}
