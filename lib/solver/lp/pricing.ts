/** Chooses which of the columns that are outside the LP should enter it. */
import type { Cut } from "../cuts/cut.ts";
import type { Sparse } from "../problem.ts";
import type { WorkingLp } from "./working_lp.ts";

const DUAL_TOLERANCE = 1e-9;
const SEEDS_PER_ROW = 3;
const SPARES_PER_NODE = 6;
/** With so few rows, starting a run costs more than its pivots. So more columns enter at once. */
const SMALL = { rows: 300, columnsPerRow: 6 };

interface Priced {
  cut: Cut;
  dual: number;
}

/** The `count` columns for which `sign` × `rank` is lowest. */
function lowest(
  columns: ArrayLike<number>,
  rank: Float64Array,
  sign: number,
  count: number,
): number[] {
  const found: number[] = [];
  for (let k = 0; k < columns.length; k++) {
    const own = sign * rank[columns[k]];
    let place = found.length;
    for (; place > 0 && sign * rank[found[place - 1]] > own; place--) {
      if (place < count) found[place] = found[place - 1];
    }
    if (place < count) found[place] = columns[k];
  }
  return found;
}

/** The few columns of each row that rank lowest: enough for a first LP that is feasible, or nearly. */
export function seedColumns({ rows, instance }: WorkingLp, ranks: Float64Array): number[] {
  const { starts, indices } = instance.problem.rows;
  const seeds: number[] = [];
  for (const i of rows) {
    if (i < 0) continue;
    seeds.push(...lowest(indices.subarray(starts[i], starts[i + 1]), ranks, 1, SEEDS_PER_ROW));
  }
  return seeds;
}

/** Each column's worth at `duals`. It is the inner loop of pricing, so it stands alone. */
function fillWorths(worths: Float64Array, columns: Sparse, duals: Float64Array): void {
  const { starts, indices, values } = columns;
  for (let j = 0, k = 0; j < worths.length; j++) {
    let worth = 0;
    for (const end = starts[j + 1]; k < end; k++) worth += duals[indices[k]] * values[k];
    worths[j] = worth;
  }
}

function addTimes(to: Float64Array, factor: number, numbers: Float64Array): void {
  for (let j = 0; factor !== 0 && j < to.length; j++) to[j] += factor * numbers[j];
}

export class Pricing {
  /** By column: what the last duals made it gain, cuts aside. That is minus its reduced cost. */
  #gains: Float64Array;
  #ranks: Float64Array;
  #duals: Float64Array;

  constructor(readonly lp: WorkingLp) {
    this.#gains = new Float64Array(lp.columnPlace.length);
    this.#ranks = new Float64Array(lp.columnPlace.length);
    this.#duals = new Float64Array(lp.rowPlace.length);
  }

  /**
   * Columns outside the LP with a negative reduced cost: the best few for each first row. If there
   * is none, the duals hold for the full model, and so does the LP's bound.
   *
   * With `isRay`, the duals are a Farkas ray, and the columns are those that break its proof of
   * infeasibility, the cheapest first. If there is none, the full model is infeasible too.
   */
  entering(rowDuals: Float64Array, isRay: boolean): number[] {
    const { instance: { columns, flows, problem }, rows, capRows, costs, costScale } = this.lp;
    const [duals, gains] = [this.#duals, this.#gains];
    rows.forEach((i, place) => i >= 0 && (duals[i] = rowDuals[place]));
    fillWorths(gains, columns, duals);
    for (const i of rows) if (i >= 0) duals[i] = 0;
    let isCapped = false;
    for (const [index, { place, scale }] of capRows) {
      addTimes(gains, rowDuals[place] * scale, problem.objectives[index].coefficients);
      isCapped ||= rowDuals[place] !== 0;
    }
    if (!isRay) addTimes(gains, -costScale, costs);

    const { around, most } = this.#cutsByNode(rowDuals);
    const { starts, indices } = columns;
    const groups = new Map<number, number[]>();
    const ranks = this.#ranks;
    for (const j of this.#hopeful(most)) {
      let gain = gains[j];
      for (const { cut, dual } of around.get(flows.tail[j]) ?? []) gain += dual * cut.factorOf(j);
      if (gain <= DUAL_TOLERANCE) continue;
      ranks[j] = isRay && !isCapped ? costs[j] / gain : -gain;
      const group = starts[j] < starts[j + 1] ? indices[starts[j]] : -1 - j;
      if (!groups.get(group)?.push(j)) groups.set(group, [j]);
    }
    const count = rows.length < SMALL.rows ? SMALL.columnsPerRow : 1;
    return [...groups.values()].flatMap((group) => lowest(group, ranks, 1, count));
  }

  /** Whether each column outside the LP is dearer than the last duals allow, by more than `margin`. */
  areAllDearer(rowDuals: Float64Array, margin: number): boolean {
    return this.#hopeful(this.#cutsByNode(rowDuals).most, -margin).length === 0;
  }

  /** The columns that may gain over `least`, if the cuts add up to `most` to a flow from each node. */
  #hopeful(most: Float64Array, least = DUAL_TOLERANCE): number[] {
    const { columnPlace, isShut, instance: { flows: { tail, door }, problem: { units } } } =
      this.lp;
    const gains = this.#gains;
    const found: number[] = [];
    for (let j = 0; j < gains.length; j++) {
      const lift = tail[j] < 0 ? 0 : units ? most[tail[j]] * units[j] : most[tail[j]];
      if (gains[j] + lift <= least || columnPlace[j] >= 0) continue;
      if (door[j] < 0 || !isShut[door[j]]) found.push(j);
    }
    return found;
  }

  /**
   * The arcs of each node that were nearest to entering. One that enters before it is needed costs
   * few pivots, and one that enters late costs many.
   */
  spares(): number[] {
    const { columnPlace, instance: { flows } } = this.lp;
    return flows.vertices.flatMap(({ row }, node) => {
      const outside = row < 0 ? [] : flows.arcsAt(node, "tail").filter((j) => columnPlace[j] < 0);
      return lowest(outside, this.#gains, -1, SPARES_PER_NODE);
    });
  }

  /** The cuts with a price around each node, and the most that they add to the gain of a flow. */
  #cutsByNode(rowDuals: Float64Array): { around: Map<number, Priced[]>; most: Float64Array } {
    const around = new Map<number, Priced[]>();
    const most = new Float64Array(this.lp.instance.flows.vertices.length);
    this.lp.cuts.forEach((cut, place) => {
      const dual = rowDuals[place];
      if (!cut || dual === 0) return;
      for (const node of cut.nodes) {
        if (!around.get(node)?.push({ cut, dual })) around.set(node, [{ cut, dual }]);
        most[node] += cut.scale * Math.max(0, node === cut.row.source ? -dual : dual);
      }
    });
    return { around, most };
  }
}
