/** Even steps between the two ends of a front in two objectives. */
import { InputError } from "../../core/errors.ts";
import { expectNumber, expectWhole } from "../../core/options.ts";
import type { Aims } from "../aims.ts";
import type { AimOptions } from "../options.ts";
import { countSteps, tracked } from "../pool/calls.ts";
import type { Goal, Solution } from "../problem.ts";
import { isBelow } from "./dominance.ts";
import { frontOf, solveEnds } from "./payoff.ts";

export interface GridOptions extends AimOptions {
  /** The most points, the ends included. 21 by default. Fewer come back where they coincide. */
  points?: number;
}

/** Neighbouring points go to one worker, in runs that do not depend on the number of workers. */
const POINTS_PER_JOB = 10;

export function expectPoints({ count }: Aims, { points = 21 }: GridOptions): number {
  expectWhole("points", points, 2, 10_000);
  const enough = `at least ${count}, one for the best in each objective`;
  return expectNumber("points", points, enough, (value) => value >= count);
}

export function expectTwo(what: string, aims: Aims): Aims {
  if (aims.count === 2) return aims;
  throw new InputError(
    `${what} takes two objectives, but found ${aims.count}. The ε-constraint method takes more.`,
  );
}

/** Whether each end is better than the other in its own objective. */
export function areApart([first, second]: Solution[]): boolean {
  return isBelow(first.objectives[0], second.objectives[0]) &&
    isBelow(second.objectives[1], first.objectives[1]);
}

/** The front of the ends, and of the goals at each step `k` of `g` between them. */
export async function traceGrid(
  aims: Aims,
  points: number,
  goalAt: (ends: Solution[], k: number, g: number) => Goal,
): Promise<Solution[]> {
  return await tracked("Frontier", async () => {
    const step = countSteps(points, "point");
    const ends = await solveEnds(aims, step);
    if (!areApart(ends)) return frontOf(aims, ends);
    const goals = Array.from({ length: points - 2 }, (_, i) => goalAt(ends, i + 1, points - 1));
    return frontOf(aims, [...ends, ...await solveBetween(aims, ends, goals, step)]);
  });
}

/** Solves the goals between two ends. The second end meets every cap, so each has a solution. */
export async function solveBetween(
  aims: Aims,
  [, second]: Solution[],
  goals: Goal[],
  onSolved?: () => void,
): Promise<Solution[]> {
  const jobs: Promise<Solution[]>[] = [];
  for (let i = 0; i < goals.length; i += POINTS_PER_JOB) {
    const run = goals.slice(i, i + POINTS_PER_JOB);
    jobs.push(aims.solve(run.map((goal) => ({ ...goal, start: second.values })), onSolved));
  }
  return (await Promise.all(jobs)).flat();
}
