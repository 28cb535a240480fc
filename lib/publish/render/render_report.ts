/** A `.qmd` file → one self-contained HTML file and a PDF. */
import { existsSync } from "node:fs";
import { basename, join, resolve } from "node:path";
import { replaceFiles } from "../../core/files.ts";
import { BuildError } from "../errors.ts";
import { findProgram, readText } from "../files.ts";
import { renderEmbedded } from "./embedded.ts";
import { renderWithQuarto } from "./quarto.ts";
import { asSettings, readSource, type Source } from "./source.ts";
import { installStyle } from "./style.ts";
import { fontAdvice, missingGlyphs } from "./typst.ts";

export interface RenderOptions {
  /** By default Quarto if it is on PATH, and else the embedded Pandoc and Typst. */
  engine?: "quarto" | "embedded";
  signal?: AbortSignal;
}

export interface RenderResult {
  /** In words, as in "Quarto 1.10.18". */
  engine: string;
  htmlPath: string;
  pdfPath: string;
  warnings: string[];
}

/** All the text that the PDF will print, its figures' labels included. */
function printedText({ project, body, values, frontMatter }: Source): string {
  const figures = [...body.matchAll(/\]\(([^()\s]+\.svg)\)/g)]
    .map(([, name]) => join(project, name)).filter(existsSync).map(readText);
  return [body, JSON.stringify(frontMatter), ...values, ...figures].join("");
}

/**
 * Renders a file in a Quarto project's top folder into its `output-dir`. Nothing there changes
 * unless both formats succeed.
 */
export async function renderReport(
  projectFolder: string,
  qmdName: string,
  options: RenderOptions = {},
): Promise<RenderResult> {
  if (basename(qmdName) !== qmdName || !qmdName.endsWith(".qmd")) {
    throw new BuildError(`Expected the name of a .qmd file in ${projectFolder}, not "${qmdName}".`);
  }
  const quarto = options.engine === "embedded" ? undefined : findProgram("quarto");
  if (options.engine === "quarto" && !quarto) {
    throw new BuildError("Quarto is not on PATH. Install it from https://quarto.org.");
  }
  const project = resolve(projectFolder);
  if (existsSync(project)) installStyle(project);
  const source = readSource(project, qmdName);
  const { engine, html, pdf } = quarto
    ? await renderWithQuarto(quarto, source, options.signal)
    : await renderEmbedded(source);
  const missing = await missingGlyphs(printedText(source));
  options.signal?.throwIfAborted();

  const output = resolve(project, String(asSettings(source.config.project)["output-dir"] ?? "."));
  const stem = basename(qmdName, ".qmd");
  // The PDF first: it is the one that an open viewer may refuse to let go of.
  replaceFiles(output, { [`${stem}.pdf`]: pdf, [`${stem}.html`]: html });
  return {
    engine,
    htmlPath: join(output, `${stem}.html`),
    pdfPath: join(output, `${stem}.pdf`),
    warnings: missing.length > 0 ? [fontAdvice(missing)] : [],
  };
}
