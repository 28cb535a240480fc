/** Minimises one weighted sum after another, on LPs that stay warm between them. */
import { GRACE_MS } from "../options.ts";
import {
  type Effort,
  evaluate,
  type Goal,
  type Job,
  type Objective,
  type Unbounded,
} from "../problem.ts";
import { branchAndCut } from "./branch_and_cut.ts";
import { Branching } from "./branching.ts";
import { Champion } from "./champion.ts";
import { denseSearch } from "./dense_search.ts";
import { descent } from "../lp/descent.ts";
import { type Deadlines, Heuristics } from "./heuristics.ts";
import type { Highs } from "../lp/highs.ts";
import { costScale, type Incumbent, Instance, type Progress, type Target } from "../lp/instance.ts";
import type { Region } from "../lp/regions.ts";
import { Relaxation } from "../lp/relaxation.ts";
import { Search } from "./search.ts";

/** Leaves a tenth of the gap for the augmentation of Eq. 24 and for rounding in a tie-break. */
const SEARCH_SHARE = 0.9;

/** The nodes in which to find any solution of a model whose relaxation is unbounded. */
const FIRST_SOLUTION_NODES = 2000;

/** The weighted coefficients, their scale, and what branching on them has taught. */
interface Aim {
  objective: Objective;
  scale: number;
  branching: Branching;
}

export type CappedGoal = Goal & { caps: number[] };

export interface Searched extends Progress {
  /** If our own search finished: the parts of the space that it set aside. */
  regions?: Region[];
  endless?: Unbounded;
  /** Whether it was rounding error, and not a limit, that kept the search from finishing. */
  isStuck?: boolean;
}

/** How far a search goes. */
export interface Scope {
  nodes: number;
  regions?: Region[];
  /** By default the job's. */
  gap?: number;
  /** Whether the regions hold every integer, so that an LP without cuts will do. */
  isHeld?: boolean;
  /** By default the goal's, and the grace. */
  deadlines?: Deadlines;
}

export class Minimizer {
  readonly instance: Instance;
  readonly effort: Effort;
  deadline = Infinity;
  /** The solution of the goal before. */
  last?: ReadonlyMap<number, number>;
  #relaxation: Relaxation;
  /** A second LP, without cuts, for solves in which every integer is held. */
  #held?: Relaxation;
  /** By weights. */
  #aims = new Map<string, Aim>();

  constructor(readonly highs: Highs, { problem, effort }: Job) {
    const integer = effort.relax ? new Uint8Array(problem.integer.length) : problem.integer;
    this.effort = effort;
    this.instance = new Instance({ ...problem, integer });
    this.#relaxation = new Relaxation(highs, this.instance);
  }

  dispose(): void {
    this.#relaxation.dispose();
    this.#held?.dispose();
  }

