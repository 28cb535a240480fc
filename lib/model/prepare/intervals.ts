/** 95% confidence intervals from independent, equally likely scenarios. */
import type { Interval } from "./types.ts";

const Z = 1.959963984540054;

/** The series below is good to five digits from here on, and fewer scenarios prove little. */
export const LEAST_SAMPLE = 10;

/** The 97.5% point of Student's t, by Fisher's expansion in 1 / `freedom`. */
function studentT(freedom: number): number {
  return [
    Z,
    (Z ** 3 + Z) / 4,
    (5 * Z ** 5 + 16 * Z ** 3 + 3 * Z) / 96,
    (3 * Z ** 7 + 19 * Z ** 5 + 17 * Z ** 3 - 15 * Z) / 384,
    (79 * Z ** 9 + 776 * Z ** 7 + 1482 * Z ** 5 - 1920 * Z ** 3 - 945 * Z) / 92160,
  ].reduce((total, term, power) => total + term / freedom ** power, 0);
}

/** Student's interval for a mean. */
export function meanInterval(sample: number[]): Interval {
  const n = sample.length;
  const value = sample.reduce((a, b) => a + b, 0) / n;
  const variance = sample.reduce((total, x) => total + (x - value) ** 2, 0) / (n - 1);
  const half = studentT(n - 1) * Math.sqrt(variance / n);
  return { value, low: value - half, high: value + half };
}

/** Wilson's interval for a chance. It keeps a width when no event, or every one, was seen. */
export function chanceInterval(events: boolean[]): Interval {
  const [n, seen] = [events.length, events.filter(Boolean).length];
  const centre = (seen + Z ** 2 / 2) / (n + Z ** 2);
  const half = Z * Math.sqrt(seen * (n - seen) / n + Z ** 2 / 4) / (n + Z ** 2);
  return { value: seen / n, low: seen ? centre - half : 0, high: seen < n ? centre + half : 1 };
}

/** Agresti and Min's interval for the chance of `a` less that of `b`, on the same scenarios. */
export function pairedChanceInterval(a: boolean[], b: boolean[]): Interval {
  const onlyA = a.filter((event, s) => event && !b[s]).length;
  const onlyB = b.filter((event, s) => event && !a[s]).length;
  const [n, lead] = [a.length + 2, onlyA - onlyB];
  const half = Z * Math.sqrt(onlyA + onlyB + 1 - lead ** 2 / n) / n;
  const [low, high] = [Math.max(-1, lead / n - half), Math.min(1, lead / n + half)];
  return { value: lead / a.length, low, high };
}
