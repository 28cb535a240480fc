/**
 * Collects what a checker finds wrong, allowing for the solver's tolerances.
 *
 * The checkers use no code of the MILP, the solver, the roads or the facilities. They share with
 * the models the case and its defaults, the waste estimator (which the paper's Table 4 tests), the
 * names of the terms, and the rates of measures other than cost, risk and emissions.
 */
import { SolverError } from "../../core/errors.ts";
import { RELATIVE_SLACK, slackKg } from "../../core/tolerances.ts";

export class Faults {
  readonly list: string[] = [];
  #slack: number;

  /** `totalKg` is a day's waste, which sets how far an amount may be off. */
  constructor(totalKg = 0) {
    this.#slack = slackKg(totalKg);
  }

  require(holds: boolean, fault: string): void {
    if (!holds) this.list.push(fault);
  }

  /** Within the relative slack, plus `absolute`. NaN fails. */
  atMost(what: string, found: number, most: number, absolute = this.#slack): void {
    if (typeof found === "number" && found <= most + absolute + RELATIVE_SLACK * Math.abs(most)) {
      return;
    }
    this.list.push(`${what}: expected at most ${most}, but found ${found}`);
  }

  equal(what: string, found: number, expected: number, absolute = this.#slack): void {
    if (
      typeof found === "number" &&
      Math.abs(found - expected) <= absolute + RELATIVE_SLACK * Math.abs(expected)
    ) return;
    this.list.push(`${what}: expected ${expected}, but found ${found}`);
  }

  oneOf(what: string, found: string, allowed: string[]): void {
    const fault = `${what}: expected ${allowed.join(" or ")}, but found ${found}`;
    this.require(allowed.includes(found), fault);
  }

  /** What a result says was proven. Only its form can be checked without solving again. */
  proof({ status, gap }: { status: string; gap: number }, statuses: string[]): void {
    this.oneOf("status", status, statuses);
    this.require(typeof gap === "number" && gap >= 0, `gap: expected 0 or more, but found ${gap}`);
  }
}

/** Keeps a result that failed its check from reaching the user. */
export function expectNoFaults(what: string, faults: string[]): void {
  if (faults.length === 0) return;
  throw new SolverError(
    `${what} failed its independent check, and is withheld:\n  ${faults.slice(0, 10).join("\n  ")}`,
  );
}
