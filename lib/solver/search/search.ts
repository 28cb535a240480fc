/**
 * Branch and bound on the priced relaxation. Where fixed costs are small, rounding the LP and a
 * few warm re-solves prove the gap in less time than HiGHS's MIP solver takes to set up.
 */
import { SolverError } from "../../core/errors.ts";
import { evaluate } from "../problem.ts";
import type { Branch, Branching } from "./branching.ts";
import type { Incumbent, Progress, Target, Values } from "./instance.ts";
import type { Relaxation, Relaxed } from "./relaxation.ts";

/** Tightened bounds, as a list that shares its tail with the parent node. */
interface Fixing {
  column: number;
  lower: number;
  upper: number;
  rest?: Fixing;
}

/** A part of the search space: a bound on it, and the prices of the caps behind that bound. */
export interface Region {
  bound: number;
  capPrices: number[];
  fixings?: Fixing;
}

interface Node extends Region {
  branch?: Branch;
  /** Whether this is a second try, without the basis that led the first astray. */
  isAfresh?: boolean;
}

export interface SearchLimits {
  gap: number;
  deadline: number;
  nodeBudget: number;
}

/** The least value that rounding error cannot have made of `value`. */
export function justAbove(value: number): number {
  return value + 1e-11 * Math.abs(value);
}

/** A region of which nothing is known yet. */
export function unbounded(fixings?: Fixing): Region {
  return { fixings, bound: -Infinity, capPrices: [] };
}

/** The part of the space in which the integers are as in `values`. */
export function regionOf(integers: number[], values: Values): Region {
  const fixings = integers.reduce((rest: Fixing | undefined, column) => {
    const value = values.get(column) ?? 0;
    return { column, lower: value, upper: value, rest };
  }, undefined);
  return unbounded(fixings);
}

export class Search {
  /** The feasible parts that were set aside because their bound met the gap. */
  readonly closed: Region[] = [];
  #open: Node[] = [];
  /**
   * Where the LP stalled, or its whole point holds only within HiGHS's tolerances and not ours.
   * They prove nothing, so unless their bound meets the gap, the search has not finished.
   */
  #unsettled: Region[] = [];
  #applied = new Map<number, Fixing>();
  /** That of the best solution's value. */
  #rounding?: number;

  constructor(
    readonly relaxation: Relaxation,
    readonly branching: Branching,
    readonly target: Target,
    readonly limits: SearchLimits,
    public best?: Incumbent,
  ) {}

