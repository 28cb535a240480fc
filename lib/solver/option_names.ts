/** Notebooks are not type-checked, so a misspelt option would otherwise be ignored in silence. */
import { InputError } from "./errors.ts";

const SOLVE_OPTIONS = ["gap", "timeLimitSeconds", "signal", "nodeBudget"];

/** Throws unless `caller` knows every option given: those of any solve, and its `own`. */
export function expectOptions(caller: string, options: object, own: string[]): void {
  expectOnly(caller, options, [...own, ...SOLVE_OPTIONS]);
}

export function expectOnly(caller: string, options: object, known: string[]): void {
  if (typeof options !== "object" || options === null) {
    throw new InputError(`${caller}: expected an object of options, but found ${options}`);
  }
  const stray = Object.entries(options).find(([name, value]) =>
    value !== undefined && !known.includes(name)
  );
  if (stray) {
    throw new InputError(`${caller} has no option ${stray[0]}. It takes ${known.join(", ")}.`);
  }
}

/** Those of `options` that any solve takes. */
export function solveOptionsOf<T extends object>(options: T): Partial<T> {
  return Object.fromEntries(
    Object.entries(options).filter(([name]) => SOLVE_OPTIONS.includes(name)),
  ) as Partial<T>;
}
