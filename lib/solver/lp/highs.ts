/** The edge of HiGHS: loading it, and reading its statuses. */
import loadHighs, { type Highs, type Model } from "highs";
import { SolverError } from "../../core/errors.ts";

export type { Highs, Model };

export function startHighs(): Promise<Highs> {
  // The package's types describe its CommonJS build, whose default export sits one level down.
  const load = loadHighs as unknown as typeof loadHighs.default;
  return load();
}

/** Options for an LP in which small costs and coefficients count. The latter is HiGHS's least. */
export const FINE_LP = { dual_feasibility_tolerance: 1e-9, small_matrix_value: 1e-12 };

export type Status = "optimal" | "infeasible" | "timeLimit" | "solutionLimit";

/** The name of a model status. */
export function statusName(highs: Highs, code: number): string {
  const names = highs.constants.modelStatus;
  return Object.keys(names).find((name) => names[name as keyof typeof names] === code) ?? `${code}`;
}

/** Names a status that can stand as a result, and throws on any other. */
export function expectStatus(highs: Highs, code: number, expected: Status[]): Status {
  const name = statusName(highs, code);
  if (expected.includes(name as Status)) return name as Status;
  throw new SolverError(
    `HiGHS ended with the status "${name}", which is no result. ` +
      (name.startsWith("unbounded")
        ? "The objective may be unbounded: check that every variable in it has a bound."
        : "Check the input for amounts or prices of extreme size."),
  );
}
