/** Solves an LP of `slopes.ts` again and again, with the sides of one row raised at a time. */
import { SolverError } from "../../core/errors.ts";
import type { Job, Outcome } from "../problem.ts";
import type { Highs } from "./highs.ts";
import { costScale, Instance } from "./instance.ts";
import { Relaxation, type Relaxed } from "./relaxation.ts";

export function solveRaised(
  highs: Highs,
  { problem, goals }: Job,
  onGoalDone: () => void,
): Outcome[] {
  const [objective] = problem.objectives;
  const scale = costScale(objective, [objective]);
  const relaxation = new Relaxation(highs, new Instance(problem));
  // The apex is optimal only within a tolerance, so a ray may fall by as much, without end.
  const coarser = [1e-7, 1e-5];
  const solve = (): Relaxed | undefined => {
    try {
      return relaxation.solve();
    } catch (error) {
      if (!(error instanceof SolverError) || coarser.length === 0) throw error;
      relaxation.setDualTolerance(coarser.shift()!);
      relaxation.forgetBasis();
      return solve();
    }
  };
  try {
    relaxation.aim({ objective, scale, caps: [Infinity] }, Infinity);
    return goals.map(({ raises }): Outcome => {
      const { row, by } = raises!;
      relaxation.raiseRow(row, by);
      const best = solve();
      relaxation.raiseRow(row, 0);
      onGoalDone();
      if (!best) return { status: "infeasible" };
      const change = Math.abs(best.value * scale) < 1e-11 * by ? 0 : best.value;
      return { status: "optimal", gap: 0, bound: change, objectives: [change], values: new Map() };
    });
  } finally {
    relaxation.dispose();
  }
}