  /**
   * Searches the whole space, or only `regions` of it. The first node is always solved, so that
   * even a search that is out of time has a bound.
   */
  run(regions: Region[] = [unbounded()]): Progress {
    this.#open = regions.toSorted((a, b) => b.bound - a.bound || 0);
    for (let count = 0, node = this.#open.pop(); node; node ??= this.#open.pop()) {
      if (node.bound >= this.#cutoff()) {
        this.closed.push(node);
        node = undefined;
        continue;
      }
      if (count > 0 && (count >= this.limits.nodeBudget || Date.now() > this.limits.deadline)) {
        this.#open.push(node);
        break;
      }
      count++;
      node = this.#explore(node);
    }
    this.#apply(undefined);
    const left = [...this.#open, ...this.#unsettled];
    this.closed.push(...left.filter(({ bound }) => bound >= this.#cutoff()));
    const bound = [...this.closed, ...left]
      .reduce((least, { bound }) => Math.min(least, bound), this.best?.value ?? Infinity);
    return { best: this.best, bound, finished: left.every(({ bound }) => bound >= this.#cutoff()) };
  }

  #cutoff(): number {
    if (!this.best) return Infinity;
    const { value, values } = this.best;
    this.#rounding ??= this.relaxation.instance.roundingOf(this.target.objective, values);
    return value - Math.max(Math.max(this.limits.gap, 1e-11) * Math.abs(value), this.#rounding);
  }

  /** Keeps the open nodes in order, the lowest bound last. */
  #postpone(node: Node): void {
    this.#open.splice(this.#open.findLastIndex(({ bound }) => bound >= node.bound) + 1, 0, node);
  }

  /** Solves a node, and returns the child to dive into, if it has children. */
  #explore(node: Node): Node | undefined {
    const { objective, caps } = this.target;
    const { instance } = this.relaxation;
    this.#apply(node.fixings);
    if (node.isAfresh) this.relaxation.forgetBasis();
    let relaxed: Relaxed | undefined;
    try {
      relaxed = this.relaxation.solve();
    } catch (error) {
      if (!(error instanceof SolverError)) throw error;
      return this.#retry(node);
    }
    if (!relaxed) return undefined;
    if (node.branch) this.branching.learn(node.branch, relaxed.value - node.bound);
    const region = { bound: relaxed.value, capPrices: relaxed.capPrices, fixings: node.fixings };
    let branch: Branch | undefined;
    if (relaxed.value < this.#cutoff()) {
      const point = this.#clamp(relaxed.values);
      const values = instance.rounded(point);
      const value = evaluate(objective, values);
      if (value < (this.best?.value ?? Infinity) && instance.isFeasible(values, caps)) {
        [this.best, this.#rounding] = [{ values, value }, undefined];
      }
      branch = this.branching.choose(point, objective.coefficients, 1e-11);
      if (!branch && relaxed.value < this.#cutoff()) branch = this.#leak(relaxed.values, values);
    }
    if (relaxed.value >= this.#cutoff()) {
      this.closed.push(region);
      return undefined;
    }
    if (!branch) return this.#retry({ ...region, isAfresh: node.isAfresh });
    return this.#split(
      { ...region, fixings: this.#fixByReducedCost(relaxed, node.fixings) },
      branch,
    );
  }

  /** Postpones one side of a branch, and returns the other. */
  #split({ bound, capPrices, fixings: rest }: Region, { column, value, up }: Branch): Node {
    const { lower, upper } = this.#bounds(column);
    const child = (up: boolean): Node => ({
      bound,
      capPrices,
      branch: bound > -Infinity ? { column, value, up } : undefined,
      fixings: up
        ? { column, lower: Math.ceil(value), upper, rest }
        : { column, lower, upper: Math.floor(value), rest },
    });
    this.#postpone(child(!up));
    return child(up);
  }

  /** A node that settled nothing is solved afresh, and then split to be rid of a big M. */
  #retry(node: Node): Node | undefined {
    if (!node.isAfresh) return { ...node, isAfresh: true };
    for (const column of this.relaxation.instance.bigMs.keys()) {
      const { lower, upper } = this.#bounds(column);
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
    const { instance } = this.relaxation;
    const { integer, rows: { starts, indices } } = instance.problem;
    const column = instance.violatedRows(rounded)
      .flatMap((i) => [...indices.subarray(starts[i], starts[i + 1])].filter((j) => integer[j]))
      .concat(instance.integers.filter((j) => point.get(j) !== rounded.get(j)))
      .find((j) => this.#bounds(j).lower < this.#bounds(j).upper);
    if (column === undefined) return undefined;
    const whole = rounded.get(column) ?? 0;
    const up = whole < this.#bounds(column).upper &&
      (whole === this.#bounds(column).lower || point.get(column)! > whole);
    return { column, value: whole + (up ? 0.5 : -0.5), up };
  }

  /** Pulls integers that lie a tolerance outside their bounds back in, so that branches differ. */
  #clamp(values: Values): Values {
    let clamped: Values | undefined;
    for (const column of this.relaxation.instance.integers) {
      const value = values.get(column);
      if (value === undefined) continue;
      const { lower, upper } = this.#bounds(column);
      if (value >= lower && value <= upper) continue;
      (clamped ??= new Map(values)).set(column, value < lower ? lower : upper);
    }
    return clamped ?? values;
  }

  /** Fixes each integer that cannot leave its bound and still match the best solution. */
  #fixByReducedCost(relaxed: Relaxed, fixings?: Fixing): Fixing | undefined {
    const room = this.best ? justAbove(this.best.value) - relaxed.value : Infinity;
    for (const column of this.relaxation.instance.integers) {
      const { lower, upper } = this.#bounds(column);
      const cost = relaxed.reducedCost(column);
      if (Math.abs(cost) <= room || lower === upper) continue;
      const value = cost > 0 ? lower : upper;
      fixings = { column, lower: value, upper: value, rest: fixings };
    }
    return fixings;
  }

  #bounds(column: number): { lower: number; upper: number } {
    const { lower, upper } = this.relaxation.instance.problem;
    return this.#applied.get(column) ?? { lower: lower[column], upper: upper[column] };
  }

  #apply(fixings: Fixing | undefined): void {
    const before = this.#applied;
    this.#applied = new Map();
    for (let fixing = fixings; fixing; fixing = fixing.rest) {
      if (!this.#applied.has(fixing.column)) this.#applied.set(fixing.column, fixing);
    }
    for (const column of new Set([...before.keys(), ...this.#applied.keys()])) {
      if (before.get(column) === this.#applied.get(column)) continue;
      const { lower, upper } = this.#bounds(column);
      this.relaxation.setBounds(column, lower, upper);
    }
  }
}
