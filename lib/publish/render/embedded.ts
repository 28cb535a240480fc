/** Renders a report with Pandoc and Typst from npm: the two engines inside Quarto. */
import { Buffer } from "node:buffer";
import { existsSync, readFileSync } from "node:fs";
import { extname, posix } from "node:path";
import { BuildError } from "../errors.ts";
import { readAsset, readText } from "../files.ts";
import type { Rendered, ReportFormat, Writer } from "./formats.ts";
import { failOn, projectPath, type Settings, settingsFor, type Source } from "./source.ts";
import { typstPdf } from "./typst.ts";
import { WORD_STYLES, wordImages } from "./word.ts";

interface PandocResult {
  stdout: string;
  stderr: string;
  warnings: PandocWarning[];
  files: Record<string, string | Blob>;
}

/** A source, with what Pandoc read in it. */
type Parsed = Source & { tree: PandocResult };

interface PandocWarning {
  type: string;
  verbosity: string;
  pretty: string;
  message?: string;
}

const METADATA = ["title", "subtitle", "author", "date", "abstract", "lang", "nocite"];
const MEDIA_TYPES: Record<string, string> = {
  ".svg": "image/svg+xml",
  ".png": "image/png",
  ".jpg": "image/jpeg",
  ".jpeg": "image/jpeg",
  ".gif": "image/gif",
  ".webp": "image/webp",
  ".ttf": "font/ttf",
  ".otf": "font/otf",
  ".woff": "font/woff",
  ".woff2": "font/woff2",
};

function existingPath(source: Source, name: string): string {
  const path = projectPath(source.project, name);
  failOn(existsSync(path) ? [] : [`file ${name} is missing`], source.qmdName);
  return path;
}

function dataUri(source: Source, name: string): string {
  const type = MEDIA_TYPES[extname(name).toLowerCase()] ?? "application/octet-stream";
  return `data:${type};base64,${readFileSync(existingPath(source, name), "base64")}`;
}

/** A setting that may be one value or a list. */
const listOf = (value: unknown): string[] => [value ?? []].flat().map(String);

let lastConversion: Promise<unknown> = Promise.resolve();

async function runPandoc(
  options: Settings,
  input: string,
  files: PandocResult["files"],
): Promise<PandocResult> {
  const pandoc = await import("pandoc-wasm");
  // Pandoc has one file system, which a second conversion would wipe.
  const converted = lastConversion.then(() => pandoc.convert(options, input, files));
  lastConversion = converted.catch(() => {});
  return await converted;
}

/** Reading Markdown is most of Pandoc's work, so all formats start from one syntax tree. */
function parse(source: Source): Promise<PandocResult> {
  const options = { from: "markdown", to: "json", "metadata-files": ["values.json"] };
  const files = { "values.json": JSON.stringify({ "medwaste-values": source.values }) };
  return runPandoc(options, source.body, files);
}

/** `own` are the writer's options, and `given` the files that they name. */
async function convert(
  source: Parsed,
  writer: Writer,
  own: Settings,
  given: PandocResult["files"],
): Promise<PandocResult> {
  const settings = settingsFor(source, writer);
  const metadata = {
    "link-citations": true,
    ...settings.title ? {} : { pagetitle: source.qmdName },
    ...Object.fromEntries(METADATA.flatMap((key) => key in settings ? [[key, settings[key]]] : [])),
  };
  const read = (name: string) => readText(existingPath(source, name));
  const files: PandocResult["files"] = {
    ...given,
    "filter.lua": readAsset("filter.lua"),
    "word.lua": readAsset("word.lua"),
    "metadata.json": JSON.stringify(metadata),
  };
  // Pandoc's file system has no folders.
  const mount = (names: unknown, prefix: string) =>
    listOf(names).map((name, i) => {
      files[`${prefix}${i}${extname(name)}`] = read(name);
      return `${prefix}${i}${extname(name)}`;
    });
  const { papersize, margin, fontsize } = settings;
  const options = {
    from: "json",
    ...own,
    standalone: true,
    wrap: "none",
    filters: ["filter.lua", ...writer === "docx" ? ["word.lua"] : [], "citeproc"],
    "metadata-files": ["metadata.json"],
    bibliography: mount(settings.bibliography, "bibliography"),
    csl: mount(settings.csl, "style")[0],
    "include-in-header": mount(settings["include-in-header"], "header"),
    "table-of-contents": settings.toc === true,
    "toc-depth": settings["toc-depth"] ?? 3,
    "number-sections": settings["number-sections"] === true,
    "html-math-method": { method: "mathml" },
    "syntax-highlighting": "none", // It would take longer than all the rest.
    variables: { papersize, margin, fontsize, numbered: settings["number-sections"] === true },
  };
  const result = await runPandoc(options, source.tree.stdout, files);
  // Every warning means something lost or misprinted: a citation, a formula, an unclosed div.
  const problems = [...source.tree.warnings, ...result.warnings].filter((warning) =>
    warning.verbosity !== "INFO"
  )
    .map((warning) => warning.type === "ScriptingWarning" ? warning.message! : warning.pretty);
  const written = result.files[String(own["output-file"])];
  if (!result.stdout && !written) problems.push(result.stderr.trim());
  failOn(problems, source.qmdName);
  return result;
}

