/**
 * Deno does not end a worker that is busy in WebAssembly, even when told to terminate it. So the
 * pool also raises a flag in shared memory, which the worker reads between LPs and MIP nodes.
 */
import { workerData } from "node:worker_threads";

export type StopFlag = Int32Array<SharedArrayBuffer>;

export function newStopFlag(): StopFlag {
  return new Int32Array(new SharedArrayBuffer(4));
}

export function raise(flag: StopFlag): void {
  Atomics.store(flag, 0, 1);
}

/** Whether the pool wants this thread to stop. */
export function mustStop(): boolean {
  return workerData instanceof Int32Array && Atomics.load(workerData, 0) === 1;
}
