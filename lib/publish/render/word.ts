/** What a Word file needs beside the text: its styles, and pictures that every Word can draw. */
import { existsSync, readFileSync } from "node:fs";
import { svgToPng } from "../export/png.ts";
import { readText } from "../files.ts";
import { GENERATED } from "../save/saved.ts";
import { projectPath, type Source } from "./source.ts";

/** The styles, unless the settings name a `reference-doc`. */
export const WORD_STYLES = `${GENERATED}/style/report.docx`;
const DPI = 300;
const TARGET = /\](?:\(|: )\s*(?:<([^>\n]+)>|([^()\s]+))/g;

/** The report's pictures, by their paths as written. An SVG comes as a PNG. */
export async function wordImages({ project, body }: Source): Promise<Map<string, Uint8Array>> {
  const images = new Map<string, Uint8Array>();
  for (const [, bracketed, bare] of body.matchAll(TARGET)) {
    const name = (bracketed ?? bare).replace(/(%[\da-f]{2})+/gi, decodeURIComponent);
    if (images.has(name) || !/^[^:]+\.(svg|png|jpe?g|gif)$/i.test(name)) continue;
    const path = projectPath(project, name);
    if (!existsSync(path)) continue; // The engine says so.
    const isVector = /\.svg$/i.test(name);
    images.set(name, isVector ? await svgToPng(readText(path), DPI, name) : readFileSync(path));
  }
  return images;
}
