/**
 * A figure's own series, and the scales of the caller's marks. `color` and `symbol` restyle the
 * series, unless those marks use the scale for something else: then it is theirs.
 */
import * as Plot from "@observablehq/plot";
import { InputError } from "../../core/errors.ts";
import { expectOneOf } from "../../core/options.ts";
import type { Legend, LegendItem } from "../legend.ts";
import { LOOKS } from "../options.ts";
import { COLORS, PALETTE, type Shape, SHAPES } from "../theme.ts";
import { render } from "./render.ts";
import { formatter } from "./scale_legends.ts";

export interface SeriesStyle extends LegendItem {
  shape: Shape;
}

/** There are eight colours and seven shapes, so 56 series pass before a pair repeats. */
export function seriesStyles(labels: string[]): SeriesStyle[] {
  return labels.map((label, i) => ({
    label,
    color: PALETTE[i % PALETTE.length],
    shape: SHAPES[i % SHAPES.length],
  }));
}

export const TIME_LIMIT_KEY: LegendItem = {
  label: "Stopped at the time limit, not proven optimal",
  color: COLORS.ink,
  shape: "circle",
  hollow: true,
};

type Looks = Pick<Plot.PlotOptions, "marks" | typeof LOOKS[number]>;

export const seriesOf = (item: LegendItem): string => item.series ?? item.label;

/** The scale that the marks call for, if any. Plot would make one of the options alone. */
function scaleInUse(name: typeof LOOKS[number], options: Looks): Plot.Scale | undefined {
  if (!options.marks?.length) return undefined;
  const bare = { ...options, ...Object.fromEntries(LOOKS.map((look) => [look, undefined])) };
  const scale = render(bare).scale(name);
  return scale && options[name] ? render({ ...bare, [name]: options[name] }).scale(name) : scale;
}

/** The options of one scale in the theme's colours or shapes, and whether the series are on it. */
function themed(name: "color" | "symbol", series: LegendItem[], options: Looks) {
  const asked: Plot.ScaleOptions = options[name] ?? {};
  const own = new Map<unknown, unknown>(
    name === "color"
      ? series.map((item) => [seriesOf(item), item.color])
      : series.filter(({ shape }) => SHAPES.includes(shape as Shape))
        .map((item) => [seriesOf(item), item.shape]),
  );
  const used = scaleInUse(name, options);
  const isChosen = asked.range || asked.scheme || asked.interpolate;
  // Plot's default colours are not safe for colour-blind readers.
  const smooth = isChosen || /diverging|identity/.test(used?.type ?? "")
    ? asked
    : { ...asked, scheme: "viridis" as const };
  if (used && used.type !== "ordinal") return { scale: smooth, used, isShared: false };

  const values = [...asked.domain ?? used?.domain ?? []];
  const strays = values.filter((value) => !own.has(value));
  if (!used && own.size && strays.length) {
    throw new InputError(
      `${name}'s domain has ${strays.join(", ")}, but the figure shows ${
        [...own.keys()].join(", ")
      }.`,
    );
  }
  const isShared = own.size > 0 && (!used || strays.length < values.length);
  const domain = isShared && !asked.domain ? [...own.keys(), ...strays] : values;
  const all = name === "color" ? PALETTE : SHAPES;
  const free = all.filter((look) => ![...own.values()].includes(look));
  const spare = free.length < strays.length ? all : free;
  const range = domain.map((value) =>
    own.get(value) ?? spare[strays.indexOf(value) % spare.length]
  );
  const scale = isChosen
    ? asked
    : name === "color" && !isShared && strays.length > all.length
    ? smooth
    : { ...asked, range };
  return { scale: { ...scale, domain }, used, isShared };
}

/** The series in the colours and shapes that the caller asks for. */
export function restyled<T extends LegendItem>(series: T[], { marks, color, symbol }: Looks): T[] {
  const [colors, shapes] = (["color", "symbol"] as const).map((name) => {
    const options = { marks, color, symbol };
    const { scale, isShared } = options[name] ? themed(name, series, options) : {};
    return isShared ? scale : undefined;
  });
  const paint = colors && Plot.scale({ color: { ...colors, unknown: undefined } }).apply;
  const [names, range] = [[...shapes?.domain ?? []], [...shapes?.range ?? []]];
  return series.map((item) => {
    const shape = range[names.indexOf(seriesOf(item)) % range.length];
    return {
      ...item,
      color: paint?.(seriesOf(item)) ?? item.color,
      ...shape && { shape: expectOneOf("symbol's range", shape, SHAPES) },
    };
  });
}

/** The legends of the series, under the title and with the names that the caller asks for. */
function retitled(legends: Legend[], series: LegendItem[], asked: Plot.ScaleOptions): Legend[] {
  const names = series.map(seriesOf);
  const isOwn = (item: LegendItem): boolean => names.includes(seriesOf(item));
  const own = legends.filter((legend) => "items" in legend && legend.items.some(isOwn));
  const labels = formatter(asked)(names);
  return legends.map((legend) => {
    if (!("items" in legend) || !own.includes(legend)) return legend;
    const items = legend.items.filter((item) => asked.legend !== false || !isOwn(item))
      .map((item) => ({ ...item, label: labels[names.indexOf(item.label)] ?? item.label }));
    if (asked.label === undefined || legend !== own[0]) return { ...legend, items };
    // Among several legends, each one's title tells it from the others.
    const title = [asked.label, own.length > 1 && legend.title].filter(Boolean).join(": ");
    return { title, items };
  });
}

/** The scales of a whole plot, and its own legends. Refuses options that would change nothing. */
export function sharedLooks(
  plot: Plot.PlotOptions,
  series: LegendItem[],
  legends: Legend[],
  asked: Looks,
): { scales: Plot.PlotOptions; legends: Legend[] } {
  const [color, symbol] = [themed("color", series, plot), themed("symbol", series, plot)];
  for (const name of LOOKS.filter((name) => asked[name])) {
    const shared = name === "color" ? color : name === "symbol" ? symbol : undefined;
    if (shared ? shared.used || shared.isShared : scaleInUse(name, plot)) continue;
    throw new InputError(
      `Nothing in this figure is on the ${name} scale, so \`${name}\` would change nothing. ` +
        "It is for `marks` of your own that use it.",
    );
  }
  return {
    scales: { color: color.used && color.scale, symbol: symbol.used && symbol.scale },
    legends: retitled(legends, series, {
      ...symbol.isShared && asked.symbol,
      ...color.isShared && asked.color,
    }),
  };
}
