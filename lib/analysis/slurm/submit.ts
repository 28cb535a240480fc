/** Deals shares out to the tasks of a job array, and submits it. */
import { existsSync, readdirSync, readFileSync } from "node:fs";
import { join } from "node:path";
import process from "node:process";
import { fileURLToPath } from "node:url";
import { range } from "d3-array";
import { InputError } from "../../core/errors.ts";
import { replaceFiles } from "../../core/files.ts";
import { expectOnly, expectWhole, unexpected } from "../../core/options.ts";
import type { StudyFolder } from "../study/folder.ts";
import { moduleBeside } from "../study/study.ts";
import { arrayLimit, sbatch, type SlurmJob } from "./client.ts";

export interface SlurmOptions {
  /** Arguments for `sbatch`, such as `["--partition=short", "--cpus-per-task=8"]`. */
  sbatch?: string[];
  /** The most tasks in the array: 100 by default, and never more than the cluster allows. */
  tasks?: number;
}

export interface Submission {
  /** Its own folder under `slurm`, which holds its script and its logs. */
  name: string;
  job: SlurmJob;
  /** The shares of each task. */
  tasks: number[][];
}

/** `sbatch` also takes any start of a long option's name. */
const OURS = [
  "array",
  "output",
  "error",
  "open-mode",
  "chdir",
  "wrap",
  "wait",
  "test-only",
  "quiet",
];

export function slurmOptionsOf(
  given: boolean | SlurmOptions = false,
): Required<SlurmOptions> | undefined {
  if (given === false) return undefined;
  if (given !== true) expectOnly("slurm", given, ["sbatch", "tasks"]);
  const { sbatch = [], tasks = 100 } = given === true ? {} : given;
  if (!Array.isArray(sbatch) || sbatch.some((word) => typeof word !== "string")) {
    throw unexpected("sbatch", 'a list such as ["--time=30"]', sbatch);
  }
  for (const word of sbatch) {
    const name = word.match(/^--([^=]+)/)?.[1];
    if (!(name ? OURS.some((ours) => ours.startsWith(name)) : /^-[aoeDWQ]/.test(word))) continue;
    throw new InputError(
      `sbatch cannot be given ${word}: medwaste makes the array, keeps its logs under --out, and ` +
        "waits for it. --tasks sets its size.",
    );
  }
  return { sbatch, tasks: expectWhole("tasks", tasks, 1) };
}

const quoted = (text: string): string => `'${text.replaceAll("'", `'\\''`)}'`;

const homeOf = (folder: StudyFolder, name: string): string => join(folder.path, "slurm", name);

export function logOf(folder: StudyFolder, name: string, task: number | string): string {
  return join(homeOf(folder, name), `task-${task}.log`);
}

/** This Deno and this copy of the library, whatever the task's `PATH` and folder. */
function script(folder: StudyFolder, name: string): string {
  const main = fileURLToPath(moduleBeside(import.meta.url, "task"));
  const config = fileURLToPath(new URL("../../../deno.json", import.meta.url));
  const packages = main.endsWith(".ts")
    ? ["--config", config]
    : ["--no-config", "--no-lock", "--node-modules-dir=manual"];
  const words = [Deno.execPath(), "run", "--allow-all", ...packages, main, folder.path, name];
  const { DENO_DIR } = process.env;
  return [
    "#!/bin/sh",
    "export NO_COLOR=1 DENO_NO_UPDATE_CHECK=1" + (DENO_DIR ? ` DENO_DIR=${quoted(DENO_DIR)}` : ""),
    'task="${SLURM_ARRAY_TASK_ID:-0}"',
    `exec >>${quoted(homeOf(folder, name))}"/task-$task.log" 2>&1`,
    `exec ${words.map(quoted).join(" ")} "$task"\n`,
  ].join("\n");
}

export function submit(
  folder: StudyFolder,
  shares: number[],
  options: Required<SlurmOptions>,
): Submission {
  const limit = arrayLimit();
  const count = Math.min(options.tasks, shares.length, limit || 1);
  // Neighbouring cells are alike in how long they take, so they go to different tasks.
  const tasks = range(count).map((task) => range(task, shares.length, count).map((i) => shares[i]));
  const name = `${new Date().toISOString().replace(/\D/g, "").slice(0, 17)}-${process.pid}`;
  const home = homeOf(folder, name);
  replaceFiles(home, {
    "input.json": folder.text,
    "tasks.json": JSON.stringify(tasks),
    "job.sh": script(folder, name),
  });
  // Slurm adds to the log why it ended a task. Its patterns cannot spell a backslash.
  const log = home.includes("\\")
    ? "/dev/null"
    : join(home.replaceAll("%", "%%"), `task-${limit ? "%a" : 0}.log`);
  const job = sbatch([
    "--job-name=medwaste",
    ...limit ? [`--array=0-${count - 1}`] : [],
    ...[`--output=${log}`, `--error=${log}`, "--open-mode=append"],
    ...options.sbatch,
    join(home, "job.sh"),
  ]);
  replaceFiles(home, { "job.json": JSON.stringify(job) });
  return { name, job, tasks };
}

export function readFrom(home: string, file: string): string {
  return readFileSync(join(home, file), "utf8");
}

/** The latest that Slurm accepted. */
export function lastSubmission(folder: StudyFolder): Submission | undefined {
  const all = existsSync(homeOf(folder, "")) ? readdirSync(homeOf(folder, "")).sort() : [];
  const name = all.findLast((name) => existsSync(join(homeOf(folder, name), "job.json")));
  if (!name) return undefined;
  const [job, tasks] = ["job.json", "tasks.json"]
    .map((file) => JSON.parse(readFrom(homeOf(folder, name), file)));
  return { name, job, tasks };
}
