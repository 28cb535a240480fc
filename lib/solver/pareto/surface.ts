/**
 * Well-spread points of a front in three or more objectives. An even grid of limits would mostly
 * miss such a front, or meet the same points, so each solve aims at the widest hole that is left.
 */
import { extent, greatest, least, min, range } from "d3-array";
import { type Aims, lexicographic } from "../aims.ts";
import type { Solution } from "../problem.ts";
import { frontOf, gapOf, solveEnds } from "./payoff.ts";
import { SearchRegion } from "./search_region.ts";

/** Solves in one round, whatever the number of workers. */
const AT_ONCE = 4;

/** A solve may land beside a known point, so this many more are found, and the crowded ones go. */
const SURPLUS = 1.25;

/** A front with fewer points than were asked for is given up after this many solves for each. */
const SOLVES_PER_POINT = 5;

/** How far a solve may go from one point towards another: to halve a hole, or to cross a break. */
const HALF = 0.5;
const ALMOST = 0.98;

/** Points that are closer than this share of the objectives' ranges count as one. */
const SAME = 1e-4;

/** Minimise the objective `free` under caps on the others, starting `from` a solution if it meets them. */
interface Probe {
  from: Solution;
  free: number;
  caps: number[];
}

/** A place between two points, and its distance from all that was found or tried. */
interface Hole extends Probe {
  place: number[];
  room: number;
}

/** At most `points` efficient points, the best in each objective among them. */
export async function sampleSurface(aims: Aims, points: number): Promise<Solution[]> {
  const all = range(aims.count);
  const ends = (await solveEnds(aims)).map((end) => aims.reported(end));
  const answered: (Probe & { point: number[] })[] = [];
  const solve = async (probes: Probe[]): Promise<Solution[]> => {
    const outcomes = await Promise.all(probes.map(({ from, free, caps }) => {
      const goal = lexicographic([free, ...all.toSpliced(free, 1)]);
      return aims.attempt([{ ...goal, caps, start: from.values }]);
    }));
    return outcomes.flatMap(([solution], i) => {
      answered.push({ ...probes[i], point: solution?.objectives ?? all.map(() => -Infinity) });
      return solution ? [aims.reported(solution)] : [];
    });
  };
  /** Tightening caps that an optimum still meets would only find it again. */
  const isAnswered = ({ free, caps }: Probe): boolean =>
    answered.some((old) =>
      old.free === free && caps.every((cap, k) => old.point[k] <= cap && cap <= old.caps[k])
    );

  // The trade-off of two objectives alone can run far outside the ends in a third.
  const rims = all.flatMap((free) =>
    all.slice(free + 1).map((k) => {
      const middle = (ends[free].objectives[k] + ends[k].objectives[k]) / 2;
      const caps = all.map(() => Infinity).with(k, Math.max(middle, ends[k].objectives[k]));
      return { from: ends[k], free, caps };
    })
  );
  // Where optima tie, the ends can all miss a corner: one in which an objective comes last.
  const corners = all.slice(1).map(async (k) => {
    const goal = lexicographic([...all.slice(k), ...all.slice(0, k)]);
    return aims.reported((await aims.solve([{ ...goal, start: ends[k].values }]))[0]);
  });
  const first = [...ends, ...(await Promise.all([...corners, solve(rims)])).flat()];
  const spread = new Spread(first, gapOf(aims));
  first.forEach((solution, i) => spread.add(solution, i < ends.length));

  const wanted = Math.floor(SURPLUS * points);
  let front = frontOf(aims, spread.solutions);
  while (front.length < wanted && answered.length < SOLVES_PER_POINT * points) {
    const probes: Probe[] = [];
    while (probes.length < Math.min(AT_ONCE, wanted - front.length)) {
      const hole = spread.takeWidest();
      if (!hole) break;
      if (!isAnswered(hole)) probes.push(hole);
    }
    if (probes.length === 0) break;
    for (const solution of await solve(probes)) spread.add(solution);
    front = frontOf(aims, spread.solutions);
  }
  if (front.length < points) front = await filledUp(aims, front, spread.margins, points);
  return spread.thinned(front, points);
}

/**
 * On a front of separate points, the holes can run out first. Any zone that no point covers then
 * gives another point, or is proven empty.
 */
