/** Solves the goals of one job on one thread. The result depends on nothing but the job. */
import { SolverError } from "../../core/errors.ts";
import {
  evaluate,
  type Goal,
  type Job,
  type Objective,
  type Outcome,
  type Unbounded,
} from "../problem.ts";
import { branchAndCut } from "./branch_and_cut.ts";
import { Branching } from "./branching.ts";
import { denseSearch } from "./dense_search.ts";
import { descent } from "./descent.ts";
import type { Highs } from "./highs.ts";
import {
  costScale,
  type Incumbent,
  Instance,
  type Progress,
  type Target,
  type Values,
} from "./instance.ts";
import { solveRaised } from "./raised_rows.ts";
import { Relaxation } from "./relaxation.ts";
import { justAbove, type Region, regionOf, Search, unbounded } from "./search.ts";

/** Leaves a tenth of the gap for the augmentation of Eq. 24 and for rounding in a tie-break. */
const SEARCH_SHARE = 0.9;

/** The effort of a tie-break within an open gap, as nodes × columns. */
const SHORT_SEARCH = 200_000;

/** The nodes in which to find any solution of a model whose relaxation is unbounded. */
const FIRST_SOLUTION_NODES = 2000;

/** The weighted coefficients, their scale, and what branching on them has taught. */
interface Aim {
  objective: Objective;
  scale: number;
  branching: Branching;
}

type CappedGoal = Goal & { caps: number[] };

interface Searched extends Progress {
  /** If our own search finished: the parts of the space that it set aside. */
  regions?: Region[];
  endless?: Unbounded;
  /** Whether it was rounding error, and not a limit, that kept the search from finishing. */
  isStuck?: boolean;
}

