/** Keeps a case's experiments between runs. The solver's cache alone would build every model again. */
import { readFileSync } from "node:fs";
import { join } from "node:path";
import { fileURLToPath } from "node:url";
import { hashSources, readCached, sha256, writeCached } from "../../lib/core/cache.ts";

const at = (path: string): string => fileURLToPath(new URL(`../../${path}`, import.meta.url));
const FOLDERS = ["core", "solver", "case", "model", "analysis"].map((name) => `lib/${name}`);

/** All that the experiments depend on, but for their case. It is read when the code is loaded. */
const sourceHash = hashSources([...FOLDERS, "notebooks/paper", "data/paper"].map(at)) +
  ["notebooks/study.ts", "deno.lock"].map((path) => sha256(readFileSync(at(path)))).join();

/** What `compute` gave for this input before, unless that is missing or fails its checksum. */
export async function remembered<Input, Result>(
  compute: (input: Input) => Promise<Result>,
  input: Input,
  folder: string | undefined = Deno.env.get("MEDWASTE_CACHE"),
): Promise<Result> {
  if (!folder) return await compute(input);
  const key = sha256(sourceHash + compute + JSON.stringify(input));
  const json = readCached(join(folder, "audits"), key) ?? JSON.stringify(await compute(input));
  writeCached(join(folder, "audits"), key, json);
  return JSON.parse(json);
}
