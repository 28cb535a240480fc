/** Slurm's commands. No shell reads their arguments. */
import process from "node:process";
import { InputError, SolverError } from "../../core/errors.ts";

export interface SlurmJob {
  id: string;
  /** Where `sbatch` names one, as it does with `--clusters`. */
  cluster?: string;
}

export interface TaskState {
  state: string;
  /** Why it waits. */
  reason: string;
}

/** It waits for the command, so that Ctrl-C cannot come between a submission and its job's id. */
function slurm(command: string, args: string[]): string {
  // A user's defaults for these two would hide our jobs, or spare them.
  const env = Object.entries(Deno.env.toObject()).filter(([name]) =>
    !/^(SQUEUE|SCANCEL)_/.test(name)
  );
  let output: Deno.CommandOutput;
  try {
    const options = { args, env: Object.fromEntries(env), clearEnv: true, detached: true };
    output = new Deno.Command(command, options).outputSync();
  } catch (error) {
    if (!(error instanceof Deno.errors.NotFound)) throw error;
    throw new InputError(
      `Slurm's ${command} is not on PATH. Run this on a cluster's login node, or without --slurm.`,
    );
  }
  const [out, err] = [output.stdout, output.stderr].map((bytes) => new TextDecoder().decode(bytes));
  const Fault = command === "sbatch" ? InputError : SolverError;
  if (!output.success) throw new Fault(`${command} failed: ${(err || out).trim()}`);
  if (command === "sbatch") process.stderr.write(err);
  return out;
}

const where = ({ cluster }: SlurmJob): string[] => cluster ? [`--clusters=${cluster}`] : [];

/** The most tasks in one array, from `scontrol show config`. It is 0 where arrays are turned off. */
export function arrayLimit(config: string = slurm("scontrol", ["show", "config"])): number {
  const size = config.match(/^MaxArraySize\s*=\s*(\d+)/m)?.[1] ?? 1001;
  const tasks = config.match(/^SchedulerParameters\s*=.*\bmax_array_tasks=(\d+)/mi)?.[1] ?? size;
  return Math.min(Number(size), Number(tasks));
}

export function sbatch(args: string[]): SlurmJob {
  const out = slurm("sbatch", ["--parsable", ...args]);
  const [, id, cluster] = out.match(/^(\d+)(?:;(\S+))?\s*$/m) ?? [];
  if (!id) throw new SolverError(`sbatch gave no job id, but said: ${out.trim()}`);
  return { id, cluster };
}

export function scancel(job: SlurmJob): void {
  slurm("scancel", [...where(job), job.id]);
}

/** Asked for by its id, a job that Slurm has forgotten would be an error, like a lost connection. */
function squeue(job: SlurmJob, format: string): string {
  const all = ["--me", "--all", "--array", "--states=all", "--noheader"];
  return slurm("squeue", [...where(job), ...all, `--format=${format}`]);
}

/** Those of a job's tasks that Slurm still knows, by number. A job that is no array has task 0. */
export function taskStates(job: SlurmJob): Map<number, TaskState> {
  const lines = squeue(job, "%F|%K|%T|%r").split("\n").map((line) => line.trim().split("|"));
  return new Map(
    lines.filter(([id]) => id === job.id)
      .map(([, task, state, reason]) => [Number(task) || 0, { state, reason }]),
  );
}

/** Whether the job's script has `mark` in its path. An old id may have gone to another job. */
export function runsScript(job: SlurmJob, mark: string): boolean {
  return squeue(job, "<job %F>%o").split("<job ")
    .some((entry) => entry.startsWith(`${job.id}>`) && entry.includes(mark));
}

const ENDED =
  "BOOT_FAIL CANCELLED COMPLETED DEADLINE FAILED NODE_FAIL OUT_OF_MEMORY PREEMPTED TIMEOUT"
    .split(" ");

export const hasEnded = ({ state }: TaskState): boolean => ENDED.includes(state);
