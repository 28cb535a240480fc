/** Writes SVG as text. Styles are attributes, since Typst and most editors ignore style sheets. */
import { cleanText } from "./text.ts";
import { COLORS, type Shape } from "./theme.ts";

export type Attributes = Record<string, string | number | undefined>;

/** Markup drawn from the origin, with the room that it takes. */
export interface Drawing {
  body: string;
  width: number;
  height: number;
}

export function escapeXml(text: string): string {
  return cleanText(text).replace(/&/g, "&amp;").replace(/</g, "&lt;").replace(/>/g, "&gt;")
    .replace(/"/g, "&quot;");
}

/** To a tenth of a pixel, which is 0.03 mm in print. */
export function round(value: number): number {
  return Math.round(value * 10) / 10 + 0;
}

/** An element. Attributes are escaped, and rounded if numbers; `markup` is taken as it is. */
export function element(name: string, attributes: Attributes, markup = ""): string {
  const list = Object.entries(attributes).filter(([, value]) => value !== undefined).map((
    [key, value],
  ) => ` ${key}="${typeof value === "number" ? round(value) : escapeXml(value!)}"`).join("");
  return markup ? `<${name}${list}>${markup}</${name}>` : `<${name}${list}/>`;
}

/** A group, or nothing if it would be empty. */
export function group(attributes: Attributes, parts: string[]): string {
  const markup = parts.join("");
  return markup && element("g", attributes, markup);
}

export function translate(x: number, y: number, markup: string): string {
  return x || y ? group({ transform: `translate(${round(x)},${round(y)})` }, [markup]) : markup;
}

/** One line of text, with its baseline at `y`. */
export function text(x: number, y: number, content: string, attributes: Attributes = {}): string {
  return element("text", { x, y, ...attributes }, escapeXml(content));
}

/** Makes text readable over lines. */
export const HALO: Attributes = {
  stroke: COLORS.paper,
  "stroke-width": 2.5,
  "stroke-linejoin": "round",
  "paint-order": "stroke",
};

const polar = (count: number, radius: (corner: number) => number, turn = 0): number[][] =>
  Array.from({ length: count }, (_, corner) => {
    const angle = 2 * Math.PI * (corner / count + turn);
    return [radius(corner) * Math.sin(angle), -radius(corner) * Math.cos(angle)];
  });
const spokes = (count: number, length: number, half: number, turn: number): number[][] =>
  polar(count, () => 1, turn).flatMap(([x, y]) => {
    const root = half / Math.tan(Math.PI / count);
    return [[root, -half], [length, -half], [length, half]].map(([along, across]) => [
      along * x - across * y,
      along * y + across * x,
    ]);
  });

/** Corners of shapes with about the area of a unit circle. */
const CORNERS: Record<Exclude<Shape, "circle"> | "times", number[][]> = {
  square: polar(4, () => 1.25, 1 / 8),
  triangle: polar(3, () => 1.5),
  diamond: polar(4, (corner) => corner % 2 ? 1.05 : 1.5),
  star: polar(10, (corner) => corner % 2 ? 0.64 : 1.65),
  wye: spokes(3, 1.25, 0.48, 1 / 2),
  cross: spokes(4, 1.2, 0.4, 0),
  times: spokes(4, 1.3, 0.2, 1 / 8),
};

/** A marker centred on a point. It reaches at most 1.65 radii from it. */
export function symbol(
  shape: Shape | "times",
  x: number,
  y: number,
  radius: number,
  attributes: Attributes = {},
): string {
  if (shape === "circle") return element("circle", { cx: x, cy: y, r: radius, ...attributes });
  const corners = CORNERS[shape].map(([dx, dy]) =>
    `${round(x + dx * radius)} ${round(y + dy * radius)}`
  );
  return element("path", { d: `M${corners.join(" ")}Z`, ...attributes });
}
