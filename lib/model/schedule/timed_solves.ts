/** The solves for one horizon, which share one time limit. */
import { InfeasibleError, TimeLimitError } from "../../core/errors.ts";
import type { Linear } from "../../solver/linear.ts";
import type { Milp } from "../../solver/milp.ts";
import { minimize, type MinimizeOptions } from "../../solver/minimize.ts";
import { GRACE_MS, secondsUntil, type SolveOptions } from "../../solver/options.ts";
import type { Solution } from "../../solver/problem.ts";

/** How long past the time limit the LPs may run that make a schedule of what was found. */
const RESCUE_MS = 3000;
/** The time until a model's first LP can start, as a multiple of the time that building it takes. */
const SETUP = 2;

/** A model, and the limits that its solves keep to. */
export interface Limited {
  milp: Milp;
  limits: MinimizeOptions["limits"];
}

export function ifOutOfTime(error: unknown): undefined {
  if (!(error instanceof TimeLimitError)) throw error;
}

export function ifUnsolved(error: unknown): undefined {
  if (!(error instanceof InfeasibleError)) ifOutOfTime(error);
}

export const startOf = (values: Solution["values"]): MinimizeOptions["start"] =>
  [...values].map(([column, value]) => [{ column }, value]);

export class TimedSolves {
  ranOutOfTime = false;
  #deadline: number;
  #buildMs = 0;
  #solveMs = 0;

  constructor(readonly options: SolveOptions) {
    this.#deadline = Date.now() + 1000 * (options.timeLimitSeconds ?? Infinity);
  }

  /** Builds a model, and learns how long that takes. */
  built<Model>(build: () => Model): Model {
    const began = Date.now();
    const model = build();
    this.#buildMs = Date.now() - began;
    return model;
  }

  /** Whether another solve, if it is like the last, would not get through its first LP in time. */
  get isOver(): boolean {
    const ms = SETUP * this.#buildMs + Math.min(this.#solveMs, GRACE_MS);
    return Date.now() + ms > this.#deadline + RESCUE_MS;
  }

  async minimize(
    { milp, limits }: Limited,
    objective: Linear,
    start?: Solution,
    gap = this.options.gap,
  ): Promise<Solution> {
    const began = Date.now();
    try {
      const solution = await minimize(milp, objective, {
        ...this.options,
        gap,
        limits,
        conflict: false,
        timeLimitSeconds: secondsUntil(this.#deadline),
        start: start && startOf(start.values),
      });
      this.ranOutOfTime ||= solution.status === "time_limit";
      return solution;
    } catch (error) {
      this.ranOutOfTime ||= error instanceof TimeLimitError;
      throw error;
    } finally {
      this.#solveMs = Date.now() - began;
    }
  }

  /** Neither cost nor shortfall is ever negative, so that is their bound if time runs out. */
  async relaxedBound(model: Limited, objective: Linear): Promise<number> {
    if (this.isOver) return 0;
    return (await this.rescue(model, objective, { relax: true }).catch(ifOutOfTime))?.bound ?? 0;
  }

  /** A solve that may run a little past the limit. */
  rescue({ milp, limits }: Limited, objective: Linear, effort: MinimizeOptions): Promise<Solution> {
    return minimize(milp, objective, {
      limits,
      conflict: false,
      signal: this.options.signal,
      timeLimitSeconds: secondsUntil(this.#deadline + RESCUE_MS - GRACE_MS),
      ...effort,
    });
  }
}
