/** Wraps a drawing, its legends and its notes into one standalone SVG. */
import { InputError } from "../core/errors.ts";
import { drawLegends, type Legend } from "./legend.ts";
import { type Attributes, type Drawing, element, group, text, translate } from "./svg.ts";
import { cleanText, wrap } from "./text.ts";
import { COLORS, FONT_FAMILY, FONT_SIZE } from "./theme.ts";

/** A standalone SVG and its description. As a notebook cell's value it shows as the picture. */
export interface Figure {
  svg: string;
  alt: string;
}

/** What every figure takes. A case has `assumptions`, so it can be spread into the options. */
export interface FigureOptions {
  /** In pixels. The default, 604, is 16 cm. */
  width?: number;
  /** Replaces the description that is computed from the data. */
  alt?: string;
  /** A footnote. */
  note?: string;
  /** Printed in the footnote. A figure that is given a case prints the case's by default. */
  assumptions?: string[];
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
  const rows = lines.map((line, i) => text(0, size + i * leading, line));
  const height = lines.length && lines.length * leading + 3;
  return { body: group({ "font-size": size, ...attributes }, rows), width, height };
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

/** Makes a figure of a drawing. The caller's `options` add to its notes, or replace its alt text. */
export function makeFigure(drawn: FigureParts, options: FigureOptions = {}): Figure {
  const parts: FigureParts = {
    ...drawn,
    alt: cleanText(options.alt ?? drawn.alt ?? ""),
    notes: [...drawn.notes ?? [], options.note ?? ""].filter(Boolean),
    assumptions: [...drawn.assumptions ?? [], ...options.assumptions ?? []],
  };
  if (!parts.alt.trim()) {
    throw new InputError("A figure needs `alt`: a sentence that says what it shows.");
  }
  const whole = annotate(parts);
  const [width, height] = [Math.ceil(whole.width), Math.ceil(whole.height) + 2];
  const svg = element("svg", {
    xmlns: "http://www.w3.org/2000/svg",
    width,
    height,
    viewBox: `0 0 ${width} ${height}`,
    role: "img",
    "aria-label": parts.alt,
    "font-family": FONT_FAMILY,
    "font-size": FONT_SIZE.normal,
    fill: COLORS.ink,
  }, element("rect", { width, height, fill: COLORS.paper }) + whole.body);

  const figure: Figure = { svg, alt: parts.alt };
  partsByFigure.set(figure, parts);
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