  /** Proves the gap in all the space, or in `regions` of it, by whatever means it takes. */
  minimize(goal: CappedGoal, regions?: Region[]): Searched {
    const { instance, deadline, effort: { gap, nodeBudget, nodeLimit, dense } } = this;
    if (dense) {
      const quick = denseSearch(instance, this.targetOf(goal), deadline, this.#startOf(goal));
      if (quick.finished) return quick;
      goal = { ...goal, start: quick.best?.values };
    }
    const deadlines = this.#beforeHandover();
    const searched: Searched = nodeBudget > 0 || instance.integers.length === 0
      ? this.search(goal, { nodes: nodeBudget, regions, deadlines })
      : { best: this.#startOf(goal), bound: -Infinity, finished: false };
    if (searched.finished) return searched;
    const endless = this.endless(goal, searched);
    if (endless) return endless;
    const end = deadlines && !searched.best
      ? Math.max(deadline, deadlines.solutionBy + GRACE_MS / 2)
      : deadline;
    if (nodeBudget > 0 && Date.now() >= end) return searched;
    const limits = {
      gap: SEARCH_SHARE * gap,
      deadline: end,
      nodeLimit,
      cuts: this.#relaxation.cuts,
    };
    const result = branchAndCut(this.highs, instance, this.targetOf(goal), limits, searched);
    // Out of time before its first LP, HiGHS has no bound, and a gap needs one.
    const isOver = nodeLimit !== undefined || (Date.now() >= deadline && result.bound > -Infinity);
    if (result.finished || isOver) return result;

    // HiGHS's answer did not stand up, so our own search, which keeps integers whole, runs to its end.
    const start = result.best?.values ?? goal.start;
    const last = this.search({ ...goal, start }, { nodes: Infinity, regions });
    return { ...last, isStuck: !last.finished && !last.isCutShort };
  }

  /**
   * When our own search gives way to HiGHS, which has more ways to find solutions. Under a time limit
   * it gets half the time for a first one, and most of the time if there are no flows for our cuts.
   */
  #beforeHandover(): Deadlines | undefined {
    const { instance: { integers, bigMs, flows }, effort: { nodeBudget } } = this;
    const mayHandOver = integers.length > 0 && bigMs.size === 0;
    if (!mayHandOver || nodeBudget === 0 || nodeBudget === Infinity) return undefined;
    const after = (share: number): number => Date.now() + share * (this.deadline - Date.now());
    return flows.doorsOf.size > 0
      ? { deadline: this.deadline, solutionBy: after(1 / 2) + GRACE_MS / 2 }
      : { deadline: after(1 / 4), solutionBy: after(1 / 4) + GRACE_MS / 2 };
  }

  /** The end of a goal whose relaxation is unbounded, unless what is `known` shows that it is not. */
  endless(goal: CappedGoal, known?: Progress): Searched | undefined {
    if (known && known.bound > -Infinity) return undefined;
    const { highs, instance, deadline } = this;
    const columns = descent(highs, instance.problem, this.targetOf(goal));
    if (!columns) return undefined;
    const any = { ...goal, weights: goal.weights.map(() => 0), offset: 0 };
    let found: Progress = this.search(any, { nodes: FIRST_SOLUTION_NODES });
    if (!found.finished) {
      const limits = { gap: 0, deadline, nodeLimit: FIRST_SOLUTION_NODES, cuts: [] };
      found = branchAndCut(highs, instance, this.targetOf(any), limits, found);
    }
    if (found.finished && !found.best) return found;
    const endless: Unbounded = { status: "unbounded", columns, isFeasible: !!found.best };
    return { bound: -Infinity, finished: true, endless };
  }

  /** Our own search alone. */
  search(goal: CappedGoal, scope: Scope): Searched {
    const { nodes: nodeBudget, regions, gap = SEARCH_SHARE * this.effort.gap } = scope;
    const [target, start] = [this.targetOf(goal), this.#startOf(goal)];
    const { deadline, last } = this;
    const { deadlines = { deadline, solutionBy: deadline + GRACE_MS } } = scope;
    const aimed = (relaxation: Relaxation): Relaxation => {
      relaxation.aim(target, deadline + GRACE_MS, start?.values);
      return relaxation;
    };
    const held = (): Relaxation => aimed(this.#held ??= new Relaxation(this.highs, this.instance));
    const relaxation = aimed(scope.isHeld && this.#held || this.#relaxation);
    const champion = new Champion(this.instance, target, gap, start);
    const heuristics = new Heuristics(relaxation, held, champion, deadlines, last);
    const { branching } = this.#aim(goal.weights);
    const search = new Search(relaxation, branching, heuristics, champion, {
      nodeBudget,
      seeksTies: goal.tieBreak !== undefined,
    });
    const progress = search.run(regions);
    const best = progress.best === start ? start : heuristics.cleanBest();
    return { ...progress, best, regions: progress.finished ? search.closed : undefined };
  }

  targetOf({ weights, offset = 0, caps }: CappedGoal): Target {
    const { objective: { coefficients, constant }, scale } = this.#aim(weights);
    return { objective: { coefficients, constant: constant + offset }, scale, caps };
  }

  /** The better of the goal's own start and the last goal's solution, of those that are feasible. */
  #startOf(goal: CappedGoal): Incumbent | undefined {
    const { objective, caps } = this.targetOf(goal);
    return [goal.start, this.last]
      .flatMap((values) =>
        values && this.instance.isFeasible(values, caps) ? [new Map(values)] : []
      )
      .map((values) => ({ values, value: evaluate(objective, values) }))
      .sort((a, b) => a.value - b.value)[0];
  }

  #aim(weights: number[]): Aim {
    const key = weights.join();
    if (!this.#aims.has(key)) {
      const { objectives, lower } = this.instance.problem;
      const objective = { coefficients: new Float64Array(lower.length), constant: 0 };
      objectives.forEach(({ coefficients, constant }, k) => {
        const weight = weights[k];
        objective.constant += weight * constant;
        for (let j = 0; weight !== 0 && j < lower.length; j++) {
          objective.coefficients[j] += weight * coefficients[j];
        }
      });
      const scale = costScale(objective, objectives.filter((_, k) => weights[k] !== 0));
      this.#aims.set(key, {
        objective,
        scale,
        branching: new Branching(this.instance, objective.coefficients),
      });
    }
    return this.#aims.get(key)!;
  }
}
