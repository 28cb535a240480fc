/** Checks of the options that `prepare` and its companions take. */
import { InputError } from "../../solver/errors.ts";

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
