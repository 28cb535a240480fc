/** The boxes, arrows and words of a diagram. */
import { element, round, text } from "../svg.ts";
import { COLORS, FONT_SIZE } from "../theme.ts";

export type Point = [x: number, y: number];

const LEADING = 13.5;
const HEAD = 6;

/** Centred lines, of which the first is a title. `y` is the title's baseline. */
export function caption(x: number, y: number, [title, ...lines]: string[]): string {
  const centred = { "text-anchor": "middle" };
  const small = { ...centred, "font-size": FONT_SIZE.small, fill: COLORS.muted };
  return text(x, y, title, { ...centred, "font-weight": 600 }) +
    lines.map((line, i) => text(x, y + (i + 1) * LEADING, line, small)).join("");
}

/** A box around a caption. `[x, y]` is its top left corner. */
export function box([x, y]: Point, [width, height]: Point, lines: string[], color: string): string {
  const frame = { x, y, width, height, rx: 4, fill: COLORS.paper, stroke: color };
  return element("rect", { ...frame, "stroke-width": 1.2 }) +
    caption(x + width / 2, y + height / 2 + 4 - (lines.length - 1) * LEADING / 2, lines);
}

/** An arrow that stops `clearance` short of both points. Its head is drawn, as not all viewers know markers. */
export function arrow(from: Point, to: Point, color: string, clearance = 0): string {
  const length = Math.hypot(to[0] - from[0], to[1] - from[1]);
  const [dx, dy] = [0, 1].map((i) => (to[i] - from[i]) / length);
  const at = (along: number, across = 0): string =>
    `${round(from[0] + dx * along - dy * across)} ${round(from[1] + dy * along + dx * across)}`;
  const [tip, neck] = [length - clearance, length - clearance - HEAD];
  const shaft = { d: `M${at(clearance)}L${at(neck)}`, stroke: color, "stroke-width": 1.3 };
  return element("path", shaft) +
    element("path", { d: `M${at(tip)}L${at(neck, 3)}L${at(neck, -3)}Z`, fill: color });
}