export function runJob(highs: Highs, job: Job, onGoalDone: () => void = () => {}): Outcome[] {
  if (job.goals[0]?.raises) return solveRaised(highs, job, onGoalDone);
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
  /** By weights. */
  #aims = new Map<string, Aim>();
  #last?: ReadonlyMap<number, number>;

  constructor(readonly highs: Highs, readonly job: Job) {
    const { problem, effort } = job;
    const integer = effort.relax ? new Uint8Array(problem.integer.length) : problem.integer;
    this.relaxation = new Relaxation(highs, new Instance({ ...problem, integer }));
  }

  solve(goal: Goal): Outcome {
    const { objectives } = this.job.problem;
    const deadline = Date.now() + 1000 * this.job.effort.timeLimitSeconds;
    const caps = objectives.map((_, k) => goal.caps?.[k] ?? Infinity);
    const first = this.#minimize({ ...goal, caps }, deadline);
    if (first.endless) return first.endless;
    if (first.isStuck) {
      throw new SolverError(
        "No solution could be proven optimal, as the model's numbers differ too much in size. " +
          "Check it for a big M, a bound or a price that is far larger than it need be.",
      );
    }
    if (!first.best) return { status: first.finished ? "infeasible" : "unsolved" };

    const tied = this.#breakTies({ ...goal, caps }, first, deadline);
    if ("columns" in tied) return tied;
    const { values, finished } = tied;
    // What a goal adds to the one objective that it holds only steers the search.
    const held = goal.tieBreak?.held.length === 1 ? objectives[goal.tieBreak.held[0]] : undefined;
    const minimized = held ?? this.#targetOf({ ...goal, caps }).objective;
    const value = evaluate(minimized, values);
    this.#last = values;
    const bound = Math.min(first.bound, value);
    const isMet = value - bound <= this.relaxation.instance.roundingOf(minimized, values);
    const gap = isMet ? 0 : (value - bound) / (Math.abs(value) || Math.abs(bound));
    return {
      status: finished ? "optimal" : "time_limit",
      gap: gap < 1e-10 ? 0 : gap,
      bound,
      objectives: objectives.map((objective) => evaluate(objective, values)),
      values: new Map([...values].sort(([a], [b]) => a - b)),
    };
  }

  #breakTies(
    { tieBreak, caps }: CappedGoal,
    first: Searched,
    deadline: number,
  ): { values: Values; finished: boolean } | Unbounded {
    const { problem: { objectives }, integers } = this.relaxation.instance;
    const { held = [], order = [], tolerance = 0 } = tieBreak ?? {};
    let [proof, finished, isExact] = [first, first.finished, true];
    for (const [step, next] of order.entries()) {
      const { values, value } = proof.best!;
      const isLast = step === order.length - 1;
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
      const settled = step === 0 ? held : [order[step - 1]];
      caps = caps.map((cap, k) => settled.includes(k) ? evaluate(objectives[k], values) : cap)
        .with(next, Infinity);
      const goal = { weights: objectives.map((_, k) => Number(k === next)), caps, start: values };
      isExact &&= value <= justAbove(justAbove(proof.bound));
      proof = isExact
        ? this.#minimize(goal, deadline, doubtful)
        : this.#improve(goal, deadline, doubtful);
      if (proof.endless) return proof.endless;
      proof.best ??= { values, value: evaluate(objectives[next], values) };
      // Ties that are finer than the arithmetic stay unbroken. The solution is optimal all the same.
      finished &&= proof.finished || !!proof.isStuck;
    }
    return { values: proof.best!.values, finished };
  }

  /**
   * Breaks a tie in what is only known to within its gap. Trading that slack is as hard as closing
   * the gap, so the search is short, and ends with the best for its integers.
   */
  #improve(goal: CappedGoal & { start: Values }, deadline: number, regions?: Region[]): Searched {
    const { problem, integers } = this.relaxation.instance;
    const nodes = Math.floor(SHORT_SEARCH / problem.lower.length);
    const tied = nodes > 1 ? this.#search(goal, deadline, nodes, regions) : undefined;
    if (tied?.finished) return tied;
    const endless = this.#endless(goal, deadline, tied);
    if (endless) return endless;
    const start = tied?.best?.values ?? goal.start;
    const { best } = this.#search({ ...goal, start }, deadline, 1, [regionOf(integers, start)]);
    return { best: best ?? tied?.best, bound: -Infinity, finished: true, regions };
  }

  #minimize(goal: CappedGoal, deadline: number, regions?: Region[]): Searched {
    const { instance } = this.relaxation;
    const { gap, nodeBudget, nodeLimit, dense } = this.job.effort;
    if (dense) {
      const quick = denseSearch(instance, this.#targetOf(goal), deadline, this.#startOf(goal));
      if (quick.finished) return quick;
      goal = { ...goal, start: quick.best?.values };
    }
    const searched: Searched = nodeBudget > 0 || instance.integers.length === 0
      ? this.#search(goal, deadline, nodeBudget, regions)
      : { best: this.#startOf(goal), bound: -Infinity, finished: false };
    if (searched.finished) return searched;
    const endless = this.#endless(goal, deadline, searched);
    if (endless) return endless;
    if (nodeBudget > 0 && Date.now() > deadline) return searched;
    const limits = { gap: SEARCH_SHARE * gap, deadline, nodeLimit };
    const result = branchAndCut(this.highs, instance, this.#targetOf(goal), limits, searched);
    // Out of time before its first LP, HiGHS has no bound, and a gap needs one.
    const isOver = nodeLimit !== undefined || (Date.now() >= deadline && result.bound > -Infinity);
    if (result.finished || isOver) return result;

    // HiGHS's answer did not stand up, so our own search, which keeps integers whole, runs to its end.
    const start = result.best?.values ?? goal.start;
    const last = this.#search({ ...goal, start }, deadline, Infinity, regions);
    return { ...last, isStuck: !last.finished && Date.now() < deadline };
  }

  /** The end of a goal whose relaxation is unbounded, unless what is `known` shows that it is not. */
  #endless(goal: CappedGoal, deadline: number, known?: Progress): Searched | undefined {
    if (known && known.bound > -Infinity) return undefined;
    const { instance } = this.relaxation;
    const columns = descent(this.highs, instance.problem, this.#targetOf(goal));
    if (!columns) return undefined;
    const any = { ...goal, weights: goal.weights.map(() => 0), offset: 0 };
    let found: Progress = this.#search(any, deadline, FIRST_SOLUTION_NODES);
    if (!found.finished) {
      const limits = { gap: 0, deadline, nodeLimit: FIRST_SOLUTION_NODES };
      found = branchAndCut(this.highs, instance, this.#targetOf(any), limits, found);
    }
    if (found.finished && !found.best) return found;
    const endless: Unbounded = { status: "unbounded", columns, isFeasible: !!found.best };
    return { bound: -Infinity, finished: true, endless };
  }

  #search(
    goal: CappedGoal,
    deadline: number,
    nodeBudget: number,
    regions?: Region[],
  ): Searched {
    const [target, start] = [this.#targetOf(goal), this.#startOf(goal)];
    const limits = { gap: SEARCH_SHARE * this.job.effort.gap, deadline, nodeBudget };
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
    const { objective: { coefficients, constant }, scale } = this.#aim(weights);
    return { objective: { coefficients, constant: constant + offset }, scale, caps };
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

  #aim(weights: number[]): Aim {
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
      const scale = costScale(objective, objectives.filter((_, k) => weights[k] !== 0));
      this.#aims.set(key, { objective, scale, branching: new Branching(this.relaxation.instance) });
    }
    return this.#aims.get(key)!;
  }
}
