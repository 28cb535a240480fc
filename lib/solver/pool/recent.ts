/** The last few jobs of this process, so that one that is asked for twice is solved once. */
import { total } from "../../core/sums.ts";
import type { Outcome } from "../problem.ts";
import { isSettled } from "./cache.ts";

/** How many values of variables are kept in all. Each takes some 40 bytes. */
const MOST_VALUES = 200_000;
/** What an outcome counts for besides its values. */
const OVERHEAD = 50;

/** The oldest first. A job that fails, or whose end depends on the clock, gives nothing. */
const jobs = new Map<string, { outcomes: Promise<Outcome[] | undefined>; size: number }>();
let keptValues = 0;

/** A copy of what this job gave, once it has ended. Nothing if it has to be solved. */
export function recall(
  key: string,
  signal: AbortSignal,
): Promise<Outcome[] | undefined> | undefined {
  const known = jobs.get(key);
  if (!known) return undefined;
  const { promise, resolve, reject } = Promise.withResolvers<Outcome[] | undefined>();
  const abort = (): void => reject(signal.reason);
  signal.addEventListener("abort", abort);
  known.outcomes.then((outcomes) => resolve(structuredClone(outcomes)));
  return promise.finally(() => signal.removeEventListener("abort", abort));
}

export function forgetSolved(): void {
  for (const [key, { size }] of jobs) if (size > 0) jobs.delete(key);
  keptValues = 0;
}

/** Notes a job that is under way. One that `goesToDisk` is forgotten when it ends. */
export function remember(key: string, solving: Promise<Outcome[]>, goesToDisk: boolean): void {
  if (jobs.has(key)) return;
  const forget = (): undefined => void jobs.delete(key);
  const keep = (outcomes: Outcome[]): Outcome[] | undefined => {
    if (!isSettled(outcomes)) return forget();
    if (goesToDisk) return forget() ?? structuredClone(outcomes);
    job.size = total(outcomes, (each) => OVERHEAD + ("values" in each ? each.values.size : 0));
    keptValues += job.size;
    for (const [oldKey, { size }] of jobs) {
      if (keptValues <= MOST_VALUES) break;
      if (size > 0) jobs.delete(oldKey);
      keptValues -= size;
    }
    return structuredClone(outcomes);
  };
  const job = { outcomes: solving.then(keep, forget), size: 0 };
  jobs.set(key, job);
}
