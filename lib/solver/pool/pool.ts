/** A queue of jobs over worker threads. Idle workers do not keep the process alive. */
import { Worker } from "node:worker_threads";
import { InputError, SolverError } from "../../core/errors.ts";
import type { Job, Outcome } from "../problem.ts";
import { newStopFlag, raise, type StopFlag } from "./stop_flag.ts";
import type { Errand, Parcel, Reply } from "./worker.ts";

interface Task {
  job: Job | Errand;
  onGoalDone(): void;
  resolve(result: unknown): void;
  reject(reason: unknown): void;
}

/** WebAssembly memory never shrinks, so a worker that has grown past this is replaced. */
const RETIRE_BYTES = 512 * 2 ** 20;

export class Pool {
  #queue: Task[] = [];
  #workers = new Map<Worker, Task | undefined>();
  #stopFlags = new WeakMap<Worker, StopFlag>();

  constructor(
    public size: number,
    readonly script: URL = new URL(import.meta.url.replace(/pool(\.\w+)$/, "worker$1")),
  ) {}

  /** Starts the workers ahead of the first job, so that they load while the caller reads input. */
  warmUp(): void {
    while (this.#workers.size < this.size) this.#spawn();
  }

  /** Aborting `signal` drops the job if it waits, and stops its worker if it runs. */
  run<Result = Outcome[]>(
    job: Job | Errand,
    signal?: AbortSignal,
    onGoalDone: () => void = () => {},
  ): Promise<Result> {
    if (signal?.aborted) return Promise.reject(signal.reason);
    const { promise, resolve, reject } = Promise.withResolvers<Result>();
    const task: Task = { job, onGoalDone, resolve, reject };
    const abort = (): void => this.#cancel(task, signal!.reason);
    signal?.addEventListener("abort", abort);
    this.#queue.push(task);
    this.#dispatch();
    return promise.finally(() => signal?.removeEventListener("abort", abort));
  }

  #cancel(task: Task, reason: unknown): void {
    this.#queue = this.#queue.filter((other) => other !== task);
    for (const [worker, other] of this.#workers) if (other === task) this.#retire(worker);
    task.reject(reason);
    // Later, so that the other jobs of the same signal are dropped first, and not started.
    queueMicrotask(() => this.#dispatch());
  }

  #dispatch(): void {
    while (this.#queue.length > 0) {
      const workers = [...this.#workers];
      if (workers.filter(([, task]) => task).length >= this.size) return;
      const worker = workers.find(([, task]) => !task)?.[0] ?? this.#spawn();
      const task = this.#queue.shift()!;
      this.#workers.set(worker, task);
      worker.ref();
      worker.postMessage(new Map([["job", task.job]]) satisfies Parcel);
    }
  }

  #spawn(): Worker {
    const flag = newStopFlag();
    const worker = new Worker(this.script, { workerData: flag });
    this.#stopFlags.set(worker, flag);
    const crash = (cause: string): void =>
      this.#receive(worker, { kind: "failed", message: `A solver worker crashed: ${cause}` });
    worker.on("message", (reply: Reply) => this.#receive(worker, reply));
    worker.on("error", (error: Error) => crash(error.message));
    worker.on("exit", (code: number) => crash(`it exited with status ${code}.`));
    worker.unref();
    this.#workers.set(worker, undefined);
    return worker;
  }

  #receive(worker: Worker, reply: Reply): void {
    if (!this.#workers.has(worker)) return;
    const task = this.#workers.get(worker);
    if (reply.kind === "goal") return task?.onGoalDone();
    // After a failure, the state of the worker's WebAssembly is unknown.
    if (reply.kind === "failed" || reply.memoryBytes > RETIRE_BYTES) this.#retire(worker);
    else {
      this.#workers.set(worker, undefined);
      worker.unref();
    }
    if (reply.kind === "done") task?.resolve(reply.result);
    else task?.reject(new (reply.isInput ? InputError : SolverError)(reply.message));
    this.#dispatch();
  }

  #retire(worker: Worker): void {
    this.#workers.delete(worker);
    worker.unref();
    raise(this.#stopFlags.get(worker)!);
    void worker.terminate();
  }
}
