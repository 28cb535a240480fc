/** Solves the goals of one job on one thread. The result depends on nothing but the job. */
import { SolverError } from "../../core/errors.ts";
import { evaluate, type Goal, type Job, type Objective, type Outcome } from "../problem.ts";
import type { Highs } from "../lp/highs.ts";
import { Minimizer } from "./minimizer.ts";
import { solveRaised } from "../lp/raised_rows.ts";
import { breakTies } from "./ties.ts";

export function runJob(highs: Highs, job: Job, onGoalDone: () => void = () => {}): Outcome[] {
  if (job.goals[0]?.raises) return solveRaised(highs, job, onGoalDone);
  let began = Date.now();
  const minimizer = new Minimizer(highs, job);
  try {
    return job.goals.map((goal) => {
      minimizer.deadline = began + 1000 * job.effort.timeLimitSeconds;
      const outcome = solve(minimizer, goal);
      began = Date.now();
      onGoalDone();
      return outcome;
    });
  } finally {
    minimizer.dispose();
  }
}

function solve(minimizer: Minimizer, given: Goal): Outcome {
  const { instance } = minimizer;
  const { objectives } = instance.problem;
  const goal = { ...given, caps: objectives.map((_, k) => given.caps?.[k] ?? Infinity) };
  const first = minimizer.minimize(goal);
  if (first.endless) return first.endless;
  if (first.isStuck) {
    throw new SolverError(
      "No solution could be proven optimal, as the model's numbers differ too much in size. " +
        "Check it for a big M, a bound or a price that is far larger than it need be.",
    );
  }
  if (!first.best) return { status: first.finished ? "infeasible" : "unsolved" };

  const tied = breakTies(minimizer, goal, first);
  if ("columns" in tied) return tied;
  const { values, finished } = tied;
  // What a goal adds to the one objective that it holds only steers the search.
  const held = goal.tieBreak?.held.length === 1 ? objectives[goal.tieBreak.held[0]] : undefined;
  const minimized = held ?? minimizer.targetOf(goal).objective;
  const value = evaluate(minimized, values);
  minimizer.last = values;
  const bound = Math.min(
    first.bound > -Infinity ? first.bound : floorOf(minimizer, minimized),
    value,
  );
  const isMet = value - bound <= instance.roundingOf(minimized, values);
  const gap = isMet ? 0 : (value - bound) / (Math.abs(value) || Math.abs(bound));
  return {
    status: finished ? "optimal" : "time_limit",
    gap: gap < 1e-10 ? 0 : gap,
    bound,
    objectives: objectives.map((objective) => evaluate(objective, values)),
    values: new Map([...values].sort(([a], [b]) => a - b)),
  };
}

/** The least that the variables' bounds allow. It is all that is known before the first LP ends. */
function floorOf({ instance }: Minimizer, { coefficients, constant }: Objective): number {
  const { lower, upper } = instance.problem;
  return coefficients.reduce(
    (all, cost, j) => cost === 0 ? all : all + cost * (cost > 0 ? lower : upper)[j],
    constant,
  );
}