async function convertToText(source: Parsed, writer: "html" | "typst"): Promise<string> {
  const own = { to: writer === "html" ? "html5" : "typst-citations", template: "page.template" };
  const files = { "page.template": readAsset(`${writer}.template`) };
  return (await convert(source, writer, own, files)).stdout;
}

async function renderHtml(source: Parsed): Promise<string> {
  const settings = settingsFor(source, "html");
  const css = listOf(settings.css).map((name) =>
    readText(existingPath(source, name)).replace(
      /url\((["']?)(?!["']?(?:data:|#))(.+?)\1\)/g,
      (_, _quote, url: string) => {
        const path = /^(\/|\w+:)/.test(url) ? url : posix.join(posix.dirname(name), url);
        return `url(${dataUri(source, path)})`;
      },
    )
  ).join("\n");
  // Embedding here is many times faster than in Pandoc's WebAssembly.
  return (await convertToText(source, "html"))
    .replace("/* styles */", () => css)
    .replace(
      /<img src="medwaste-file:([\da-f]+)"/g,
      (_, hex) => `<img src="${dataUri(source, decodeURIComponent(hex.replace(/../g, "%$&")))}"`,
    );
}

async function renderPdf(source: Parsed): Promise<Uint8Array> {
  const typst = await convertToText(source, "typst");
  return await typstPdf(typst, source.project, source.qmdName);
}

async function renderDocx(source: Parsed): Promise<Uint8Array> {
  const blob = (bytes: Uint8Array): Blob => new Blob([new Uint8Array(bytes)]);
  const styles = String(settingsFor(source, "docx")["reference-doc"] ?? WORD_STYLES);
  const files = { "styles.docx": blob(readFileSync(existingPath(source, styles))) };
  for (const [name, bytes] of await wordImages(source)) {
    // The filter makes the same name.
    const ending = extname(name).toLowerCase().replace("svg", "png");
    Object.assign(files, { [Buffer.from(name).toString("hex") + ending]: blob(bytes) });
  }
  const own = { to: "docx", "reference-doc": "styles.docx", "output-file": "report.docx" };
  const written = (await convert(source, "docx", own, files)).files["report.docx"];
  return await (written as Blob).bytes();
}

export async function renderEmbedded(source: Source, formats: ReportFormat[]): Promise<Rendered> {
  if (source.otherShortcodes.length > 0) {
    throw new BuildError(
      `Only Quarto knows these shortcodes: ${source.otherShortcodes.join(", ")}`,
    );
  }
  const tree = await parse(source);
  if (!tree.stdout) failOn([tree.stderr.trim()], source.qmdName);
  const render = { html: renderHtml, pdf: renderPdf, docx: renderDocx };
  const files = await Promise.all(
    formats.map(async (format) => [format, await render[format]({ ...source, tree })]),
  );
  return { engine: "the embedded Pandoc and Typst", files: Object.fromEntries(files) };
}
