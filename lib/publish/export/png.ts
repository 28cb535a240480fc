/** A figure as a PNG. It is a picture of the figure's PDF, so the two have the same fonts. */
import { Buffer } from "node:buffer";
import { crc32, deflateSync } from "node:zlib";
import { InputError } from "../../core/errors.ts";
import { amount } from "../../core/format.ts";
import { svgToPdf } from "../render/typst.ts";

const POINTS_PER_INCH = 72;
const METRES_PER_INCH = 0.0254;
/** An A4 page at 1,200 dpi has 139 million. */
const MOST_PIXELS = 150e6;

async function loadRenderer() {
  // Named in full, since the import map of a project that is older than this import lacks it.
  // deno-lint-ignore no-import-prefix
  const { PDFiumLibrary } = await import("npm:@hyzyla/pdfium@3.0.1");
  return PDFiumLibrary.init();
}

let renderer: ReturnType<typeof loadRenderer> | undefined;

function words(...numbers: number[]): Buffer {
  return Buffer.from(Uint32Array.from(numbers).buffer).swap32();
}

function chunk(type: string, ...data: Uint8Array[]): Buffer {
  const body = Buffer.concat([Buffer.from(type), ...data]);
  return Buffer.concat([words(body.length - 4), body, words(crc32(body))]);
}

/** Eight-bit RGB. Many journals refuse an alpha channel. */
function encode(rgba: Uint8Array, width: number, height: number, dpi: number): Uint8Array {
  const rows = new Uint8Array((3 * width + 1) * height);
  for (let from = 0, to = 0; from < rgba.length; from += 4) {
    if (from % (4 * width) === 0) to++; // Each row starts with its filter, which is none.
    for (let channel = 0; channel < 3; channel++) rows[to++] = rgba[from + channel];
  }
  const perMetre = Math.round(dpi / METRES_PER_INCH);
  return Buffer.concat([
    Buffer.from("\x89PNG\r\n\x1a\n", "latin1"),
    chunk("IHDR", words(width, height), Uint8Array.of(8, 2, 0, 0, 0)),
    chunk("pHYs", words(perMetre, perMetre), Uint8Array.of(1)),
    chunk("IDAT", deflateSync(rows)),
    chunk("IEND"),
  ]);
}

/** An SVG, at 96 of its pixels to the inch, as a PNG that records `dpi`. `what` names it in errors. */
export async function svgToPng(svg: string, dpi: number, what: string): Promise<Uint8Array> {
  const pdf = await svgToPdf(svg, what);
  const document = await (await (renderer ??= loadRenderer())).loadDocument(pdf);
  try {
    const page = document.getPage(0);
    const { originalWidth, originalHeight } = page.getOriginalSize();
    const [width, height] = [originalWidth, originalHeight]
      .map((points) => Math.max(1, Math.round(points * dpi / POINTS_PER_INCH)));
    if (width * height > MOST_PIXELS) {
      throw new InputError(
        `At ${dpi} dpi, ${what} would be ${amount(width)} by ${amount(height)} pixels. ` +
          "Choose a lower dpi, or write a PDF.",
      );
    }
    const { data } = await page.render({ width, height, render: "bitmap" });
    return encode(data, width, height, dpi);
  } finally {
    document.destroy();
  }
}
