/** The options that every solve takes. */
import { expectNumber, expectOnly, expectWhole, unexpected } from "../core/options.ts";

export interface SolveOptions {
  /** The relative gap to prove. 1e-6 by default. */
  gap?: number;
  /** For each solve, such as one point of a frontier. A solve's first LP always runs to its end. */
  timeLimitSeconds?: number;
  /** Aborting it stops the workers, and the call rejects with its reason. */
  signal?: AbortSignal;
  /** Nodes of the warm-started search before HiGHS's branch and cut takes over. 0 skips it. */
  nodeBudget?: number;
}

export const DEFAULT_GAP = 1e-6;

/** Throws unless `caller` knows every option, its `own` and those of any solve, which are sound. */
export function expectOptions(caller: string, options: SolveOptions, own: string[]): void {
  expectOnly(caller, options, [...own, ...Object.keys(solveOptionsOf({}))]);
  const { gap = 0, timeLimitSeconds = Infinity, nodeBudget = 0 } = options;
  expectNumber("gap", gap, "a fraction from 0 to below 1", (value) => value >= 0 && value < 1);
  if (!(typeof timeLimitSeconds === "number" && timeLimitSeconds > 0)) {
    throw unexpected("time limit", "seconds above 0", timeLimitSeconds);
  }
  expectWhole("nodeBudget", nodeBudget, 0);
}

/** Those of `options` that any solve takes. */
export function solveOptionsOf(options: SolveOptions): SolveOptions {
  const { gap, timeLimitSeconds, signal, nodeBudget } = options;
  return { gap, timeLimitSeconds, signal, nodeBudget };
}
