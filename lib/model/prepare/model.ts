/** A MILP in which only some decisions must be whole, and the way its parts are solved. */
import type { Linear, Variable } from "../../solver/linear.ts";
import { type Bounds, Milp } from "../../solver/milp.ts";
import { minimize } from "../../solver/minimize.ts";
import type { Solution } from "../../solver/problem.ts";
import type { Setting } from "./setting.ts";

/** Each level adds to the last: the parked units, every count of units, and the open sites. */
const LEVELS = ["fleet", "units", "sites"] as const;
export type Level = (typeof LEVELS)[number];

/**
 * The gap of a solve at some level. Hauling dominates the cost, so 1% of it can hide the price of
 * several units: relaxations, which are cheap, are solved far more closely than was asked.
 */
function gapAt(level: Level, gap: number): number {
  return level === "sites" ? gap / 2 : Math.min(gap, 1e-3) / 20;
}

/** Any level but `sites` is a relaxation, so its bound holds for the full model. */
export class Model extends Milp {
  /** The plan that treats nothing. It is always feasible, and spares the solver finding one. */
  readonly idle: [Variable, number][] = [];

  constructor(readonly whole: Level) {
    super();
  }

  count(level: Level, name: string, bounds: Bounds = {}): Variable {
    return LEVELS.indexOf(level) <= LEVELS.indexOf(this.whole)
      ? super.integer(name, bounds)
      : this.continuous(name, bounds);
  }

  /** The network's integers all say whether a site is open. */
  override integer(name: string, bounds: Bounds = {}): Variable {
    return this.count("sites", name, bounds);
  }

  solve(cost: Linear, options: Setting["solve"]): Promise<Solution> {
    const start = this.idle.filter(([, value]) => value);
    return minimize(this, cost, { ...options, gap: gapAt(this.whole, options.gap), start });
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
  const solve = { ...setting.solve, gap: Math.min(setting.solve.gap, 1e-3) };
  const attempt = async (level: Level): Promise<Solved<T>> => {
    const model = new Model(level);
    const part = add(model);
    const solution = await model.solve(part.cost, solve);
    const result = part.read(solution);
    const bound = Math.max(0, Math.min(solution.bound, result.cost));
    const gap = gapOf(result.cost, bound);
    const timedOut = solution.status === "time_limit";
    // The day plans report the gap of the whole part, and not that of the relaxation.
    return { result: part.read({ ...solution, gap }), bound, timedOut };
  };
  const rough = await attempt("units");
  if (rough.timedOut || gapOf(rough.result.cost, rough.bound) <= solve.gap / 2) return rough;
  const exact = await attempt("sites");
  const { result } = exact.result.cost <= rough.result.cost ? exact : rough;
  const bound = Math.min(result.cost, Math.max(rough.bound, exact.bound));
  return { result, bound, timedOut: exact.timedOut };
}
