/** The embedded Typst compiler. */
import { Buffer } from "node:buffer";
import { tmpdir } from "node:os";
import { join } from "node:path";
import type { NodeCompiler } from "@myriaddreamin/typst-ts-node-compiler";
import { BuildError } from "../errors.ts";
import { fontFiles } from "./fonts.ts";

async function createCompiler(workspace: string): Promise<NodeCompiler> {
  const { NodeCompiler } = await import("@myriaddreamin/typst-ts-node-compiler");
  // The system's fonts are searched as well, which is where Chinese comes from.
  return NodeCompiler.create({ workspace, fontArgs: [{ fontBlobs: Object.values(fontFiles()) }] });
}

let shared: Promise<NodeCompiler> | undefined;

/** One compiler for sources that read no files, since making one scans every font. */
function sharedCompiler(): Promise<NodeCompiler> {
  return shared ??= createCompiler(join(tmpdir(), "medwaste-no-files"));
}

function toPdf(compiler: NodeCompiler, source: string, what: string, svg = ""): Uint8Array {
  // Without a date, equal sources give equal bytes.
  const mainFileContent = `#set document(date: none)\n${source}`;
  const compiled = compiler.compile({ mainFileContent, inputs: { svg } });
  if (compiled.result) return Buffer.from(compiler.pdf(compiled.result));
  const faults: { message: string }[] = compiled.takeError()?.shortDiagnostics ?? [];
  const messages = faults.map((fault) => fault.message).join("; ");
  throw new BuildError(`Typst could not typeset ${what}: ${messages}`);
}

/** Typesets a document whose images lie in `folder`. `what` names it in errors. */
export async function typstPdf(source: string, folder: string, what: string): Promise<Uint8Array> {
  return toPdf(await createCompiler(folder), source, what);
}

/** A vector PDF of exactly the SVG's size. */
export async function svgToPdf(svg: string, what: string): Promise<Uint8Array> {
  const source = "#set page(width: auto, height: auto, margin: 0pt)\n" +
    '#set text(font: "Source Sans 3")\n' + // For an SVG that names no font we have.
    '#image(bytes(sys.inputs.svg), format: "svg")';
  return toPdf(await sharedCompiler(), source, what, svg);
}

/** The characters of `text` that no font here can draw. Typst prints a box for each, silently. */
export async function missingGlyphs(text: string): Promise<string[]> {
  const characters = [...new Set(text.match(/(?![\0-\u017f])[\p{L}\p{N}\p{P}\p{S}]/gu))];
  if (characters.length === 0) return [];
  const compiler = await sharedCompiler();
  try {
    // The archival standard forbids missing glyphs, and its errors quote them.
    const mainFileContent = "#set document(date: datetime(year: 2000, month: 1, day: 1))\n" +
      "#for character in sys.inputs.text.codepoints() [#box(character) ]";
    const inputs = { text: characters.join("") };
    compiler.pdf({ mainFileContent, inputs }, { pdfStandard: "a-2b" });
    return [];
  } catch (error) {
    const missing = characters.filter((character) => String(error).includes(character));
    if (missing.length === 0) throw error;
    return missing;
  }
}

/** Whether any of these font families is bundled or installed. */
export async function hasFont(families: string[]): Promise<boolean> {
  const mainFileContent = "#set text(font: sys.inputs.family)";
  const compiler = await sharedCompiler();
  return families.some((family) => {
    const inputs = { family };
    return !compiler.compile({ mainFileContent, inputs }).takeWarnings()?.shortDiagnostics.length;
  });
}

/** What to tell the user about characters that no font can draw. */
export function fontAdvice(missing: string[], what = "the PDF"): string {
  const sample = missing.slice(0, 12).join(" ") + (missing.length > 12 ? " …" : "");
  const chinese = /[\p{sc=Han}\p{sc=Hiragana}\p{sc=Katakana}\p{sc=Hangul}]/u.test(missing.join(""));
  const font = chinese
    ? "Noto Sans CJK (on Debian or Ubuntu: apt install fonts-noto-cjk)"
    : "the Noto font for that script (on Debian or Ubuntu: apt install fonts-noto)";
  return `No installed font has ${sample}, so ${what} shows boxes. Install ${font} and build again.`;
}
