/** Numbers as text, the same in every locale. Commands use this too, so it imports nothing. */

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
  const largest = values.reduce((most, value) => Math.max(most, Math.abs(value)), 0);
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
