/** What the report was made from: settings, the reader's warnings, versions and hashes. */
import { statSync } from "node:fs";
import { basename, dirname, relative, resolve } from "node:path";
import { provenance } from "../../../analysis/provenance.ts";
import { readCase } from "../../../case/load.ts";
import { Problems } from "../../../case/problems.ts";
import { MODEL_KEYS } from "../../../case/settings/setting_keys.ts";
import { usesDefault, valueAt } from "../../../case/settings/settings.ts";
import type { Case } from "../../../case/types.ts";
import { sha256 } from "../../../core/cache.ts";
import { DEFAULT_GAP } from "../../../solver/options.ts";
import { md } from "../../save/markdown.ts";
import type { Chapter } from "../chapter.ts";
import type { Study } from "../study.ts";

const HASH_DIGITS = 16;

export function settingsOf(region: Case) {
  return Object.keys(MODEL_KEYS).flatMap((key) => {
    const value = valueAt(region, key);
    if (key.startsWith("truck.")) return []; // The report routes no trucks.
    if (value === undefined || key === "name" || key === "assumptions") return [];
    return [{
      key,
      value: String(value),
      origin: usesDefault(region, key) ? "default" : "this case",
    }];
  });
}

/** The files that hold the case, from its folder, and what the reader said of them. */
async function reread(path: string) {
  const problems = new Problems();
  const reading = await readCase(path, problems);
  const warnings: string[] = [];
  problems.settle((text) => {
    // A report gets passed on, so it names files without the folders that they were in.
    for (const { grid } of reading?.tables ?? []) {
      text = text.replaceAll(grid.file, () => basename(grid.file));
    }
    warnings.push(...text.split(/\n(?!\s)/));
  });
  const named = statSync(path).isDirectory() ? [] : [basename(path)];
  const root = named.length ? dirname(path) : path;
  const files = [...named, ...reading!.files].map((file) => relative(root, resolve(root, file)));
  return { root, files: [...new Set(files)], warnings };
}

export async function inputs(chapter: Chapter, { region, options }: Study, casePath: string) {
  const { root, files, warnings } = await reread(casePath);
  const { points = 21, gap = DEFAULT_GAP, timeLimitSeconds } = options;
  const limit = timeLimitSeconds ? `, or for at most ${timeLimitSeconds} s` : "";
  chapter.say(
    md`Each frontier was searched at ${points} points, and each point solved to a relative gap of
      ${gap.toExponential()}${limit}. @tbl-settings lists the settings. A default was not chosen for
      this region, so check the prices and probabilities before relying on a result.`,
  );
  if (warnings.length > 0) {
    chapter.say(md`**Warnings on reading the case**`, md`${warnings.map((text) => md`- ${text}`)}`);
  }
  await chapter.table("settings", settingsOf(region), {
    caption: md`The settings, named as in \`case.toml\`.`,
    columns: { key: "Setting", value: { label: "Value", align: "right" }, origin: "From" },
  });
  const made = provenance(root, files);
  const rows = [
    ...made.versions.toRecords().map(({ software, version }) => ({ item: software, id: version })),
    ...made.files.toRecords().map(({ file, sha256: hash }) => (
      { item: basename(String(file)), id: String(hash).slice(0, HASH_DIGITS) }
    )),
    {
      item: "The case as solved",
      id: sha256(JSON.stringify(region)).slice(0, HASH_DIGITS),
    },
  ];
  await chapter.table("provenance", rows, {
    caption: "The software and the inputs. A hash is the start of a SHA-256.",
    columns: { item: "Item", id: "Version or hash" },
  });
}
