/** Solves the goals of one job on one thread. The result depends on nothing but the job. */
import { branchAndCut } from "./branch_and_cut.ts";
import { Branching } from "./branching.ts";
import type { Highs } from "./highs.ts";
import { Instance, type Progress, type Target } from "./instance.ts";
import { evaluate, type Goal, type Job, type Objective, type Outcome } from "./problem.ts";
import { Relaxation } from "./relaxation.ts";
import { justAbove, type Region, Search } from "./search.ts";

/** Leaves a tenth of the gap for the augmentation of Eq. 24 and for rounding in a tie-break. */
const SEARCH_SHARE = 0.9;

export function runJob(highs: Highs, job: Job, onGoalDone: () => void = () => {}): Outcome[] {
  const runner = new Runner(highs, job);
  try {
    return job.goals.map((goal) => {
      const outcome = runner.solve(goal);
      onGoalDone();
      return outcome;
    });
  } finally {
    runner.relaxation.dispose();
  }
}

class Runner {
  readonly relaxation: Relaxation;
  /** By weights: the weighted coefficients, and what branching on them has taught. */
  #aims = new Map<string, { objective: Objective; branching: Branching }>();
  #last?: ReadonlyMap<number, number>;

  constructor(readonly highs: Highs, readonly job: Job) {
    const { problem, limits } = job;
    const integer = limits.relax ? new Uint8Array(problem.integer.length) : problem.integer;
    this.relaxation = new Relaxation(highs, new Instance({ ...problem, integer }));
  }

  solve(goal: Goal): Outcome {
    const { objectives } = this.job.problem;
    const deadline = Date.now() + 1000 * this.job.limits.timeLimitSeconds;
    const caps = objectives.map((_, k) => goal.caps?.[k] ?? Infinity);
    const first = this.#minimize({ ...goal, caps }, deadline);
    if (!first.best) return { status: first.finished ? "infeasible" : "unsolved" };

    let { values, value } = first.best;
    let finished = first.finished;
    if (goal.tieBreak) {
      const { first: kept, second, tolerance } = goal.tieBreak;
      // By duality, a region can match `value` only with the second objective above this floor.
      const floor = ({ bound, capPrice }: Region): number => {
        if (bound > justAbove(value)) return Infinity;
        const price = capPrice(second);
        return price > 0 ? caps[second] - (justAbove(value) - bound) / price : -Infinity;
      };
      const enough = evaluate(objectives[second], values) - tolerance;
      const doubtful = first.regions?.filter((region) => floor(region) < enough);
      if (doubtful?.length !== 0) {
        const tied = this.#minimize(
          {
            weights: objectives.map((_, k) => k === second ? 1 : 0),
            caps: caps.with(kept, evaluate(objectives[kept], values)),
            start: values,
          },
          deadline,
          doubtful,
        );
        values = tied.best?.values ?? values;
        finished &&= tied.finished;
      }
      value = evaluate(objectives[kept], values);
    }
    this.#last = values;
    const bound = Math.min(first.bound, value);
    const gap = value === bound ? 0 : (value - bound) / (Math.abs(value) || Math.abs(bound));
    return {
      status: finished ? "optimal" : "time_limit",
      gap: gap < 1e-10 ? 0 : gap,
      bound,
      objectives: objectives.map((objective) => evaluate(objective, values)),
      values: new Map([...values].sort(([a], [b]) => a - b)),
    };
  }

  #minimize(
    goal: Goal & { caps: number[] },
    deadline: number,
    regions?: Region[],
  ): Progress & { regions?: Region[] } {
    const { instance } = this.relaxation;
    const { objective: weighted, branching } = this.#aim(goal.weights);
    const objective = { ...weighted, constant: weighted.constant + (goal.offset ?? 0) };
    const target: Target = { objective, caps: goal.caps };
    const [start] = [goal.start, this.#last]
      .flatMap((values) =>
        values && instance.isFeasible(values, goal.caps) ? [new Map(values)] : []
      )
      .map((values) => ({ values, value: evaluate(objective, values) }))
      .sort((a, b) => a.value - b.value);
    const { gap, nodeBudget } = this.job.limits;
    const limits = { gap: SEARCH_SHARE * gap, deadline, nodeBudget };

    let progress: Progress = { best: start, bound: -Infinity, finished: false };
    if (nodeBudget > 0 || instance.integers.length === 0) {
      this.relaxation.aim(target, start?.values);
      const search = new Search(this.relaxation, branching, target, limits, start);
      progress = search.run(regions);
      if (progress.finished) return { ...progress, regions: search.closed };
      if (Date.now() > deadline) return progress;
    }
    return branchAndCut(this.highs, instance, target, limits, progress);
  }

  #aim(weights: number[]): { objective: Objective; branching: Branching } {
    const key = weights.join();
    if (!this.#aims.has(key)) {
      const { objectives, lower } = this.job.problem;
      const objective = { coefficients: new Float64Array(lower.length), constant: 0 };
      objectives.forEach(({ coefficients, constant }, k) => {
        objective.constant += weights[k] * constant;
        for (let j = 0; j < lower.length; j++) {
          objective.coefficients[j] += weights[k] * coefficients[j];
        }
      });
      this.#aims.set(key, { objective, branching: new Branching(this.relaxation.instance) });
    }
    return this.#aims.get(key)!;
  }
}
