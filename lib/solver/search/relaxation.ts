/**
 * The LP relaxation of the full model, solved on a small part of it. Columns and lazy rows enter
 * until the duals prove that no other column could help and the point breaks no other row.
 */
import { mustStop } from "../pool/stop_flag.ts";
import { evaluate } from "../problem.ts";
import { expectStatus, type Highs, statusName } from "./highs.ts";
import type { Instance, Target, Values } from "./instance.ts";
import { farkasRay } from "./phase_one.ts";
import { enteringColumns, seedColumns } from "./pricing.ts";
import { WorkingLp } from "./working_lp.ts";

export interface Relaxed {
  value: number;
  values: Values;
  /** How much the value rises, at least, for each unit by which an objective's cap falls. */
  capPrices: number[];
  reducedCost(column: number): number;
}

/** Relative amounts by which caps give way, in turn, when an LP is on the edge of feasibility. */
const SLACKS = [1e-11, 1e-10, 3e-10, 9e-10];
const LEAST_SLACKS = [1e-15, 1e-13];

export class Relaxation {
  #lp: WorkingLp;
  #target!: Target;
  #slack = 0;
  #duals: Float64Array;
  #hasLazyRows: boolean;

  constructor(readonly highs: Highs, readonly instance: Instance) {
    const { lower, integer, lazy } = instance.problem;
    this.#lp = new WorkingLp(highs, instance);
    this.#duals = new Float64Array(lazy.length);
    this.#hasLazyRows = lazy.includes(1);
    this.#lp.addRows(lazy.keys().filter((i) => !lazy[i]));
    // HiGHS does not solve an LP without columns, so the first is always in.
    this.#lp.addColumns(lower.keys().filter((j) => integer[j] || lower[j] !== 0 || j === 0));
  }

  dispose(): void {
    this.#lp.model.dispose();
  }

  aim(target: Target, start?: ReadonlyMap<number, number>): void {
    const { rows, lazy } = this.instance.problem;
    const { objective: { coefficients }, scale } = target;
    if (coefficients !== this.#target?.objective.coefficients) {
      this.#lp.setCosts(coefficients.map((cost) => cost * scale));
    }
    if (!this.#target) this.#lp.addColumns(seedColumns(rows, lazy, this.#lp.costs));
    this.#target = target;
    if (start) this.#lp.addColumns(start.keys());
    this.#loosenCaps(0);
  }

  #loosenCaps(slack: number): void {
    this.#slack = slack;
    this.#target.caps.forEach((cap, k) =>
      this.#lp.setCap(k, cap < Infinity ? cap + slack * Math.abs(cap) : cap)
    );
  }

  /**
   * At the steep end of a trade-off, even a slack of 1e-10 buys a visible gain. From the optimum
   * that it led to, the LP can mostly do with far less.
   */
  #tightenCaps(): void {
    const { model } = this.#lp;
    for (const slack of [...LEAST_SLACKS, this.#slack]) {
      this.#loosenCaps(slack);
      model.raw.run();
      if (statusName(this.highs, model.getModelStatus()) === "optimal") return;
    }
  }

  setBounds(column: number, lower: number, upper: number): void {
    this.#lp.setBounds(column, lower, upper);
  }

  /** Sets the sides of a row that is not lazy to the problem's own, plus `by`. */
  raiseRow(row: number, by: number): void {
    const { rowLower, rowUpper } = this.instance.problem;
    this.#lp.model.changeRowBounds(this.#lp.rowPlace[row], rowLower[row] + by, rowUpper[row] + by);
  }

  setDualTolerance(tolerance: number): void {
    this.#lp.model.options.set({ dual_feasibility_tolerance: tolerance });
  }

  /** Makes the next solve start afresh, with each fixed variable exactly at its value. */
  forgetBasis(): void {
    this.#lp.model.clearSolver();
  }

  /** The optimum under the present bounds, or nothing if there is no solution. */
  solve(): Relaxed | undefined {
    const lp = this.#lp;
    if (this.#slack > 0) this.#loosenCaps(0);
    for (let mayTighten = true;;) {
      if (mustStop()) throw new Error("The solve was cancelled.");
      const ray = this.#run();
      if (ray) {
        const size = ray.reduce((most, value) => Math.max(most, Math.abs(value)), 0);
        const entering = this.#price(ray.map((value) => value / size), true);
        if (entering.length === 0) {
          // A cap that is met exactly may fail by rounding error alone.
          if (this.#slack > 0 || this.#target.caps.every((cap) => cap === Infinity)) {
            return undefined;
          }
          this.#loosenCaps(SLACKS[0]);
        }
        lp.addColumns(entering);
        continue;
      }
      const { colValue, colDual, rowDual } = lp.model.getSolution();
      const values: Values = new Map();
      for (let place = 0; place < colValue.length; place++) {
        if (Math.abs(colValue[place]) > 1e-13) values.set(lp.columns[place], colValue[place]);
      }
      const entering = this.#price(rowDual, false);
      const violated = this.#hasLazyRows
        ? this.instance.violatedRows(values, 1e-7).filter((i) => lp.rowPlace[i] < 0)
        : [];
      if (entering.length === 0 && violated.length === 0) {
        if (this.#slack > 0 && mayTighten) {
          mayTighten = false;
          this.#tightenCaps();
          continue;
        }
        const { scale } = this.#target;
        return {
          values,
          value: evaluate(this.#target.objective, values),
          reducedCost: (column) => colDual[lp.columnPlace[column]] / scale,
          capPrices: this.#target.caps.map((cap, index) => {
            const row = cap < Infinity && lp.capRows.get(index);
            return row ? Math.max(-rowDual[row.place] * row.scale / scale, 0) : 0;
          }),
        };
      }
      lp.addColumns(entering);
      lp.addRows(violated);
    }
  }

  /** Solves the working LP. Returns a Farkas ray if it is infeasible. */
  #run(): Float64Array | undefined {
    const { model } = this.#lp;
    model.raw.run();
    const status = statusName(this.highs, model.getModelStatus());
    if (status === "optimal") return undefined;
    if (status === "unbounded" && this.#lp.rowPlace.includes(-1)) {
      this.#lp.addRows(this.#lp.rowPlace.keys());
      return this.#run();
    }
    const hasRay = status === "infeasible" && model.getDimensions().numNonzeros > 0;
    const own = hasRay ? model.raw.getDualRay().value?.values : undefined;
    const ray = own?.some((value) => value !== 0) ? own : farkasRay(this.highs, model);
    if (ray) return ray;
    // It is feasible after all, if barely: a cap that is only just met calls for tiny pivots.
    for (const slack of SLACKS) {
      this.#loosenCaps(slack);
      if (slack > SLACKS[1]) model.clearSolver();
      model.raw.run();
      if (statusName(this.highs, model.getModelStatus()) === "optimal") return undefined;
    }
    expectStatus(this.highs, model.getModelStatus(), ["optimal"]);
  }

  #price(rowDuals: Float64Array, isRay: boolean): number[] {
    const { rows, capRows, columnPlace, costs } = this.#lp;
    for (let place = 0; place < rows.length; place++) {
      if (rows[place] >= 0) this.#duals[rows[place]] = rowDuals[place];
    }
    const dense = [...capRows].map(([index, { place, scale }]) => ({
      coefficients: this.instance.problem.objectives[index].coefficients,
      dual: rowDuals[place] * scale,
    })).filter(({ dual }) => dual !== 0);
    return enteringColumns(this.instance.columns, columnPlace, costs, this.#duals, dense, isRay);
  }
}
