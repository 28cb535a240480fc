/**
 * Checks of the options that functions take. Notebooks are not type-checked, so a misspelt or
 * mistyped option would otherwise be ignored in silence.
 */
import { InputError } from "./errors.ts";

/** A value as a message shows it. */
export function shown(value: unknown): string {
  if (typeof value === "string") return JSON.stringify(value);
  if (typeof value === "function") return "a function";
  if (Array.isArray(value)) return `[${value.map(shown).join(", ")}]`;
  if (value instanceof Promise) return "a promise. Is an `await` missing?";
  return typeof value === "object" && value ? "an object" : String(value);
}

/** The error for a value that is not what was `expected`. */
export function unexpected(name: string, expected: string, value: unknown): InputError {
  return new InputError(`${name}: expected ${expected}, but found ${shown(value)}`);
}

/** Whether `value` is written as `{ … }`, and is no list, map or promise. */
export function isRecord(value: unknown): value is Record<string, unknown> {
  return Object.prototype.toString.call(value) === "[object Object]";
}

/** Throws unless `caller` knows every option that is given. */
export function expectOnly(caller: string, options: unknown, known: readonly string[]): void {
  if (!isRecord(options)) throw unexpected(caller, "an object of options", options);
  const stray = Object.keys(options).find((name) =>
    options[name] !== undefined && !known.includes(name)
  );
  if (stray === undefined) return;
  throw new InputError(`${caller} has no option ${stray}. It takes ${known.join(", ")}.`);
}

/** Throws unless `value` is a finite number that passes `test`, which `expected` describes. */
export function expectNumber(
  name: string,
  value: unknown,
  expected: string,
  test: (value: number) => boolean,
): number {
  if (typeof value === "number" && Number.isFinite(value) && test(value)) return value;
  throw unexpected(name, expected, value);
}

/** Throws unless `value` is a whole number from `least` to `most`. */
export function expectWhole(name: string, value: unknown, least: number, most = Infinity): number {
  const range = most < Infinity ? `from ${least} to ${most}` : `of at least ${least}`;
  const fits = (n: number): boolean => Number.isInteger(n) && n >= least && n <= most;
  return expectNumber(name, value, `a whole number ${range}`, fits);
}

export function expectOneOf<T>(name: string, value: unknown, allowed: readonly T[]): T {
  if (allowed.includes(value as T)) return value as T;
  throw unexpected(name, allowed.map(shown).join(" or "), value);
}
