/** The options that every figure takes, and their check. */
import type * as Plot from "@observablehq/plot";
import type { Case } from "../case/types.ts";
import { expectNumber, expectOnly, isRecord, unexpected } from "../core/options.ts";
import type { Legend } from "./legend.ts";
import { expectColumns } from "./plot/render.ts";
import { expectColor, readStyle } from "./style.ts";
import { WIDTH } from "./theme.ts";

/** What concerns a figure as a whole. A case has `assumptions`, so it can be spread in. */
export interface PageOptions
  extends Pick<Plot.PlotOptions, "style" | "ariaLabel" | "ariaDescription"> {
  /** In pixels. The default, 604, is 16 cm. */
  width?: number;
  title?: string | null;
  subtitle?: string | null;
  caption?: string | null;
  /** Replaces the description that is computed from the data. */
  alt?: string;
  /** A footnote. */
  note?: string;
  /** Printed in the footnote. A figure that is given a case prints the case's by default. */
  assumptions?: string[];
  /** Replaces the figure's legends, or changes them. `false` drops them. */
  legend?: Legend[] | boolean | ((own: Legend[]) => Legend[]);
}

/** Plot's own options, merged over the figure's. `marks` are drawn over the figure's own. */
export interface FigureOptions extends PageOptions, Omit<Plot.PlotOptions, keyof PageOptions> {}

const words = (text: string): string[] => text.trim().split(/\s+/);

const TEXTS = words("title subtitle caption alt note ariaLabel ariaDescription");
export const MARGINS = ["marginTop", "marginRight", "marginBottom", "marginLeft"] as const;
const SIZES = ["width", "height", "margin", ...MARGINS];
/** The scales that do not place anything. */
export const LOOKS = ["color", "symbol", "r", "opacity", "length"] as const;
/** Given at the top, these hold for both axes. */
export const AXIS_DEFAULTS = words(`grid axis label labelArrow nice zero clamp round align padding
  inset insetTop insetRight insetBottom insetLeft`);
const SCALES = ["x", "y", "fx", "fy", ...LOOKS];
export const SCALE_KEYS = words(`type domain range unknown reverse transform interval percent scheme
  interpolate exponent base constant n quantiles pivot symmetric paddingInner paddingOuter ticks
  tickSize tickSpacing tickPadding tickFormat tickRotate fontVariant ariaLabel ariaDescription
  labelAnchor labelOffset line legend`).concat(AXIS_DEFAULTS);

export const PAGE_KEYS = [...TEXTS, "width", "style", "assumptions", "legend"];
/** What charts and maps both take. The last three are about Plot's HTML, which a figure has not. */
export const PLOT_KEYS = [
  ...new Set([
    ...PAGE_KEYS,
    "marks",
    ...SIZES,
    ...LOOKS,
    "clip",
    "className",
    "document",
    "figure",
  ]),
];
export const CHART_KEYS = [...PLOT_KEYS, ...words("x y fx fy facet aspectRatio"), ...AXIS_DEFAULTS];

/** What comes along when a case is spread into the options, beside its `assumptions`. */
const CASE_FIELDS: Record<Exclude<keyof Case, "assumptions">, true> = {
  name: true,
  currency: true,
  rules: true,
  timeLimitHours: true,
  waste: true,
  transport: true,
  storage: true,
  fixed: true,
  mobile: true,
  truck: true,
  sources: true,
  sites: true,
  scenarios: true,
  distances: true,
  noRoads: true,
  roads: true,
  timeline: true,
  timelineAssumptions: true,
  boundaries: true,
};

export const holdsCase = (options: object): options is Case =>
  "transport" in options && "sources" in options;

function expectColors({ range, unknown, scheme, interpolate }: Plot.ScaleOptions): void {
  if (unknown != null) expectColor("color's unknown", unknown);
  if (range == null) return;
  if (typeof range !== "object" || !(Symbol.iterator in range) || ![...range].length) {
    throw unexpected("color's range", "a list of colours", range);
  }
  for (const one of range) {
    // Numbers choose a part of a scheme.
    if (typeof one !== "number" || !(scheme || interpolate)) expectColor("color's range", one);
  }
}

/**
 * Checks the options of `caller`, which takes those that are `known`. What comes back has a `width`,
 * and its sizes are those to draw at: a figure is scaled afterwards to the size of its type.
 */
export function settled<T extends PageOptions>(
  caller: string,
  options: T,
  known: string[],
  scaleKeys = SCALE_KEYS,
): T & { width: number } {
  if (!isRecord(options)) throw unexpected(caller, "an object of options", options);
  const own = Object.fromEntries(
    Object.entries(options).filter(([name, value]) =>
      value !== undefined && !(Object.hasOwn(CASE_FIELDS, name) && holdsCase(options))
    ),
  );
  expectOnly(caller, own, [...new Set(known)]);
  const { zoom } = readStyle(options.style);
  const sizes: Record<string, number> = {};
  for (const [name, value] of Object.entries({ width: WIDTH, ...own } as typeof own)) {
    if (SIZES.includes(name)) {
      const least = name.startsWith("margin") ? 0 : 40;
      sizes[name] = expectNumber(name, value, `${least} pixels or more`, (n) => n >= least) / zoom;
    } else if (value === null) continue;
    else if (SCALES.includes(name)) expectOnly(`${caller}'s ${name}`, value, scaleKeys);
    else if (TEXTS.includes(name) && typeof value !== "string") {
      throw unexpected(name, "text", value);
    } else if (/^(marks|assumptions)$/.test(name) && !Array.isArray(value)) {
      throw unexpected(name, "a list", value);
    } else if (name === "legend" && !Array.isArray(value) && !/^(bool|func)/.test(typeof value)) {
      throw unexpected(name, "false, a list of legends or a function", value);
    }
  }
  const { color, marks } = options as FigureOptions;
  expectColors(color ?? {});
  expectColumns(marks ?? []);
  return { ...options, ...sizes } as T & { width: number };
}

/** The options for one panel: all but those of the figure as a whole. */
export function forPanel<T extends PageOptions>(options: T, width: number): T & { width: number } {
  const whole = [...TEXTS, "style"].map((name) => [name, undefined]);
  // A list of legends is printed once. Otherwise the panels' own are kept or dropped.
  const legend = !Array.isArray(options.legend) && options.legend !== false;
  return { height: 230, ...options, ...Object.fromEntries(whole), width, legend };
}
