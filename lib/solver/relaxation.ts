/**
 * The LP relaxation of the full model, solved on a small part of it. Columns and lazy rows enter
 * until the duals prove that no other column could help and the point breaks no other row.
 */
import { expectStatus, type Highs, statusName } from "./highs.ts";
import type { Instance, Target, Values } from "./instance.ts";
import { enteringColumns, seedColumns } from "./pricing.ts";
import { evaluate, scaleOf } from "./problem.ts";
import { WorkingLp } from "./working_lp.ts";

export interface Relaxed {
  value: number;
  values: Values;
  /** How much the value rises, at least, for each unit by which an objective's cap falls. */
  capPrice(objective: number): number;
  reducedCost(column: number): number;
}

export class Relaxation {
  #lp: WorkingLp;
  #target!: Target;
  #scale = 1;
  #duals: Float64Array;
  #hasLazyRows: boolean;

  constructor(readonly highs: Highs, readonly instance: Instance) {
    const { lower, integer, lazy } = instance.problem;
    this.#lp = new WorkingLp(highs, instance);
    this.#duals = new Float64Array(lazy.length);
    this.#hasLazyRows = lazy.includes(1);
    this.#lp.addRows(lazy.keys().filter((i) => !lazy[i]));
    this.#lp.addColumns(lower.keys().filter((j) => integer[j] || lower[j] !== 0));
  }

  dispose(): void {
    this.#lp.model.dispose();
  }

  aim(target: Target, start?: ReadonlyMap<number, number>): void {
    const { rows, lazy } = this.instance.problem;
    const { coefficients } = target.objective;
    if (coefficients !== this.#target?.objective.coefficients) {
      const scale = this.#scale = 16 * scaleOf(coefficients);
      this.#lp.setCosts(coefficients.map((cost) => cost * scale));
    }
    if (!this.#target) this.#lp.addColumns(seedColumns(rows, lazy, this.#lp.costs));
    this.#target = target;
    if (start) this.#lp.addColumns(start.keys());
    target.caps.forEach((cap, index) => this.#lp.setCap(index, cap));
  }

  setBounds(column: number, lower: number, upper: number): void {
    this.#lp.model.changeColBounds(this.#lp.columnPlace[column], lower, upper);
  }

  /** The optimum under the present bounds, or nothing if there is no solution. */
  solve(): Relaxed | undefined {
    const lp = this.#lp;
    let capsAreMet = false;
    while (true) {
      let status = this.#run();
      // HiGHS often cannot certify that a dense row makes an LP infeasible, and says "unknown".
      if (status === undefined && !capsAreMet) {
        if (!this.#canMeetCaps()) return undefined;
        capsAreMet = true;
        status = this.#run();
      }
      if (status === undefined) lp.model.clearSolver();
      if (
        (status ?? this.#run() ?? expectStatus(this.highs, lp.model.getModelStatus())) !== "optimal"
      ) {
        const entering = this.#againstRay();
        if (entering.length === 0) return undefined;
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
        const scale = this.#scale;
        return {
          values,
          value: evaluate(this.#target.objective, values),
          reducedCost: (column) => colDual[lp.columnPlace[column]] / scale,
          capPrice: (index) => {
            const row = lp.capRows.get(index);
            return row ? -rowDual[row.place] * row.scale / scale : 0;
          },
        };
      }
      lp.addColumns(entering);
      lp.addRows(violated);
    }
  }

  #run(): "optimal" | "infeasible" | undefined {
    const { model } = this.#lp;
    model.raw.run();
    const name = statusName(this.highs, model.getModelStatus());
    return name === "optimal" || name === "infeasible" ? name : undefined;
  }

  /** Settles feasibility by minimising a capped objective without its cap. */
  #canMeetCaps(): boolean {
    const target = this.#target;
    const index = target.caps.findIndex((cap) => cap < Infinity);
    if (index < 0) return true;
    const objective = this.instance.problem.objectives[index];
    this.aim({ objective, caps: target.caps.with(index, Infinity) });
    const least = this.solve()?.value ?? Infinity;
    this.aim(target);
    return least <= target.caps[index];
  }

  /** The columns that could make an infeasible working LP feasible: all, if there is no ray. */
  #againstRay(): number[] {
    const { model, columns, columnPlace } = this.#lp;
    if (columns.length === columnPlace.length) return [];
    const ray = model.raw.getDualRay().value?.values;
    const size = ray?.reduce((most, value) => Math.max(most, Math.abs(value)), 0);
    if (ray && size) return this.#price(ray.map((value) => value / size), true);
    return [...columnPlace.keys()].filter((j) => columnPlace[j] < 0);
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
