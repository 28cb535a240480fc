/** Plot's `style` option, for a whole figure. PDF and PNG have no style sheets to leave it to. */
import { dot, type PlotOptions } from "@observablehq/plot";
import { InputError } from "../core/errors.ts";
import { isRecord, unexpected } from "../core/options.ts";
import { COLORS, FONT_FAMILY, FONT_SIZE } from "./theme.ts";

interface Style {
  /** The size of the type, over the theme's. */
  zoom: number;
  fontFamily: string;
  color: string;
  background: string;
  /** The other declarations, as CSS. */
  rest: string;
}

/** Typst knows fonts only by name. The last of each list that is not generic comes with it. */
const GENERIC: Record<string, string> = {
  serif: "'Times New Roman','Liberation Serif','Libertinus Serif',serif",
  "sans-serif": "Arial,Helvetica,'Liberation Sans','Source Sans 3',sans-serif",
  monospace: "'DejaVu Sans Mono',monospace",
};

/** The other CSS properties that mean something on an SVG's root. */
const OTHER_CSS = new RegExp(
  `^(--.+|${
    `font font-(weight|style|stretch|kerning|feature-settings|variant(-[a-z]+)?) (letter|word)-spacing
    text-(anchor|transform|decoration|rendering|shadow) line-height white-space direction
    fill(-opacity)? stroke(-(width|opacity|linecap|linejoin|dasharray))? paint-order shape-rendering
    opacity filter overflow(-[xy])? display ((max|min)-)?(width|height) box-shadow outline
    (margin|padding|border)(-(top|right|bottom|left))? border-(radius|color|width|style)`
      .split(/\s+/).join("|")
  })$`,
);

/** Plot takes any text that is no colour for a column's name. */
export function expectColor(name: string, value: unknown): void {
  const isColor = typeof value === "string" &&
    !Reflect.get(dot([], { fill: value }), "channels").fill;
  if (!isColor) throw unexpected(name, 'a CSS colour, such as "steelblue" or "#1f77b4"', value);
}

function zoomOf(size: string): number {
  const [, number, unit] = /^([\d.]+)(px|pt)?$/.exec(size) ?? [];
  const pixels = Number(number) * (unit === "pt" ? 96 / 72 : 1);
  if (pixels >= 2 && pixels <= 100) return pixels / FONT_SIZE.normal;
  throw unexpected("style's fontSize", 'a size from 2 to 100 px, such as "12px" or "9pt"', size);
}

export function readStyle(style: PlotOptions["style"]): Style {
  if (style && typeof style !== "string" && !isRecord(style)) {
    throw unexpected("style", "CSS, as text or an object", style);
  }
  const pairs = typeof style === "string"
    ? [...style.matchAll(/([\w-]+)\s*:([^;]+)/g)].map(([, name, value]) => [name, value])
    : Object.entries(style ?? {}).filter(([, value]) => value !== undefined);
  const {
    "font-size": size,
    "font-family": family,
    "background-color": fill = COLORS.paper,
    background = fill,
    color = COLORS.ink,
    ...rest
  }: Record<string, string> = Object.fromEntries(pairs.map(([name, value]) => [
    String(name).replace(/[A-Z]/g, (capital) => `-${capital.toLowerCase()}`),
    String(value).trim(),
  ]));
  const stray = Object.keys(rest).find((name) => !OTHER_CSS.test(name));
  if (stray) {
    throw new InputError(
      `style has no property ${stray}. It takes fontFamily, fontSize, color, background, and CSS ` +
        "for text and boxes, such as fontWeight.",
    );
  }
  expectColor("style's color", color);
  expectColor("style's background", background);
  return {
    zoom: size ? zoomOf(size) : 1,
    fontFamily: family?.split(/\s*,\s*/).map((name) => GENERIC[name] ?? name).join() ?? FONT_FAMILY,
    color,
    background,
    rest: Object.entries(rest).map((pair) => pair.join(":")).join(";"),
  };
}
