/** Checks of the options that `prepare` and its companions take. */
import { InputError } from "../../solver/errors.ts";

export const SOLVE_KEYS = ["gap", "timeLimitSeconds", "signal", "nodeBudget"];

export function expectNumber(
  name: string,
  value: unknown,
  expected: string,
  test: (value: number) => boolean,
): number {
  if (typeof value === "number" && Number.isFinite(value) && test(value)) return value;
  const found = typeof value === "string" ? JSON.stringify(value) : value;
  throw new InputError(`${name}: expected ${expected}, but found ${found}`);
}

/** A misspelt option would otherwise leave a default in force, unnoticed. */
export function expectKeys(options: object, known: readonly string[]): void {
  const unknown = Object.keys(options).find((key) => !known.includes(key));
  if (unknown === undefined) return;
  throw new InputError(`unknown option ${unknown}: expected any of ${known.join(", ")}`);
}
