/** Chooses which of the columns that are outside the LP should enter it. */
import type { Sparse } from "../problem.ts";

const DUAL_TOLERANCE = 1e-9;
const SEEDS_PER_ROW = 3;

/** A row that is not in the matrix, as a capped objective is, with its dual value. */
export interface DenseDual {
  coefficients: Float64Array;
  dual: number;
}

/** The cheapest few columns of each row: enough for a first LP that is feasible, or nearly. */
export function seedColumns(rows: Sparse, lazy: Uint8Array, costs: Float64Array): number[] {
  const seeds: number[] = [];
  for (let i = 0; i < lazy.length; i++) {
    if (lazy[i]) continue;
    const cheapest: number[] = [];
    for (let k = rows.starts[i]; k < rows.starts[i + 1]; k++) {
      const j = rows.indices[k];
      let place = cheapest.length;
      while (place > 0 && costs[cheapest[place - 1]] > costs[j]) place--;
      if (place === SEEDS_PER_ROW) continue;
      cheapest.splice(place, 0, j);
      if (cheapest.length > SEEDS_PER_ROW) cheapest.pop();
    }
    seeds.push(...cheapest);
  }
  return seeds;
}

/**
 * Columns outside the LP (`place` < 0) with a negative reduced cost: the best one for each first
 * row. If there is none, the duals hold for the full model, and so does the LP's bound.
 *
 * With `isRay`, the duals are a Farkas ray, and the columns are those that break its proof of
 * infeasibility, the cheapest first. If there is none, the full model is infeasible too.
 */
export function enteringColumns(
  { starts, indices, values }: Sparse,
  place: Int32Array,
  costs: Float64Array,
  duals: Float64Array,
  dense: DenseDual[],
  isRay: boolean,
): number[] {
  const best = new Map<number, { column: number; rank: number }>();
  for (let j = 0; j < place.length; j++) {
    if (place[j] >= 0) continue;
    let worth = 0;
    for (let k = starts[j], end = starts[j + 1]; k < end; k++) {
      worth += duals[indices[k]] * values[k];
    }
    for (let d = 0; d < dense.length; d++) worth += dense[d].dual * dense[d].coefficients[j];
    const reduced = isRay ? -worth : costs[j] - worth;
    if (reduced >= -DUAL_TOLERANCE) continue;
    const rank = isRay && dense.length === 0 ? costs[j] / worth : reduced;
    const group = starts[j] < starts[j + 1] ? indices[starts[j]] : -1 - j;
    const rival = best.get(group);
    if (!rival || rank < rival.rank) best.set(group, { column: j, rank });
  }
  return [...best.values()].map(({ column }) => column);
}
