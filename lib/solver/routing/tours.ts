/** A set of rounds as linked rings in one block of memory, so that a copy is a single move. */
import type { RoutingProblem } from "./problem.ts";

export class Tours {
  /** Nodes 1 to n are the stops. Node `places + r` is the depot in round r. */
  readonly places: number;
  readonly next: Int32Array;
  readonly previous: Int32Array;
  readonly roundOf: Int32Array;
  readonly size: Int32Array;
  /** The length from each node to its next. */
  readonly onward: Float64Array;
  readonly load: Float64Array;
  readonly length: Float64Array;
  /** The rounds from this number on are all empty. */
  used = 0;
  readonly #memory: Uint8Array;

  /** The problem's lengths must be finite. */
  constructor(readonly problem: RoutingProblem) {
    const n = this.places = problem.loads.length;
    const { buffer } = this.#memory = new Uint8Array(56 * n);
    this.onward = new Float64Array(buffer, 0, 2 * n);
    this.load = new Float64Array(buffer, 16 * n, n);
    this.length = new Float64Array(buffer, 24 * n, n);
    this.next = new Int32Array(buffer, 32 * n, 2 * n);
    this.previous = new Int32Array(buffer, 40 * n, 2 * n);
    this.roundOf = new Int32Array(buffer, 48 * n, n);
    this.size = new Int32Array(buffer, 52 * n, n);
    for (let depot = n; depot < 2 * n; depot++) this.next[depot] = this.previous[depot] = depot;
  }

  copy(other: Tours): void {
    this.#memory.set(other.#memory);
    this.used = other.used;
  }

  #link(from: number, to: number): void {
    const n = this.places;
    this.next[from] = to;
    this.previous[to] = from;
    this.onward[from] = this.problem.lengths[(from < n ? from * n : 0) + (to < n ? to : 0)];
  }

  insert(stop: number, round: number, after: number): void {
    const before = this.onward[after];
    this.#link(stop, this.next[after]);
    this.#link(after, stop);
    this.length[round] += this.onward[after] + this.onward[stop] - before;
    this.load[round] += this.problem.loads[stop];
    this.size[round]++;
    this.roundOf[stop] = round;
    if (round >= this.used) this.used = round + 1;
  }

  /** Its round's length and load are stale until `recount`. */
  remove(stop: number): void {
    this.#link(this.previous[stop], this.next[stop]);
    this.size[this.roundOf[stop]]--;
  }

  /** Adds a round up afresh, so that rounding errors do not gather. */
  recount(round: number): void {
    const { next, onward, places, problem: { loads } } = this;
    let length = onward[places + round];
    let load = 0;
    for (let stop = next[places + round]; stop < places; stop = next[stop]) {
      length += onward[stop];
      load += loads[stop];
    }
    this.length[round] = length;
    this.load[round] = load;
    while (this.used > 0 && this.size[this.used - 1] === 0) this.used--;
  }

  stopsOf(round: number): number[] {
    const stops = [];
    for (let stop = this.next[this.places + round]; stop < this.places; stop = this.next[stop]) {
      stops.push(stop);
    }
    return stops;
  }
}
