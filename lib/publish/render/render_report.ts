/** A `.qmd` file → one self-contained HTML file, a PDF or a Word file. */
import { existsSync } from "node:fs";
import { basename, join, resolve } from "node:path";
import { replaceFiles } from "../../core/files.ts";
import { BuildError } from "../errors.ts";
import { findProgram, readText } from "../files.ts";
import { listBuiltReports } from "./built_reports.ts";
import { renderEmbedded } from "./embedded.ts";
import type { ReportFormat } from "./formats.ts";
import { quartoVersion, renderWithQuarto } from "./quarto.ts";
import { asSettings, readSource, type Source } from "./source.ts";
import { installStyle } from "./style.ts";
import { fontAdvice, missingGlyphs } from "./typst.ts";

export interface RenderOptions {
  /** By default Quarto if it is on PATH, and else the embedded Pandoc and Typst. */
  engine?: "quarto" | "embedded";
  /** HTML and PDF by default. */
  format?: ReportFormat[];
  signal?: AbortSignal;
}

export interface RenderResult {
  /** In words, as in "Quarto 1.10.18". */
  engine: string;
  paths: Partial<Record<ReportFormat, string>>;
  warnings: string[];
}

/** All the text that the PDF will print, its figures' labels included. */
function printedText({ project, body, values, frontMatter }: Source): string {
  const figures = [...body.matchAll(/\]\(([^()\s]+\.svg)\)/g)]
    .map(([, name]) => join(project, name)).filter(existsSync).map(readText);
  return [body, JSON.stringify(frontMatter), ...values, ...figures].join("");
}

/** The Quarto to use, if any. One that is too old adds a warning. */
async function chooseQuarto({ engine, signal }: RenderOptions, warnings: string[]) {
  const program = engine === "embedded" ? undefined : findProgram("quarto");
  const found = program && { program, ...await quartoVersion(program, signal) };
  if (found && !found.tooOld) return found;
  const fault = found ? found.tooOld : "Quarto is not on PATH.";
  if (engine === "quarto") throw new BuildError(`${fault} Install it from https://quarto.org.`);
  if (found) warnings.push(`${fault} The embedded engine was used instead.`);
}

/**
 * Renders a file in a Quarto project's top folder into its `output-dir`. Nothing there changes
 * unless every format succeeds.
 */
export async function renderReport(
  projectFolder: string,
  qmdName: string,
  options: RenderOptions = {},
): Promise<RenderResult> {
  if (basename(qmdName) !== qmdName || !qmdName.endsWith(".qmd")) {
    throw new BuildError(`Expected the name of a .qmd file in ${projectFolder}, not "${qmdName}".`);
  }
  const formats = [...new Set<ReportFormat>(options.format ?? ["html", "pdf"])];
  const warnings: string[] = [];
  const quarto = await chooseQuarto(options, warnings);
  const project = resolve(projectFolder);
  if (existsSync(project)) {
    installStyle(project);
    listBuiltReports(project);
  }
  const source = readSource(project, qmdName);
  const { engine, files } = quarto
    ? {
      engine: `Quarto ${quarto.version}`,
      files: await renderWithQuarto(quarto.program, source, formats, options.signal),
    }
    : await renderEmbedded(source, formats);
  const missing = files.pdf ? await missingGlyphs(printedText(source)) : [];
  if (missing.length > 0) warnings.push(fontAdvice(missing));
  options.signal?.throwIfAborted();

  const output = resolve(project, String(asSettings(source.config.project)["output-dir"] ?? "."));
  const nameOf = (format: ReportFormat): string => qmdName.replace(/qmd$/, format);
  replaceFiles(
    output,
    Object.fromEntries(formats.map((format) => [nameOf(format), files[format]!])),
  );
  const paths = Object.fromEntries(formats.map((format) => [format, join(output, nameOf(format))]));
  return { engine, paths, warnings };
}
