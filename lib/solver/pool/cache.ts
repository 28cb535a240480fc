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

export function jobKey({ problem, goals, effort }: Job): string {
  if (!problemHashes.has(problem)) problemHashes.set(problem, hashProblem(problem));
  return sha256(toJson([codeHash ??= hashCode(), problemHashes.get(problem), goals, effort]));
}

/** The stored outcomes, or nothing if the entry is missing or fails its checksum. */
export function readEntry(folder: string, key: string): Outcome[] | undefined {
  const json = readCached(join(folder, "solves"), key);
  return json && JSON.parse(json, (name, value) => name === "values" ? new Map(value) : value);
}

/** Stores outcomes atomically, unless one may depend on the clock. */
export function writeEntry(folder: string, key: string, outcomes: Outcome[]): void {
  if (outcomes.some(({ status }) => status !== "optimal" && status !== "infeasible")) return;
  writeCached(join(folder, "solves"), key, toJson(outcomes));
}
