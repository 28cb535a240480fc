/** The whole audit of one layout, kept between builds. */
import { readFileSync } from "node:fs";
import { join } from "node:path";
import process from "node:process";
import { fileURLToPath } from "node:url";
import { type Case, type Rules, withSettings } from "../../lib/mod.ts";
import { hashSources, readCached, sha256, writeCached } from "../../lib/core/cache.ts";
import { type Outcome, testClaims } from "./claims.ts";
import { Runs } from "./runs.ts";
import { measureValues } from "./values.ts";

export interface Audit {
  claims: Outcome[];
  values: (number | null)[];
}

export type LayoutAudit = Record<Rules, Audit>;

const ROOT = fileURLToPath(new URL("../..", import.meta.url));
const FOLDERS = [
  "lib/core",
  "lib/solver",
  "lib/case",
  "lib/model",
  "lib/analysis",
  "notebooks/audit",
  "data/paper",
];
const FILES = ["notebooks/study.ts", "notebooks/words.ts", "deno.lock"];

/** All that an audit depends on, but for its case. It is read now, when the code is loaded. */
const sourceHash = hashSources(FOLDERS.map((folder) => join(ROOT, folder))) +
  FILES.map((path) => sha256(readFileSync(join(ROOT, path)))).join();

/** What `compute` gave for this input before, unless that is missing or fails its checksum. */
export async function remembered<T>(
  folder: string | undefined,
  input: unknown,
  compute: () => Promise<T>,
): Promise<T> {
  if (!folder) return await compute();
  const [audits, key] = [join(folder, "audits"), sha256(sourceHash + JSON.stringify(input))];
  const json = readCached(audits, key) ?? JSON.stringify(await compute());
  writeCached(audits, key, json);
  return JSON.parse(json);
}

/**
 * Every claim and value, under both sets of rules. The solver's cache alone would leave some 150
 * models to be built again for each layout, so the results are kept beside it.
 */
export function auditLayout(study: Case): Promise<LayoutAudit> {
  const under = async (rules: Rules): Promise<Audit> => {
    const runs = new Runs(withSettings(study, { rules }));
    const [claims, values] = await Promise.all([testClaims(runs), measureValues(runs)]);
    return { claims, values };
  };
  return remembered(process.env.MEDWASTE_CACHE, study, async () => {
    const [paper, strict] = await Promise.all([under("paper"), under("strict")]);
    return { paper, strict };
  });
}
