/** A worker of the pool: it solves one job, or runs one errand, at a time. */
import { parentPort } from "node:worker_threads";
import { InputError } from "../../core/errors.ts";
import type { Job } from "../problem.ts";
import { type Highs, startHighs } from "../lp/highs.ts";
import { runJob } from "../search/run_job.ts";

/** A call of a module's default export. What it solves is solved on the same thread. */
export interface Errand {
  module: string;
  input: unknown;
  cacheDir: string | null;
}

/**
 * Deno searches each message for ports, and makes a string of every index of an array as it goes.
 * That takes seconds for a large model. It does not look inside a map.
 */
export type Parcel = Map<"job", Job | Errand>;

export type Reply =
  | { kind: "goal" }
  | { kind: "done"; result: unknown; memoryBytes: number }
  | { kind: "failed"; message: string; isInput?: boolean };

const reply = (message: Reply): void => parentPort!.postMessage(message);
const starting: Promise<Highs> = startHighs();
const solve = (highs: Highs, job: Job) => runJob(highs, job, () => reply({ kind: "goal" }));

async function runErrand(highs: Highs, { module, input, cacheDir }: Errand): Promise<unknown> {
  const { configureSolver, solveOnThisThread } = await import("./dispatch.ts");
  configureSolver({ cacheDir, progress: false });
  solveOnThisThread((job) => solve(highs, job));
  return await (await import(module)).default(input);
}

parentPort!.on("message", async (parcel: Parcel) => {
  const job = parcel.get("job")!;
  try {
    const highs = await starting;
    const result = "module" in job ? await runErrand(highs, job) : solve(highs, job);
    reply({ kind: "done", result, memoryBytes: highs.memoryBytes });
  } catch (error) {
    const message = error instanceof Error ? error.message : String(error);
    reply({ kind: "failed", message, isInput: error instanceof InputError });
  }
});
