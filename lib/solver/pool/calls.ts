/** A call that a user made, with all the solves inside it. It is counted and cancelled as one. */
import { AsyncLocalStorage } from "node:async_hooks";
import { inNotebook, onStopButton } from "./notebook.ts";
import { Progress, type Tally } from "./progress.ts";

interface Call extends Tally {
  stop: AbortController;
}

export const progress: Progress = new Progress();
const current = new AsyncLocalStorage<Call>();
const underWay = new Set<AbortController>();

/** Stops every solve that is running or waiting. Their calls reject, and later ones run as usual. */
export function cancelSolves(): void {
  progress.cancel();
  for (const stop of underWay) {
    stop.abort(new DOMException("The solve was cancelled.", "AbortError"));
  }
}

onStopButton(cancelSolves);

async function untilCancelled<T>(work: () => Promise<T>, stop: AbortController): Promise<T> {
  const { promise: stopped, reject } = Promise.withResolvers<never>();
  stop.signal.addEventListener("abort", () => reject(stop.signal.reason));
  stopped.catch(() => {}); // `work` may throw before the race begins.
  underWay.add(stop);
  try {
    return await Promise.race([work(), stopped]);
  } finally {
    underWay.delete(stop);
  }
}

/** For what a cell awaits between its solves, so that a Stop just then is not lost. */
export function stoppable<T>(work: () => Promise<T>): Promise<T> {
  return inNotebook() ? untilCancelled(work, new AbortController()) : work();
}

/** The call that this code runs in, unless that has succeeded and left something behind. */
function currentCall(): Call | undefined {
  const call = current.getStore();
  return call && (!call.hasEnded || call.stop.signal.aborted) ? call : undefined;
}

/**
 * Runs `work` as one call, which the progress bar shows under `name`. Inside another call it is
 * only a part of that one. Its signal aborts when the whole is cancelled, or fails.
 */
export async function tracked<T>(
  name: string,
  work: (signal: AbortSignal) => Promise<T>,
): Promise<T> {
  const outer = currentCall()?.stop.signal;
  outer?.throwIfAborted();
  if (outer) return await work(outer);
  const call: Call = { name, stop: new AbortController(), hasEnded: false };
  progress.begin(call);
  try {
    return await untilCancelled(() => current.run(call, work, call.stop.signal), call.stop);
  } catch (error) {
    call.wasCancelled = (error as Error | undefined)?.name === "AbortError";
    call.stop.abort(error);
    throw error;
  } finally {
    progress.end(call);
  }
}

/**
 * Says that the current call has `total` steps, and returns a function to call after each. Only
 * the first count in a call holds, so a sweep counts its cells and not the points within them.
 */
export function countSteps(total: number, unit: string): () => void {
  const call = currentCall();
  if (!call || call.steps) return () => {};
  const steps = call.steps = { done: 0, total, unit };
  return () => {
    steps.done++;
    progress.changed();
  };
}
