/** Solves the goals of one job on one thread. The result depends on nothing but the job. */
import { evaluate, type Goal, type Job, type Objective, type Outcome } from "../problem.ts";
import { branchAndCut } from "./branch_and_cut.ts";
import { Branching } from "./branching.ts";
import type { Highs } from "./highs.ts";
import { type Incumbent, Instance, type Progress, type Target, type Values } from "./instance.ts";
import { Relaxation } from "./relaxation.ts";
import { justAbove, type Region, regionOf, Search, unbounded } from "./search.ts";

/** Leaves a tenth of the gap for the augmentation of Eq. 24 and for rounding in a tie-break. */
const SEARCH_SHARE = 0.9;

/** The effort of a tie-break within an open gap, as nodes × columns. */
const SHORT_SEARCH = 200_000;

type CappedGoal = Goal & { caps: number[] };

/** With `regions`, if our own search finished: the parts of the space that it set aside. */
type Searched = Progress & { regions?: Region[] };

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
      const tied = this.#breakTie(goal.tieBreak, first.best, first, caps, deadline);
      values = tied.values;
      value = evaluate(objectives[goal.tieBreak.first], values);
      finished &&= tied.finished;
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

  #breakTie(
    { first, second, tolerance }: NonNullable<Goal["tieBreak"]>,
    { values, value }: Incumbent,
    proof: Searched,
    caps: number[],
    deadline: number,
  ): { values: Values; finished: boolean } {
    const { problem: { objectives, lower }, integers } = this.relaxation.instance;
    // By duality, a region can match `value` only with the second objective above this floor.
    const floor = ({ bound, capPrices }: Region): number => {
      if (bound > justAbove(value)) return Infinity;
      const price = capPrices[second];
      return price > 0 ? caps[second] - (justAbove(value) - bound) / price : -Infinity;
    };
    const enough = evaluate(objectives[second], values) - tolerance;
    const doubtful = proof.regions?.filter((region) => floor(region) < enough).map(({ fixings }) =>
      unbounded(fixings)
    );
    if (doubtful?.length === 0) return { values, finished: true };
    const goal = {
      weights: objectives.map((_, k) => k === second ? 1 : 0),
      caps: caps.with(first, evaluate(objectives[first], values)).with(second, Infinity),
      start: values,
    };
    if (value <= justAbove(justAbove(proof.bound))) {
      const tied = this.#minimize(goal, deadline, doubtful);
      return { values: tied.best?.values ?? values, finished: tied.finished };
    }
    // The first objective is only known to within its gap. Trading that slack for the second is as
    // hard as closing the gap, so the search is short, and ends with the best for its integers.
    const nodes = Math.floor(SHORT_SEARCH / lower.length);
    const tied = nodes > 1 ? this.#search(goal, deadline, nodes, doubtful) : undefined;
    const start = tied?.best?.values ?? values;
    if (tied?.finished) return { values: start, finished: true };
    const polished = this.#search({ ...goal, start }, deadline, 1, [regionOf(integers, start)]);
    return { values: polished.best?.values ?? start, finished: true };
  }

  #minimize(goal: CappedGoal, deadline: number, regions?: Region[]): Searched {
    const { instance } = this.relaxation;
    const { gap, nodeBudget } = this.job.limits;
    const searched: Searched = nodeBudget > 0 || instance.integers.length === 0
      ? this.#search(goal, deadline, nodeBudget, regions)
      : { best: this.#startOf(goal), bound: -Infinity, finished: false };
    if (searched.finished || (nodeBudget > 0 && Date.now() > deadline)) return searched;
    const limits = { gap: SEARCH_SHARE * gap, deadline };
    const result = branchAndCut(this.highs, instance, this.#targetOf(goal), limits, searched);
    // Out of time before its first LP, HiGHS has no bound, and a gap needs one.
    if (result.bound > -Infinity) return result;
    return this.#search({ ...goal, start: result.best?.values }, deadline, 1);
  }

  #search(
    goal: CappedGoal,
    deadline: number,
    nodeBudget: number,
    regions?: Region[],
  ): Searched {
    const [target, start] = [this.#targetOf(goal), this.#startOf(goal)];
    const limits = { gap: SEARCH_SHARE * this.job.limits.gap, deadline, nodeBudget };
    this.relaxation.aim(target, start?.values);
    const search = new Search(
      this.relaxation,
      this.#aim(goal.weights).branching,
      target,
      limits,
      start,
    );
    const progress = search.run(regions);
    return { ...progress, regions: progress.finished ? search.closed : undefined };
  }

  #targetOf({ weights, offset = 0, caps }: CappedGoal): Target {
    const { coefficients, constant } = this.#aim(weights).objective;
    return { objective: { coefficients, constant: constant + offset }, caps };
  }

  /** The better of the goal's own start and the last goal's solution, of those that are feasible. */
  #startOf(goal: CappedGoal): Incumbent | undefined {
    const { objective, caps } = this.#targetOf(goal);
    return [goal.start, this.#last]
      .flatMap((values) =>
        values && this.relaxation.instance.isFeasible(values, caps) ? [new Map(values)] : []
      )
      .map((values) => ({ values, value: evaluate(objective, values) }))
      .sort((a, b) => a.value - b.value)[0];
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
