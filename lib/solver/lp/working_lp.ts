/** The part of a problem's LP that HiGHS holds: some columns, some rows, and the caps. */
import type { Cut } from "../cuts/cut.ts";
import { scaleOf } from "../problem.ts";
import { FINE_LP, type Highs, type Model } from "./highs.ts";
import { capScale, type Instance } from "./instance.ts";
import { addCutRows, linesOf, pushLine } from "./handover.ts";

/** A capped objective: its place among the LP's rows, and the factor on its coefficients. */
export interface CapRow {
  place: number;
  scale: number;
}

/** A row may leave once it has been idle in so many rounds of cuts in a row. */
const MOST_AGE = 4;
/** Rows leave together, once this share of them is idle. */
const IDLE_SHARE = 0.05;

const NONE: number[] = [];

export class WorkingLp {
  readonly model: Model;
  /** The problem's column at each place of the LP. */
  readonly columns: number[] = [];
  /** The problem's row at each place of the LP, or -1 for a cap or a cut. */
  readonly rows: number[] = [];
  /** Each column's place in the LP, or -1. A column that is outside stands at zero. */
  readonly columnPlace: Int32Array;
  readonly rowPlace: Int32Array;
  readonly capRows = new Map<number, CapRow>();
  /** The cut at each place of the LP, where there is one. */
  readonly cuts: (Cut | undefined)[] = [];
  /** Flags the doors that a gate's bound shuts. */
  readonly isShut: Uint8Array;
  costs: Float64Array;
  costScale = 1;
  /** The gates whose bound is zero. */
  #shutGates = new Set<number>();
  /** By place: how many times in a row `dropIdleRows` found the row idle. */
  #ages: number[] = [];
  /** The values of the integers with a big M that are fixed. */
  #held = new Map<number, number>();

  constructor(readonly highs: Highs, readonly instance: Instance) {
    const { lower, lazy } = instance.problem;
    this.model = highs.createModel();
    this.model.options.set({
      output_flag: false,
      presolve: "off",
      ...FINE_LP,
    });
    this.setDualOnly(false);
    this.costs = new Float64Array(lower.length);
    this.isShut = new Uint8Array(instance.flows.vertices.length);
    this.columnPlace = new Int32Array(lower.length).fill(-1);
    this.rowPlace = new Int32Array(lazy.length).fill(-1);
  }

  /** Otherwise HiGHS takes the primal simplex after columns enter, and the dual after bounds change. */
  setDualOnly(isDualOnly: boolean): void {
    this.model.options.set({ simplex_strategy: Number(isDualOnly) });
  }

  setCosts(costs: Float64Array, scale: number): void {
    [this.costs, this.costScale] = [costs, scale];
    if (this.columns.length === 0) return;
    this.model.changeColsCost(
      { kind: "range", from: 0, to: this.columns.length - 1 },
      picked(costs, this.columns, scale),
    );
  }

  setBounds(column: number, lower: number, upper: number): void {
    this.model.changeColBounds(this.columnPlace[column], lower, upper);
    const { doorsOf, vertices } = this.instance.flows;
    this.#shutGates[upper === 0 ? "add" : "delete"](column);
    for (const door of doorsOf.get(column) ?? []) {
      this.isShut[door] = +vertices[door].gates.some((gate) => this.#shutGates.has(gate.column));
    }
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
    const { tail } = this.instance.flows;
    const around = new Map<number, number[]>();
    if (this.cuts.length > 0) { for (const j of added) around.set(tail[j], []); }
    this.cuts.forEach((cut, place) => cut?.nodes.forEach((v) => around.get(v)?.push(place)));
    const caps = [...this.capRows];
    const entries = linesOf(added, (j, push) => {
      pushLine(this.instance.columns, j, this.rowPlace, push);
      for (const place of around.get(tail[j]) ?? NONE) push(place, this.cuts[place]!.factorOf(j));
      for (const [index, { place, scale }] of caps) {
        push(place, objectives[index].coefficients[j] * scale);
      }
    });
    this.model.addCols({
      cost: picked(this.costs, added, this.costScale),
      lower: picked(lower, added),
      upper: picked(upper, added),
      matrix: { format: "csc", numRows: this.rows.length, numCols: added.length, ...entries },
    });
  }

  addRows(candidates: Iterable<number>): void {
    const { rows, rowLower, rowUpper } = this.instance.problem;
    const added = admit(candidates, this.rows, this.rowPlace);
    if (added.length === 0) return;
    const entries = linesOf(added, (i, push) => pushLine(rows, i, this.columnPlace, push));
    this.model.addRows({
      lower: picked(rowLower, added),
      upper: picked(rowUpper, added),
      matrix: { format: "csr", numRows: added.length, numCols: this.columns.length, ...entries },
    });
    if (this.#held.size > 0) this.#restate(added);
  }

  addCuts(cuts: Cut[]): void {
    if (cuts.length === 0) return;
    // Pricing knows nothing of a cut's single terms.
    this.addColumns(cuts.flatMap(({ row }) => [...row.terms.keys()]));
    const { tail } = this.instance.flows;
    const leaving = Map.groupBy(this.columns, (j) => tail[j]);
    addCutRows(this.model, cuts, (node) => leaving.get(node) ?? [], (j) => this.columnPlace[j]);
    for (const cut of cuts) this.cuts[this.rows.push(-1) - 1] = cut;
  }

  /** Takes out the cuts and lazy rows that have been idle for long. The LP must be solved. */
  dropIdleRows(): void {
    const { lazy } = this.instance.problem;
    const { rowStatus } = this.model.getBasis();
    const { basic } = this.highs.constants.basisStatus;
    const [rows, cuts, ages] = [this.rows, this.cuts, this.#ages];
    const old: number[] = [];
    rows.forEach((i, place) => {
      ages[place] = rowStatus[place] === basic ? (ages[place] ?? 0) + 1 : 0;
      if (ages[place] >= MOST_AGE && (cuts[place] || lazy[i])) old.push(place);
    });
    if (old.length < IDLE_SHARE * rows.length || old.length === 0) return;
    this.model.deleteRows({ kind: "set", indices: old });
    const caps = new Map(this.capRows.values().map((cap) => [cap.place, cap]));
    let kept = 0;
    rows.forEach((i, place) => {
      const isOld = old[place - kept] === place;
      if (i >= 0) this.rowPlace[i] = isOld ? -1 : kept;
      if (isOld) return;
      if (caps.has(place)) caps.get(place)!.place = kept;
      [rows[kept], cuts[kept], ages[kept]] = [i, cuts[place], ages[place]];
      kept++;
    });
    rows.length = cuts.length = ages.length = kept;
  }
}

function picked(numbers: Float64Array, places: number[], factor = 1): Float64Array {
  const result = new Float64Array(places.length);
  for (let k = 0; k < result.length; k++) result[k] = factor * numbers[places[k]];
  return result;
}

/** Gives the next places to those candidates that have none, and returns them. */
function admit(candidates: Iterable<number>, members: number[], place: Int32Array): number[] {
  const before = members.length;
  for (const index of candidates) {
    if (place[index] < 0) place[index] = members.push(index) - 1;
  }
  return members.slice(before);
}
