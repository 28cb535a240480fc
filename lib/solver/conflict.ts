/** Finds a small set of rows that cannot hold together, by halving (Junker's QuickXplain). */
import { SolverError } from "../core/errors.ts";
import type { Milp } from "./milp.ts";
import { expectLimits, GRACE_MS, type Limit, secondsUntil, type SolveOptions } from "./options.ts";
import { solveGoals } from "./pool/dispatch.ts";
import type { Outcome } from "./problem.ts";
import { Scaling } from "./scaling.ts";

export interface ConflictOptions extends Pick<SolveOptions, "signal" | "timeLimitSeconds"> {
  /** Earlier rows always hold, and are never named. */
  fromRow?: number;
  limits?: readonly Limit[];
  /** Drop integrality. */
  relax?: boolean;
}

/** Effort is counted in solves and nodes, so that only a time limit makes the answer vary. */
const MOST_SOLVES = 200;
const NODES = 200;

/** When a search for the cause of an infeasible model must end, if it begins now. */
export const deadlineForCause = (timeLimitSeconds = Infinity): number =>
  Date.now() + Math.max(1000 * timeLimitSeconds, GRACE_MS);

/**
 * The names of some rows from `fromRow` on, and of some limits, that have no solution together with
 * the earlier rows, the bounds and integrality. None of them can be spared, unless the effort ran
 * out. The list is empty if the model has a solution, or if the earlier rows alone have none.
 */
export async function conflictOf(milp: Milp, options: ConflictOptions = {}): Promise<string[]> {
  const { fromRow = 0, signal, timeLimitSeconds, relax } = options;
  const limits = expectLimits(options.limits);
  const compiled = milp.compile([0, ...limits.map(({ amount }) => amount)], "shared");
  const { problem } = new Scaling(compiled, (row) => milp.rowName(row));
  const rows = milp.rowCount;
  const deadline = deadlineForCause(timeLimitSeconds);
  let solves = 0;
  const isSpent = (): boolean => solves >= MOST_SOLVES || Date.now() >= deadline;

  const statusWith = async (kept: number[]): Promise<Outcome["status"]> => {
    if (isSpent()) return "unsolved";
    solves++;
    const chosen = new Set(kept);
    const holds = (i: number): boolean => i < fromRow || chosen.has(i);
    const part = {
      ...problem,
      rowLower: problem.rowLower.map((side, i) => holds(i) ? side : -Infinity),
      rowUpper: problem.rowUpper.map((side, i) => holds(i) ? side : Infinity),
      lazy: problem.lazy.map((lazy, i) => holds(i) ? lazy : 1),
    };
    const caps = [Infinity, ...limits.map(({ most }, k) => holds(rows + k) ? most : Infinity)];
    const effort = {
      signal,
      relax,
      timeLimitSeconds: secondsUntil(deadline),
      nodeBudget: NODES,
      nodeLimit: NODES,
    };
    try {
      return (await solveGoals(part, [{ weights: caps.map(() => 0), caps }], effort))[0].status;
    } catch (error) {
      if (error instanceof SolverError) return "unsolved";
      throw error;
    }
  };

  /** Those of `suspects` that are needed for a conflict, beside the rows that are `kept`. */
  const needed = async (kept: number[], suspects: number[], grew: boolean): Promise<number[]> => {
    if (grew && await statusWith(kept) === "infeasible") return [];
    if (suspects.length <= 1 || isSpent()) return suspects;
    const half = suspects.length >> 1;
    const [early, late] = [suspects.slice(0, half), suspects.slice(half)];
    const ofLate = await needed(kept.concat(early), late, true);
    return (await needed(kept.concat(ofLate), early, ofLate.length > 0)).concat(ofLate);
  };

  const suspects = Array.from({ length: rows + limits.length - fromRow }, (_, i) => fromRow + i);
  if (await statusWith(suspects) === "optimal") return [];
  return (await needed([], suspects, true)).map((i) =>
    i < rows ? milp.rowName(i) : limits[i - rows].name
  );
}
