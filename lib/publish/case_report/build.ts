/** Builds a case's report in a folder: its sources, then the notebook's run, then HTML and PDF. */
import { existsSync, readFileSync, rmSync } from "node:fs";
import { join, resolve } from "node:path";
import { InputError } from "../../core/errors.ts";
import { type Files, replaceFiles } from "../../core/files.ts";
import { publishReport, runNotebooks } from "../build.ts";
import type { RenderOptions, RenderResult } from "../render/render_report.ts";
import { EXPLORER_FILE, NOTEBOOK, QMD } from "./files.ts";

/** Remembers some files, and returns a function that puts them back as they were. */
function remember(folder: string, names: string[]): () => void {
  const old: Files = {};
  for (const name of names) {
    if (existsSync(join(folder, name))) old[name] = readFileSync(join(folder, name));
  }
  return () => {
    for (const name of names) if (!(name in old)) rmSync(join(folder, name), { force: true });
    replaceFiles(folder, old);
  };
}

/** `sources` come from `planProject`. If the run fails, an earlier report keeps its own. */
export async function buildCaseReport(
  folder: string,
  sources: Files,
  options: RenderOptions & { workers?: number },
): Promise<RenderResult> {
  // After a failed first run, the notebook is left for the user to look into.
  const hadReport = existsSync(join(folder, EXPLORER_FILE));
  const restore = remember(folder, hadReport ? [...Object.keys(sources), EXPLORER_FILE] : []);
  try {
    replaceFiles(folder, sources);
  } catch (error) {
    throw new InputError(`cannot write to ${folder}: ${(error as Error).message}`);
  }
  try {
    const cacheDir = resolve(folder, ".cache");
    await runNotebooks(folder, [join(folder, NOTEBOOK)], { ...options, cacheDir });
  } catch (error) {
    restore();
    throw error;
  }
  return await publishReport(folder, QMD, options);
}
