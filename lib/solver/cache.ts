/** Solved jobs on disk, keyed by the model's numbers, the options and the solver's code. */
import { createHash, randomUUID } from "node:crypto";
import { mkdirSync, readdirSync, readFileSync, renameSync, writeFileSync } from "node:fs";
import { join } from "node:path";
import type { Job, Outcome, Problem } from "./problem.ts";

const sha256 = (text: string): string => createHash("sha256").update(text).digest("hex");
const problemHashes = new WeakMap<Problem, string>();
let codeHash: string | undefined;

/** This folder's source, and the place of the HiGHS package, which names its version. */
function hashCode(): string {
  const folder = new URL(".", import.meta.url);
  const hash = createHash("sha256");
  for (const name of readdirSync(folder).sort()) {
    if (/\.[jt]s$/.test(name)) hash.update(readFileSync(new URL(name, folder)));
  }
  return hash.update(import.meta.resolve("highs")).digest("hex");
}

function hashProblem(problem: Problem): string {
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

export function jobKey({ problem, goals, limits }: Job): string {
  if (!problemHashes.has(problem)) problemHashes.set(problem, hashProblem(problem));
  return sha256(toJson([codeHash ??= hashCode(), problemHashes.get(problem), goals, limits]));
}

/** The stored outcomes, or nothing if the entry is missing or fails its checksum. */
export function readEntry(folder: string, key: string): Outcome[] | undefined {
  let text: string;
  try {
    text = readFileSync(join(folder, "solves", key), "utf8");
  } catch {
    return undefined;
  }
  const [checksum, json = ""] = text.split("\n");
  if (checksum !== sha256(key + json)) return undefined;
  return JSON.parse(json, (name, value) => name === "values" ? new Map(value) : value);
}

/** Stores outcomes atomically, unless one depends on the clock. */
export function writeEntry(folder: string, key: string, outcomes: Outcome[]): void {
  if (outcomes.some(({ status }) => status === "time_limit" || status === "unsolved")) return;
  const json = toJson(outcomes);
  const path = join(folder, "solves", key);
  const draft = `${path}.${randomUUID()}.tmp`;
  mkdirSync(join(folder, "solves"), { recursive: true });
  writeFileSync(draft, `${sha256(key + json)}\n${json}`);
  renameSync(draft, path);
}
