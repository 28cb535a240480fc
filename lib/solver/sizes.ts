/** Guesses how large each variable of a model runs, in a way that does not depend on its units. */
import type { Problem } from "./problem.ts";

const MOST_PASSES = 12;

/**
 * A side that is this far below its row's coefficients is what rounding left of a zero, as in
 * 0.1 + 0.2 − 0.3.
 */
export const NOISE = 2 ** -46;

/**
 * An integer has the size 1. A continuous variable has the least of its bound and of what it is
 * weighed against: in each of its rows, the largest term of the other side. Taking the least keeps
 * a big M, or 1e12 typed for "no limit", from making it look large. Infinity stands for no clue.
 */
export function sizesOf(problem: Problem): Float64Array {
  const { lower, upper, integer, rowLower, rowUpper, rows: { starts, indices, values } } = problem;
  const sizes = new Float64Array(lower.length);
  // The column, or past those the row, that each size came from. None may return to shrink itself.
  const origins = new Int32Array(lower.length);
  for (let j = 0; j < sizes.length; j++) {
    sizes[j] = integer[j] ? 1 : Math.max(finite(lower[j]), finite(upper[j])) || Infinity;
    origins[j] = j;
  }

  // A row's largest terms with a positive and with a negative coefficient, and the least of all.
  const [positive, negative, least] = [0, 0, 0].map(() => ({ size: Infinity, origin: -1 }));
  const meet = (term: number, origin: number): void => {
    const size = Math.abs(term);
    if (size === 0 || size === Infinity) return;
    const side = term > 0 ? positive : negative;
    if (size > side.size) {
      side.size = size;
      side.origin = origin;
    }
    if (size < least.size) {
      least.size = size;
      least.origin = origin;
    }
  };

  const learnFrom = (i: number): boolean => {
    positive.size = negative.size = 0;
    least.size = Infinity;
    let noise = 0;
    for (let k = starts[i]; k < starts[i + 1]; k++) {
      meet(values[k] * sizes[indices[k]], origins[indices[k]]);
      if (!integer[indices[k]]) noise = Math.max(noise, NOISE * Math.abs(values[k]));
    }
    const side = finite(rowUpper[i]) ? rowUpper[i] : rowLower[i];
    if (Math.abs(side) > noise) meet(-side, lower.length + i);

    let learnt = false;
    for (let k = starts[i]; k < starts[i + 1]; k++) {
      const j = indices[k];
      const opposite = values[k] > 0 ? negative : positive;
      const { size, origin } = lower[j] < 0 && opposite.size === 0 ? least : opposite;
      const guess = size / Math.abs(values[k]);
      if (integer[j] || origin === origins[j] || !(guess > 0 && guess < sizes[j] / 2)) continue;
      sizes[j] = guess;
      origins[j] = origin;
      learnt = true;
    }
    return learnt;
  };

  const count = rowLower.length;
  for (let pass = 0, learnt = true; learnt && pass < MOST_PASSES; pass++) {
    learnt = false;
    // Forth and back, so that a chain of rows is followed to its end in either order.
    for (let i = 0; i < count; i++) learnt = learnFrom(pass % 2 ? count - 1 - i : i) || learnt;
  }
  return sizes;
}

function finite(value: number): number {
  return Number.isFinite(value) ? Math.abs(value) : 0;
}
