/** Draws outbreaks as clusters of neighbouring sources, weighted by population. */
import type { Case, Scenario, Source } from "../../case/types.ts";
import { InputError } from "../../core/errors.ts";
import { expectNumber, expectOnly, expectWhole } from "../../core/options.ts";
import { generator } from "../../core/seeded.ts";
import { roadsOf } from "../roads.ts";
import { estimateWaste } from "../waste.ts";
import type { Draw } from "./types.ts";

/** By default 40 clusters from seed 1, like the paper's: five sources with 1,000 cases each. */
export type DrawOptions = Partial<Draw>;

const MOST_SCENARIOS = 10_000;

export function drawOf({ sources }: Case, options: DrawOptions): Draw {
  expectOnly("draw", options, ["count", "seed", "size", "cases"]);
  const { count = 40, seed = 1, size = Math.min(5, sources.length), cases = 1000 } = options;
  return {
    count: expectWhole("the count of outbreaks", count, 1, MOST_SCENARIOS),
    seed: expectWhole("seed", seed, 0, 2 ** 32 - 1),
    size: expectWhole("the size of a cluster", size, 1, sources.length),
    cases: expectNumber("cases", cases, "a number above 0", (value) => value > 0),
  };
}

/** One measure must serve for all sources, so a single gap rules a measure out. */
function weightsOf(region: Case): { basis: string; weights: number[] } {
  const measures = {
    "population": region.sources.map(({ population }) => population ?? NaN),
    "beds (some have no population)": region.sources.map(({ beds }) => beds ?? NaN),
    "everyday waste (some have no population)": estimateWaste(region).map(({ kg }) => kg),
  };
  for (const [basis, weights] of Object.entries(measures)) {
    if (weights.reduce((a, b) => a + b, 0) > 0) return { basis, weights };
  }
  throw new InputError(
    "Cannot draw outbreaks: the sources have no population, beds or everyday waste to weigh " +
      "them by. Give scenarios of your own.",
  );
}

/** The other sources, nearest first: by their own road, or else by the shortest through a site. */
function neighboursOf(region: Case): (centre: Source) => number[] {
  const roads = roadsOf(region);
  const km = (a: Source, b: Source): number =>
    roads(a, b)?.km ?? region.sites.reduce(
      (least, site) =>
        Math.min(least, (roads(a, site)?.km ?? Infinity) + (roads(site, b)?.km ?? Infinity)),
      Infinity,
    );
  return (centre) =>
    region.sources
      .map((source, i) => ({ i, km: source === centre ? Infinity : km(centre, source) }))
      .filter(({ km }) => km < Infinity)
      .sort((a, b) => a.km - b.km)
      .map(({ i }) => i);
}

/**
 * Equally likely outbreaks. Each has a centre drawn by population, and `size` − 1 more sources
 * drawn by population from twice as many of its nearest neighbours. A larger `count` adds to the
 * same first scenarios.
 */
export function drawOutbreaks(region: Case, options: DrawOptions = {}): Scenario[] {
  const { count, seed, size, cases } = drawOf(region, options);
  const { weights } = weightsOf(region);
  const eligible = [...weights.keys()].filter((i) => weights[i] > 0);
  const neighbours = neighboursOf(region);
  const random = generator(seed);
  const pick = (pool: number[]): number => {
    let rest = random() * pool.reduce((total, i) => total + weights[i], 0);
    return pool.find((i) => (rest -= weights[i]) < 0) ?? pool[0];
  };
  return Array.from({ length: count }, (_, n) => {
    const cluster = [pick(eligible)];
    const pool = neighbours(region.sources[cluster[0]])
      .filter((i) => weights[i] > 0).slice(0, 2 * (size - 1));
    while (cluster.length < size && pool.length > 0) {
      cluster.push(...pool.splice(pool.indexOf(pick(pool)), 1));
    }
    return {
      name: `outbreak-${n + 1}`,
      probability: 1 / count,
      outbreaks: cluster.map((i) => ({ source: region.sources[i].id, cases })),
    };
  });
}

export function describeDraw(region: Case, { count, seed, size, cases }: Draw): string {
  return `Outbreaks are synthetic (${count} drawn with seed ${seed}): clusters of up to ${size} ` +
    `neighbouring sources, weighted by ${weightsOf(region).basis}, with ${cases} cases at each.`;
}
