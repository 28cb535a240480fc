/** A MILP in which only some decisions must be whole, and the way its parts are solved. */
import type { Linear, Variable } from "../../solver/linear.ts";
import type { Name } from "../../solver/lists.ts";
import { type Bounds, Milp, type RowOptions } from "../../solver/milp.ts";
import { minimize } from "../../solver/minimize.ts";
import type { Solution } from "../../solver/problem.ts";
import type { Setting } from "./setting.ts";

/** Each level adds to the last: the parked units, the units at each site, and all else. */
const LEVELS = ["fleet", "units", "all"] as const;
export type Level = (typeof LEVELS)[number];

/** Any level but `all` is a relaxation, so its bound holds for the full model. */
export class Model extends Milp {
  /** The plan that treats nothing. It is always feasible, and spares the solver finding one. */
  readonly idle: [Variable, number][] = [];
  #moves: Variable[] = [];

  /** Leaving the lazy rows out is a relaxation too: it makes storage centres free to open. */
  constructor(readonly whole: Level, readonly keepsLazyRows: boolean) {
    super();
  }

  count(level: Level, name: Name, bounds: Bounds = {}): Variable {
    return LEVELS.indexOf(level) <= LEVELS.indexOf(this.whole)
      ? super.integer(name, bounds)
      : this.continuous(name, bounds);
  }

  /** Between whole counts the cheapest moves are whole too, so branching on them is wasted. */
  move(name: Name, bounds: Bounds): Variable {
    this.#moves.push(this.count("all", name, bounds));
    return this.#moves.at(-1)!;
  }

  /** The network's integers all say whether a site is open. */
  override integer(name: Name, bounds: Bounds = {}): Variable {
    return this.count("all", name, bounds);
  }

  override atMost(name: Name, left: Linear, right: Linear, options: RowOptions = {}): void {
    if (this.keepsLazyRows || !options.lazy) super.atMost(name, left, right, options);
  }

  /**
   * Hauling dominates the cost, so 1% of it can hide the price of several units. Relaxations are
   * cheap, and so are solved far more closely than was asked.
   */
  solve(cost: Linear, options: Setting["solve"]): Promise<Solution> {
    const gap = this.whole === "all" ? options.gap / 2 : Math.min(options.gap, 1e-3) / 20;
    const start = this.idle.filter(([, value]) => value);
    return minimize(this, cost, { ...options, gap, start, conflict: false });
  }

  /** Rounds a solution's moves. Nothing, if a tie between moves has left some truly split. */
  withWholeMoves(solution: Solution): Solution | undefined {
    const values = new Map(solution.values);
    for (const { column } of this.#moves) {
      const value = values.get(column);
      if (value === undefined) continue;
      if (Math.abs(value - Math.round(value)) > 1e-6) return undefined;
      values.set(column, Math.round(value));
    }
    return { ...solution, values };
  }
}

/** Some variables and rows of a model: what they cost, and what a solution makes of them. */
export interface Part<T> {
  cost: Linear;
  read(solution: Solution): T;
}

export interface Solved<T> {
  result: T;
  bound: number;
  timedOut: boolean;
}

export function gapOf(value: number, bound: number): number {
  const gap = value > bound ? (value - bound) / value : 0;
  return gap < 1e-10 ? 0 : gap;
}

/**
 * Solves a small model to half the gap, or to 0.05% if that is less. Sites may first be partly
 * open: reading the solution charges every site that it uses, and that is usually close enough.
 */
export async function solvePart<T extends { cost: number }>(
  setting: Setting,
  add: (model: Model) => Part<T>,
): Promise<Solved<T>> {
  const options = { ...setting.solve, gap: Math.min(setting.solve.gap, 1e-3) };
  let best: { part: Part<T>; solution: Solution; cost: number } | undefined;
  let [bound, timedOut] = [0, false];
  for (const level of ["units", "all"] as const) {
    const model = new Model(level, level === "all");
    const part = add(model);
    const found = await model.solve(part.cost, options);
    [bound, timedOut] = [Math.max(bound, found.bound), found.status === "time_limit"];
    const solution = model.withWholeMoves(found);
    if (!solution) continue;
    const { cost } = part.read(solution);
    if (!best || cost < best.cost) best = { part, solution, cost };
    if (timedOut || gapOf(best.cost, bound) <= options.gap / 2) break;
  }
  const { part, solution, cost } = best!;
  // The day plans report the gap of the whole part, and not that of a relaxation.
  const status = timedOut ? "time_limit" : "optimal";
  return { result: part.read({ ...solution, status, gap: gapOf(cost, bound) }), bound, timedOut };
}
