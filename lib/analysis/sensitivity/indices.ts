/** Sobol's indices from the results of Saltelli's design, with bootstrap intervals. */
import { mean, quantile, range } from "d3-array";
import { generator } from "../../core/seeded.ts";

/** An index is `null` where the measure does not vary, or too few samples have plans. */
export interface Indices {
  /** The share of the variance that the input explains alone. */
  first: number | null;
  /** The share that it has a part in, with the others. */
  total: number | null;
  /** The ends of 95% intervals. */
  first_low: number | null;
  first_high: number | null;
  total_low: number | null;
  total_high: number | null;
  /** Those that the estimate rests on. It is less than all where some had no plan. */
  samples: number;
}

/** Where samples are lost, fewer than this give no index: their bootstrap feigns precision. */
export const FEWEST_SAMPLES = 8;

/** Whether the samples that are `left` of `all` are too few for an index. */
export function areTooFew(left: number, all: number): boolean {
  return left < Math.min(all, FEWEST_SAMPLES);
}

const RESAMPLES = 500;
/** A measure that varies by less than this share of its size varies by rounding alone. */
const ROUNDING = 1e-9;

/**
 * The indices of one of `inputs` inputs. `values` holds each sample's results at A, at B and at
 * each mix, with NaN for no plan. The first index is estimated as by Saltelli et al. (2010), about
 * the mean, and the total as by Jansen (1999).
 */
export function sobolIndices(
  values: Float64Array,
  inputs: number,
  input: number,
  seed: number,
): Indices {
  const starts = range(0, values.length, inputs + 2)
    .filter((at) => !Number.isNaN(values[at] + values[at + 1] + values[at + 2 + input]));
  const samples = starts.length;
  const centre = mean(starts, (at) => (values[at] + values[at + 1]) / 2) ?? 0;
  const [a, b, mixed] = [0, 1, 2 + input]
    .map((turn) => Float64Array.from(starts, (at) => values[at + turn] - centre));

  const estimate = (pick: (i: number) => number): [first: number, total: number] | undefined => {
    let [sum, squares, change, product, changeSquared] = [0, 0, 0, 0, 0];
    for (let i = 0; i < samples; i++) {
      const j = pick(i);
      const step = mixed[j] - a[j];
      sum += a[j] + b[j];
      squares += a[j] * a[j] + b[j] * b[j];
      change += step;
      product += b[j] * step;
      changeSquared += step * step;
    }
    const middle = sum / (2 * samples);
    const variance = squares / (2 * samples) - middle * middle;
    const noise = Math.max((ROUNDING * centre) ** 2, ROUNDING * middle * middle);
    if (samples < 2 || !(variance > noise)) return undefined;
    // Adding 0 turns -0, which JSON cannot hold, into 0.
    const first = (product - middle * change) / samples / variance + 0;
    return [first, changeSquared / (2 * samples) / variance];
  };

  const whole = areTooFew(samples, values.length / (inputs + 2)) ? undefined : estimate((i) => i);
  const random = generator(seed);
  const draw = (): number => Math.floor(random() * samples);
  const again = range(whole ? RESAMPLES : 0).map(() => estimate(draw));
  const end = (which: number, share: number): number | null =>
    quantile(again, share, (pair) => pair?.[which]) ?? null;
  return {
    first: whole?.[0] ?? null,
    total: whole?.[1] ?? null,
    first_low: end(0, 0.025),
    first_high: end(0, 0.975),
    total_low: end(1, 0.025),
    total_high: end(1, 0.975),
    samples,
  };
}
