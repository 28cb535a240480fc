/** The bundled fonts, which Typst lacks and readers may not have. */
import type { Buffer } from "node:buffer";
import { readFileSync } from "node:fs";
// Deno fetches a package, and resolves it to a file, only if some module imports from it.
import "@expo-google-fonts/source-sans-3/package.json" with { type: "json" };
import "@fontsource/stix-two-math/package.json" with { type: "json" };

const FAMILY = "Source Sans 3";
const FACES = ["400Regular", "400Regular_Italic", "600SemiBold", "700Bold"] as const;

function readFace(face: typeof FACES[number]): Buffer {
  const index = import.meta.resolve("@expo-google-fonts/source-sans-3");
  return readFileSync(new URL(`./${face}/SourceSans3_${face}.ttf`, index));
}

/** The sans font's files, by name. */
export function fontFiles(): Record<string, Buffer> {
  return Object.fromEntries(FACES.map((face) => [`SourceSans3_${face}.ttf`, readFace(face)]));
}

/** For the HTML's formulas. Without a math font, a browser draws sums and brackets too small. */
export function mathFont(): Buffer {
  const styles = import.meta.resolve("@fontsource/stix-two-math");
  return readFileSync(new URL("./files/stix-two-math-latin-400-normal.woff2", styles));
}

/**
 * Puts the glyphs that an SVG uses inside it. A browser gives an image none of the page's fonts,
 * and in a wider stand-in the labels would collide.
 */
export async function withEmbeddedFont(svg: string): Promise<string> {
  if (!svg.includes(FAMILY) || svg.includes("@font-face")) return svg;
  const { default: subsetFont } = await import("subset-font");
  const decoded = svg.replace(
    /&#(x[\da-f]+|\d+);/gi,
    (_, code) => String.fromCodePoint(Number(`0${code}`)),
  );
  const characters = [...new Set(`${decoded}&<>"'\u00a0`)].join("");
  const used = FACES.filter((face) =>
    face === "400Regular" ||
    (face === "400Regular_Italic" && svg.includes("italic")) ||
    (face === "600SemiBold" && /font-weight\W+600/.test(svg)) ||
    (face === "700Bold" && /font-weight\W+(700|bold)/.test(svg))
  );
  let css = "";
  for (const face of used) {
    const options = { targetFormat: "woff", noLayoutClosure: true };
    const subset: Buffer = await subsetFont(readFace(face), characters, options);
    css += `@font-face{font-family:"${FAMILY}";font-weight:${face.slice(0, 3)};` +
      `font-style:${face.endsWith("Italic") ? "italic" : "normal"};` +
      `src:url(data:font/woff;base64,${subset.toString("base64")})}`;
  }
  return svg.replace(/<\/svg>\s*$/, (end) => `<style>${css}</style>${end}`);
}
