/** Solves an LP of `slopes.ts` again and again, with the sides of one row raised at a time. */
import { mustStop } from "../pool/stop_flag.ts";
import type { Job, Outcome } from "../problem.ts";
import { fullModel } from "./branch_and_cut.ts";
import { expectStatus, FINE_LP, type Highs, statusName } from "./highs.ts";
import { costScale } from "./instance.ts";
import { farkasRay } from "./phase_one.ts";

/** The apex is optimal only within a tolerance. A finer one could find a ray that falls. */
const DUAL_TOLERANCES = [1e-9, 1e-7, 1e-5];

export function solveRaised(
  highs: Highs,
  { problem, goals }: Job,
  onGoalDone: () => void,
): Outcome[] {
  const { objectives: [objective], rowLower, rowUpper } = problem;
  const scale = costScale(objective, [objective]);
  const model = fullModel(highs, problem, objective.coefficients.map((cost) => cost * scale));
  const hasSolution = (): boolean => {
    for (const [attempt, dual_feasibility_tolerance] of DUAL_TOLERANCES.entries()) {
      if (attempt > 0) model.clearSolver();
      model.options.set({ dual_feasibility_tolerance });
      model.raw.run();
      if (/^(optimal|infeasible)$/.test(statusName(highs, model.getModelStatus()))) break;
      // At the steep end of a limit, HiGHS may fail to prove that there is no solution.
      if (farkasRay(highs, model)) return false;
    }
    return expectStatus(highs, model.getModelStatus(), ["optimal", "infeasible"]) === "optimal";
  };
  try {
    model.options.set({ presolve: "off", ...FINE_LP });
    return goals.map(({ raises }): Outcome => {
      if (mustStop()) throw new Error("The solve was cancelled.");
      const { row, by } = raises!;
      model.changeRowBounds(row, rowLower[row] + by, rowUpper[row] + by);
      const value = hasSolution() ? model.getObjectiveValue() : undefined;
      model.changeRowBounds(row, rowLower[row], rowUpper[row]);
      onGoalDone();
      if (value === undefined) return { status: "infeasible" };
      const change = Math.abs(value) < 1e-11 * by ? 0 : value / scale;
      return { status: "optimal", gap: 0, bound: change, objectives: [change], values: new Map() };
    });
  } finally {
    model.dispose();
  }
}
