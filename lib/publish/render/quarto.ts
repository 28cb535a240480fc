/** Renders a report with an installed Quarto. */
import { cpSync, existsSync, mkdtempSync, readFileSync, rmSync, writeFileSync } from "node:fs";
import { tmpdir } from "node:os";
import { basename, join } from "node:path";
import { stripVTControlCharacters } from "node:util";
import { stringify } from "yaml";
import { BuildError } from "../errors.ts";
import type { Rendered } from "./embedded.ts";
import { asSettings, failOn, type Source } from "./source.ts";

const NOT_COPIED = ["_output", ".quarto", ".cache", ".git", ".venv", "node_modules"];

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
  return [...references, ...log.match(/Citeproc: citation \S+ not found/g) ?? []];
}

/**
 * Works in a copy of the project that lists this report alone. Quarto ignores the project for a
 * file outside its render list, and stops at the missing includes of any file inside it. And a
 * failure cannot then touch the last good output.
 */
export async function renderWithQuarto(
  program: string,
  source: Source,
  signal?: AbortSignal,
): Promise<Rendered> {
  const { project, qmdName, config } = source;
  const copy = mkdtempSync(join(tmpdir(), "medwaste-quarto-"));
  try {
    const filter = (path: string) =>
      path === project || (path !== copy && !NOT_COPIED.includes(basename(path)));
    cpSync(project, copy, { recursive: true, dereference: true, filter });
    const own = { ...asSettings(config.project), render: [qmdName], "output-dir": "_output" };
    writeFileSync(join(copy, "_quarto.yml"), stringify({ ...config, project: own }));

    const version = await run(program, ["--version"], copy, signal);
    const log = await run(program, ["render", qmdName], copy, signal);
    const [html, pdf] = [".html", ".pdf"].map((extension) => {
      const name = qmdName.replace(/\.qmd$/, extension);
      const path = join(copy, "_output", name);
      if (existsSync(path)) return readFileSync(path);
      throw new BuildError(`Quarto wrote no ${name}. The formats must be html and typst.\n${log}`);
    });
    failOn(unresolved(log, html.toString()), qmdName);
    return { engine: `Quarto ${version}`, html: html.toString(), pdf };
  } finally {
    rmSync(copy, { recursive: true, force: true });
  }
}
