/** Turns the SVG that Plot builds into small, portable markup that is the same on every run. */
import { createHash } from "node:crypto";
import { cleanText } from "../text.ts";
import { COLORS } from "../theme.ts";

/** Markup drawn from the origin, with the room that it takes. */
export interface Drawing {
  body: string;
  width: number;
  height: number;
}

export type Attributes = Record<string, string | number | undefined>;

export function escapeXml(text: string): string {
  return cleanText(text).replace(/&/g, "&amp;").replace(/</g, "&lt;").replace(/>/g, "&gt;")
    .replace(/"/g, "&quot;");
}

/** An element. Attributes are escaped; `markup` is taken as it is. */
export function element(name: string, attributes: Attributes, markup = ""): string {
  const list = Object.entries(attributes).filter(([, value]) => value !== undefined)
    .map(([key, value]) => ` ${key}="${escapeXml(portable(key, String(value)))}"`).join("");
  return markup ? `<${name}${list}>${markup}</${name}>` : `<${name}${list}/>`;
}

export function translate(x: number, y: number, markup: string): string {
  return x || y ? element("g", { transform: `translate(${x},${y})` }, markup) : markup;
}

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
      : value.replace(/^url\(#(.+)\)$/, (_, id) => `url(#${ids.get(id) ?? id})`),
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
  return element("g", { "text-anchor": "middle" }, body);
}
