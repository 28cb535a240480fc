/** Numbers and names as text, the same in every locale. */
import { largestSize } from "./sums.ts";

/** A number with thousands separators and a fixed count of decimals. */
export function amount(value: number, decimals = 0): string {
  const text = Math.abs(value).toFixed(decimals);
  const [whole, fraction] = text.split(".");
  const sign = value < 0 && Number(text) !== 0 ? "-" : "";
  return sign + whole.replace(/\B(?=(\d{3})+$)/g, ",") + (fraction ? `.${fraction}` : "");
}

/** A number to `digits` significant digits, without trailing zeros: 1,230 or 0.00123 or 1.2e-9. */
export function significant(value: number, digits = 3): string {
  const rounded = Number(value.toPrecision(digits));
  if (rounded === 0 || !Number.isFinite(rounded)) return String(rounded);
  const [mantissa, exponent] = rounded.toExponential().split("e");
  if (Number(exponent) < -5 || Number(exponent) > 14) return rounded.toExponential();
  return amount(rounded, Math.max(0, (mantissa.split(".")[1]?.length ?? 0) - Number(exponent)));
}

/** Whole where it is large, and else to `digits` significant digits. */
export function readable(value: number, digits = 3): string {
  return Math.abs(value) >= 10 ** (digits - 1) ? amount(value) : significant(value, digits);
}

/** With at least `decimals` decimals, and at least five significant digits. */
export function precise(value: number, decimals = 0): string {
  const needed = value === 0 ? 0 : 4 - Math.floor(Math.log10(Math.abs(value)));
  return amount(value, Math.min(Math.max(decimals, needed), 20));
}

/** To six digits, rounded up, so that the figure is enough when it is typed back in. */
export function roundedUp(value: number): string {
  const decimals = Math.max(1, 5 - Math.floor(Math.log10(Math.abs(value) || 1)));
  const scaled = value * 10 ** decimals;
  return significant(Math.ceil(scaled - 1e-12 * Math.abs(scaled)) / 10 ** decimals, 15);
}

/** 0.1234 is "12.3%", and 0.001234 is "0.12%". */
export function percent(share: number): string {
  return `${Math.abs(share) < 0.01 ? significant(100 * share, 2) : amount(100 * share, 1)}%`;
}

/** "1 unit", "2 units". */
export function counted(count: number, noun: string, plural: string = `${noun}s`): string {
  return `${amount(count)} ${count === 1 ? noun : plural}`;
}

/** "a, b and c", or past `most` items "a, b and 5 more". */
export function listed(items: string[], most = Infinity): string {
  const shown = items.length > most
    ? [...items.slice(0, most), `${amount(items.length - most)} more`]
    : items;
  return shown.length < 2 ? shown.join("") : `${shown.slice(0, -1).join(", ")} and ${shown.at(-1)}`;
}

/** What to divide values by so that they read well on an axis, and the word that says so. */
export function magnitude(values: number[]): { divisor: number; word: string } {
  const largest = largestSize(values);
  if (largest === 0 || (largest >= 0.01 && largest < 1e4)) return { divisor: 1, word: "" };
  const power = 3 * Math.floor(Math.log10(largest) / 3);
  const raised = String(power).replace("-", "⁻").replace(/\d/g, (digit) => "⁰¹²³⁴⁵⁶⁷⁸⁹"[+digit]);
  const word = { 3: "thousand", 6: "million", 9: "billion" }[power] ?? `10${raised}`;
  return { divisor: Number(`1e${power}`), word };
}

/** An axis title such as "Cost (million yuan/day)". Empty parts of the unit are left out. */
export function withUnit(quantity: string, ...unit: (string | undefined)[]): string {
  const text = unit.filter(Boolean).join(" ");
  return text ? `${quantity} (${text})` : quantity;
}

/** `tonne_km` as a heading: "Tonne km". */
export function sentenceCase(name: string): string {
  const words = name.replace(/[._]/g, " ");
  return words.charAt(0).toUpperCase() + words.slice(1);
}

/** The field for a key or a column: `cost_per_kg` is `costPerKg`. */
export function camelCase(name: string): string {
  return name.replace(/_(.)/g, (_, letter: string) => letter.toUpperCase());
}