async function filledUp(
  aims: Aims,
  front: Solution[],
  margins: number[],
  points: number,
): Promise<Solution[]> {
  const region = new SearchRegion(margins.map((_, k) => min(front, (one) => one.objectives[k])!));
  const cover = ({ objectives }: Solution): void =>
    region.addPoint(margins.map((margin, k) => objectives[k] - margin));
  front.forEach(cover);
  for (let left = SOLVES_PER_POINT * points; left > 0 && front.length < points; left--) {
    const [caps] = region.zones;
    if (!caps) break;
    const [solution] = await aims.attempt([{ ...lexicographic(range(aims.count)), caps }]);
    if (!solution) region.addEmpty(caps);
    else {
      cover(solution);
      front = frontOf(aims, [...front, solution]);
    }
  }
  return front;
}

/** The points so far and the holes between them, with each objective measured by its range. */
class Spread {
  readonly solutions: Solution[] = [];
  /** How far each solution is from the next. */
  #apart = new Map<Solution, number>();
  #holes = new Set<Hole>();
  #visited: number[][] = [];
  #ranges: number[];

  constructor(first: Solution[], gap: number) {
    this.#ranges = first[0].objectives.map((_, k) => {
      const [low, high] = extent(first, ({ objectives }) => objectives[k]) as number[];
      // An objective that only varies within the gap is constant.
      const noise = Math.max(gap, 1e-9) * Math.max(Math.abs(low), Math.abs(high));
      return high - low > noise ? high - low : Infinity;
    });
  }

  /** By how much a new point must differ in each objective. */
  get margins(): number[] {
    return this.#ranges.map((range) => SAME * range);
  }

  add(solution: Solution, isEnd = false): void {
    const away = (other: Solution): number => this.#distance(other.objectives, solution.objectives);
    const nearest = this.solutions.toSorted((a, b) => away(a) - away(b));
    if (!isEnd && away(nearest[0]) < SAME) return;
    this.solutions.push(solution);
    this.#visit(solution.objectives);
    this.#apart.set(solution, nearest.length > 0 ? away(nearest[0]) : Infinity);
    for (const [rank, other] of nearest.entries()) {
      // An outlying point is nobody's neighbour, but has one.
      if (away(other) < this.#apart.get(other)!) this.#apart.set(other, away(other));
      else if (rank >= 4 * this.#ranges.length) continue;
      // A solve improves one objective, so it starts from the point that lacks least besides.
      const lacks = ([from, to]: Solution[]): number =>
        this.#gains(from, to).toSorted((a, b) => b - a).slice(1)
          .reduce((total, gain) => total + Math.max(gain, 0), 0);
      const [from, to] = least([[solution, other], [other, solution]], lacks)!;
      for (const share of [HALF, ALMOST]) this.#holes.add(this.#holeBetween(from, to, share));
    }
  }

  takeWidest(): Hole | undefined {
    const hole = greatest(this.#holes, ({ room }) => room);
    if (!hole) return undefined;
    this.#holes.delete(hole);
    this.#visit(hole.place);
    return hole;
  }

  /** The best in each objective, and then always the point furthest from those that are kept. */
  thinned(front: Solution[], count: number): Solution[] {
    const rest = new Map(front.map((solution) => [solution, Infinity]));
    const keep = (kept: Solution): void => {
      rest.delete(kept);
      for (const [other, away] of rest) {
        rest.set(other, Math.min(away, this.#distance(other.objectives, kept.objectives)));
      }
    };
    this.#ranges.forEach((_, k) => keep(least(front, ({ objectives }) => objectives[k])!));
    while (rest.size > Math.max(front.length - count, 0)) {
      keep(greatest(rest, ([, away]) => away)![0]);
    }
    return front.filter((solution) => !rest.has(solution));
  }

  #holeBetween(from: Solution, to: Solution, share: number): Hole {
    const gains = this.#gains(from, to);
    const free = gains.indexOf(Math.max(...gains));
    const place = from.objectives.map((value, k) => value + share * (to.objectives[k] - value));
    const caps = place.map((value, k) => {
      if (k === free || this.#ranges[k] === Infinity) return Infinity;
      return share === HALF ? value : Math.max(value, from.objectives[k]);
    });
    const room = this.#visited.reduce(
      (most, other) => Math.min(most, this.#distance(other, place)),
      Infinity,
    );
    return { from, free, caps, place, room };
  }

  #visit(place: number[]): void {
    this.#visited.push(place);
    for (const hole of this.#holes) {
      hole.room = Math.min(hole.room, this.#distance(hole.place, place));
    }
  }

  #gains(from: Solution, to: Solution): number[] {
    return this.#ranges.map((range, k) => (from.objectives[k] - to.objectives[k]) / range);
  }

  #distance(a: number[], b: number[]): number {
    return Math.sqrt(
      this.#ranges.reduce((total, range, k) => total + ((a[k] - b[k]) / range) ** 2, 0),
    );
  }
}
