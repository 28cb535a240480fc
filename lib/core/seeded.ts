/** Random numbers that are the same on every machine. */
import { randomLcg } from "d3-random";

/** The seed is scrambled first: a linear generator gives related draws for seeds 1, 2, 3. */
export function generator(seed: number): () => number {
  let bits = Math.imul(seed ^ (seed >>> 16), 0x85ebca6b);
  bits = Math.imul(bits ^ (bits >>> 13), 0xc2b2ae35);
  return randomLcg(((bits ^ (bits >>> 16)) >>> 0) / 2 ** 32);
}
