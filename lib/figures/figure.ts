/** Wraps a drawing, its legends and its notes into one standalone SVG. */
import { InputError } from "../core/errors.ts";
import { drawLegends, type Legend } from "./legend.ts";
import type { PageOptions } from "./options.ts";
import { type Attributes, type Drawing, element, escapeXml, translate } from "./plot/markup.ts";
import { readStyle } from "./style.ts";
import { cleanText, wrap } from "./text.ts";
import { COLORS, FONT_SIZE } from "./theme.ts";

/** A standalone SVG and its description. As a notebook cell's value it shows as the picture. */
export interface Figure {
  svg: string;
  alt: string;
}

/** A figure before it is put together. `panels` uses these to share legends and notes. */
export interface FigureParts extends Drawing {
  alt: string;
  legends?: Legend[];
  /** Sentences about this drawing alone. */
  notes?: string[];
  assumptions?: string[];
}

const partsByFigure = new WeakMap<Figure, FigureParts>();

/** A paragraph wrapped to `width`, of no height if there is no text. */
export function paragraph(
  content: string,
  width: number,
  size: number,
  attributes: Attributes = {},
): Drawing {
  const lines = content ? wrap(content, width / (attributes["font-weight"] ? 1.06 : 1), size) : [];
  const leading = Math.round(size * 1.25);
  const rows = lines.map((line, i) => element("text", { y: size + i * leading }, escapeXml(line)));
  const height = lines.length && lines.length * leading + 3;
  return { body: element("g", { "font-size": size, ...attributes }, rows.join("")), width, height };
}

/** Drawings one below the other. */
export function stack(drawings: Drawing[], gap = 0): Drawing {
  let [body, width, y] = ["", 0, 0];
  for (const drawing of drawings.filter(({ height }) => height > 0)) {
    body += translate(0, y, drawing.body);
    width = Math.max(width, drawing.width);
    y += drawing.height + gap;
  }
  return { body, width, height: Math.max(0, y - gap) };
}

/** The drawing with its legends and footnote below it. */
export function annotate(parts: Omit<FigureParts, "alt">): Drawing {
  const assumed = [...new Set(parts.assumptions)].map((line) =>
    (/assum/i.test(line) ? line : `Assumption: ${line}`) + (/[.!?。]$/.test(line) ? "" : ".")
  );
  const note = [...parts.notes ?? [], ...assumed].join(" ");
  return stack([
    parts,
    drawLegends(parts.legends ?? [], parts.width),
    paragraph(note, parts.width, FONT_SIZE.small, { "aria-label": "note", fill: COLORS.muted }),
  ], 4);
}

export const heading = (content: string, width: number): Drawing =>
  paragraph(content, width, FONT_SIZE.title, { "font-weight": 600 });

/** Makes a figure of a drawing, with the caller's titles, notes, legends and style. */
export function makeFigure(drawn: FigureParts, options: PageOptions = {}): Figure {
  const { title, subtitle, caption, note, legend = true } = options;
  const own = drawn.legends ?? [];
  const parts: FigureParts = {
    ...stack([
      heading(title ?? "", drawn.width),
      paragraph(subtitle ?? "", drawn.width, FONT_SIZE.normal, { fill: COLORS.muted }),
      drawn,
    ], title || subtitle ? 2 : 0),
    alt: cleanText(options.alt ?? options.ariaLabel ?? drawn.alt),
    legends: legend === true ? own : typeof legend === "function" ? legend(own) : legend || [],
    notes: [caption ?? "", ...drawn.notes ?? [], note ?? ""].filter(Boolean),
    assumptions: options.assumptions ?? drawn.assumptions,
  };
  if (!parts.alt.trim()) {
    throw new InputError("A figure needs `alt`: a sentence that says what it shows.");
  }
  const whole = annotate(parts);
  const { zoom, fontFamily, color, background, rest } = readStyle(options.style);
  const [width, height] = [whole.width, whole.height + 2].map((n) => Math.ceil(n * zoom - 0.05));
  const isClear = /^(none|transparent)$/.test(background);
  const paint = { [COLORS.ink]: color, [COLORS.paper]: isClear ? COLORS.paper : background };
  const body = whole.body.replace(
    / (fill|stroke)="(#\w+)"/g,
    (_, name, old: keyof typeof paint) => ` ${name}="${escapeXml(paint[old] ?? old)}"`,
  );
  const svg = element(
    "svg",
    {
      xmlns: "http://www.w3.org/2000/svg",
      width,
      height,
      viewBox: `0 0 ${width} ${height}`,
      role: "img",
      "aria-label": parts.alt,
      "aria-description": options.ariaDescription ?? undefined,
      "font-family": fontFamily,
      "font-size": FONT_SIZE.normal,
      fill: color,
      style: rest || undefined,
    },
    element("rect", { width, height, fill: isClear ? "none" : background }) +
      (zoom === 1 ? body : `<g transform="scale(${zoom.toFixed(4)})">${body}</g>`),
  );

  const figure: Figure = { svg, alt: parts.alt };
  // As a panel, a figure with a style of its own keeps it.
  if (!options.style) partsByFigure.set(figure, parts);
  return Object.defineProperty(figure, Symbol.for("Jupyter.display"), {
    value: () => ({ "image/svg+xml": svg, "text/plain": parts.alt }),
  });
}

/** A figure's parts. One that was made elsewhere is taken whole. */
export function partsOf(figure: Figure): FigureParts {
  const known = partsByFigure.get(figure);
  if (known) return known;
  const root = /<svg\b[^>]*>/.exec(figure.svg);
  const [width, height] = ["width", "height"].map((name) =>
    Number(new RegExp(`\\s${name}="([\\d.]+)(?:px)?"`).exec(root?.[0] ?? "")?.[1])
  );
  if (!(width > 0 && height > 0)) {
    throw new InputError("A panel's SVG must state its width and height in pixels.");
  }
  return { body: figure.svg.slice(root!.index), width, height, alt: figure.alt };
}
