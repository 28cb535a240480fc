/**
 * The LP relaxation of the full model, solved on a small part of it. Columns and lazy rows enter
 * until the duals prove that no other column could help and the point breaks no other row.
 */
import { largestSize, total } from "../../core/sums.ts";
import { setFirstBasis } from "../crash/first_basis.ts";
import { solveWithRewards } from "../crash/rewards.ts";
import type { Cut } from "../cuts/cut.ts";
import { separate } from "../cuts/separate.ts";
import { mustStop } from "../pool/stop_flag.ts";
import { evaluate } from "../problem.ts";
import { Bounds } from "./bounds.ts";
import { expectStatus, type Highs } from "./highs.ts";
import type { Instance, Target, Values } from "./instance.ts";
import { farkasRay } from "./phase_one.ts";
import { Pricing } from "./pricing.ts";
import { type Branch, type Range, regionOf, sideOf } from "./regions.ts";
import { Simplex } from "./simplex.ts";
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

/** A reduced cost below this share of the largest dual may be that of a tie. */
const TIE = 1e-9;

/** When cuts bring in more columns than both of these at once, more are likely to follow. */
const MANY_ENTERING = { count: 20, perVertex: 0.05 };

/** From so many rows on, an LP is led up to. */
const LARGE_ROWS = { withSolution: 3000, withoutSolution: 1000 };

function placesOf(count: number, isWanted: (place: number) => boolean): number[] {
  const places: number[] = [];
  for (let place = 0; place < count; place++) if (isWanted(place)) places.push(place);
  return places;
}

export class Relaxation {
  readonly bounds: Bounds;
  readonly simplex: Simplex;
  /** The last point that kept the LP's rows, optimal or not. */
  lastPoint?: Values;
  #lp: WorkingLp;
  #target!: Target;
  #start?: ReadonlyMap<number, number>;
  #hasBegun = false;
  /** Whether the target is known to have no solution, whatever the bounds. */
  #isHopeless = false;
  #slack = 0;
  #pricing: Pricing;
  /** What the free gates cost, which is left out of every value. */
  #waived = 0;
  #hasLazyRows: boolean;

