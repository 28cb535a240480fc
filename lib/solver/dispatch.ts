/** The one way to the workers: options are checked, the cache is asked, progress is counted. */
import { availableParallelism } from "node:os";
import { resolve } from "node:path";
import process from "node:process";
import { jobKey, readEntry, writeEntry } from "./cache.ts";
import { InfeasibleError, InputError, TimeLimitError } from "./errors.ts";
import { Pool } from "./pool.ts";
import type { Goal, Job, Outcome, Problem, Solution } from "./problem.ts";
import { inNotebook, Progress, type ProgressListener } from "./progress.ts";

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

export interface SolverSettings {
  /** `MEDWASTE_WORKERS`, or else the number of cores, up to 8. Results do not depend on it. */
  workers?: number;
  /** Where solves are kept, or `null` for nowhere. `MEDWASTE_CACHE` by default. */
  cacheDir?: string | null;
  /** Whether to show progress, or a function to tell of it. */
  progress?: boolean | ProgressListener;
}

export const DEFAULT_GAP = 1e-6;
const NODE_BUDGET = 2000;

const progress = new Progress();
let cacheDir: string | undefined = process.env.MEDWASTE_CACHE || undefined;
let pool: Pool | undefined;
let running = 0;

/** Throws unless `value` is a whole number from `least` to `most`. */
export function expectWhole(name: string, value: unknown, least: number, most = Infinity): number {
  if (Number.isInteger(value) && (value as number) >= least && (value as number) <= most) {
    return value as number;
  }
  const range = most < Infinity ? `from ${least} to ${most}` : `of at least ${least}`;
  throw new InputError(`${name}: expected a whole number ${range}, but found ${value}`);
}

function sharedPool(): Pool {
  const asked = process.env.MEDWASTE_WORKERS;
  return pool ??= new Pool(
    asked
      ? expectWhole("MEDWASTE_WORKERS", Number(asked), 1, 256)
      : Math.min(availableParallelism(), 8),
  );
}

/** Changes how all later solves of this process run. */
export function configureSolver(settings: SolverSettings): void {
  if (settings.workers !== undefined) {
    sharedPool().size = expectWhole("workers", settings.workers, 1, 256);
  }
  if (settings.cacheDir !== undefined) {
    cacheDir = settings.cacheDir === null ? undefined : resolve(settings.cacheDir);
  }
  progress.listener = settings.progress ?? progress.listener;
}

export function warmUpWorkers(): void {
  sharedPool().warmUp();
}

/** Stops every solve that is running or waiting. Their calls reject, and later ones run as usual. */
export function cancelSolves(): void {
  pool?.cancelAll(new DOMException("The solve was cancelled.", "AbortError"));
}

/** Solves the goals in turn on one worker. */
export async function solveGoals(
  problem: Problem,
  goals: Goal[],
  options: SolveOptions & { relax?: boolean },
): Promise<Outcome[]> {
  const { gap = DEFAULT_GAP, timeLimitSeconds = Infinity, relax = false, signal } = options;
  if (!(typeof gap === "number" && gap >= 0 && gap < 1)) {
    throw new InputError(`gap: expected a fraction from 0 to below 1, but found ${gap}`);
  }
  if (!(timeLimitSeconds > 0)) {
    throw new InputError(`time limit: expected seconds above 0, but found ${timeLimitSeconds}`);
  }
  const nodeBudget = expectWhole("nodeBudget", options.nodeBudget ?? NODE_BUDGET, 0);
  const job: Job = { problem, goals, limits: { gap, timeLimitSeconds, nodeBudget, relax } };
  signal?.throwIfAborted();
  const folder = cacheDir;
  if (!folder) return await runCounted(job, signal);
  const key = jobKey(job);
  const stored = readEntry(folder, key);
  if (stored) return stored;
  const outcomes = await runCounted(job, signal);
  writeEntry(folder, key, outcomes);
  return outcomes;
}

async function runCounted(job: Job, signal?: AbortSignal): Promise<Outcome[]> {
  let left = job.goals.length;
  progress.add(left);
  // Jupyter's Stop button sends SIGINT, which would otherwise end the kernel.
  if (running++ === 0 && inNotebook()) Deno.addSignalListener("SIGINT", cancelSolves);
  try {
    return await sharedPool().run(job, signal, () => {
      left--;
      progress.advance(1);
    });
  } finally {
    if (--running === 0 && inNotebook()) Deno.removeSignalListener("SIGINT", cancelSolves);
    if (left > 0) progress.drop(left);
  }
}

export function expectSolution(outcome: Outcome): Solution {
  if (outcome.status === "infeasible") throw new InfeasibleError("The model has no solution.");
  if (outcome.status === "unsolved") {
    throw new TimeLimitError(
      "The time limit came before any solution was found. One may still exist: allow more time.",
    );
  }
  return outcome;
}
