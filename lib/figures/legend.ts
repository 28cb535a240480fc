/** Legends drawn in SVG. Plot's own are HTML, and would vanish from a saved figure or a PDF. */
import { type Drawing, element, group, symbol, text, translate } from "./svg.ts";
import { shorten, textWidth } from "./text.ts";
import { COLORS, FONT_SIZE, type Shape } from "./theme.ts";

export interface LegendItem {
  label: string;
  color: string;
  /** A filled `swatch` by default. */
  shape?: Shape | "times" | "line" | "swatch";
  hollow?: boolean;
  /** A marker's radius or a line's width, in pixels. */
  size?: number;
  /** A line's dash pattern, such as "4 2". */
  dash?: string;
}

/** A row of keys, or a bar of equal colour steps with ticks from 0 (left) to 1 (right). */
export type Legend =
  | { title?: string; items: LegendItem[] }
  | { title?: string; colors: string[]; ticks: { at: number; label: string }[] };

const SIZE = FONT_SIZE.small;
const ROW = 17;
const MIDDLE = 8;
const BASELINE = 11.5;
const GAP = 12;

function drawItem(item: LegendItem, maxWidth: number): Drawing {
  const { color, shape = "swatch", size = shape === "line" ? 1.6 : 3.8 } = item;
  const paint = item.hollow ? { fill: COLORS.paper, stroke: color } : { fill: color };
  const keyWidth = shape === "line" ? 20 : Math.max(12, 2 * size + 2);
  const key = shape === "line"
    ? element("path", {
      d: `M0 ${MIDDLE}h${keyWidth}`,
      stroke: color,
      "stroke-width": size,
      "stroke-dasharray": item.dash,
    })
    : shape === "swatch"
    ? element("rect", { x: 0.5, y: MIDDLE - 5, width: 11, height: 10, ...paint })
    : symbol(shape, keyWidth / 2, MIDDLE, size, paint);
  const label = shorten(item.label, maxWidth - keyWidth - 4, SIZE);
  const width = keyWidth + 4 + textWidth(label, SIZE);
  return { body: key + text(keyWidth + 4, BASELINE, label), width, height: ROW };
}

function drawRamp(ramp: Extract<Legend, { colors: string[] }>, maxWidth: number): Drawing {
  const widest = Math.max(0, ...ramp.ticks.map(({ label }) => textWidth(label, SIZE)));
  const length = Math.min(maxWidth - widest, Math.max(180, ramp.ticks.length * (widest + 8)));
  const left = widest / 2;
  // Each step runs to the bar's end, under the next, so that no viewer shows seams between them.
  const steps = ramp.colors.map((fill, i) => {
    const start = length * i / ramp.colors.length;
    return element("rect", { x: left + start, y: 3, width: length - start, height: 10, fill });
  });
  let free = -Infinity;
  const ticks = ramp.ticks.map(({ at, label }) => {
    const x = left + at * length;
    if (x - textWidth(label, SIZE) / 2 < free) return "";
    free = x + textWidth(label, SIZE) / 2 + 4;
    return element("rect", { x: x - 0.3, y: 3, width: 0.6, height: 13 }) +
      text(x, 26, label, { "text-anchor": "middle" });
  });
  return { body: [...steps, ...ticks].join(""), width: length + widest, height: 31 };
}

function piecesOf(legend: Legend, width: number): Drawing[] {
  const keys = "items" in legend
    ? legend.items.map((item) => drawItem(item, width))
    : [drawRamp(legend, width)];
  if (!legend.title || !keys.length) return keys;
  const title = shorten(legend.title, width / 1.06, SIZE);
  const body = text(0, BASELINE, title, { "font-weight": 600 });
  return [{ body, width: textWidth(title, SIZE) * 1.06 - 4, height: ROW }, ...keys];
}

/** Flows legends into rows. One that does not fit the rest of a row starts the next. */
export function drawLegends(legends: Legend[], width: number): Drawing {
  const parts: string[] = [];
  let [x, y, bottom] = [0, 0, 0];
  for (const pieces of legends.map((legend) => piecesOf(legend, width))) {
    const whole = pieces.reduce((sum, piece) => sum + piece.width + GAP, -GAP);
    for (const [i, piece] of pieces.entries()) {
      if (x > 0 && x + (i ? piece.width : whole) > width) [x, y] = [0, bottom];
      parts.push(translate(x, y, piece.body));
      x += piece.width + GAP;
      bottom = Math.max(bottom, y + piece.height);
    }
    if (pieces.length) x += GAP;
  }
  return {
    body: group({ "aria-label": "legend", "font-size": SIZE }, parts),
    width,
    height: bottom,
  };
}