  constructor(readonly highs: Highs, readonly instance: Instance) {
    const { lower, integer, lazy } = instance.problem;
    this.#lp = new WorkingLp(highs, instance);
    this.bounds = new Bounds(this.#lp);
    this.simplex = new Simplex(this.#lp);
    this.#pricing = new Pricing(this.#lp);
    this.#hasLazyRows = lazy.includes(1);
    this.#lp.addRows(placesOf(lazy.length, (i) => !lazy[i]));
    // HiGHS does not solve an LP without columns, so the first is always in.
    this.#lp.addColumns(placesOf(lower.length, (j) => integer[j] > 0 || lower[j] !== 0 || j === 0));
  }

  dispose(): void {
    this.#lp.model.dispose();
  }

  aim(target: Target, deadline: number, start?: ReadonlyMap<number, number>): void {
    const { objective: { coefficients }, scale } = target;
    if (coefficients !== this.#target?.objective.coefficients) {
      this.#lp.setCosts(coefficients, scale);
    }
    [this.#target, this.#start] = [target, start];
    this.simplex.deadline = deadline;
    if (start) this.#lp.addColumns(start.keys());
    this.#loosenCaps(0);
    [this.lastPoint, this.#isHopeless] = [undefined, false];
    this.chargeGates();
  }

  /** Only the gates that cost nothing stand open from now on. */
  chargeGates(): void {
    const { coefficients } = this.#target.objective;
    this.#waived = 0;
    this.bounds.setFree(
      this.instance.openableGates(this.#target).filter((j) => coefficients[j] === 0),
    );
  }

  /**
   * Leads up to the first solve of a large LP. With the integers that tie its parts together held
   * at a solution's values, it falls apart, and each pivot of the dual simplex touches one part.
   */
  warmUp(solution: Values): void {
    const { integers, safeWay } = this.instance;
    if (this.#hasBegun || this.#lp.rows.length < LARGE_ROWS.withSolution) return;
    const { fixings } = regionOf(integers.filter((j) => safeWay[j] === 0), solution);
    if (!fixings) return;
    this.bounds.fix(fixings);
    this.#lp.setDualOnly(true);
    try {
      this.solve(-Infinity);
    } finally {
      this.#lp.setDualOnly(false);
      this.bounds.fix(undefined);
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
    this.bounds.setFree(gates);
  }

  get columns(): readonly number[] {
    return this.#lp.columns;
  }

  get holdsLazyRows(): boolean {
    return this.#lp.rows.some((i) => i >= 0 && this.instance.problem.lazy[i]);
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
      if (this.simplex.run() === "optimal") return;
    }
  }

  /** Guesses how much each branch would raise the last optimum, by a few pivots without pricing. */
  gainsOf(branches: Branch[]): number[] {
    if (branches.length === 0) return [];
    const before = this.#lp.model.getObjectiveValue();
    return branches.map((branch) => {
      const now = this.bounds.of(branch.column);
      const value = this.simplex.trial(branch.column, sideOf(branch, now), now);
      return (value - before) / this.#target.scale;
    });
  }

  /**
   * Whether this optimum is known to be the only one, but for the free gates. It is if nothing that
   * stands at a bound can leave it without a loss that is well above rounding error.
   */
  hasOneOptimum({ values }: Relaxed): boolean {
    const { model, columns, rows } = this.#lp;
    const isAtHand = values === this.lastPoint &&
      model.getModelStatus() === this.highs.constants.modelStatus.optimal;
    if (!isAtHand || this.#waived > 0 || this.#slack > 0) return false;
    const { rowLower, rowUpper } = this.instance.problem;
    const [{ colDual, rowDual }, { colStatus, rowStatus }] = [
      model.getSolution(),
      model.getBasis(),
    ];
    const { basic } = this.highs.constants.basisStatus;
    const margin = TIE * Math.max(largestSize(rowDual), 100);
    const canMove = ({ lower, upper }: Range): boolean => lower < upper;
    return columns.every((j, place) =>
      colStatus[place] === basic || Math.abs(colDual[place]) > margin || !canMove(this.bounds.of(j))
    ) && rows.every((i, place) =>
      rowStatus[place] === basic || Math.abs(rowDual[place]) > margin ||
      (i >= 0 && rowLower[i] === rowUpper[i])
    ) && this.#pricing.areAllDearer(rowDual, margin);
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
    if (this.#isHopeless || (!this.#hasBegun && !this.#begin())) return undefined;
    if (this.#slack > 0) this.#loosenCaps(0);
    for (let mayTighten = true;;) {
      if (mustStop()) throw new Error("The solve was cancelled.");
      const ray = this.#run();
      if (ray) {
        const size = largestSize(ray);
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
      const { count, perVertex } = MANY_ENTERING;
      const many = Math.max(count, perVertex * this.instance.flows.vertices.length);
      if (entering.length > many && this.bounds.isRoot && lp.cuts.some(Boolean)) {
        lp.addColumns(this.#pricing.spares());
      }
      lp.addRows(violated);
    }
  }

  /** Gives the first solve columns and a basis to start from. False if that showed it infeasible. */
  #begin(): boolean {
    this.#hasBegun = true;
    const [lp, start] = [this.#lp, this.#start];
    const mustEnd = (): boolean => mustStop() || Date.now() > this.simplex.deadline;
    const { mayBeInfeasible, dearest } = setFirstBasis(this.bounds, start, mustEnd);
    if (!mayBeInfeasible || start || lp.rows.length < LARGE_ROWS.withoutSolution) return true;
    const maySolve = solveWithRewards(lp, dearest, () => this.solve(-Infinity)?.values);
    this.#isHopeless = !maySolve && this.bounds.isRoot;
    return maySolve;
  }

  /** Solves the working LP. Returns a Farkas ray if it is infeasible. */
  #run(): Float64Array | undefined {
    const { model } = this.#lp;
    const status = this.simplex.run();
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
      if (this.simplex.run() === "optimal") return undefined;
    }
    expectStatus(this.highs, model.getModelStatus(), ["optimal"]);
  }
}
