/**
 * One-sided derivatives of an optimum, with the integers held. A dual value is one only where it is
 * unique. So each is solved for: the best direction in which the optimum can move, given the rows
 * and bounds that it touches. That is the greatest of all optimal duals, and needs no step size.
 */
import type { SolveOptions } from "./options.ts";
import { solveGoals } from "./pool/dispatch.ts";
import { type Outcome, type Problem, scaleOf } from "./problem.ts";

/** The share of its terms within which a row counts as touched. A cap may give way by 1e-9. */
const TOUCH = 2e-9;

/** A cone has no size of its own, so a step is taken that dwarfs HiGHS's tolerance. */
const STEP = 2 ** 10;

/** An optimum for its integers. A variable within `noiseOf` a bound counts as on it. */
export interface Apex {
  problem: Problem;
  point: ReadonlyMap<number, number>;
  noiseOf(column: number): number;
}

/**
 * The LP of the moves from the point, and the place and scale there of each row that it keeps. In
 * a cone, whatever the point does not touch is no obstacle.
 */
function movesFrom(
  { problem, point, noiseOf }: Apex,
  isCone: boolean,
): { moves: Problem; kept: Map<number, { row: number; scale: number }> } {
  const { lower, upper, integer, rows, rowLower, rowUpper, objectives: [objective] } = problem;
  const at = (j: number): number => point.get(j) ?? 0;
  const reach = (room: number, tolerance: number): number =>
    !isCone ? Math.max(0, room) : room <= tolerance ? 0 : Infinity;
  const reachOf = (j: number, room: number): number =>
    integer[j] ? 0 : reach(room, noiseOf(j) + TOUCH * Math.abs(at(j)));
  const kept = new Map<number, { row: number; scale: number }>();
  const [starts, indices, values, floors, ceilings, lazy]: number[][] = [[0], [], [], [], [], []];
  for (let i = 0; i < rowLower.length; i++) {
    let [activity, tolerance] = [0, 0];
    const free: number[] = [];
    for (let k = rows.starts[i]; k < rows.starts[i + 1]; k++) {
      const [j, factor] = [rows.indices[k], rows.values[k]];
      activity += factor * at(j);
      tolerance += TOUCH * Math.abs(factor * at(j));
      if (integer[j] || factor === 0) continue;
      free.push(k);
      tolerance += Math.abs(factor) * Math.min(noiseOf(j), Math.abs(at(j)));
    }
    const [down, up] = [activity - rowLower[i], rowUpper[i] - activity]
      .map((room) => rowLower[i] === rowUpper[i] ? 0 : reach(room, tolerance));
    if (down === Infinity && up === Infinity) continue;
    const scale = scaleOf(Float64Array.from(free, (k) => rows.values[k]));
    for (const k of free) {
      indices.push(rows.indices[k]);
      values.push(rows.values[k] * scale);
    }
    kept.set(i, { row: floors.length, scale });
    starts.push(indices.length);
    floors.push(-down * scale);
    ceilings.push(up * scale);
    lazy.push(problem.lazy[i]);
  }
  const coefficients = objective.coefficients.map((cost, j) => integer[j] || !isCone ? 0 : cost);
  const moves = {
    lower: lower.map((bound, j) => -reachOf(j, at(j) - bound)),
    upper: upper.map((bound, j) => reachOf(j, bound - at(j))),
    integer: new Uint8Array(lower.length),
    rows: {
      starts: new Int32Array(starts),
      indices: new Int32Array(indices),
      values: new Float64Array(values),
    },
    rowLower: new Float64Array(floors),
    rowUpper: new Float64Array(ceilings),
    lazy: new Uint8Array(lazy),
    objectives: [{ coefficients, constant: 0 }],
  };
  return { moves, kept };
}

/** For each of `rows`, what the best move changes for each unit that its sides rise, if there is one. */
async function raised(
  apex: Apex,
  rows: number[],
  isCone: boolean,
  { signal }: SolveOptions,
): Promise<Map<number, number | null>> {
  const { moves, kept } = movesFrom(apex, isCone);
  const asked = rows.filter((row) => kept.has(row));
  const goals = asked.map((i) => {
    const { row, scale } = kept.get(i)!;
    return { weights: [1], raises: { row, by: isCone ? STEP : scale } };
  });
  const outcomes: Outcome[] = goals.length > 0 ? await solveGoals(moves, goals, { signal }) : [];
  const rates = new Map<number, number | null>(rows.map((row) => [row, 0]));
  outcomes.forEach((outcome, k) => {
    const units = goals[k].raises.by / kept.get(asked[k])!.scale;
    rates.set(asked[k], "objectives" in outcome ? outcome.objectives[0] / units : null);
  });
  return rates;
}

/** By row, none of them lazy: the rate at which the optimum changes as its sides rise, or `null` if they cannot. */
export function slopesAt(
  apex: Apex,
  rows: number[],
  options: SolveOptions,
): Promise<Map<number, number | null>> {
  return raised(apex, rows, true, options);
}

/** Those of `rows` whose sides cannot rise by a whole unit, though they may by less. */
export async function crampedAt(
  apex: Apex,
  rows: number[],
  options: SolveOptions,
): Promise<Set<number>> {
  const rates = await raised(apex, rows, false, options);
  return new Set(rows.filter((row) => rates.get(row) === null));
}
