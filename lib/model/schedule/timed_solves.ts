/** The solves for one horizon, which share one time limit. */
import { InfeasibleError, TimeLimitError } from "../../core/errors.ts";
import type { Linear } from "../../solver/linear.ts";
import type { Milp } from "../../solver/milp.ts";
import { minimize, type MinimizeOptions } from "../../solver/minimize.ts";
import type { SolveOptions } from "../../solver/options.ts";
import type { Solution } from "../../solver/problem.ts";

/** How long past the time limit the LPs may run that make a schedule of what was found. */
const RESCUE_SECONDS = 3;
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

  /** Whether another solve could not even start in time. */
  get isOver(): boolean {
    return Date.now() + SETUP * this.#buildMs > this.#deadline + 1000 * RESCUE_SECONDS;
  }

  async minimize(
    { milp, limits }: Limited,
    objective: Linear,
    start?: Solution,
    gap = this.options.gap,
  ): Promise<Solution> {
    try {
      const solution = await minimize(milp, objective, {
        ...this.options,
        gap,
        limits,
        conflict: false,
        timeLimitSeconds: this.#secondsTo(0),
        start: start && startOf(start.values),
      });
      this.ranOutOfTime ||= solution.status === "time_limit";
      return solution;
    } catch (error) {
      this.ranOutOfTime ||= error instanceof TimeLimitError;
      throw error;
    }
  }

  /** Neither cost nor shortfall is ever negative, so that is their bound if time runs out. */
  async relaxedBound(model: Limited, objective: Linear): Promise<number> {
    if (this.isOver) return 0;
    return (await this.rescue(model, objective, { relax: true }).catch(ifOutOfTime))?.bound ?? 0;
  }

  /** A solve that may run a little past the limit. */
  rescue({ milp, limits }: Limited, objective: Linear, effort: MinimizeOptions): Promise<Solution> {
    const [timeLimitSeconds, { signal }] = [this.#secondsTo(RESCUE_SECONDS), this.options];
    return minimize(milp, objective, {
      limits,
      conflict: false,
      signal,
      timeLimitSeconds,
      ...effort,
    });
  }

  /** The time left until so many seconds past the limit, or next to none. */
  #secondsTo(past: number): number {
    return Math.max((this.#deadline - Date.now()) / 1000 + past, 1e-3);
  }
}
