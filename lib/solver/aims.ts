/** A model with what is asked of it: objectives, then tie-breaks, all under limits. */
import { InfeasibleError, SolverError, TimeLimitError } from "../core/errors.ts";
import { listed } from "../core/format.ts";
import { conflictOf } from "./conflict.ts";
import type { Linear } from "./linear.ts";
import type { Milp } from "./milp.ts";
import { type AimOptions, expectLimits } from "./options.ts";
import { solveGoals } from "./pool/dispatch.ts";
import type { Goal, Problem, Solution, Unbounded } from "./problem.ts";
import { Scaling } from "./scaling.ts";

const MOST_NAMED = 12;

/** Minimise the objectives of these places in turn. */
export function lexicographic([first, ...order]: number[]): Goal {
  const weights = Array.from({ length: first + 1 }, (_, k) => Number(k === first));
  return { weights, tieBreak: { held: [first], order, tolerance: 0 } };
}

/** Goals speak of the objectives alone. The limits and the tie-breaks are added to each here. */
export class Aims {
  /** Its objectives are the objectives, and then the other tie-breaks and limited amounts. */
  readonly problem: Problem;
  /** The number of objectives proper. */
  readonly count: number;
  /** Where the tie-breaks stand among the problem's objectives. */
  readonly ties: number[];
  #caps: number[];
  #scaling: Scaling;
  #infeasible?: Promise<InfeasibleError>;

  constructor(
    readonly milp: Milp,
    objectives: readonly Linear[],
    public options: AimOptions & { relax?: boolean },
  ) {
    const amounts = [...objectives];
    const placeOf = (amount: Linear): number =>
      amounts.includes(amount) ? amounts.indexOf(amount) : amounts.push(amount) - 1;
    const limits = expectLimits(options.limits);
    this.count = objectives.length;
    this.ties = [options.tieBreak ?? []].flat().map(placeOf);
    const limited = limits.map(({ amount }) => placeOf(amount));
    this.#caps = amounts.map((_, k) =>
      Math.min(...limits.filter((_, i) => limited[i] === k).map(({ most }) => most))
    );
    this.problem = milp.compile(amounts, "shared");
    this.#scaling = new Scaling(this.problem, (row) => milp.rowName(row));
  }

  /** Solves the goals in turn on one worker. One that has no solution gives nothing. */
  async attempt(goals: Goal[], onSolved?: () => void): Promise<(Solution | undefined)[]> {
    const scaling = this.#scaling;
    const whole = goals.map((goal) =>
      this.#completed({ ...goal, start: goal.start && scaling.scaled(goal.start) })
    );
    return (await solveGoals(scaling.problem, whole, this.options, onSolved)).map((outcome) => {
      if (outcome.status === "infeasible") return undefined;
      if (outcome.status === "unbounded") throw this.#unbounded(outcome);
      if (outcome.status !== "unsolved") {
        return { ...outcome, values: scaling.restored(outcome.values) };
      }
      throw new TimeLimitError(
        "The time limit came before any solution was found. One may still exist: allow more time.",
      );
    });
  }

  /** As `attempt`, for goals that have a solution if the model has one. */
  async solve(goals: Goal[], onSolved?: () => void): Promise<Solution[]> {
    const solutions = await this.attempt(goals, onSolved);
    if (solutions.every((solution) => solution !== undefined)) return solutions;
    throw await (this.#infeasible ??= this.#explain());
  }

  /** `solution` with the values of the objectives proper, and then of those at `more` places. */
  reported(solution: Solution, more: number[] = []): Solution {
    const all = solution.objectives;
    return { ...solution, objectives: [...all.slice(0, this.count), ...more.map((k) => all[k])] };
  }

  #completed({ tieBreak, ...goal }: Goal): Goal {
    const weights = this.#caps.map((_, k) => goal.weights[k] ?? 0);
    const caps = this.#caps.map((cap, k) => Math.min(cap, goal.caps?.[k] ?? Infinity));
    const held = tieBreak?.held ?? [...weights.keys()].filter((k) => weights[k] !== 0);
    const own = tieBreak?.order ?? [];
    const order = [...new Set([...own, ...this.ties])].filter((k) => !held.includes(k));
    if (order.length === 0) return { ...goal, weights, caps };
    const tolerance = order.length === own.length ? tieBreak!.tolerance : 0;
    return { ...goal, weights, caps, tieBreak: { held, order, tolerance } };
  }

  #unbounded({ columns, isFeasible }: Unbounded): SolverError {
    const names = listed(columns.map((j) => this.milp.columnName(j)), MOST_NAMED);
    return new SolverError(
      `The model is unbounded${isFeasible ? "" : ", if it has a solution at all"}: ` +
        `an objective falls without end along ${names}. Add a bound or a row that stops it.`,
    );
  }

  async #explain(): Promise<InfeasibleError> {
    const { conflict = true, limits, signal, timeLimitSeconds, relax } = this.options;
    const names = conflict
      ? await conflictOf(this.milp, { limits, signal, timeLimitSeconds, relax })
      : [];
    const cause = names.length === 0
      ? ""
      : ` Within the variables' bounds, ${listed(names, MOST_NAMED)} cannot ` +
        `${["", "hold", "both hold"][names.length] ?? "all hold"}.`;
    return new InfeasibleError(`The model has no solution.${cause}`);
  }
}
