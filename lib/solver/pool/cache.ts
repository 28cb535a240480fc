/** Solved jobs on disk, keyed by the model's numbers, the options and the solver's code. */
import { createHash } from "node:crypto";
import { join } from "node:path";
import { fileURLToPath } from "node:url";
import { hashSources, readCached, sha256, writeCached } from "../../core/cache.ts";
import type { Job, Outcome, Problem } from "../problem.ts";

const problemHashes = new WeakMap<Problem, string>();
let codeHash: string | undefined;

/** The solver's source, and the place of the HiGHS package, which names its version. */
function hashCode(): string {
  const folders = ["..", "../../core"].map((path) => fileURLToPath(new URL(path, import.meta.url)));
  return hashSources(folders) + import.meta.resolve("highs");
}

export function hashProblem(problem: Problem): string {
  const hash = createHash("sha256");
  const shape = JSON.stringify(problem, (_, value: unknown) => {
    if (!ArrayBuffer.isView(value)) return value;
    hash.update(new Uint8Array(value.buffer, value.byteOffset, value.byteLength));
    return value.byteLength;
  });
  return hash.update(shape).digest("hex");
}

function toJson(value: unknown): string {
  return JSON.stringify(value, (_, part: unknown) => part instanceof Map ? [...part] : part);
}

/** Names a job within one process. On disk, the solver's code is part of the name too. */
export function jobKey({ problem, goals, effort }: Job): string {
  if (!problemHashes.has(problem)) problemHashes.set(problem, hashProblem(problem));
  return sha256(toJson([problemHashes.get(problem), goals, effort]));
}

const fileOf = (key: string): string => sha256((codeHash ??= hashCode()) + key);

/** Whether the outcomes are sure not to depend on the clock. */
export function isSettled(outcomes: Outcome[]): boolean {
  return outcomes.every(({ status }) => status === "optimal" || status === "infeasible");
}

/** The stored outcomes, or nothing if the entry is missing or fails its checksum. */
export function readEntry(folder: string, key: string): Outcome[] | undefined {
  const json = readCached(join(folder, "solves"), fileOf(key));
  return json && JSON.parse(json, (name, value) => name === "values" ? new Map(value) : value);
}

/** Stores outcomes atomically, unless one may depend on the clock. */
export function writeEntry(folder: string, key: string, outcomes: Outcome[]): void {
  if (isSettled(outcomes)) writeCached(join(folder, "solves"), fileOf(key), toJson(outcomes));
}
