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
    return this.best.value - Math.max(this.limits.gap, 1e-11) * Math.abs(this.best.value);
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
    let relaxed: Relaxed | undefined;
    try {
      relaxed = this.relaxation.solve();
    } catch (error) {
      if (!(error instanceof SolverError)) throw error;
      this.#unsettled.push(node);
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
        this.best = { values, value };
      }
      branch = this.branching.choose(point, objective.coefficients, 1e-11);
    }
    if (relaxed.value >= this.#cutoff()) {
      this.closed.push(region);
      return undefined;
    }
    if (!branch) {
      this.#unsettled.push(region);
      return undefined;
    }
    const rest = this.#fixByReducedCost(relaxed, node.fixings);
    const { column, value, up } = branch;
    const { lower, upper } = this.#bounds(column);
    const child = (up: boolean): Node => ({
      ...region,
      branch: { column, value, up },
      fixings: up
        ? { column, lower: Math.ceil(value), upper, rest }
        : { column, lower, upper: Math.floor(value), rest },
    });
    this.#postpone(child(!up));
    return child(up);
  }

  /** Pulls integers that lie a tolerance outside their bounds back in, so that branches differ. */
  #clamp(values: Map<number, number>): Map<number, number> {
    for (const column of this.relaxation.instance.integers) {
      const value = values.get(column);
      if (value === undefined) continue;
      const { lower, upper } = this.#bounds(column);
      values.set(column, Math.min(Math.max(value, lower), upper));
    }
    return values;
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
