/** Minimises one objective, or two in order. */
import { InputError } from "../core/errors.ts";
import type { Linear, Variable } from "./linear.ts";
import type { Milp } from "./milp.ts";
import { expectOptions, type SolveOptions } from "./options.ts";
import { expectSolution, solveGoals } from "./pool/dispatch.ts";
import type { Goal, Solution } from "./problem.ts";

export interface MinimizeOptions extends SolveOptions {
  /** A second objective, minimised among the solutions that are best in the first. */
  tieBreak?: Linear;
  /** Upper limits on the first objective and on the second. */
  caps?: [first: number, second?: number];
  /** The non-zero values of a whole solution to start from. Ignored if it is not feasible. */
  start?: Iterable<[Pick<Variable, "column">, number]>;
  /** Solve the LP relaxation. */
  relax?: boolean;
}

/** Minimise objective `first` of two, and then the other. */
export function lexicographic(first: 0 | 1): Goal {
  return {
    weights: [1 - first, first],
    tieBreak: { first, second: 1 - first, tolerance: 0 },
  };
}

/** Throws `InfeasibleError` if there is no solution, and `TimeLimitError` if none came in time. */
export async function minimize(
  milp: Milp,
  objective: Linear,
  options: MinimizeOptions = {},
): Promise<Solution> {
  expectOptions("minimize", options, ["tieBreak", "caps", "start", "relax"]);
  const { tieBreak, start } = options;
  const caps = options.caps?.map((cap) => cap ?? Infinity);
  if (caps?.some((cap) => !(typeof cap === "number" && cap > -Infinity))) {
    throw new InputError(`caps: expected numbers, but found ${caps.join(" and ")}`);
  }
  if (tieBreak === undefined && (caps?.[1] ?? Infinity) < Infinity) {
    throw new InputError("caps: a second cap needs a second objective, in tieBreak");
  }
  const problem = milp.compile(tieBreak === undefined ? [objective] : [objective, tieBreak]);
  const goal: Goal = {
    ...(tieBreak === undefined ? { weights: [1] } : lexicographic(0)),
    caps,
    start: start && new Map([...start].map(([{ column }, value]) => [column, value])),
  };
  return expectSolution((await solveGoals(problem, [goal], options))[0]);
}
