/** Collects what a checker finds wrong, allowing for the solver's tolerances. */
import { SolverError } from "../../core/errors.ts";

export class Faults {
  readonly list: string[] = [];

  require(holds: boolean, fault: string): void {
    if (!holds) this.list.push(fault);
  }

  /** Within 1e-7, relative, plus `absolute`. NaN fails. */
  atMost(what: string, found: number, most: number, absolute = 1e-4): void {
    if (found <= most + absolute + 1e-7 * Math.abs(most)) return;
    this.list.push(`${what}: expected at most ${most}, but found ${found}`);
  }

  equal(what: string, found: number, expected: number, absolute = 1e-4): void {
    if (Math.abs(found - expected) <= absolute + 1e-7 * Math.abs(expected)) return;
    this.list.push(`${what}: expected ${expected}, but found ${found}`);
  }
}

/** Keeps a result that failed its check from reaching the user. */
export function expectNoFaults(what: string, faults: string[]): void {
  if (faults.length === 0) return;
  throw new SolverError(
    `${what} failed its independent check, and is withheld:\n  ${faults.slice(0, 10).join("\n  ")}`,
  );
}
