/** Reads a report's source as Quarto does: its settings, includes and shortcodes. */
import { existsSync } from "node:fs";
import { isAbsolute, join, relative, sep } from "node:path";
import { parse } from "yaml";
import { BuildError } from "../errors.ts";
import { readText } from "../files.ts";
import { escapeMarkdown } from "../save/markdown.ts";
import { VARIABLES } from "../save/saved.ts";
import type { Writer } from "./formats.ts";

export type Settings = Record<string, unknown>;

export interface Source {
  project: string;
  qmdName: string;
  /** The project's `_quarto.yml`. */
  config: Settings;
  frontMatter: Settings;
  /** Markdown with its includes in place, and a numbered mark for each variable. */
  body: string;
  /** The Markdown that each mark stands for. */
  values: string[];
  /** Shortcodes that only Quarto knows. */
  otherShortcodes: string[];
}

const FRONT_MATTER = /^\s*---[ \t]*\n([^]*?\n)(?:---|\.\.\.)[ \t]*(?:\n|$)/;
const INCLUDE = /^[ \t]*\{\{<\s+include\s+(["']?)(.+?)\1\s+>\}\}[ \t]*$/gm;
const PAGEBREAK = /^[ \t]*\{\{<\s*pagebreak\s*>\}\}[ \t]*$/gm;
const RAW_PAGEBREAK = "\n```{=typst}\n#pagebreak(weak: true)\n```\n\n" +
  '```{=openxml}\n<w:p><w:r><w:br w:type="page"/></w:r></w:p>\n```\n';
const SHORTCODE = /\{(\{\{<.*?>\}\})\}|\{\{<\s*(\S+?)(?:\s+(["']?)([^<>]*?)\3)?\s*>\}\}/g;

/** Stops the build with every one of a report's problems. */
export function failOn(problems: string[], qmdName: string): void {
  if (problems.length === 0) return;
  const list = [...new Set(problems)].map((problem) => `\n  - ${problem}`).join("");
  throw new BuildError(`${qmdName} cannot be rendered:${list}`);
}

/** The full path of a file that a report names. As in Quarto, `/` is the project's folder. */
export function projectPath(project: string, name: string): string {
  const path = join(project, name);
  const inside = relative(project, path);
  if (inside.split(sep)[0] === ".." || isAbsolute(inside) || /^[a-z]+:/i.test(name)) {
    throw new BuildError(`${name} lies outside ${project}. Copy it into that folder.`);
  }
  return path;
}

export function asSettings(value: unknown): Settings {
  return typeof value === "object" && value !== null ? value as Settings : {};
}

function parseYaml(text: string, name: string): Settings {
  try {
    return asSettings(parse(text));
  } catch (error) {
    throw new BuildError(`${name} is not valid YAML: ${(error as Error).message}`);
  }
}

export function readYaml(project: string, name: string): Settings {
  const path = join(project, name);
  return existsSync(path) ? parseYaml(readText(path), path) : {};
}

/** A format's settings: the document's over the project's, and a format's own over the shared. */
export function settingsFor(source: Source, format: Writer): Settings {
  const merged: Settings = {};
  for (const level of [source.config, source.frontMatter]) {
    const own = asSettings(asSettings(level.format)[format]);
    for (const [key, value] of [...Object.entries(level), ...Object.entries(own)]) {
      const old = merged[key];
      merged[key] = Array.isArray(old) ? [...new Set([...old, value].flat())] : value;
    }
  }
  return merged;
}

/** Fails, naming each, if an include or a variable is missing. */
export function readSource(project: string, qmdName: string): Source {
  if (!existsSync(join(project, qmdName))) throw new BuildError(`${project} has no ${qmdName}.`);
  const variables = readYaml(project, VARIABLES);
  const problems: string[] = [];
  const values: string[] = [];
  const otherShortcodes: string[] = [];
  // Unicode keeps these two characters for a program's own use. The filter looks for them.
  const mark = (value: string) => `\ufdd0${values.push(value)}\ufdd1`;

  function shortcode(file: string, code: string, name: string, key = ""): string {
    if (name === "var") {
      const value = key.split(".").reduce<unknown>(
        (group, part) => Object.hasOwn(asSettings(group), part) ? asSettings(group)[part] : null,
        variables,
      );
      if (typeof value !== "object") return mark(String(value));
      problems.push(`${file}: variable ${key} ${value ? "is a group of values" : "was not saved"}`);
    } else if (name === "include" || name === "pagebreak") {
      problems.push(`${file}: ${code} must stand alone on its line`);
    } else otherShortcodes.push(`${file}: ${code}`);
    return code;
  }

  function expand(file: string, parents: string[]): string {
    const path = projectPath(project, file);
    // Splitting leaves text, then each include's quote and path, in turn.
    return readText(path).split(INCLUDE).map((part, i) => {
      if (i % 3 === 1) return "";
      if (i % 3 === 0) {
        return part.replace(PAGEBREAK, RAW_PAGEBREAK).replace(
          SHORTCODE,
          (code, quoted, name, _quote, key) =>
            quoted ? mark(escapeMarkdown(quoted)) : shortcode(file, code, name, key),
        );
      }
      const included = projectPath(project, part);
      const chain = [...parents, path];
      if (chain.includes(included)) problems.push(`${file}: ${part} includes itself`);
      else if (!existsSync(included)) problems.push(`${file}: included file ${part} is missing`);
      else return `${expand(part, chain)}\n`;
      return "";
    }).join("");
  }

  const text = expand(qmdName, []);
  failOn(problems, qmdName);
  const [head, yaml] = text.match(FRONT_MATTER) ?? ["", ""];
  return {
    project,
    qmdName,
    config: readYaml(project, "_quarto.yml"),
    frontMatter: parseYaml(yaml, `The front matter of ${qmdName}`),
    body: text.slice(head.length),
    values,
    otherShortcodes,
  };
}
