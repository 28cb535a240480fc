/** Renders a report with an installed Quarto. */
import { cpSync, existsSync, mkdtempSync, readFileSync, rmSync, writeFileSync } from "node:fs";
import { tmpdir } from "node:os";
import { basename, join } from "node:path";
import { stripVTControlCharacters } from "node:util";
import { stringify } from "yaml";
import { BuildError } from "../errors.ts";
import { readAsset } from "../files.ts";
import { type Rendered, type ReportFormat, WRITERS } from "./formats.ts";
import { asSettings, failOn, type Settings, type Source } from "./source.ts";
import { WORD_STYLES, wordImages } from "./word.ts";

const NOT_COPIED = ["_output", ".quarto", ".cache", ".git", ".venv", "node_modules"];
const WORD_FILTER = "_medwaste-word.lua";
/** The PDF's style needs Typst 0.12, and earlier versions of Quarto come with an older one. */
const OLDEST = [1, 7];

async function run(program: string, args: string[], cwd: string, signal?: AbortSignal) {
  const { success, stdout, stderr } = await new Deno.Command(program, { args, cwd, signal })
    .output();
  signal?.throwIfAborted();
  const text = [stdout, stderr].map((bytes) => new TextDecoder().decode(bytes)).join("");
  const log = stripVTControlCharacters(text).trim();
  if (!success) throw new BuildError(`quarto ${args.join(" ")} failed:\n${log.slice(-4000)}`);
  return log;
}

/** Quarto only warns of these, and prints a question mark in their place. */
function unresolved(log: string, html: string): string[] {
  const references = [
    ...log.matchAll(/Unable to resolve crossref (@\S+)/g),
    ...html.matchAll(/<(?:strong|span class="quarto-unresolved-ref")>\?@?([a-z]+-[^<\s]+)</g),
  ].map(([, label]) => `reference @${label.replace(/^@/, "")} has no target`);
  const lost = /Citeproc: citation \S+ not found|Could not (fetch resource|convert TeX math) .*/g;
  return [...references, ...log.match(lost) ?? []];
}

/** Its version, and if that is too old for the reports' style, a sentence that says so. */
export async function quartoVersion(
  program: string,
  signal?: AbortSignal,
): Promise<{ version: string; tooOld?: string }> {
  const said = await run(program, ["--version"], ".", signal);
  const [version, major, minor] = said.match(/^(\d+)\.(\d+)\S*/m) ?? [said, "0", "0"];
  if ((Number(major) - OLDEST[0] || Number(minor) - OLDEST[1]) >= 0) return { version };
  return {
    version,
    tooOld: `Quarto ${version} is too old: reports need ${OLDEST.join(".")} or later.`,
  };
}

/** The project's settings, for this report alone and with Word among its formats. */
function configFor({ config, qmdName }: Source, formats: ReportFormat[]): Settings {
  const project = { ...asSettings(config.project), render: [qmdName], "output-dir": "_output" };
  if (!formats.includes("docx")) return { ...config, project };
  const own = asSettings(asSettings(config.format).docx);
  const filters = [own.filters ?? [], { at: "post-render", path: WORD_FILTER }].flat();
  const docx = { "reference-doc": WORD_STYLES, "link-citations": true, ...own, filters };
  return { ...config, project, format: { ...asSettings(config.format), docx } };
}

/**
 * Works in a copy of the project that lists this report alone. Quarto ignores the project for a
 * file outside its render list, and stops at the missing includes of any file inside it. And a
 * failure cannot then touch the last good output.
 */
export async function renderWithQuarto(
  program: string,
  source: Source,
  formats: ReportFormat[],
  signal?: AbortSignal,
): Promise<Rendered["files"]> {
  const { project, qmdName } = source;
  const copy = mkdtempSync(join(tmpdir(), "medwaste-quarto-"));
  try {
    const filter = (path: string) =>
      path === project || (path !== copy && !NOT_COPIED.includes(basename(path)));
    cpSync(project, copy, { recursive: true, dereference: true, filter });
    writeFileSync(join(copy, "_quarto.yml"), stringify(configFor(source, formats)));
    if (formats.includes("docx")) {
      writeFileSync(join(copy, WORD_FILTER), readAsset("word.lua"));
      for (const [name, bytes] of await wordImages(source)) {
        if (/\.svg$/i.test(name)) writeFileSync(join(copy, `${name}.png`), bytes);
      }
    }

    // `--to` takes one format. Without it, one run makes both of the project's own.
    const isUsual = formats.toSorted().join() === "html,pdf";
    let log = "";
    for (const to of isUsual ? [[]] : formats.map((format) => ["--to", WRITERS[format]])) {
      log += `${await run(program, ["render", qmdName, ...to], copy, signal)}\n`;
    }
    const files = Object.fromEntries(formats.map((format) => {
      const name = qmdName.replace(/qmd$/, format);
      const path = join(copy, "_output", name);
      if (existsSync(path)) return [format, readFileSync(path)];
      throw new BuildError(
        `Quarto wrote no ${name}. Is ${WRITERS[format]} among the formats?\n${log}`,
      );
    }));
    failOn(unresolved(log, files.html?.toString() ?? ""), qmdName);
    return files;
  } finally {
    rmSync(copy, { recursive: true, force: true });
  }
}
