/** Axes whose numbers stay short, whatever the size of the values. */
import type { ScaleOptions } from "@observablehq/plot";
import { magnitude, withUnit } from "../../core/format.ts";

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
): ScaleOptions {
  const { divisor, word } = magnitude(unitFrom);
  const [, quantity, unit] = /^(.*?)(?:\s*\(([^()]*)\))?$/s.exec(title)!;
  const low = values.reduce((a, b) => Math.min(a, b), zero ? 0 : values[0] ?? 0) / divisor;
  const high = values.reduce((a, b) => Math.max(a, b), values[0] ?? 0) / divisor;
  const margin = high - low > Math.abs(high) * NOISE ? 0 : Math.abs(high) * 0.05 || 1;
  return {
    type: "linear",
    label: withUnit(quantity, word, unit),
    transform: (value: number) => value / divisor,
    domain: [low === 0 ? 0 : low - margin, high + margin],
    nice: true,
    grid: true,
  };
}
