/** Branch and cut on the priced relaxation. */
import { SolverError } from "../../core/errors.ts";
import type { Branching } from "./branching.ts";
import { type Champion, justAbove } from "./champion.ts";
import { type Heuristics, WIDE_GAP } from "./heuristics.ts";
import type { Progress, Values } from "../lp/instance.ts";
import { type Branch, fixed, type Fixing, type Region, sideOf, unbounded } from "../lp/regions.ts";
import type { Relaxation, Relaxed } from "../lp/relaxation.ts";
import { OutOfTime } from "../lp/simplex.ts";

interface Node extends Region {
  branch?: Branch;
  /** Whether this is a second try, without the basis that led the first astray. */
  isAfresh?: boolean;
}

export interface SearchLimits {
  nodeBudget: number;
  /** Whether a tie-break follows. */
  seeksTies: boolean;
}

/** A round of cuts is followed by another if it closed this share of the gap that was left. */
const WORTHWHILE = { root: 0.02, node: 0.2 };
/** The share of the gap that may go to ignoring what gates cost, where the gap is wide. */
const WAIVE = { share: 1 / 3, leastGap: 1e-3 };

export class Search {
  /** The feasible parts that were set aside because their bound met the gap. */
  readonly closed: Region[] = [];
  #open: Node[] = [];
  /**
   * Where the LP stalled, or its whole point holds only within HiGHS's tolerances and not ours.
   * They prove nothing, so unless their bound meets the gap, the search has not finished.
   */
  #unsettled: Region[] = [];
  #hasLooked = false;
  #looseGates?: number[];

  constructor(
    readonly relaxation: Relaxation,
    readonly branching: Branching,
    readonly heuristics: Heuristics,
    readonly champion: Champion,
    readonly limits: SearchLimits,
  ) {}

  /**
   * Searches the whole space, or only `regions` of it. The first node is always begun, so that even
   * a search that is out of time mostly has a bound.
   */
  run(regions: Region[] = [unbounded()]): Progress {
    const { champion, relaxation, limits: { nodeBudget } } = this;
    this.#open = regions.map((region) => ({ ...region })).sort((a, b) => b.bound - a.bound || 0);
    for (let count = 0, node = this.#open.pop(); node; node ??= this.#open.pop()) {
      if (node.bound >= champion.cutoff) {
        this.closed.push(node);
        node = undefined;
        continue;
      }
      if (count > 0 && (count >= nodeBudget || this.heuristics.isLate)) {
        this.#open.push(node);
        break;
      }
      count++;
      try {
        node = this.#explore(node);
      } catch (error) {
        if (!(error instanceof OutOfTime)) throw error;
        this.heuristics.salvage();
        this.#open.push(node!);
        break;
      }
    }
    relaxation.bounds.fix(undefined);
    const { best, cutoff } = champion;
    const left = [...this.#open, ...this.#unsettled];
    for (const region of left) if (region.bound >= cutoff) this.closed.push(region);
    const bound = [...this.closed, ...left]
      .reduce((least, { bound }) => Math.min(least, bound), best?.value ?? Infinity);
    const finished = left.every(({ bound }) => bound >= cutoff);
    return {
      best,
      bound,
      finished,
      isCutShort: this.#open.length > 0,
      looseGates: this.#looseGates,
    };
  }

  /** Keeps the open nodes in order, the lowest bound last. */
  #postpone(node: Node): void {
    this.#open.splice(this.#open.findLastIndex(({ bound }) => bound >= node.bound) + 1, 0, node);
  }

