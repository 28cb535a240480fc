/**
 * Restates a model in units that suit HiGHS, whose tolerances are absolute. The units are powers of
 * two, so no digit is lost.
 */
import { InputError } from "../core/errors.ts";
import { shareable } from "./lists.ts";
import type { Problem } from "./problem.ts";
import { NOISE, sizesOf } from "./sizes.ts";

/** A model is left as it is if it has no big M, and its numbers and sizes lie in these ranges. */
const ORDINARY_NUMBER = { least: 2 ** -14, most: 2 ** 24 };
const ORDINARY_SIZE = { least: 2 ** -2, most: 2 ** 24 };

/** In any other, each continuous variable and the least term of each row is brought to this size. */
const SIZE = 2 ** 10;

/** Beyond this, rounding error in a term comes near the tolerance of its row. */
const LARGEST_TERM = 2 ** 22;

/** From this ratio to the rest of its row on, HiGHS's tolerance on an integer lets much through. */
const BIG_M = 2 ** 19;

/** HiGHS drops a coefficient of 1e-9 or less, and refuses one of 1e15 or more. */
const COEFFICIENT = { least: 2 ** -26, most: 2 ** 48 };

/** HiGHS takes a bound from here on for none. */
const NO_BOUND = 1e20;

/** A term below this is lost in the tolerance of its row. */
const NEGLIGIBLE = 1e-7;

/** How far a variable without a bound is thought able to go, in its new unit. */
const REACH = 2 ** 32;

export class Scaling {
  /** The model in the new units. Its objectives take the same values. */
  readonly problem: Problem;
  /** How many of each variable's own units make a new one. */
  #units?: Float64Array;

  constructor(problem: Problem, rowName: (row: number) => string) {
    this.problem = problem;
    const { lower, upper, integer, rows, rowLower, rowUpper, objectives } = problem;
    const sizes = sizesOf(problem);
    for (let j = 0; j < sizes.length; j++) if (sizes[j] === Infinity) sizes[j] = 1;
    const isOrdinary = liesIn(sizes, ORDINARY_SIZE) &&
      [rows.values, rowLower, rowUpper, lower, upper].every((all) => liesIn(all, ORDINARY_NUMBER));
    if (isOrdinary && !hasBigM(problem, sizes)) return;

    const units = this.#units = shareable<Float64Array>(Float64Array, sizes.length);
    for (let j = 0; j < units.length; j++) units[j] = integer[j] ? 1 : powerBelow(sizes[j] / SIZE);
    const rowUnits = new Float64Array(rowLower.length);
    const isBigM = shareable<Uint8Array>(Uint8Array, rows.values.length);
    const values = shareable<Float64Array>(Float64Array, rows.values.length);
    for (let i = 0; i < rowUnits.length; i++) {
      const terms = termsOf(problem, i, sizes);
      const unit = keepingEvery(problem, i, units, unitFor(terms));
      if (!unit) {
        throw new InputError(
          `${rowName(i)}: its coefficients differ too much in size to be solved together. ` +
            "Drop the least of them, or lower the greatest.",
        );
      }
      rowUnits[i] = unit;
      for (let k = rows.starts[i]; k < rows.starts[i + 1]; k++) {
        const j = rows.indices[k];
        if (integer[j] && Math.abs(rows.values[k]) >= terms.bigM) isBigM[k] = 1;
        values[k] = rows.values[k] * (units[j] / unit);
      }
    }
    this.problem = {
      ...problem,
      lower: restated(lower, units, "over"),
      upper: restated(upper, units, "over"),
      rows: { ...rows, values },
      isBigM,
      units,
      rowLower: restated(rowLower, rowUnits, "over"),
      rowUpper: restated(rowUpper, rowUnits, "over"),
      objectives: objectives.map(({ coefficients, constant }) => ({
        coefficients: restated(coefficients, units, "times"),
        constant,
      })),
    };
  }

  /** A point of the model, in the new units. */
  scaled(point: ReadonlyMap<number, number>): ReadonlyMap<number, number> {
    const units = this.#units;
    return units ? new Map(point.entries().map(([j, value]) => [j, value / units[j]])) : point;
  }

