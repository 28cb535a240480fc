/** A worker of the pool: it solves one job at a time. */
import { parentPort } from "node:worker_threads";
import type { Job, Outcome } from "../problem.ts";
import { type Highs, startHighs } from "../search/highs.ts";
import { runJob } from "../search/run_job.ts";

export type Reply =
  | { kind: "goal" }
  | { kind: "done"; outcomes: Outcome[]; memoryBytes: number }
  | { kind: "failed"; message: string };

const reply = (message: Reply): void => parentPort!.postMessage(message);
const starting: Promise<Highs> = startHighs();

parentPort!.on("message", async (job: Job) => {
  try {
    const highs = await starting;
    const outcomes = runJob(highs, job, () => reply({ kind: "goal" }));
    reply({ kind: "done", outcomes, memoryBytes: highs.memoryBytes });
  } catch (error) {
    reply({ kind: "failed", message: error instanceof Error ? error.message : String(error) });
  }
});