  /** Solves a node, and returns the child to dive into, if it has children. */
  #explore(node: Node): Node | undefined {
    const { relaxation, champion } = this;
    relaxation.bounds.fix(node.fixings);
    if (node.isAfresh) relaxation.forgetBasis();
    let relaxed: Relaxed | undefined;
    try {
      relaxed = this.#tightened(node);
    } catch (error) {
      if (!(error instanceof SolverError)) throw error;
      return this.#retry(node);
    }
    if (!relaxed) return undefined;
    const hasDived = relaxed.value < champion.cutoff && this.heuristics.dive(relaxed, node.fixings);
    if (relaxed.value >= champion.cutoff) {
      const isExact = champion.best!.value <= justAbove(relaxed.value);
      if (this.limits.seeksTies && !node.fixings && isExact && relaxation.hasOneOptimum(relaxed)) {
        this.#looseGates = [...relaxation.bounds.free];
      }
      this.closed.push(node);
      return undefined;
    }
    const point = this.#clamp(relaxed.values);
    const among = champion.weighty(point, relaxed.value);
    const trials = hasDived || !this.heuristics.mayTry(among)
      ? []
      : this.branching.untried(among, point);
    relaxation.gainsOf(trials).forEach((gain, k) => {
      const useful = Math.min(gain, champion.cutoff - relaxed.value);
      if (useful < Infinity) this.branching.learn(trials[k], useful);
    });
    const branch = this.branching.choose(among, point) ??
      this.#leak(relaxed.values, relaxation.instance.rounded(point));
    if (!branch) return this.#retry({ ...node, branch: undefined });
    return this.#split({ ...node, fixings: this.#fixByReducedCost(relaxed, node.fixings) }, branch);
  }

  /** The node's LP, with cuts for as long as they pay. The node takes on each bound that is proven. */
  #tightened(node: Node): Relaxed | undefined {
    const { relaxation, champion } = this;
    const worthwhile = node.branch ? WORTHWHILE.node : WORTHWHILE.root;
    const parent = node.bound;
    if (!node.fixings && champion.best) relaxation.warmUp(champion.best.values);
    if (!node.fixings && !node.isAfresh && champion.gap >= WAIVE.leastGap) {
      relaxation.waiveGates(WAIVE.share * champion.gap);
    }
    for (let round = 0, misses = 0;; round++) {
      const isFirst = !node.fixings && node.bound === -Infinity;
      const relaxed = isFirst ? this.#firstLp(node) : relaxation.solve(champion.cutoff);
      if (!relaxed) return undefined;
      const { value, capPrices } = relaxed;
      if (round === 0 && node.branch) this.branching.learn(node.branch, value - parent);
      const gain = value - node.bound;
      Object.assign(node, { bound: value, capPrices });
      if (value < champion.cutoff) champion.offer(this.#clamp(relaxed.values));
      if (!champion.best && !this.#hasLooked) {
        this.#hasLooked = true;
        this.heuristics.findAny(relaxed, node.fixings);
        // The dive has moved the LP, which cuts and probes must start from.
        return value < champion.cutoff && !this.heuristics.isLate ? this.#tightened(node) : relaxed;
      }
      // With a bound and a solution, no LP needs time beyond the deadline.
      if (champion.best) relaxation.simplex.deadline = this.heuristics.deadlines.deadline;
      if (value < champion.cutoff) this.heuristics.swap(relaxed);
      if (value >= champion.cutoff || this.heuristics.isLate) return relaxed;
      const gap = Math.min(champion.cutoff - value, WIDE_GAP * Math.abs(value));
      if (round > 0 && !(gain > worthwhile * gap)) misses++;
      if (misses >= (node.branch ? 1 : 2) || !relaxation.cut(relaxed)) return relaxed;
    }
  }

  /** Under a time limit, this pauses halfway, so that there is a result even if it never ends. */
  #firstLp(root: Node): Relaxed | undefined {
    const { relaxation, relaxation: { simplex }, champion } = this;
    const { deadline } = simplex;
    simplex.deadline = (Date.now() + deadline) / 2;
    try {
      return relaxation.solve(champion.cutoff);
    } catch (error) {
      if (!(error instanceof OutOfTime)) throw error;
    } finally {
      simplex.deadline = deadline;
    }
    root.bound = this.heuristics.firstAid();
    if (champion.best && root.bound > -Infinity) {
      simplex.deadline = this.heuristics.deadlines.deadline;
    }
    return relaxation.solve(champion.cutoff);
  }

  /** Postpones one side of a branch, and returns the other. */
  #split({ bound, capPrices, fixings: rest }: Region, { column, value, up }: Branch): Node {
    const now = this.relaxation.bounds.of(column);
    const child = (up: boolean): Node => ({
      bound,
      capPrices,
      branch: bound > -Infinity ? { column, value, up } : undefined,
      fixings: sideOf({ column, value, up }, now, rest),
    });
    this.#postpone(child(!up));
    return child(up);
  }

  /** A node that settled nothing is solved afresh, and then split to be rid of a big M. */
  #retry(node: Node): Node | undefined {
    // What is waived fits the gap at the root, but an optimum nearer to zero has a smaller gap.
    this.relaxation.chargeGates();
    if (!node.isAfresh) return { ...node, isAfresh: true };
    for (const column of this.relaxation.instance.bigMs.keys()) {
      const { lower, upper } = this.relaxation.bounds.of(column);
      if (upper - lower === 1) return this.#split(node, { column, value: lower + 0.5, up: true });
    }
    this.#unsettled.push(node);
    return undefined;
  }

  /**
   * A big M makes much of an integer that is all but whole. This splits the range of one that is
   * not yet fixed, and that lost something by rounding or stands in a row that rounding broke.
   */
  #leak(point: Values, rounded: Values): Branch | undefined {
    const { relaxation } = this;
    const { integers, problem: { integer, rows: { starts, indices } } } = relaxation.instance;
    const column = relaxation.instance.violatedRows(rounded)
      .flatMap((i) => [...indices.subarray(starts[i], starts[i + 1])].filter((j) => integer[j]))
      .concat(integers.filter((j) => point.get(j) !== rounded.get(j)))
      .find((j) => relaxation.bounds.of(j).lower < relaxation.bounds.of(j).upper);
    if (column === undefined) return undefined;
    const [whole, { lower, upper }] = [rounded.get(column) ?? 0, relaxation.bounds.of(column)];
    const up = whole < upper && (whole === lower || point.get(column)! > whole);
    return { column, value: whole + (up ? 0.5 : -0.5), up };
  }

  /** Pulls integers that lie a tolerance outside their bounds back in, so that branches differ. */
  #clamp(values: Values): Values {
    let clamped: Values | undefined;
    for (const column of this.relaxation.instance.integers) {
      const value = values.get(column);
      if (value === undefined) continue;
      const { lower, upper } = this.relaxation.bounds.of(column);
      if (value >= lower && value <= upper) continue;
      (clamped ??= new Map(values)).set(column, value < lower ? lower : upper);
    }
    return clamped ?? values;
  }

  /** Fixes each integer that cannot leave its bound and still match the best solution. */
  #fixByReducedCost(relaxed: Relaxed, fixings?: Fixing): Fixing | undefined {
    const { champion: { best }, relaxation } = this;
    const room = best ? justAbove(best.value) - relaxed.value : Infinity;
    for (const column of relaxation.instance.integers) {
      const cost = relaxed.reducedCost(column);
      if (Math.abs(cost) <= room) continue;
      const { lower, upper } = relaxation.bounds.of(column);
      if (lower < upper) fixings = fixed(column, cost > 0 ? lower : upper, fixings);
    }
    return fixings;
  }
}
