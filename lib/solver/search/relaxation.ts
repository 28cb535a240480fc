/**
 * The LP relaxation of the full model, solved on a small part of it. Columns and lazy rows enter
 * until the duals prove that no other column could help and the point breaks no other row.
 */
import { total } from "../../core/sums.ts";
import type { Branch } from "./branching.ts";
import type { Cut } from "../cuts/cut.ts";
import { separate } from "../cuts/separate.ts";
import { mustStop } from "../pool/stop_flag.ts";
import { evaluate } from "../problem.ts";
import { expectStatus, type Highs, statusName } from "./highs.ts";
import type { Instance, Target, Values } from "./instance.ts";
import { farkasRay } from "./phase_one.ts";
import { Pricing, seedColumns } from "./pricing.ts";
import { type Fixing, regionOf } from "./regions.ts";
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

/** When cuts bring in more columns than this at once, more are likely to follow. */
const MANY_ENTERING = 20;

const LARGE_ROWS = 3000;
const TRIAL_PIVOTS = 100;

/** What it costs HiGHS to start a run, in pivots. */
const SETUP_PIVOTS = 20;

/** An LP was stopped at the relaxation's deadline. */
export class OutOfTime extends Error {}

export class Relaxation {
  /** Past it, `solve` throws `OutOfTime`. */
  deadline = Infinity;
  /** Pivots × rows so far, and a little for pricing: a measure of effort that does not depend on the machine. */
  work = 0;
  /** The last point that kept the LP's rows, optimal or not. */
  lastPoint?: Values;
  #lp: WorkingLp;
  #target!: Target;
  #slack = 0;
  #pricing: Pricing;
  #fixings = new Map<number, Fixing>();
  /** Gates that stand fully open, unless they are fixed. */
  free = new Set<number>();
  /** What they cost, which is left out of every value. */
  #waived = 0;
  #hasLazyRows: boolean;

  constructor(readonly highs: Highs, readonly instance: Instance) {
    const { lower, integer, lazy } = instance.problem;
    this.#lp = new WorkingLp(highs, instance);
    this.#pricing = new Pricing(this.#lp);
    this.#hasLazyRows = lazy.includes(1);
    this.#lp.addRows(lazy.keys().filter((i) => !lazy[i]));
    // HiGHS does not solve an LP without columns, so the first is always in.
    this.#lp.addColumns(lower.keys().filter((j) => integer[j] || lower[j] !== 0 || j === 0));
  }

  dispose(): void {
    this.#lp.model.dispose();
  }

  aim(target: Target, deadline: number, start?: ReadonlyMap<number, number>): void {
    const { rows, lazy } = this.instance.problem;
    const { objective: { coefficients }, scale } = target;
    if (coefficients !== this.#target?.objective.coefficients) {
      this.#lp.setCosts(coefficients, scale);
    }
    if (!this.#target) this.#lp.addColumns(seedColumns(rows, lazy, coefficients));
    this.#target = target;
    this.deadline = deadline;
    if (start) this.#lp.addColumns(start.keys());
    this.#loosenCaps(0);
    this.lastPoint = undefined;
    this.chargeGates();
  }

  /** Only the gates that cost nothing stand open from now on. */
  chargeGates(): void {
    const { coefficients } = this.#target.objective;
    this.#waived = 0;
    this.#setFree(this.instance.openableGates(this.#target).filter((j) => coefficients[j] === 0));
  }

  #setFree(gates: number[]): void {
    const before = this.free;
    this.free = new Set(gates);
    for (const column of before.symmetricDifference(this.free)) this.#bound(column);
  }

