/** The program of one task of a job array: `task <folder> <submission> <number>`. */
import { join } from "node:path";
import process from "node:process";
import { InputError, SolverError } from "../../core/errors.ts";
import { counted } from "../../core/format.ts";
import { configureSolver } from "../../solver/pool/dispatch.ts";
import { StudyFolder } from "../study/folder.ts";
import { solveShares } from "../study/local.ts";
import { unpacked } from "../study/study.ts";
import { readFrom } from "./submit.ts";

/** The node may have many more cores than the task was given. */
function coresGiven(): number {
  const { SLURM_CPUS_PER_TASK, SLURM_CPUS_ON_NODE } = process.env;
  return Math.min(Number(SLURM_CPUS_ON_NODE) || 1, Number(SLURM_CPUS_PER_TASK) || 256, 256);
}

async function runTask(path: string, name: string, task: string): Promise<void> {
  const [home, workers] = [join(path, "slurm", name), coresGiven()];
  configureSolver({ workers, cacheDir: null, progress: false });
  const study = await unpacked(readFrom(home, "input.json"));
  // The measures file, or medwaste itself, may have changed while the task waited.
  const folder = new StudyFolder(path, study);
  folder.expectSameCode();
  const given: number[] = JSON.parse(readFrom(home, "tasks.json"))[Number(task)];
  const shares = given.filter((share) => !folder.read(share));
  console.log(`Solving ${counted(shares.length, "share")} on ${counted(workers, "core")}.`);
  await solveShares(study, folder, shares, new AbortController().signal);
  console.log("Done.");
}

const [path, name, task] = process.argv.slice(2);
await runTask(path, name, task).catch((error: unknown) => {
  if (!(error instanceof InputError || error instanceof SolverError)) throw error;
  console.error(`error: ${error.message}`);
  process.exit(1);
});
