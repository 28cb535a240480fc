/** A figure as a file for a journal. */
import { InputError } from "../../core/errors.ts";
import { expectNumber, expectOnly, unexpected } from "../../core/options.ts";
import { withEmbeddedFont } from "../render/fonts.ts";
import { fontAdvice, hasFont, missingGlyphs, svgToPdf } from "../render/typst.ts";
import { outFile } from "./out_file.ts";
import { svgToPng } from "./png.ts";

export interface WriteFigureOptions {
  /** Of a PNG; 300 by default. SVG and PDF are vectors, and sharp at any. */
  dpi?: number;
}

/** Typst would print boxes, or another font, without a word. */
async function expectFonts(svg: string, name: string): Promise<void> {
  const missing = await missingGlyphs(svg.replace(/<[^>]*>/g, ""));
  if (missing.length) {
    throw new InputError(`${name} was not written. ${fontAdvice(missing, "the figure")}`);
  }
  const families = /^<svg [^>]*font-family="([^"]*)"/.exec(svg)?.[1].replace(/&quot;|'/g, "");
  if (families && !await hasFont(families.split(/\s*,\s*/))) {
    throw new InputError(
      `${name} was not written: the font ${families} is not installed. Install it, or add one to ` +
        `fall back on, as in fontFamily: "${families}, sans-serif".`,
    );
  }
}

/**
 * Writes a figure as SVG, PDF or PNG, by the path's ending, at 96 of its pixels to the inch.
 *
 * ```ts
 * import { frontierPlot, loadCase, paretoFront, writeFigure } from "medwaste";
 *
 * const region = await loadCase("../data/chongqing");
 * const front = await paretoFront(region, "west");
 * await writeFigure("front.png", frontierPlot(front, region), { dpi: 600 });
 * ```
 */
export async function writeFigure(
  path: string | URL,
  figure: { svg: string },
  options: WriteFigureOptions = {},
): Promise<void> {
  const { format, name, write } = outFile("writeFigure", path, ["svg", "pdf", "png"]);
  if (typeof figure?.svg !== "string") {
    throw unexpected("writeFigure", "a figure, such as plotFigure gives", figure);
  }
  expectOnly("writeFigure", options, ["dpi"]);
  const { dpi = 300 } = options;
  expectNumber("dpi", dpi, "a number of at least 10", (n) => n >= 10);
  const { svg } = figure;
  if (format === "svg") return write(await withEmbeddedFont(svg));
  await expectFonts(svg, name);
  write(format === "pdf" ? await svgToPdf(svg, name) : await svgToPng(svg, dpi, name));
}
