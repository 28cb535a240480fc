/** The whole audit of one layout, kept between builds. */
import { createHash } from "node:crypto";
import { readdirSync, readFileSync } from "node:fs";
import { join } from "node:path";
import process from "node:process";
import { fileURLToPath } from "node:url";
import { type Case, type Rules, withSettings } from "../../lib/mod.ts";
import { replaceFiles } from "../../lib/publish/files.ts";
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
  "lib/solver",
  "lib/case",
  "lib/model",
  "lib/analysis",
  "notebooks/audit",
  "data/paper",
];
const FILES = ["notebooks/study.ts", "notebooks/words.ts", "lib/figures/format.ts", "deno.lock"];

const sha256 = (text: string): string => createHash("sha256").update(text).digest("hex");

/** All that an audit depends on, but for its case. It is read now, when the code is loaded. */
const sourceHash = sha256(
  FOLDERS.flatMap((folder) =>
    readdirSync(join(ROOT, folder), { recursive: true, encoding: "utf8" })
      .filter((name) => /\.(ts|csv)$/.test(name)).sort().map((name) => join(folder, name))
  ).concat(FILES).map((path) => readFileSync(join(ROOT, path), "utf8")).join("\0"),
);

/** What `compute` gave for this input before, unless that is missing or fails its checksum. */
export async function remembered<T>(
  folder: string | undefined,
  input: unknown,
  compute: () => Promise<T>,
): Promise<T> {
  if (!folder) return await compute();
  const key = sha256(sourceHash + JSON.stringify(input));
  try {
    const [checksum, json] = readFileSync(join(folder, "audits", key), "utf8").split("\n");
    if (checksum === sha256(key + json)) return JSON.parse(json);
  } catch {
    // Not there yet.
  }
  const json = JSON.stringify(await compute());
  replaceFiles(join(folder, "audits"), { [key]: `${sha256(key + json)}\n${json}` });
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
