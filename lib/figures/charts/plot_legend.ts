/** The legends that a plot's colour and symbol scales call for. */
import type { Plot, PlotOptions, Scale } from "@observablehq/plot";
import { ticks } from "d3-array";
import { significant } from "../../core/format.ts";
import type { Legend, LegendItem } from "../legend.ts";
import { COLORS, SHAPES } from "../theme.ts";

const RAMP_STEPS = 48;

type Format = (value: unknown, index: number) => string;

const plain: Format = (value) =>
  value instanceof Date
    ? value.toISOString().slice(0, 10)
    : typeof value === "number"
    ? significant(value, 10)
    : String(value);

function shapeOf(symbols: Scale | undefined, value: unknown, asked: PlotOptions["symbol"]) {
  const index = [...symbols?.domain ?? []].indexOf(value);
  if (index < 0) return undefined;
  const names = [...asked?.range ?? SHAPES];
  return names[index % names.length] as LegendItem["shape"];
}

function ramp(scale: Scale, title: string | undefined, format: Format): Legend {
  const domain = [...scale.domain!];
  if (scale.type === "threshold") {
    const colors = [...scale.range!];
    const at = (i: number) => (i + 1) / colors.length;
    return { title, colors, ticks: domain.map((v, i) => ({ at: at(i), label: format(v, i) })) };
  }
  const [low, high] = [Number(domain[0]), Number(domain.at(-1))];
  if (low === high) {
    return { title, items: [{ label: format(domain[0], 0), color: scale.apply(low) }] };
  }
  const isLog = scale.type === "log" && low > 0;
  const [from, to] = isLog ? [Math.log10(low), Math.log10(high)] : [low, high];
  const valueAt = (position: number) => isLog ? 10 ** position : position;
  const colors = Array.from(
    { length: RAMP_STEPS },
    (_, i) => scale.apply(valueAt(from + (to - from) * (i + 0.5) / RAMP_STEPS)),
  );
  const isDate = domain[0] instanceof Date;
  const round = ticks(from, to, 4).filter((tick) => !isLog || Number.isInteger(tick));
  const marks = (isDate || round.length < 2 ? [from, to] : round).map((position, i) => ({
    at: (position - from) / (to - from),
    label: format(isDate ? new Date(position) : valueAt(position), i),
  }));
  return { title, colors, ticks: marks };
}

export function scaleLegends(plot: Plot, options: PlotOptions): Legend[] {
  const [colors, symbols] = [plot.scale("color"), plot.scale("symbol")];
  const asked = options.color ?? {};
  const format = typeof asked.tickFormat === "function" ? asked.tickFormat as Format : plain;
  const title = asked.label ?? undefined;
  const legends: Legend[] = [];
  let keyed: unknown[] = [];
  if (colors?.type === "ordinal" && asked.legend !== false) {
    keyed = [...colors.domain!];
    const items = keyed.map((value, i) => ({
      label: format(value, i),
      color: colors.apply(value),
      shape: shapeOf(symbols, value, options.symbol),
    }));
    legends.push({ title, items });
  } else if (colors?.domain && colors.type !== "identity" && asked.legend !== false) {
    legends.push(ramp(colors, title, format));
  }
  const unkeyed = [...symbols?.domain ?? []].filter((value) => !keyed.includes(value));
  if (unkeyed.length && options.symbol?.legend !== false) {
    const items = unkeyed.map((value, i) => ({
      label: plain(value, i),
      color: COLORS.ink,
      shape: shapeOf(symbols, value, options.symbol),
    }));
    legends.push({ title: options.symbol?.label ?? undefined, items });
  }
  return legends;
}
