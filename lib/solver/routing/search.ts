/**
 * Short rounds by ruin and recreate with string removal, under annealing: Christiaens and Vanden
 * Berghe, Transportation Science 54 (2020). A step allocates nothing.
 *
 * Lengths need not obey the triangle inequality, so a stop may be in reach only by way of others.
 * A missing way and an overlong round are therefore allowed, at a price above that of any rounds.
 */
import { generator } from "../../core/seeded.ts";
import { mustStop } from "../pool/stop_flag.ts";
import type { Rounds, RoutingJob, RoutingProblem } from "./problem.ts";
import { Tours } from "./tours.ts";

const MEAN_REMOVED = 10;
const LONGEST_STRING = 10;
/** The chance that a string spares some stops in its middle, and that it spares one more. */
const [SPLIT, SPARE_MORE] = [0.5, 0.9];
/** The chance that a place to insert is overlooked, which rises where there are few. */
const blinkRate = (stops: number): number => Math.max(0.01, Math.min(0.25, 1 / stops));
const NEIGHBOURS = 200;
/** Among more places than the first number, a round that holds none of a stop's nearest, the second, is tried only at its ends. */
const [MANY, NEAREST] = [250, 24];
/** The first and last temperature, as shares of the mean way in the first rounds. */
const [HOT, COLD] = [0.3, 0.006];
/** Steps between looks at the clock and the stop flag. */
const BATCH = 64;

class Search {
  readonly tours: Tours;
  /** The length of a missing way, and the least price of an overlong round. */
  readonly forbidden: number;
  readonly #problem: RoutingProblem;
  /** The lengths transposed, so that the ways into a stop lie side by side too. */
  readonly #inward: Float64Array;
  readonly #near: Int32Array;
  readonly #nearCount: number;
  readonly #blink: number;
  readonly #removed: Int32Array;
  readonly #keys: Float64Array;
  readonly #ruined: Uint8Array;
  readonly #isNear: Uint8Array;
  readonly #bits: Int32Array;
  #removedCount = 0;

