/** The two ends of a bi-objective frontier, and what every Pareto method shares. */
import { InputError } from "../../core/errors.ts";
import type { Linear } from "../linear.ts";
import type { Milp } from "../milp.ts";
import { lexicographic } from "../minimize.ts";
import { expectOptions, type SolveOptions } from "../options.ts";
import { expectSolution, solveGoals } from "../pool/dispatch.ts";
import type { Goal, Problem, Solution } from "../problem.ts";

/** Two expressions to minimise. To maximise one, give `times(-1, it)`. */
export type Objectives = [Linear, Linear];

/** The best solution in the first objective, and the best in the second. */
export type Payoff = [Solution, Solution];

/** Values of an objective that are closer than this, relative to their size, count as equal. */
const RESOLUTION = 1e-9;

/** Neighbouring points go to one worker, in runs that do not depend on the number of workers. */
const POINTS_PER_JOB = 10;

/** The lexicographic payoff table: each objective's optimum, with ties broken by the other. */
export async function payoffTable(
  milp: Milp,
  objectives: Objectives,
  options: SolveOptions = {},
): Promise<Payoff> {
  expectOptions("payoffTable", options, []);
  return await solveEnds(milp.compile(objectives), options);
}

export async function solveEnds(problem: Problem, options: SolveOptions): Promise<Payoff> {
  if (problem.objectives.length !== 2) {
    throw new InputError(`objectives: expected two, but found ${problem.objectives.length}`);
  }
  const end = async (first: 0 | 1): Promise<Solution> =>
    expectSolution((await solveGoals(problem, [lexicographic(first)], options))[0]);
  return await Promise.all([end(0), end(1)]);
}

/** Solves the goals between the ends. The second end meets every cap, so each has a solution. */
export async function solveBetween(
  problem: Problem,
  [, second]: Payoff,
  goals: Goal[],
  options: SolveOptions,
): Promise<Solution[]> {
  const jobs: Promise<Solution[]>[] = [];
  for (let i = 0; i < goals.length; i += POINTS_PER_JOB) {
    const run = goals.slice(i, i + POINTS_PER_JOB).map((goal) => ({
      ...goal,
      start: second.values,
    }));
    jobs.push(solveGoals(problem, run, options).then((outcomes) => outcomes.map(expectSolution)));
  }
  return (await Promise.all(jobs)).flat();
}

function isBelow(a: number, b: number): boolean {
  return a < b - RESOLUTION * Math.max(Math.abs(a), Math.abs(b));
}

/** How far each objective runs between the ends, or nothing if one end is as good in both. */
export function ranges([first, second]: Payoff): [number, number] | undefined {
  const [[bestFirst, worstSecond], [worstFirst, bestSecond]] = [
    first.objectives,
    second.objectives,
  ];
  return isBelow(bestFirst, worstFirst) && isBelow(bestSecond, worstSecond)
    ? [worstFirst - bestFirst, worstSecond - bestSecond]
    : undefined;
}

/** The items that no other dominates or repeats, in order of the first objective. */
export function nonDominated<T>(items: T[], objectivesOf: (item: T) => number[]): T[] {
  const kept: T[] = [];
  for (const item of items.toSorted((a, b) => objectivesOf(a)[0] - objectivesOf(b)[0])) {
    const [first, second] = objectivesOf(item);
    if (kept.length > 0 && !isBelow(second, objectivesOf(kept.at(-1)!)[1])) continue;
    while (kept.length > 0 && !isBelow(objectivesOf(kept.at(-1)!)[0], first)) kept.pop();
    kept.push(item);
  }
  return kept;
}

export function frontOf(solutions: Solution[]): Solution[] {
  return nonDominated(solutions, ({ objectives }) => objectives);
}