  /**
   * Leads up to the first solve of a large LP. With the integers that tie its parts together held
   * at a solution's values, it falls apart, and each pivot of the dual simplex touches one part.
   */
  warmUp(solution: Values): void {
    const { integers, safeWay } = this.instance;
    if (this.work > 0 || this.#lp.rows.length < LARGE_ROWS) return;
    const { fixings } = regionOf(integers.filter((j) => safeWay[j] === 0), solution);
    if (!fixings) return;
    this.fix(fixings);
    this.#lp.setDualOnly(true);
    try {
      this.solve(-Infinity);
    } finally {
      this.#lp.setDualOnly(false);
      this.fix(undefined);
    }
  }

  /**
   * If all gates together cost no more than `share` of the optimum, they stand open and count for
   * nothing from now on. The bound is lower by that much at most, and their rows stay out of the LP.
   */
  waiveGates(share: number): void {
    const { objective: { coefficients } } = this.#target;
    const { lower, upper } = this.instance.problem;
    const gates = this.instance.openableGates(this.#target);
    const price = total(gates, (j) => coefficients[j] * (upper[j] - lower[j]));
    if (price === 0 || price > share * Math.abs(this.solve(-Infinity)?.value ?? 0)) return;
    this.#waived = price;
    this.#setFree(gates);
  }

  get columns(): readonly number[] {
    return this.#lp.columns;
  }

  /** Brings in columns that are likely to be needed. */
  admit(columns: Iterable<number>): void {
    this.#lp.addColumns(columns);
  }

  get cuts(): Cut[] {
    return this.#lp.cuts.filter((cut) => cut !== undefined);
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
    for (const slack of [...LEAST_SLACKS, this.#slack]) {
      this.#loosenCaps(slack);
      if (this.#simplex() === "optimal") return;
    }
  }

  bounds(column: number): { lower: number; upper: number } {
    const { lower, upper } = this.instance.problem;
    return this.#fixings.get(column) ??
      { lower: (this.free.has(column) ? upper : lower)[column], upper: upper[column] };
  }

  /** Replaces all bounds that were tightened. */
  fix(fixings: Fixing | undefined): void {
    const before = this.#fixings;
    const now = this.#fixings = new Map<number, Fixing>();
    for (let fixing = fixings; fixing; fixing = fixing.rest) {
      if (!now.has(fixing.column)) now.set(fixing.column, fixing);
    }
    for (const column of before.keys()) if (!now.has(column)) this.#bound(column);
    for (const { column, lower, upper } of now.values()) {
      const old = before.get(column);
      if (old?.lower !== lower || old.upper !== upper) this.#bound(column);
    }
  }

  #bound(column: number): void {
    const { lower, upper } = this.bounds(column);
    this.#lp.setBounds(column, lower, upper);
  }

  /** Guesses how much each branch would raise the last optimum, by a few pivots without pricing. */
  gainsOf(branches: Branch[]): number[] {
    if (branches.length === 0) return [];
    const { model } = this.#lp;
    const before = model.getObjectiveValue();
    model.options.set({ simplex_iteration_limit: TRIAL_PIVOTS });
    try {
      return branches.map(({ column, value, up }) => {
        const { lower, upper } = this.bounds(column);
        const place = this.#lp.columnPlace[column];
        model.changeColBounds(place, up ? Math.ceil(value) : lower, up ? upper : Math.floor(value));
        try {
          const gain = this.#simplex() === "infeasible"
            ? Infinity
            : model.getObjectiveValue() - before;
          return gain / this.#target.scale;
        } finally {
          model.changeColBounds(place, lower, upper);
        }
      });
    } finally {
      model.options.set({ simplex_iteration_limit: 2 ** 31 - 1 });
    }
  }

  /** Adds the cuts that the last optimum breaks, and says whether there were any. */
  cut({ values }: Relaxed): boolean {
    const cuts = separate(this.instance.flows, values);
    if (cuts.length > 0) this.#lp.dropIdleRows();
    this.#lp.addCuts(cuts);
    return cuts.length > 0;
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

  /**
   * The optimum under the present bounds, or nothing if there is no solution. Once its value is
   * known to reach `cutoff`, the point may still break lazy rows.
   */
  solve(cutoff = Infinity): Relaxed | undefined {
    const lp = this.#lp;
    if (this.#slack > 0) this.#loosenCaps(0);
    for (let mayTighten = true;;) {
      if (mustStop()) throw new Error("The solve was cancelled.");
      const ray = this.#run();
      if (ray) {
        const size = ray.reduce((most, value) => Math.max(most, Math.abs(value)), 0);
        const entering = this.#pricing.entering(ray.map((value) => value / size), true);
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
      this.lastPoint = values;
      const value = evaluate(this.#target.objective, values) - this.#waived;
      const entering = this.#pricing.entering(rowDual, false);
      const violated = this.#hasLazyRows && value < cutoff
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
          value,
          reducedCost: (column) => colDual[lp.columnPlace[column]] / scale,
          capPrices: this.#target.caps.map((cap, index) => {
            const row = cap < Infinity && lp.capRows.get(index);
            return row ? Math.max(-rowDual[row.place] * row.scale / scale, 0) : 0;
          }),
        };
      }
      lp.addColumns(entering);
      if (entering.length > MANY_ENTERING && this.#fixings.size === 0 && lp.cuts.some(Boolean)) {
        lp.addColumns(this.#pricing.spares());
      }
      lp.addRows(violated);
    }
  }

  /** Solves the working LP. Returns a Farkas ray if it is infeasible. */
  #run(): Float64Array | undefined {
    const { model } = this.#lp;
    const status = this.#simplex();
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
      if (this.#simplex() === "optimal") return undefined;
    }
    expectStatus(this.highs, model.getModelStatus(), ["optimal"]);
  }

  /** Runs HiGHS, and names its status. */
  #simplex(): string {
    const { model, rows, columnPlace } = this.#lp;
    if (this.deadline < Infinity) {
      const seconds = (this.deadline - Date.now()) / 1000;
      if (seconds <= 0) throw new OutOfTime();
      // HiGHS's clock runs on from one solve to the next.
      model.options.set({ time_limit: model.getRunTime() + seconds });
    }
    model.raw.run();
    const pivots = Number(model.raw.getInfoValue("simplex_iteration_count").value ?? 0);
    this.work += (Math.max(0, pivots) + SETUP_PIVOTS) * rows.length + columnPlace.length / 8;
    const status = statusName(this.highs, model.getModelStatus());
    if (status === "timeLimit") throw new OutOfTime();
    return status;
  }
}
