/** Axes whose numbers stay short, and how a caller's options go over them. */
import type { ScaleOptions } from "@observablehq/plot";
import { InputError } from "../../core/errors.ts";
import { amount, magnitude, significant, withUnit } from "../../core/format.ts";

/** A figure's own scale. It is always in the data's units, as the caller's marks and domain are. */
export interface Axis extends ScaleOptions {
  /** The scale covers at least these, and grows to hold the caller's marks. */
  values?: number[];
  /** A title and ticks in millions or the like. They are right only together. */
  short?: Pick<ScaleOptions, "label" | "tickFormat">;
}

/** Values that differ by less than this share are the same value, but for the solver's rounding. */
const NOISE = 1e-7;

/**
 * A scale for `values`, with "million" or the like put into the unit of a title "Cost (yuan)".
 * Panels that pass the same `unitFrom` get the same unit.
 */
export function numberAxis(
  title: string,
  values: number[],
  { zero = false, unitFrom = values }: { zero?: boolean; unitFrom?: number[] } = {},
): Axis {
  const { divisor, word } = magnitude(unitFrom);
  const [, quantity, unit] = /^(.*?)(?:\s*\(([^()]*)\))?$/s.exec(title)!;
  const low = values.reduce((a, b) => Math.min(a, b), zero ? 0 : values[0] ?? 0);
  const high = values.reduce((a, b) => Math.max(a, b), values[0] ?? 0);
  const margin = high - low > Math.abs(high) * NOISE ? 0 : Math.abs(high) * 0.05 || 1;
  const decimals = (tick: number) => significant(tick / divisor, 10).split(".")[1]?.length ?? 0;
  const tickFormat = (tick: number, _: number, ticks = [tick]): string =>
    amount(tick / divisor, Math.max(...ticks.map(decimals))).replace("-", "−");
  return {
    type: "linear",
    label: title,
    values: [low === 0 ? 0 : low - margin, high + margin],
    short: word ? { label: withUnit(quantity, word, unit), tickFormat } : undefined,
    nice: true,
    grid: true,
  };
}

/** The caller's options over the figure's, without those of the figure's that they would make wrong. */
export function mergedScale(name: string, own: Axis = {}, asked: ScaleOptions = {}): ScaleOptions {
  const { values = [], short, ...scale } = own;
  const has = (...keys: (keyof ScaleOptions)[]) => keys.some((key) => asked[key] !== undefined);
  const drop = (...keys: (keyof ScaleOptions)[]) => keys.forEach((key) => delete scale[key]);
  const isLog = asked.type === "log";
  if (isLog && values.some((value) => value <= 0)) {
    throw new InputError(`${name} reaches 0 here, which a log scale cannot show. Use "symlog".`);
  }
  const spansDecades = isLog || asked.type === "symlog";
  if (!has("label", "tickFormat", "transform", "percent") && !spansDecades) {
    Object.assign(scale, short);
  }
  if (has("transform", "percent", "interval", "tickSpacing")) drop("ticks");
  if (has("range", "scheme", "interpolate")) drop("range", "scheme", "interpolate");
  if (has("inset")) drop("insetTop", "insetRight", "insetBottom", "insetLeft");
  // Nice ends on a log scale are whole powers of ten, which can leave most of it empty.
  if (has("domain") || isLog) scale.nice = false;
  if (asked.domain && Array.isArray(scale.ticks)) {
    const ends = [...asked.domain];
    scale.ticks = scale.ticks.filter((t) => t >= Math.min(...ends) && t <= Math.max(...ends));
  }
  const given = Object.entries(asked).filter(([, value]) => value !== undefined);
  return { ...scale, ...Object.fromEntries(given) };
}
