/** Turns the SVG that Plot builds into small, portable markup that is the same on every run. */
import { createHash } from "node:crypto";
import { element, escapeXml } from "../svg.ts";
import { COLORS } from "../theme.ts";

/** As much of a DOM node as we read. */
export interface SvgNode {
  nodeType: number;
  localName: string;
  textContent: string;
  attributes: Iterable<{ name: string; value: string }>;
  childNodes: Iterable<SvgNode>;
  parentNode: SvgNode | null;
  getAttribute(name: string): string | null;
  querySelectorAll(selector: string): SvgNode[];
}

const TEXT_NODE = 3;
const GEOMETRY = /^(d|transform|points|[cd]?[xy][12]?|r[xy]?|width|height|stroke-width|.*opacity)$/;
// linkedom lower-cases the names of elements, and SVG's are case-sensitive.
const CAMEL_CASE = ["clipPath", "linearGradient", "radialGradient", "textPath"];

function portable(name: string, value: string): string {
  if (GEOMETRY.test(name)) {
    return value.replace(/\d*\.\d{3,}(e-\d+)?/g, (number) => {
      const size = Number(number);
      return String(Number(size >= 1 ? size.toFixed(2) : size.toFixed(3)));
    });
  }
  if (!/^(fill|stroke|style)$/.test(name)) return value;
  return value.replaceAll("var(--plot-background)", COLORS.paper)
    .replace(/currentColor/gi, COLORS.ink);
}

/** Plot numbers its clip paths and markers with a counter. Ours are named after their content. */
function stableIds(root: SvgNode): Map<string, string> {
  return new Map(
    root.querySelectorAll("[id]").map((node) => {
      const id = node.getAttribute("id")!;
      const hash = createHash("sha256").update(serialise(node, new Map([[id, ""]]))).digest("hex");
      return [id, `i${hash.slice(0, 8)}`];
    }),
  );
}

function serialise(node: SvgNode, ids: Map<string, string>): string {
  if (node.nodeType === TEXT_NODE) return escapeXml(node.textContent);
  if (node.localName === "style") return "";
  const attributes = [...node.attributes].filter(({ name }) => name !== "class").map((
    { name, value },
  ) => [
    name,
    name === "id"
      ? ids.get(value) ?? value
      : portable(name, value).replace(/^url\(#(.+)\)$/, (_, id) => `url(#${ids.get(id) ?? id})`),
  ]);
  return element(
    CAMEL_CASE.find((name) => name.toLowerCase() === node.localName) ?? node.localName,
    Object.fromEntries(attributes),
    [...node.childNodes].map((child) => serialise(child, ids)).join(""),
  );
}

/** The contents of Plot's root element, as a group that inherits the theme's font. */
export function plotMarkup(root: SvgNode): string {
  const ids = stableIds(root);
  const body = [...root.childNodes].map((child) => serialise(child, ids)).join("");
  const style = root.getAttribute("style") || undefined;
  return element("g", { "text-anchor": "middle", style }, body);
}
