/** The part of a problem's LP that HiGHS holds: some columns, some rows, and the caps. */
import { scaleOf, type Sparse } from "../problem.ts";
import { FINE_LP, type Highs, type Model } from "./highs.ts";
import { capScale, type Instance } from "./instance.ts";

/** A capped objective: its place among the LP's rows, and the factor on its coefficients. */
export interface CapRow {
  place: number;
  scale: number;
}

export class WorkingLp {
  readonly model: Model;
  /** The problem's column at each place of the LP. */
  readonly columns: number[] = [];
  /** The problem's row at each place of the LP, or -1 for a cap. */
  readonly rows: number[] = [];
  /** Each column's place in the LP, or -1. A column that is outside stands at zero. */
  readonly columnPlace: Int32Array;
  readonly rowPlace: Int32Array;
  readonly capRows = new Map<number, CapRow>();
  costs: Float64Array;
  /** The values of the integers with a big M that are fixed. */
  #held = new Map<number, number>();

  constructor(highs: Highs, readonly instance: Instance) {
    const { lower, lazy } = instance.problem;
    this.model = highs.createModel();
    this.model.options.set({
      output_flag: false,
      presolve: "off",
      // Primal simplex after columns enter, and dual after bounds change.
      simplex_strategy: 0,
      ...FINE_LP,
    });
    this.costs = new Float64Array(lower.length);
    this.columnPlace = new Int32Array(lower.length).fill(-1);
    this.rowPlace = new Int32Array(lazy.length).fill(-1);
  }

  setCosts(costs: Float64Array): void {
    this.costs = costs;
    if (this.columns.length === 0) return;
    this.model.changeColsCost(
      { kind: "range", from: 0, to: this.columns.length - 1 },
      this.columns.map((j) => costs[j]),
    );
  }

  setBounds(column: number, lower: number, upper: number): void {
    this.model.changeColBounds(this.columnPlace[column], lower, upper);
    const rows = this.instance.bigMs.get(column);
    if (!rows || (lower < upper && !this.#held.has(column))) return;
    if (lower < upper) this.#held.delete(column);
    else this.#held.set(column, lower);
    this.#restate(rows);
  }

  /**
   * HiGHS lets even a fixed variable stray by its tolerance. So the big M of a fixed integer leaves
   * the matrix, and its term moves to the side of the row.
   */
  #restate(rows: Iterable<number>): void {
    const { isBigM, rowLower, rowUpper, rows: { starts, indices, values } } = this.instance.problem;
    for (const i of rows) {
      if (this.rowPlace[i] < 0) continue;
      let moved = 0;
      for (let k = starts[i]; k < starts[i + 1]; k++) {
        if (!isBigM![k]) continue;
        const [place, value] = [this.columnPlace[indices[k]], this.#held.get(indices[k])];
        this.model.changeCoefficient(this.rowPlace[i], place, value === undefined ? values[k] : 0);
        moved += values[k] * (value ?? 0);
      }
      this.model.changeRowBounds(this.rowPlace[i], rowLower[i] - moved, rowUpper[i] - moved);
    }
    this.model.clearSolver();
  }

  setCap(index: number, cap: number): void {
    const objective = this.instance.problem.objectives[index];
    let row = this.capRows.get(index);
    if (!row && cap === Infinity) return;
    if (!row) {
      const scale = capScale(objective, cap, scaleOf(objective.coefficients));
      const indices = [...this.columns.keys()].filter((p) =>
        objective.coefficients[this.columns[p]] !== 0
      );
      const values = indices.map((p) => objective.coefficients[this.columns[p]] * scale);
      this.model.addRow(-Infinity, Infinity, { indices, values });
      this.capRows.set(index, row = { place: this.rows.push(-1) - 1, scale });
    }
    this.model.changeRowBounds(row.place, -Infinity, (cap - objective.constant) * row.scale);
  }

  addColumns(candidates: Iterable<number>): void {
    const { lower, upper, objectives } = this.instance.problem;
    const added = admit(candidates, this.columns, this.columnPlace);
    if (added.length === 0) return;
    const entries = gather(this.instance.columns, added, this.rowPlace, (j, push) => {
      for (const [index, { place, scale }] of this.capRows) {
        push(place, objectives[index].coefficients[j] * scale);
      }
    });
    this.model.addCols({
      cost: Float64Array.from(added, (j) => this.costs[j]),
      lower: Float64Array.from(added, (j) => lower[j]),
      upper: Float64Array.from(added, (j) => upper[j]),
      matrix: { format: "csc", numRows: this.rows.length, numCols: added.length, ...entries },
    });
  }

  addRows(candidates: Iterable<number>): void {
    const { rows, rowLower, rowUpper } = this.instance.problem;
    const added = admit(candidates, this.rows, this.rowPlace);
    if (added.length === 0) return;
    const entries = gather(rows, added, this.columnPlace);
    this.model.addRows({
      lower: Float64Array.from(added, (i) => rowLower[i]),
      upper: Float64Array.from(added, (i) => rowUpper[i]),
      matrix: { format: "csr", numRows: added.length, numCols: this.columns.length, ...entries },
    });
    if (this.#held.size > 0) this.#restate(added);
  }
}

/** Gives the next places to those candidates that have none, and returns them. */
function admit(candidates: Iterable<number>, members: number[], place: Int32Array): number[] {
  const before = members.length;
  for (const index of candidates) {
    if (place[index] < 0) place[index] = members.push(index) - 1;
  }
  return members.slice(before);
}

/** Some lines of a matrix, keeping the entries that have a place, renumbered by it. */
function gather(
  matrix: Sparse,
  lines: number[],
  place: Int32Array,
  extend?: (line: number, push: (index: number, value: number) => void) => void,
): Sparse {
  const [starts, indices, values]: number[][] = [[0], [], []];
  const push = (index: number, value: number): void => {
    if (index < 0 || value === 0) return;
    indices.push(index);
    values.push(value);
  };
  for (const line of lines) {
    for (let k = matrix.starts[line]; k < matrix.starts[line + 1]; k++) {
      push(place[matrix.indices[k]], matrix.values[k]);
    }
    extend?.(line, push);
    starts.push(indices.length);
  }
  return {
    starts: new Int32Array(starts),
    indices: new Int32Array(indices),
    values: new Float64Array(values),
  };
}
