/**
 * Decides which of a report folder's sources to write. A record there says what was written and
 * for which request, so that a file with the user's edits is known and never replaced.
 */
import { existsSync, lstatSync, statSync } from "node:fs";
import { isAbsolute, join } from "node:path";
import { sha256 } from "../../core/cache.ts";
import { InputError } from "../../core/errors.ts";
import { readText } from "../files.ts";
import { REPORT_FORMATS } from "../render/formats.ts";
import { projectFiles } from "../render/style.ts";
import { GENERATED, VARIABLES } from "../save/saved.ts";
import { NOTEBOOK, QMD, readAsset } from "./files.ts";
import { kernelConfig } from "./kernel_config.ts";
import { reportNotebook, type Request } from "./notebook.ts";

const CONFIG = "deno.json";
const RECORD = ".medwaste.json";
const OUTPUTS = [
  GENERATED,
  VARIABLES,
  ...REPORT_FORMATS.map((ending) => `_output/report.${ending}`),
];

interface Written {
  request: Request;
  fingerprints: Record<string, string>;
}

/** Running a notebook in Jupyter and saving it is no edit, so only its cells' sources count. */
function fingerprint(name: string, text: string): string {
  let essence = text;
  try {
    const cells: { source: string | string[] }[] = name === NOTEBOOK && JSON.parse(text).cells;
    if (cells) {
      essence = JSON.stringify(cells.map(({ source }) => [source].flat().join("")).filter(Boolean));
    }
  } catch {
    // It counts as edited, and the run will say what is wrong with it.
  }
  return sha256(essence);
}

function readRecord(folder: string): Written | undefined {
  const path = join(folder, RECORD);
  if (!existsSync(path)) return undefined;
  try {
    const record: Written = JSON.parse(readText(path));
    if (record.request.path && record.fingerprints[NOTEBOOK]) return record;
  } catch {
    // Reported below.
  }
  throw new InputError(
    `${path} is damaged, so your edits cannot be told apart. Name a new folder.`,
  );
}

function flagsOf({ rules, scenarios = [], points, gap, timeLimitSeconds }: Request): string {
  return [
    ...Object.entries({ points, rules, gap, "time-limit": timeLimitSeconds })
      .flatMap(([flag, value]) => value === undefined ? [] : [`--${flag} ${value}`]),
    ...scenarios.map((name) => `--scenario ${JSON.stringify(name)}`),
  ].join(" ");
}

/** Edited files speak of the case, and an edited notebook holds the options, that they began with. */
function expectSameRequest(folder: string, edited: string[], old: Request, now: Request): void {
  const stale = [NOTEBOOK, QMD].filter((name) => edited.includes(name));
  if (stale.length > 0 && old.path !== now.path) {
    throw new InputError(
      `${folder} has your edits to ${stale.join(" and ")}, made for the case ` +
        `${
          isAbsolute(old.path) ? old.path : join(folder, old.path)
        }. Nothing was written. Name a new folder for another case. If ` +
        `the case has only moved, change its path in ${NOTEBOOK} and in ${RECORD}.`,
    );
  }
  if (stale.includes(NOTEBOOK) && flagsOf(old) !== flagsOf(now)) {
    throw new InputError(
      `${join(folder, NOTEBOOK)} has your edits, so the new options cannot be written into it. ` +
        `Nothing was written. Run it as before (${flagsOf(old)}) and set the options in its ` +
        "first cell, or name a new folder.",
    );
  }
}

/** The files to write, and the names of those that are kept as the user has them. */
export function planProject(
  folder: string,
  request: Request,
): { files: Record<string, string>; kept: string[] } {
  if (existsSync(folder) && !statSync(folder).isDirectory()) {
    throw new InputError(`--out ${folder} is a file. Name a folder.`);
  }
  const wanted: Record<string, string> = {
    [NOTEBOOK]: reportNotebook(request),
    [QMD]: readAsset(QMD),
    ...projectFiles(QMD),
    [CONFIG]: kernelConfig(),
  };
  const record = readRecord(folder);
  const exists = (name: string) => !!lstatSync(join(folder, name), { throwIfNoEntry: false });
  const taken = [...Object.keys(wanted), ...OUTPUTS].filter((name) => name !== CONFIG).filter(
    exists,
  );
  if (!record && taken.length > 0) {
    throw new InputError(
      `${folder} already has ${taken.join(", ")}, and no record that medwaste wrote a report ` +
        "there. Nothing was written. Name a new folder.",
    );
  }

  const files: Record<string, string> = {};
  const fingerprints = { ...record?.fingerprints };
  const kept: string[] = [];
  for (const [name, text] of Object.entries(wanted)) {
    const found = exists(name) && fingerprint(name, readText(join(folder, name)));
    const fresh = fingerprint(name, text);
    if (found && found !== fresh && found !== fingerprints[name]) kept.push(name);
    else {
      if (found !== fresh) files[name] = text;
      fingerprints[name] = fresh;
    }
  }
  if (record) expectSameRequest(folder, kept, record.request, request);
  if (kept.includes(CONFIG) && !/"medwaste"\s*:/.test(readText(join(folder, CONFIG)))) {
    throw new InputError(
      `${join(folder, CONFIG)} does not say where "medwaste" is, and the notebook needs that. ` +
        "Nothing was written. Name a new folder, such as one inside this one.",
    );
  }
  const written: Written = { request, fingerprints };
  return { files: { [RECORD]: `${JSON.stringify(written, null, 2)}\n`, ...files }, kept };
}
