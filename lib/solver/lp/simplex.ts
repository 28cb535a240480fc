/** Runs HiGHS on the working LP, keeps it to a deadline, and counts its effort. */
import { statusName } from "./highs.ts";
import type { Range } from "./regions.ts";
import type { WorkingLp } from "./working_lp.ts";

/** What it costs HiGHS to start a run, in pivots. */
const SETUP_PIVOTS = 20;

const TRIAL_PIVOTS = 100;

/** An LP was stopped at the deadline. */
export class OutOfTime extends Error {}

export class Simplex {
  /** Past it, a run throws `OutOfTime`. */
  deadline = Infinity;
  /** Pivots × rows so far, and a little for pricing. It does not depend on the machine. */
  work = 0;

  constructor(readonly lp: WorkingLp) {}

  /** Gives the name of HiGHS's status. */
  run(): string {
    const { highs, model, rows, columnPlace } = this.lp;
    if (this.deadline < Infinity) {
      const seconds = (this.deadline - Date.now()) / 1000;
      if (seconds <= 0) throw new OutOfTime();
      // HiGHS's clock runs on from one solve to the next.
      model.options.set({ time_limit: model.getRunTime() + seconds });
    }
    model.raw.run();
    const pivots = Number(model.raw.getInfoValue("simplex_iteration_count").value ?? 0);
    this.work += (Math.max(0, pivots) + SETUP_PIVOTS) * rows.length + columnPlace.length / 8;
    const status = statusName(highs, model.getModelStatus());
    if (status === "timeLimit") throw new OutOfTime();
    return status;
  }

  /**
   * Guesses the LP's value, in HiGHS's units, if a column had `tighter` bounds than `now`. It takes a
   * few pivots, and prices nothing.
   */
  trial(column: number, tighter: Range, now: Range): number {
    const { model, columnPlace } = this.lp;
    model.options.set({ simplex_iteration_limit: TRIAL_PIVOTS });
    model.changeColBounds(columnPlace[column], tighter.lower, tighter.upper);
    try {
      return this.run() === "infeasible" ? Infinity : model.getObjectiveValue();
    } finally {
      model.changeColBounds(columnPlace[column], now.lower, now.upper);
      model.options.set({ simplex_iteration_limit: 2 ** 31 - 1 });
    }
  }
}
