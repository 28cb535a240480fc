/** How far a result may stray by the solver's rounding alone. */

/** The share of a figure by which a checker lets it be off. */
export const RELATIVE_SLACK = 1e-7;

/**
 * The kg by which a checker lets an amount be off, on a day with `totalKg` of waste. It is 0.1 g
 * from 100 kg to 1,000 tonnes a day, and in proportion beyond, so that the unit does not matter.
 */
export function slackKg(totalKg: number): number {
  return Math.max(Math.min(1e-4, 1e-6 * totalKg), 1e-10 * totalKg);
}

/** Amounts up to this are read as nothing. Many of them together still pass the checker. */
export function noiseKg(totalKg: number): number {
  return slackKg(totalKg) / 50;
}
