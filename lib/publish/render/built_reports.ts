/** Tells a bare `quarto render` which of a project's reports have all their results. */
import { readdirSync } from "node:fs";
import { stringify } from "yaml";
import { replaceFiles } from "../../core/files.ts";
import { BuildError } from "../errors.ts";
import { GENERATED } from "../save/saved.ts";
import { readSource, readYaml } from "./source.ts";

const LIST = `${GENERATED}/reports.yml`;

function isBuilt(project: string, qmdName: string): boolean {
  try {
    readSource(project, qmdName);
    return true;
  } catch (error) {
    if (error instanceof BuildError) return false;
    throw error;
  }
}

/**
 * Writes the list, for a project whose `metadata-files` name it. Quarto stops at the missing
 * includes of any listed report, and renders one that is not listed without its variables.
 */
export function listBuiltReports(project: string): void {
  if (![readYaml(project, "_quarto.yml")["metadata-files"]].flat().includes(LIST)) return;
  const render = readdirSync(project).sort()
    .filter((name) => /^[^_.].*\.qmd$/.test(name) && isBuilt(project, name));
  replaceFiles(project, { [LIST]: stringify({ project: { render } }) });
}
