/**
 * One-sided derivatives of an optimum, with the integers held. A dual value is one only where it is
 * unique. So each is solved for: the best direction in which the optimum can move, given the rows
 * and bounds that it touches. That is the greatest of all optimal duals, and needs no step size.
 */
import type { SolveOptions } from "./options.ts";
import { solveGoals } from "./pool/dispatch.ts";
import { type Problem, scaleOf } from "./problem.ts";

/** The share of its terms within which a row counts as touched. A cap may give way by 1e-9. */
const TOUCH = 2e-9;

/** The directions from `point` that break nothing, and the place and scale there of each touched row. */
function coneAt(
  { lower, upper, integer, rows, rowLower, rowUpper, objectives: [objective] }: Problem,
  point: ReadonlyMap<number, number>,
  noiseOf: (column: number) => number,
): { cone: Problem; touched: Map<number, { place: number; scale: number }> } {
  const at = (j: number): number => point.get(j) ?? 0;
  const stops = (j: number, room: number): boolean =>
    integer[j] === 1 || room <= noiseOf(j) + TOUCH * Math.abs(at(j));
  const touched = new Map<number, { place: number; scale: number }>();
  const [starts, indices, values, floors, ceilings]: number[][] = [[0], [], [], [], []];
  for (let i = 0; i < rowLower.length; i++) {
    let [activity, tolerance] = [0, 0];
    const free: number[] = [];
    for (let k = rows.starts[i]; k < rows.starts[i + 1]; k++) {
      const [j, factor] = [rows.indices[k], rows.values[k]];
      activity += factor * at(j);
      tolerance += TOUCH * Math.abs(factor * at(j));
      if (!integer[j] && factor !== 0) free.push(k);
      if (!integer[j] && at(j) !== 0) {
        tolerance += Math.abs(factor) * Math.min(noiseOf(j), Math.abs(at(j)));
      }
    }
    const [isLow, isHigh] = [activity - rowLower[i], rowUpper[i] - activity]
      .map((room) => room <= tolerance || rowLower[i] === rowUpper[i]);
    if (!isLow && !isHigh) continue;
    const scale = scaleOf(Float64Array.from(free, (k) => rows.values[k]));
    for (const k of free) {
      indices.push(rows.indices[k]);
      values.push(rows.values[k] * scale);
    }
    touched.set(i, { place: floors.length, scale });
    starts.push(indices.length);
    floors.push(isLow ? 0 : -Infinity);
    ceilings.push(isHigh ? 0 : Infinity);
  }
  const coefficients = objective.coefficients.map((cost, j) => integer[j] ? 0 : cost);
  const cone = {
    lower: lower.map((bound, j) => stops(j, at(j) - bound) ? 0 : -Infinity),
    upper: upper.map((bound, j) => stops(j, bound - at(j)) ? 0 : Infinity),
    integer: new Uint8Array(lower.length),
    rows: {
      starts: new Int32Array(starts),
      indices: new Int32Array(indices),
      values: new Float64Array(values),
    },
    rowLower: new Float64Array(floors),
    rowUpper: new Float64Array(ceilings),
    lazy: new Uint8Array(floors.length),
    objectives: [{ coefficients, constant: 0 }],
  };
  return { cone, touched };
}

/**
 * For each of `rows`, the rate at which the first objective's optimum changes as the row's sides
 * rise, or `null` if there is then no solution. `point` must be optimal for its integers. A variable
 * within `noiseOf` a bound counts as on it.
 */
export async function slopesAt(
  problem: Problem,
  point: ReadonlyMap<number, number>,
  rows: number[],
  noiseOf: (column: number) => number,
  { signal }: SolveOptions,
): Promise<Map<number, number | null>> {
  const { cone, touched } = coneAt(problem, point, noiseOf);
  const asked = rows.filter((row) => touched.has(row));
  const goals = asked.map((row) => ({ weights: [1], raises: touched.get(row)!.place }));
  const outcomes = goals.length > 0 ? await solveGoals(cone, goals, { signal }) : [];
  const slopes = new Map<number, number | null>(rows.map((row) => [row, 0]));
  outcomes.forEach((outcome, k) => {
    const { scale } = touched.get(asked[k])!;
    slopes.set(asked[k], "objectives" in outcome ? outcome.objectives[0] * scale : null);
  });
  return slopes;
}