  /** A point in the new units, in the model's own. */
  restored(point: Map<number, number>): Map<number, number> {
    const units = this.#units;
    return units ? new Map(point.entries().map(([j, value]) => [j, value * units[j]])) : point;
  }
}

function restated(numbers: Float64Array, units: Float64Array, how: "times" | "over"): Float64Array {
  const result = shareable<Float64Array>(Float64Array, numbers.length);
  for (let k = 0; k < result.length; k++) {
    result[k] = how === "times" ? numbers[k] * units[k] : numbers[k] / units[k];
  }
  return result;
}

function hasBigM(problem: Problem, sizes: Float64Array): boolean {
  for (let i = 0; i < problem.rowLower.length; i++) {
    const { largestWhole, bigM } = termsOf(problem, i, sizes);
    if (!(largestWhole < bigM)) return true;
  }
  return false;
}

/** Zero and infinity lie in any range. */
function liesIn(numbers: Float64Array, { least, most }: { least: number; most: number }): boolean {
  for (let k = 0; k < numbers.length; k++) {
    const size = Math.abs(numbers[k]);
    if (size < least ? size > 0 : size > most && size < Infinity) return false;
  }
  return true;
}

const powerBelow = (value: number): number => 2 ** Math.floor(Math.log2(value));
const powerAbove = (value: number): number => 2 ** Math.ceil(Math.log2(value));

/** How large the terms of a row run. */
interface Terms {
  least: number;
  /** Of the continuous variables: an integer's may be a big M. It is 0 if there is none. */
  largest: number;
  largestWhole: number;
  /** The least coefficient of an integer that would be a big M here. */
  bigM: number;
}

function termsOf(problem: Problem, i: number, sizes: Float64Array): Terms {
  const { integer, rowLower, rowUpper, rows: { starts, indices, values } } = problem;
  let least = Infinity, largest = 0, largestWhole = 0;
  for (let k = starts[i]; k < starts[i + 1]; k++) {
    const term = Math.abs(values[k]) * sizes[indices[k]];
    if (term > 0 && term < least) least = term;
    if (integer[indices[k]]) largestWhole = Math.max(largestWhole, term);
    else largest = Math.max(largest, term);
  }
  if (least === Infinity) {
    const side = Math.min(Math.abs(rowLower[i]), Math.abs(rowUpper[i]));
    least = side > NOISE ? side : 1;
  }
  return { least, largest, largestWhole, bigM: BIG_M * (largest || least) };
}

function unitFor({ least, largest }: Terms): number {
  const a = powerBelow(least / SIZE);
  const b = powerAbove((largest || least) / LARGEST_TERM);
  if (largest > 0 && a >= b) return a;
  // The user's unit is kept, as far as can be, for terms that span too much to fit, and for a sum
  // of whole numbers, whose last digit may count.
  return Math.min(Math.max(1, Math.min(a, b)), Math.max(a, b));
}

/** The unit nearest to `wanted` in which HiGHS takes each coefficient that counts, if there is one. */
function keepingEvery(
  { lower, upper, rows: { starts, indices, values } }: Problem,
  i: number,
  units: Float64Array,
  wanted: number,
): number | undefined {
  let finest = 0;
  for (let k = starts[i]; k < starts[i + 1]; k++) {
    finest = Math.max(finest, Math.abs(values[k]) * units[indices[k]] / COEFFICIENT.most);
  }
  let unit = Math.max(wanted, powerAbove(finest));
  const negligible = NEGLIGIBLE * unit;
  for (let k = starts[i]; k < starts[i + 1]; k++) {
    const coefficient = Math.abs(values[k]) * units[indices[k]];
    const bound = Math.max(-lower[indices[k]], upper[indices[k]]) / units[indices[k]];
    if (coefficient * (bound < NO_BOUND ? bound : REACH) <= negligible) continue;
    if (coefficient < unit * COEFFICIENT.least) {
      unit = powerBelow(coefficient / COEFFICIENT.least);
    }
  }
  return unit >= finest ? unit : undefined;
}
