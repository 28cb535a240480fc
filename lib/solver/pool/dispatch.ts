/** The one way to the workers: the cache is asked, and progress is counted. */
import { availableParallelism } from "node:os";
import { resolve } from "node:path";
import process from "node:process";
import { expectOnly, expectWhole } from "../../core/options.ts";
import { DEFAULT_GAP, type SolveOptions } from "../options.ts";
import type { Effort, Goal, Job, Outcome, Problem } from "../problem.ts";
import { jobKey, readEntry, writeEntry } from "./cache.ts";
import { progress, tracked } from "./calls.ts";
import { Pool } from "./pool.ts";
import type { ProgressListener } from "./progress.ts";
import { forgetSolved, recall, remember } from "./recent.ts";

export interface SolverSettings {
  /** `MEDWASTE_WORKERS`, or else the number of cores, up to 8. Results do not depend on it. */
  workers?: number;
  /**
   * The folder in which solves are kept: `MEDWASTE_CACHE` by default. Without one, the last few
   * are kept in memory. `null` keeps none.
   */
  cacheDir?: string | null;
  /** Whether to show progress, or a function to tell of it. */
  progress?: boolean | ProgressListener;
}

const NODE_BUDGET = 2000;
/** HiGHS takes a model whole. One with more columns than this is better off with our search. */
const MOST_COLUMNS = 100_000;
const BREATH_MS = 100;

let cacheDir: string | null | undefined = process.env.MEDWASTE_CACHE || undefined;
let pool: Pool | undefined;
let breathedAt = 0;
let solveHere: ((job: Job) => Outcome[]) | undefined;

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
    forgetSolved();
  }
  if (settings.cacheDir !== undefined) {
    cacheDir = settings.cacheDir === null ? null : resolve(settings.cacheDir);
    forgetSolved();
  }
  progress.listener = settings.progress ?? progress.listener;
}

export function warmUpWorkers(): void {
  sharedPool().warmUp();
}

export function workerCount(): number {
  return sharedPool().size;
}

/** For a worker, which has no pool of its own. */
export function solveOnThisThread(solve: (job: Job) => Outcome[]): void {
  solveHere = solve;
}

/**
 * Calls the default export of `module` on a worker, which then builds, solves and checks by itself.
 * Many small models would otherwise wait for the main thread.
 */
export function runErrand<Result>(
  module: string,
  input: unknown,
  signal: AbortSignal,
): Promise<Result> {
  const errand = { module, input, cacheDir: cacheDir ?? null };
  return sharedPool().run<Result>(errand, signal, () => progress.ask(1)());
}

/** Solves the goals in turn on one worker, and calls `onSolved` after each. */
export function solveGoals(
  problem: Problem,
  goals: Goal[],
  options: SolveOptions & Partial<Effort>,
  onSolved: () => void = () => {},
): Promise<Outcome[]> {
  const { gap = DEFAULT_GAP, timeLimitSeconds = Infinity, relax = false } = options;
  const isLarge = problem.lower.length > MOST_COLUMNS;
  const { nodeBudget = isLarge ? Infinity : NODE_BUDGET, nodeLimit, dense } = options;
  const effort = { gap, timeLimitSeconds, nodeBudget, nodeLimit, dense, relax };
  const job: Job = { problem, goals, effort };
  return tracked("Solving", async (stop) => {
    const signal = options.signal ? AbortSignal.any([stop, options.signal]) : stop;
    signal.throwIfAborted();
    const folder = cacheDir;
    // A job with a time limit must not spend its time waiting for its twin.
    const isRemembered = folder !== null && !isLarge && timeLimitSeconds === Infinity;
    const key = folder || isRemembered ? jobKey(job) : "";
    const recalled = isRemembered ? recall(key, signal) : undefined;
    const stored = (recalled && await recalled) || (folder && readEntry(folder, key));
    if (stored) {
      await breathe();
      signal.throwIfAborted();
      goals.forEach(() => onSolved());
      return stored;
    }
    const count = progress.ask(goals.length);
    const here = solveHere?.(job);
    const solving = here ? Promise.resolve(here) : sharedPool().run<Outcome[]>(job, signal, () => {
      count();
      onSolved();
      progress.changed();
    });
    if (isRemembered) remember(key, solving, !!folder);
    const outcomes = await solving;
    if (folder) writeEntry(folder, key, outcomes);
    return outcomes;
  });
}

/** Work that the cache answers never waits, so neither Stop nor the bar would get a turn. */
async function breathe(): Promise<void> {
  if (Date.now() - breathedAt < BREATH_MS) return;
  await new Promise((resolve) => setTimeout(resolve));
  breathedAt = Date.now();
}
