/** The one way to the workers: the cache is asked, and progress is counted. */
import { availableParallelism } from "node:os";
import { resolve } from "node:path";
import process from "node:process";
import { expectOnly, expectWhole } from "../../core/options.ts";
import { DEFAULT_GAP, type SolveOptions } from "../options.ts";
import type { Effort, Goal, Job, Outcome, Problem } from "../problem.ts";
import { jobKey, readEntry, writeEntry } from "./cache.ts";
import { Pool } from "./pool.ts";
import { inNotebook, Progress, type ProgressListener } from "./progress.ts";

export interface SolverSettings {
  /** `MEDWASTE_WORKERS`, or else the number of cores, up to 8. Results do not depend on it. */
  workers?: number;
  /** Where solves are kept, or `null` for nowhere. `MEDWASTE_CACHE` by default. */
  cacheDir?: string | null;
  /** Whether to show progress, or a function to tell of it. */
  progress?: boolean | ProgressListener;
}

const NODE_BUDGET = 2000;

const progress = new Progress();
let cacheDir: string | undefined = process.env.MEDWASTE_CACHE || undefined;
let pool: Pool | undefined;
let running = 0;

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
  expectOnly("configureSolver", settings, ["workers", "cacheDir", "progress"]);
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
  options: SolveOptions & Partial<Effort>,
): Promise<Outcome[]> {
  const { gap = DEFAULT_GAP, timeLimitSeconds = Infinity, relax = false, signal } = options;
  const { nodeBudget = NODE_BUDGET, nodeLimit, dense } = options;
  const effort = { gap, timeLimitSeconds, nodeBudget, nodeLimit, dense, relax };
  const job: Job = { problem, goals, effort };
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
