/** Mixed-integer rounding (Nemhauser and Wolsey 1990; Marchand and Wolsey 2001). */

/** An integer from 0 to `upper`, with its factor in a row and its value in the LP. */
export interface Term {
  column: number;
  factor: number;
  value: number;
  upper: number;
}

/** The row: flow + Σ factor × integer ≥ `least`, and by how much the LP's point falls short of it. */
export interface Rounded {
  factors: number[];
  least: number;
  shortfall: number;
}

/** A remainder below this share of its divisor may be rounding error, and would gain nothing. */
const LEAST_REMAINDER = 1e-3;

/** Counting down from a bound that is worth so many times the row's side would lose its digits. */
const FARTHEST_BOUND = 1e4;

const isFractional = ({ value }: Term): boolean => Math.abs(value - Math.round(value)) > 1e-4;

/**
 * The most violated of the rows that follow from `flow` + Σ `terms` ≥ `least` for whole values,
 * where the flow is never negative.
 */
export function roundedRow(terms: Term[], flow: number, least: number): Rounded {
  const factors = terms.map(({ factor }) => factor);
  const shortfall = terms.reduce((rest, term) => rest - term.factor * term.value, least - flow);
  let best = { shortfall, divisor: 0 };
  const mayTurn = ({ factor, upper }: Term): boolean => factor * upper <= FARTHEST_BOUND * least;
  // Those that are counted down from their upper bound.
  const isTurned = terms.map((term) => term.value > term.upper / 2 && mayTurn(term));
  const attempt = (divisor: number, into?: number[]): number => {
    let side = least;
    for (let t = 0; t < terms.length; t++) if (isTurned[t]) side -= factors[t] * terms[t].upper;
    const remainder = side - divisor * Math.floor(side / divisor);
    if (remainder < LEAST_REMAINDER * divisor) return -Infinity;
    let [rounded, activity] = [remainder * Math.ceil(side / divisor), flow];
    for (let t = 0; t < terms.length; t++) {
      const signed = isTurned[t] ? -factors[t] : factors[t];
      const whole = Math.floor(signed / divisor);
      let factor = remainder * whole + Math.min(remainder, signed - divisor * whole);
      if (isTurned[t]) rounded += (factor = -factor) * terms[t].upper;
      activity += factor * terms[t].value;
      into?.push(factor);
    }
    return into ? rounded : rounded - activity;
  };
  const improves = (divisor: number): boolean => {
    const shortfall = attempt(divisor);
    if (shortfall <= best.shortfall + 1e-9 * least) return false;
    best = { shortfall, divisor };
    return true;
  };
  if (!terms.some(isFractional)) return { factors, least, shortfall };
  for (const divisor of new Set(terms.filter(({ value }) => value > 0).map((t) => t.factor))) {
    improves(divisor);
  }
  if (best.divisor === 0) return { factors, least, shortfall };
  terms.forEach((term, t) => {
    if (!isFractional(term) || !mayTurn(term)) return;
    isTurned[t] = !isTurned[t];
    if (!improves(best.divisor)) isTurned[t] = !isTurned[t];
  });
  const rounded: number[] = [];
  return { least: attempt(best.divisor, rounded), factors: rounded, shortfall: best.shortfall };
}
