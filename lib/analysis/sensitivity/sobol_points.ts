/** Sobol's low-discrepancy sequence. Any point can be had by its number alone. */
import { range } from "d3-array";
import { DIRECTIONS } from "./directions.ts";

const BITS = 32;
export const MOST_DIMENSIONS: number = DIRECTIONS.length + 1;

/** What each bit of a point's number flips in its coordinate. */
function directionsOf(dimension: number): number[] {
  if (dimension === 0) return range(BITS).map((bit) => 1 << (BITS - 1 - bit));
  const [polynomial, ...first] = DIRECTIONS[dimension - 1];
  const degree = first.length;
  const flips = first.map((m, bit) => m << (BITS - 1 - bit));
  for (let bit = degree; bit < BITS; bit++) {
    flips[bit] = flips[bit - degree] >>> degree;
    for (let back = 1; back <= degree; back++) {
      if (polynomial >> (degree - back) & 1) flips[bit] ^= flips[bit - back];
    }
  }
  return flips;
}

/** The exclusive or of the `columns` at the bits of `picks`, lowest first. */
function combined(columns: number[], picks: number): number {
  let bits = 0;
  for (let i = 0; picks; i++, picks >>>= 1) if (picks & 1) bits ^= columns[i];
  return bits;
}

/**
 * Gives a coordinate, from 0 to below 1, of any point. With `random`, each binary digit is mixed
 * with those before it and shifted (Matoušek's scramble), which keeps the points as even.
 */
export function sobolPoints(
  dimensions: number,
  random?: () => number,
): (point: number, dimension: number) => number {
  const word = (): number => random ? Math.floor(random() * 2 ** BITS) : 0;
  const axes = range(dimensions).map((dimension) => {
    const mix = range(BITS).map((bit) => (1 << bit) | (bit && word() >>> (BITS - bit)));
    return { flips: directionsOf(dimension).map((flip) => combined(mix, flip)), shift: word() };
  });
  return (point, dimension) => {
    const { flips, shift } = axes[dimension];
    return ((combined(flips, point) ^ shift) >>> 0) / 2 ** BITS;
  };
}
