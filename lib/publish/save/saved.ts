/**
 * The record of what each namespace has saved in a report's folder. It lets one notebook replace
 * its own results alone, and lets a build clear old ones so that they cannot hide a missing save.
 */
import { existsSync, mkdirSync, readdirSync, readFileSync, rmSync } from "node:fs";
import { join, relative } from "node:path";
import { isMap, parseDocument } from "yaml";
import { type Files, replaceFiles } from "../../core/files.ts";
import { BuildError } from "../errors.ts";
import { readText } from "../files.ts";

export const GENERATED = "_generated";
export const VARIABLES = "_variables.yml";
const RECORDS = join(GENERATED, ".saved");

export interface Variables {
  [key: string]: string | Variables;
}

export interface Saved {
  namespace: string;
  /** The folder that the notebook ran in, relative to the report's. */
  origin: string;
  /** Names within `_generated`. */
  files: string[];
  variables: Variables;
}

export function originOf(project: string, notebookFolder: string): string {
  const path = relative(Deno.realPathSync(project), Deno.realPathSync(notebookFolder));
  return path.replaceAll("\\", "/");
}

export function readSaved(project: string): Saved[] {
  const folder = join(project, RECORDS);
  return (existsSync(folder) ? readdirSync(folder) : [])
    .filter((name) => name.endsWith(".json"))
    .map((name) => JSON.parse(readText(join(folder, name))));
}

/** Runs `change` while no other notebook can, since all share one `_variables.yml`. */
export function whileLocked<Result>(project: string, change: () => Result): Result {
  mkdirSync(join(project, RECORDS), { recursive: true });
  const lock = Deno.openSync(join(project, RECORDS, "lock"), { create: true, write: true });
  try {
    lock.lockSync(true);
    return change();
  } finally {
    lock.close();
  }
}

/** `_variables.yml` with one namespace replaced. Whatever else it holds is kept. */
function variablesFile(project: string, namespace: string, variables: Variables): string {
  const path = join(project, VARIABLES);
  const document = parseDocument(existsSync(path) ? readText(path) : "");
  if (document.errors.length > 0 || (document.contents && !isMap(document.contents))) {
    throw new BuildError(`${path} is not a YAML mapping. Mend it or delete it.`);
  }
  document.set(namespace, variables);
  if (Object.keys(variables).length === 0) document.delete(namespace);
  if (isMap(document.contents)) {
    document.contents.flow = false;
    document.contents.items.sort((a, b) => String(a.key) < String(b.key) ? -1 : 1);
  }
  // Quoted, so that no YAML reader takes "1,500" or "no" for anything but text.
  return document.toString({
    defaultStringType: "QUOTE_DOUBLE",
    defaultKeyType: "PLAIN",
    doubleQuotedAsJSON: true,
    lineWidth: 0,
  });
}

/** Stores a record with its new files. The record goes first, so that no file is ever unowned. */
export function writeSaved(project: string, saved: Saved, files: Files = {}): void {
  replaceFiles(project, {
    [join(RECORDS, `${saved.namespace}.json`)]: JSON.stringify(saved),
    [VARIABLES]: variablesFile(project, saved.namespace, saved.variables),
  });
  replaceFiles(join(project, GENERATED), files);
}

export function removeSaved(project: string, saved: Saved): void {
  for (const name of saved.files) rmSync(join(project, GENERATED, name), { force: true });
  writeSaved(project, { ...saved, variables: {} });
  rmSync(join(project, RECORDS, `${saved.namespace}.json`));
}

/** Clears all that the notebooks of one folder saved. Returns a function that puts it back. */
export function setAside(project: string, notebookFolder: string): () => void {
  const clear = () =>
    whileLocked(project, () => {
      const origin = originOf(project, notebookFolder);
      return readSaved(project).filter((saved) => saved.origin === origin).map((saved) => {
        const files: Files = {};
        for (const name of saved.files) {
          const path = join(project, GENERATED, name);
          if (existsSync(path)) files[name] = readFileSync(path);
        }
        removeSaved(project, saved);
        return { saved, files };
      });
    });
  const old = clear();
  return () => {
    clear();
    whileLocked(project, () => old.forEach((each) => writeSaved(project, each.saved, each.files)));
  };
}
