/** How the reports print numbers, in a table's column or in a variable. */
import { amount as plain, significant } from "../lib/core/format.ts";

/** With thousands separators, and a true minus sign. */
export const amount = (value: number, decimals = 0): string =>
  plain(value, decimals).replace("-", "−");

/** 0.1234 is "12.3%". */
export const percent = (share: number): string => `${significant(100 * share, 3)}%`;

/** 0.1234 is "+12.3%", and -0.0097 is "−0.97%". */
export function change(share: number): string {
  const size = Math.abs(100 * share);
  const text = amount(size, size < 10 ? 2 : size < 100 ? 1 : 0);
  return `${text === "0.00" ? "" : share > 0 ? "+" : "−"}${text}%`;
}

/** "3 to 7", or "3" if all values read alike. Without any value, a dash. */
export function span(
  values: Iterable<number | null>,
  format: (value: number) => string = amount,
): string {
  const known = [...values].filter((value) => value !== null);
  if (known.length === 0) return "–";
  const [least, most] = [format(Math.min(...known)), format(Math.max(...known))];
  return least === most ? least : `${least} to ${most}`;
}

/** A column in millions. Its CSV keeps the whole values. */
export const inMillions = (label: string, decimals = 3) => ({
  label,
  format: (value: number): string => amount(value / 1e6, decimals),
});

/** For the caption of every table that depends on where the sites are. */
export const ASSUMED = "The site layout is our assumption.";
