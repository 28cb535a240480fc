/** Every non-dominated point of a model with whole-number objectives: AUGMECON2 on a unit grid. */
import { InputError } from "../../core/errors.ts";
import type { Milp } from "../milp.ts";
import { type AimOptions, expectAimOptions } from "../options.ts";
import type { Problem, Solution } from "../problem.ts";
import { augmented } from "./epsilon_constraint.ts";
import { expectTwo, frontAims, frontOf, type Objectives, ranges, solveEnds } from "./payoff.ts";

/** The grid is walked in this many stretches at once, whatever the number of workers. */
const STRETCHES = 4;

const LARGEST = 1e8;

/**
 * Lists the complete front, at gap 0 (Mavrotas & Florios, 2013). Both objectives must have whole
 * coefficients, on integer variables only. The front is proven complete if every status is optimal.
 */
export async function completeFront(
  milp: Milp,
  objectives: Objectives,
  options: Omit<AimOptions, "gap"> = {},
): Promise<Solution[]> {
  expectAimOptions("completeFront", options, []);
  expectTwo("completeFront", objectives);
  const aims = frontAims(milp, objectives, { ...options, gap: 0 });
  expectIntegral(aims.problem, milp.columnNames);
  const ends = await solveEnds(aims);
  if (ends.some((end) => end.objectives.some((value) => Math.abs(value) > LARGEST))) {
    throw new InputError(
      `A complete front needs objectives of at most ${LARGEST.toLocaleString("en")}, or a step ` +
        "of 1 is lost in rounding. Divide them by a common factor, or use epsilonConstraint.",
    );
  }
  const range = ranges(ends)?.[1];
  if (!range) return frontOf(aims, ends);
  const least = ends[1].objectives[1];

  /** Walks ε from `from` steps above the least value down to just above `to` steps. */
  const walk = async (from: number, to: number): Promise<Solution[]> => {
    const found: Solution[] = [];
    // Early exit: nothing lies below the second end, so the walk stops there without a solve.
    for (let step = from; step > to;) {
      // ρ < 1 cannot outweigh a whole unit of the first objective.
      const goal = { ...augmented(least + step, 0.5, range), start: ends[1].values };
      const [point] = await aims.solve([goal]);
      found.push({ ...point, gap: point.status === "optimal" ? 0 : point.gap });
      // Bypass: every ε down to this point's own value would return it again.
      step = Math.min(step, Math.round(point.objectives[1] - least)) - 1;
    }
    return found;
  };
  const edge = (i: number): number => Math.round((range - 1) * i / STRETCHES);
  const stretches = Array.from({ length: STRETCHES }, (_, i) => walk(edge(i + 1), edge(i)));
  return frontOf(aims, [...ends, ...(await Promise.all(stretches)).flat()]);
}

function expectIntegral({ objectives, integer }: Problem, names: string[]): void {
  objectives.slice(0, 2).forEach(({ coefficients }, k) => {
    const j = coefficients.findIndex((value, j) =>
      value !== 0 && !(integer[j] && Number.isInteger(value))
    );
    if (j < 0) return;
    throw new InputError(
      `A complete front needs whole-number objectives, but objective ${k + 1} has the ` +
        `coefficient ${coefficients[j]} on the ${integer[j] ? "integer" : "continuous"} variable ` +
        `${names[j]}. Scale it to whole numbers, or use epsilonConstraint.`,
    );
  });
}
