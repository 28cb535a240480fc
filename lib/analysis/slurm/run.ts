/** Has a cluster solve the shares that a folder lacks, and waits for them. */
import { existsSync, readFileSync } from "node:fs";
import process from "node:process";
import { setTimeout } from "node:timers/promises";
import { SolverError } from "../../core/errors.ts";
import { amount, counted } from "../../core/format.ts";
import { progress } from "../../solver/pool/calls.ts";
import type { StudyFolder } from "../study/folder.ts";
import { hasEnded, runsScript, scancel, type TaskState, taskStates } from "./client.ts";
import { lastSubmission, logOf, type SlurmOptions, type Submission, submit } from "./submit.ts";

const LOOK_MS = 500;
/** Slurm's manual asks that `squeue` be called sparingly, so the pause grows with the wait. */
const ASK_MS = { least: 2000, most: 60_000 };
/** A network file system may show a node's file this much later. */
const LATE_FILE_MS = 60_000;
const MOST_SILENCES = 5;
const MOST_NAMED = 10;
const USUAL_REASONS = ["None", "Priority", "Resources"];

function say(text: string): void {
  if (progress.listener === false) return;
  console.error(`${process.stderr.isTTY ? "\r\x1b[K" : ""}${text}`);
}

type States = Map<number, TaskState>;

/** Until `collect` has every share, or every task has ended. It gives the tasks' last states. */
async function wait(
  { job, tasks }: Submission,
  missing: Set<number>,
  collect: () => void,
  signal: AbortSignal,
): Promise<States> {
  const [began, told] = [Date.now(), new Set(USUAL_REASONS)];
  const states: States = new Map();
  let [askedAt, silences, endedAt] = [began, 0, 0];
  for (;;) {
    await setTimeout(LOOK_MS);
    signal.throwIfAborted();
    const pause = Math.min(ASK_MS.most, Math.max(ASK_MS.least, (Date.now() - began) / 10));
    if (!endedAt && Date.now() - askedAt >= pause) {
      try {
        const now = taskStates(job);
        for (const [task, one] of states) {
          if (!now.has(task) && !hasEnded(one)) states.delete(task);
        }
        for (const [task, one] of now) {
          states.set(task, one);
          if (one.state !== "PENDING" || told.has(one.reason)) continue;
          told.add(one.reason);
          say(`Slurm job ${job.id} is waiting: ${one.reason}.`);
        }
        if ([...now.values()].every(hasEnded)) endedAt = Date.now();
        silences = 0;
      } catch (error) {
        if (++silences === MOST_SILENCES) {
          throw new SolverError(
            `${
              (error as Error).message
            }\nJob ${job.id} may still run. Run this again to wait for it.`,
          );
        }
      }
      askedAt = Date.now();
    }
    collect();
    const isLate = (): boolean =>
      Date.now() - endedAt < LATE_FILE_MS &&
      tasks.some((shares, task) =>
        states.get(task)?.state === "COMPLETED" && shares.some((share) => missing.has(share))
      );
    if (missing.size === 0 || (endedAt && !isLate())) return states;
  }
}

function failure(
  folder: StudyFolder,
  { name, job, tasks }: Submission,
  missing: Set<number>,
  states: States,
): SolverError {
  const failed = [...tasks.keys()].filter((task) => tasks[task].some((one) => missing.has(one)));
  const lines = failed.slice(0, MOST_NAMED).map((task) => {
    const log = logOf(folder, name, task);
    const head = `  ${job.id}_${task} (${
      states.get(task)?.state ?? "no longer in the queue"
    }): ${log}`;
    if (!existsSync(log)) {
      return `${head}\n    No log: it never began, or its node cannot reach the folder.`;
    }
    const cause = readFileSync(log, "utf8").split("\n").findLast((line) => /error/i.test(line));
    return cause ? `${head}\n    ${cause.trim()}` : head;
  });
  const others = failed.slice(MOST_NAMED);
  return new SolverError([
    `${amount(failed.length)} of ${counted(tasks.length, "Slurm task")} did not finish:`,
    ...lines,
    ...others.length
      ? [`  Nor did the tasks ${others.join(", ")}, whose logs are beside these.`]
      : [],
    `${amount(folder.shares.length - missing.size)} of ${counted(folder.shares.length, "share")} ` +
    "are kept. Run the same command again, and only the rest is solved.",
  ].join("\n"));
}

/** The job of an earlier command that was ended, as by logging out, if it is still at work. */
function stillAtWork(folder: StudyFolder): Submission | undefined {
  const last = lastSubmission(folder);
  const isLive = last && runsScript(last.job, last.name) &&
    [...taskStates(last.job).values()].some((task) => !hasEnded(task));
  return isLive ? last : undefined;
}

/** `gather` takes a share in, and says whether it was there. Aborting `signal` cancels the job. */
export async function solveOnSlurm(
  folder: StudyFolder,
  shares: number[],
  options: Required<SlurmOptions>,
  signal: AbortSignal,
  gather: (share: number) => boolean,
): Promise<void> {
  const missing = new Set(shares);
  const collect = (): void => {
    for (const share of folder.listed().intersection(missing)) {
      if (gather(share)) missing.delete(share);
    }
  };
  const follow = async (submission: Submission): Promise<States> => {
    const { job } = submission;
    // The command exits as soon as its listeners have run, so this cannot wait for a later turn.
    const cancel = (): void => {
      try {
        scancel(job);
        say(`Slurm job ${job.id} is cancelled. What it finished is kept in ${folder.path}.`);
      } catch (error) {
        console.error(`${(error as Error).message}\nEnd the job with: scancel ${job.id}`);
      }
    };
    signal.addEventListener("abort", cancel);
    try {
      return await wait(submission, missing, collect, signal);
    } finally {
      signal.removeEventListener("abort", cancel);
    }
  };

  const earlier = stillAtWork(folder);
  if (earlier) {
    say(`Slurm job ${earlier.job.id} is still at work on this study. Waiting for it.`);
    await follow(earlier);
  }
  collect();
  if (missing.size === 0) return;
  signal.throwIfAborted();
  const submission = submit(folder, [...missing], options);
  say(
    `Slurm job ${submission.job.id}: ${counted(submission.tasks.length, "task")} for ` +
      `${amount(missing.size)} of ${counted(folder.shares.length, "share")}.`,
  );
  const states = await follow(submission);
  if (missing.size > 0) throw failure(folder, submission, missing, states);
}
