/**
 * The dual simplex method on a dense tableau. With a bound on both sides of every variable, any
 * basis is dual feasible, so bounds may change freely between solves.
 */

const TOLERANCE = 1e-9;

/** Above the rounding error of a sum, relative to the size of its terms. */
const ROUNDING = 1e-13;

const MOST_PIVOTS = 200;

/** Rounding errors build up in the tableau, so it starts again after this many solves. */
const FRESH_EVERY = 1000;

/** Minimises `costs` · z, where each row · z = 0. The last columns are an identity matrix. */
export class DenseLp {
  readonly point: Float64Array;
  /** The reduced costs behind the last bound. */
  readonly reduced: Float64Array;
  #tableau: Float64Array[] = [];
  #basis: number[] = [];
  #solves = 0;

  constructor(
    readonly rows: Float64Array[],
    readonly costs: Float64Array,
    readonly lower: Float64Array,
    readonly upper: Float64Array,
  ) {
    this.point = new Float64Array(costs.length);
    this.reduced = new Float64Array(costs.length);
  }

  /** A bound that holds however the pivots went: Infinity if there is no solution. */
  solve(): number {
    const { rows, costs, lower, upper, point } = this;
    if (this.#solves++ % FRESH_EVERY === 0) {
      this.#tableau = [...rows, costs].map((row) => row.slice());
      this.#basis = rows.map((_, i) => costs.length - rows.length + i);
    }
    const prices = this.#tableau[rows.length];
    for (let pivots = 0; pivots < MOST_PIVOTS; pivots++) {
      const leaving = this.#settle(prices);
      if (leaving < 0) break;
      const [row, column] = [this.#tableau[leaving], this.#basis[leaving]];
      const way = point[column] < lower[column] ? 1 : -1;
      let [entering, least] = [-1, Infinity];
      for (let j = 0; j < row.length; j++) {
        const slope = (point[j] === lower[j] ? -way : way) * row[j];
        if (j === column || slope < TOLERANCE || lower[j] === upper[j]) continue;
        const ratio = Math.abs(prices[j]) / slope;
        if (ratio >= least) continue;
        least = ratio;
        entering = j;
      }
      if (entering < 0) {
        if (this.#boundFrom(row, way, 0) > 0) return Infinity;
        break;
      }
      point[column] = way > 0 ? lower[column] : upper[column];
      this.#pivot(leaving, entering);
    }
    return this.#boundFrom(prices, 1, 1);
  }

  /** Sets the point from the basis. Gives the row furthest out of bounds, or -1. */
  #settle(prices: Float64Array): number {
    const { lower, upper, point } = this;
    for (let j = 0; j < point.length; j++) {
      const isUp = Math.abs(prices[j]) < 1e-14 ? point[j] >= upper[j] : prices[j] < 0;
      point[j] = isUp ? upper[j] : lower[j];
    }
    for (const column of this.#basis) point[column] = 0;
    let [worst, most] = [-1, TOLERANCE];
    for (let i = 0; i < this.#basis.length; i++) {
      const [row, column] = [this.#tableau[i], this.#basis[i]];
      let value = 0;
      for (let j = 0; j < row.length; j++) value -= row[j] * point[j];
      point[column] = value;
      const excess = Math.max(lower[column] - value, value - upper[column]);
      if (excess > most) [worst, most] = [i, excess];
    }
    return worst;
  }

  #pivot(leaving: number, entering: number): void {
    const row = this.#tableau[leaving];
    const pivot = row[entering];
    for (let j = 0; j < row.length; j++) row[j] /= pivot;
    for (const other of this.#tableau) {
      const factor = other[entering];
      if (other === row || factor === 0) continue;
      for (let j = 0; j < row.length; j++) other[j] -= factor * row[j];
    }
    this.#basis[leaving] = entering;
  }

  /**
   * The least of `weight` × costs + `sign` × a sum of rows within the bounds. Only the multipliers
   * are read from the tableau's `line`, and any multipliers give a true bound.
   */
  #boundFrom(line: Float64Array, sign: number, weight: number): number {
    const { rows, costs, lower, upper, reduced } = this;
    const first = costs.length - rows.length;
    let [bound, size] = [0, 0];
    for (let j = 0; j < costs.length; j++) {
      let price = weight * costs[j];
      let terms = Math.abs(price);
      for (let i = 0; i < rows.length; i++) {
        const term = sign * line[first + i] * rows[i][j];
        price += term;
        terms += Math.abs(term);
      }
      reduced[j] = price;
      bound += price * (price > 0 ? lower[j] : upper[j]);
      size += terms * Math.max(-lower[j], upper[j]);
    }
    return bound - ROUNDING * size;
  }
}
