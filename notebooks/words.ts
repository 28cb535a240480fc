/** Numbers as words, so that a sentence in the report follows its result. */
import { amount, significant } from "../lib/core/format.ts";

export { amount, counted, listed, significant } from "../lib/core/format.ts";

/** 0.1234 is "12.3%". */
export const percent = (share: number): string => `${significant(100 * share, 3)}%`;

/** 1234567 is "1.235", for a column or a sentence that says "million". */
export const millions = (value: number): string => amount(value / 1e6, 3);

/** "12.3% higher", "12.3% lower", or "the same" where the solver's gap could explain it. */
export function compared(value: number, base: number): string {
  if (Math.abs(value - base) <= 1e-6 * Math.max(Math.abs(value), Math.abs(base))) return "the same";
  if (base === 0) return `${significant(value)} in place of zero`;
  return `${percent(Math.abs(value / base - 1))} ${value > base ? "higher" : "lower"}`;
}

/** "3 to 7", or "3" if all values read alike. */
export function span(values: number[], format: (value: number) => string = amount): string {
  const [least, most] = [format(Math.min(...values)), format(Math.max(...values))];
  return least === most ? least : `${least} to ${most}`;
}

/** 0.1234 is "+12.3%", for a table. */
export const change = (share: number): string =>
  `${share >= 5e-4 ? "+" : ""}${amount(100 * share, 1).replace("-", "−")}%`;

/** For the caption of every table that depends on where the sites are. */
export const ASSUMED = "The site layout is our assumption.";
