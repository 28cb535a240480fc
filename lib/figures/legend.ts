/** Legends inside the SVG. Plot's own are HTML, and would vanish from a saved figure or a PDF. */
import * as Plot from "@observablehq/plot";
import { type Drawing, element } from "./plot/markup.ts";
import { sheet } from "./plot/render.ts";
import { shorten, textWidth } from "./text.ts";
import { COLORS, FONT_SIZE } from "./theme.ts";

export interface LegendItem {
  label: string;
  color: string;
  /** A filled `swatch` by default. */
  shape?: Plot.SymbolType | "line" | "swatch";
  hollow?: boolean;
  /** A marker's radius or a line's width, in pixels. */
  size?: number;
  /** A line's dash pattern, such as "4 2". */
  dash?: string;
  /** What the options `color` and `symbol` call it, if not by its label. */
  series?: string;
}

/** A row of keys, or a bar of equal colour steps with ticks from 0 (left) to 1 (right). */
export type Legend =
  | { title?: string; items: LegendItem[] }
  | { title?: string; colors: string[]; ticks: { at: number; label: string }[] };

/** A part of a legend, to be drawn from its left edge and the middle of its row. */
interface Piece {
  width: number;
  above: number;
  below: number;
  marks(x: number, y: number): Plot.Markish;
}

const SIZE = FONT_SIZE.small;
const HALF_ROW = 8.5;
const GAP = 12;

/** Up to three round amounts, largest last, to key a scale of sizes that reaches `largest`. */
export function roundSteps(largest: number): number[] {
  if (!(largest > 0)) return [];
  const power = 10 ** Math.floor(Math.log10(largest));
  const top = [5, 3, 2].find((factor) => factor * power <= largest) ?? 1;
  const steps = { 1: [0.05, 0.2, 1], 2: [0.1, 0.5, 2], 3: [0.1, 1, 3], 5: [0.2, 1, 5] }[top]!;
  return steps.map((step) => step * power);
}

const words = (text: string, x: number, y: number, options?: Plot.TextOptions): Plot.Markish =>
  Plot.text([text], { x, y, textAnchor: "start", ...options });

function keyPiece(item: LegendItem, maxWidth: number): Piece {
  const { color, shape = "swatch", size = shape === "line" ? 1.6 : 3.8, dash } = item;
  const paint = { fill: item.hollow ? COLORS.paper : color, stroke: color, strokeWidth: 1 };
  const side = shape === "line" ? 20 : Math.max(12, 2 * size + 2);
  const label = shorten(item.label, maxWidth - side - 4, SIZE);
  const key = (x: number, y: number): Plot.Markish =>
    shape === "line"
      ? Plot.ruleY([y], {
        x1: x,
        x2: x + side,
        stroke: color,
        strokeWidth: size,
        strokeDasharray: dash,
      })
      : shape === "swatch"
      ? Plot.rect([0], { x1: x + 1, x2: x + 11, y1: y - 4, y2: y + 5, ...paint })
      : Plot.dot([[x + side / 2, y]], {
        symbol: shape,
        r: item.hollow ? size : size - 0.5,
        ...paint,
      });
  const half = Math.max(HALF_ROW, size + 1);
  return {
    width: side + 4 + textWidth(label, SIZE),
    above: half,
    below: half,
    marks: (x, y) => [key(x, y), words(label, x + side + 4, y)],
  };
}

function rampPiece({ colors, ticks }: Extract<Legend, { colors: string[] }>, room: number): Piece {
  const widest = Math.max(0, ...ticks.map(({ label }) => textWidth(label, SIZE)));
  const length = Math.min(room - widest, Math.max(180, ticks.length * (widest + 8)));
  let free = -Infinity;
  const shown = ticks.filter(({ at, label }) => {
    const half = textWidth(label, SIZE) / 2;
    return at * length - half >= free && (free = at * length + half + 4);
  });
  const marks = (left: number, y: number): Plot.Markish => {
    const x = ({ at }: { at: number }): number => left + widest / 2 + at * length;
    // Each step runs to the bar's end, under the next, so that no viewer shows seams between them.
    const x1 = (_: string, i: number): number => x({ at: i / colors.length });
    return [
      Plot.rect(colors, { x1, x2: x({ at: 1 }), y1: y - 5, y2: y + 5, fill: colors }),
      Plot.ruleX(shown, { x, y1: y - 5, y2: y + 8, strokeWidth: 0.6 }),
      Plot.text(shown, { x, y: y + 14, text: "label" }),
    ];
  };
  return { width: length + widest, above: HALF_ROW, below: 22.5, marks };
}

function piecesOf(legend: Legend, width: number): Piece[] {
  const keys = "items" in legend
    ? legend.items.map((item) => keyPiece(item, width))
    : [rampPiece(legend, width)];
  if (!legend.title || !keys.length) return keys;
  const title = shorten(legend.title, width / 1.06, SIZE);
  const marks = (x: number, y: number) => words(title, x, y, { fontWeight: 600 });
  return [{ width: textWidth(title, SIZE) * 1.06 - 4, above: 0, below: HALF_ROW, marks }, ...keys];
}

/** Flows legends into rows. One that does not fit the rest of a row starts the next. */
export function drawLegends(legends: Legend[], width: number): Drawing {
  const rows: (Piece & { x: number })[][] = [];
  let x = Infinity;
  for (const pieces of legends.map((legend) => piecesOf(legend, width))) {
    const whole = pieces.reduce((sum, piece) => sum + piece.width + GAP, -GAP);
    for (const [i, piece] of pieces.entries()) {
      if (x + (i ? piece.width : whole) > width) x = (rows.push([]), 0);
      rows.at(-1)!.push({ ...piece, x });
      x += piece.width + GAP;
    }
    if (pieces.length) x += GAP;
  }
  let height = 0;
  const marks = rows.map((row) => {
    const y = height + Math.max(HALF_ROW, ...row.map(({ above }) => above));
    height = y + Math.max(...row.map(({ below }) => below));
    return row.map((piece) => piece.marks(piece.x, y - 1));
  });
  // A key is no mark of the figure's, to a screen reader or a program.
  const keys = height ? sheet(width, height, marks).body.replace(/ aria-label="\w+"/g, "") : "";
  return { body: element("g", { "aria-label": "legend", "font-size": SIZE }, keys), width, height };
}
