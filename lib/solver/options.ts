/** The options that every solve takes. */
import {
  expectNumber,
  expectOneOf,
  expectOnly,
  expectWhole,
  isRecord,
  unexpected,
} from "../core/options.ts";
import type { Linear } from "./linear.ts";

export interface SolveOptions {
  /** The relative gap to prove. 1e-6 by default. */
  gap?: number;
  /** For each solve, such as one point of a frontier. While there is no solution, an LP may run 2 s more. */
  timeLimitSeconds?: number;
  /** Aborting it stops the workers, and the call rejects with its reason. */
  signal?: AbortSignal;
  /** Nodes of the warm-started search before HiGHS's branch and cut takes over. 0 skips it. */
  nodeBudget?: number;
}

/** An upper limit on an expression. It is scaled to its own size, which a row is not. */
export interface Limit {
  name: string;
  amount: Linear;
  most: number;
}

/** The options of `minimize` and of every front. */
export interface AimOptions extends SolveOptions {
  /** Minimised in turn after the objectives, without letting an earlier one rise. */
  tieBreak?: Linear | readonly Linear[];
  limits?: readonly Limit[];
  /** Whether an `InfeasibleError` names rows that conflict, which takes more solves. On by default. */
  conflict?: boolean;
}

export const DEFAULT_GAP = 1e-6;

/** How long past its time limit an LP may run while there is no solution or no bound. */
export const GRACE_MS = 2000;

/** A time limit that ends at `deadline`, or all but at once if that is past. */
export const secondsUntil = (deadline: number): number => Math.max(deadline - Date.now(), 1) / 1000;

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

/** As `expectOptions`, for a function that takes `AimOptions`. */
export function expectAimOptions(caller: string, options: AimOptions, own: string[]): void {
  expectOptions(caller, options, [...own, "tieBreak", "limits", "conflict"]);
  expectOneOf("conflict", options.conflict ?? true, [true, false]);
}

/** Throws unless `limits` is a list of limits, and returns those that limit anything. */
export function expectLimits(limits: readonly Limit[] = []): Limit[] {
  const isLimit = (limit: unknown): boolean =>
    isRecord(limit) && typeof limit.name === "string" && limit.amount !== undefined;
  if (!(Array.isArray(limits) && limits.every(isLimit))) {
    throw unexpected("limits", "a list of { name, amount, most }", limits);
  }
  return limits.filter((limit: Limit) => {
    expectOnly(`The limit ${limit.name}`, limit, ["name", "amount", "most"]);
    if (limit.most === Infinity) return false;
    expectNumber(`The limit ${limit.name}`, limit.most, "a number for most", () => true);
    return true;
  });
}

/** Those of `options` that any solve takes. */
export function solveOptionsOf(options: SolveOptions): SolveOptions {
  const { gap, timeLimitSeconds, signal, nodeBudget } = options;
  return { gap, timeLimitSeconds, signal, nodeBudget };
}
