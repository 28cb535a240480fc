/** A worker that dies on a job that asks it to, and solves the others. */
import process from "node:process";
import { parentPort } from "node:worker_threads";
import { startHighs } from "../../lib/solver/lp/highs.ts";
import { runJob } from "../../lib/solver/search/run_job.ts";

parentPort.on("message", async (parcel) => {
  const job = parcel.get("job");
  if (job.crash === "throw") throw new Error("out of memory");
  if (job.crash === "exit") process.exit(9);
  parentPort.postMessage({
    kind: "done",
    result: runJob(await startHighs(), job),
    memoryBytes: 0,
  });
});