  constructor(given: RoutingProblem, seed: number) {
    const n = given.loads.length;
    const longestWay = given.lengths.reduce((most, x) => x < Infinity && x > most ? x : most, 0);
    this.forbidden = 4 * n * (longestWay || 1);
    const lengths = given.lengths.map((length) => Math.min(length, this.forbidden));
    const inward = this.#inward = lengths.map((_, k) => lengths[k % n * n + Math.floor(k / n)]);
    this.#problem = { ...given, lengths };
    this.tours = new Tours(this.#problem);
    const count = this.#nearCount = Math.min(NEIGHBOURS, n - 1);
    this.#near = new Int32Array(n * count);
    this.#removed = Int32Array.from({ length: n - 1 }, (_, i) => i + 1);
    this.#removedCount = n - 1;
    for (let stop = 1; stop < n; stop++) {
      const apart = lengths.slice(stop * n, (stop + 1) * n)
        .map((length, other) => other === stop ? -1 : length + inward[stop * n + other]);
      const nearest = [...this.#removed].sort((a, b) => apart[a] - apart[b]);
      this.#near.set(nearest.slice(0, count), stop * count);
    }
    this.#blink = blinkRate(n - 1);
    this.#keys = new Float64Array(n);
    this.#ruined = new Uint8Array(n);
    this.#isNear = new Uint8Array(n).fill(1);
    this.#bits = Int32Array.of(generator(seed)() * 2 ** 32 | 1);
  }

  /** Marsaglia's xorshift, above 0 and below 1. */
  random(): number {
    let bits = this.#bits[0];
    bits ^= bits << 13;
    bits ^= bits >>> 17;
    bits ^= bits << 5;
    this.#bits[0] = bits;
    return (bits >>> 0) / 4294967296;
  }

  penalty(length: number, stops: number): number {
    const over = length + stops * this.#problem.stopLength - this.#problem.longest;
    return over > 0 ? this.forbidden + 100 * over : 0;
  }

  cost(): number {
    const { length, size, used } = this.tours;
    let sum = 0;
    for (let r = 0; r < used; r++) sum += length[r] + this.penalty(length[r], size[r]);
    return sum;
  }

  /** Takes a string of stops out of each of a few rounds that pass near one stop. */
  ruin(): void {
    const { places, size, used, roundOf } = this.tours;
    let rounds = 0;
    for (let r = 0; r < used; r++) {
      if (size[r] > 0) rounds++;
      this.#ruined[r] = 0;
    }
    const longest = Math.min(LONGEST_STRING, (places - 1) / rounds);
    let strings = 1 + Math.floor(this.random() * (4 * MEAN_REMOVED / (1 + longest) - 1));
    const first = (1 + Math.floor(this.random() * (places - 1))) * this.#nearCount;
    for (let k = 0; k < this.#nearCount && strings > 0; k++) {
      const stop = this.#near[first + k];
      const round = roundOf[stop];
      if (this.#ruined[round]) continue;
      this.#ruined[round] = 1;
      this.#cut(stop, round, 1 + Math.floor(this.random() * Math.min(size[round], longest)));
      strings--;
    }
  }

  #cut(stop: number, round: number, count: number): void {
    const { tours } = this;
    const { next, previous, places } = tours;
    const size = tours.size[round];
    let spared = 0;
    if (count > 1 && count < size && this.random() < SPLIT) {
      do spared++; while (count + spared < size && this.random() < SPARE_MORE);
    }
    const span = count + spared;
    let position = 0;
    for (let at = previous[stop]; at < places; at = previous[at]) position++;
    const earliest = Math.max(0, position - span + 1);
    const starts = Math.min(position, size - span) - earliest + 1;
    const start = earliest + Math.floor(this.random() * starts);
    for (; position > start; position--) stop = previous[stop];
    const gap = 1 + Math.floor(this.random() * (count - 1));
    for (let i = 0; i < span; i++, stop = next[stop]) {
      if (i >= gap && i < gap + spared) continue;
      tours.remove(stop);
      this.#removed[this.#removedCount++] = stop;
    }
    tours.recount(round);
  }

  /** Puts the stops back: at random, the heaviest first, the farthest or the nearest (4:4:2:1). */
  recreate(): void {
    const { loads, lengths } = this.#problem;
    const removed = this.#removed;
    const keys = this.#keys;
    const order = 11 * this.random();
    for (let i = 0; i < this.#removedCount; i++) {
      const stop = removed[i];
      const away = lengths[stop] + this.#inward[stop];
      const key = order < 4 ? this.random() : order < 8 ? -loads[stop] : order < 10 ? -away : away;
      let at = i;
      for (; at > 0 && keys[at - 1] > key; at--) {
        keys[at] = keys[at - 1];
        removed[at] = removed[at - 1];
      }
      keys[at] = key;
      removed[at] = stop;
    }
    for (let i = 0; i < this.#removedCount; i++) this.#place(removed[i]);
    this.#removedCount = 0;
  }

  #place(stop: number): void {
    const { tours } = this;
    const { next, previous, roundOf, onward, load, length, size, places, used } = tours;
    const { lengths, loads, capacity } = this.#problem;
    const inward = this.#inward;
    const row = stop * places;
    const room = capacity - loads[stop];
    const isNear = this.#isNear;
    if (places > MANY) {
      for (let round = 0; round < used; round++) isNear[round] = 0;
      for (let k = 0; k < NEAREST; k++) isNear[roundOf[this.#near[stop * this.#nearCount + k]]] = 1;
    }
    const alone = inward[row] + lengths[row];
    let least = this.random() < this.#blink ? Infinity : alone + this.penalty(alone, 1);
    let bestRound = -1;
    let bestAfter = 0;
    let empty = used;
    for (let round = 0; round < used; round++) {
      if (load[round] > room) continue;
      if (size[round] === 0) {
        if (round < empty) empty = round;
        continue;
      }
      const owed = this.penalty(length[round], size[round]);
      let after = places + round;
      let into = inward[row];
      while (true) {
        const following = next[after];
        const place = following < places ? following : 0;
        const detour = into + lengths[row + place] - onward[after];
        if (detour - owed < least) {
          const added = detour - owed + this.penalty(length[round] + detour, size[round] + 1);
          if (added < least && this.random() >= this.#blink) {
            least = added;
            bestRound = round;
            bestAfter = after;
          }
        }
        if (place === 0) break;
        after = isNear[round] ? place : previous[places + round];
        into = inward[row + after];
      }
    }
    if (bestRound < 0) tours.insert(stop, empty, places + empty);
    else tours.insert(stop, bestRound, bestAfter);
  }
}

/** The shortest rounds that the search meets. Nothing proves that there are no shorter ones. */
export default function searchRounds({ routing, seed, effort }: RoutingJob): Rounds {
  const began = performance.now();
  const search = new Search(routing, seed);
  const { tours, forbidden } = search;
  search.recreate();
  const [kept, best] = [new Tours(tours.problem), new Tours(tours.problem)];
  kept.copy(tours);
  best.copy(tours);
  let keptCost = search.cost();
  let bestCost = keptCost;
  const ways = tours.onward.filter((length) => length > 0 && length < forbidden);
  const meanWay = ways.reduce((sum, length) => sum + length, 0) / (ways.length || 1);
  const most = "steps" in effort ? effort.steps : Infinity;
  const spanMs = "seconds" in effort ? 1000 * effort.seconds : Infinity;

  let steps = 0;
  let temperature = 0;
  for (; steps < most && tours.places > 2; steps++) {
    if (steps % BATCH === 0) {
      const done = Math.max(steps / most, (performance.now() - began) / spanMs);
      if (done >= 1 || mustStop()) break;
      temperature = meanWay * HOT * Math.exp(done * Math.log(COLD / HOT));
    }
    search.ruin();
    search.recreate();
    const cost = search.cost();
    if (cost < keptCost - temperature * Math.log(search.random())) {
      kept.copy(tours);
      keptCost = cost;
      if (cost >= bestCost) continue;
      best.copy(tours);
      bestCost = cost;
    } else tours.copy(kept);
  }

  const found: Rounds = { rounds: [], broken: [], steps };
  for (let round = 0; round < best.used; round++) {
    const [length, size] = [best.length[round], best.size[round]];
    const isBroken = length > forbidden / 2 || search.penalty(length, size) > 0;
    if (size > 0) found[isBroken ? "broken" : "rounds"].push(best.stopsOf(round));
  }
  return found;
}
