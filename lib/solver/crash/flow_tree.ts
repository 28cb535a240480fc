/** The network simplex method: the cheapest flow that takes each node's supply to one sink. */
import { largestSize } from "../../core/sums.ts";

/** Node 0 is the sink, which takes or gives any amount. */
export interface Graph {
  supply: Float64Array;
  from: Int32Array;
  to: Int32Array;
  room: Float64Array;
  cost: Float64Array;
  /** By node: the one arc that leaves it, if it has no supply and no choice. Otherwise -1. */
  exit: Int32Array;
}

export const EMPTY = 1;
export const IN_TREE = 0;
export const FULL = -1;

/** A node that no arc serves is tied to the sink, at this multiple of the dearest arc. */
const UNSERVED = 1024;
const TOLERANCE = 1e-13 * UNSERVED;
/** No flow is worth more pivots than this many for each node. */
const MOST_PIVOTS = 50;

export class FlowTree {
  /** By arc: `EMPTY`, `IN_TREE` or `FULL`. An exit is never `EMPTY`, as a row's slack cannot be. */
  readonly state: Int8Array;
  /** By node: the arc to its parent, or -1 if it is unserved, and the flow on that. */
  readonly arc: Int32Array;
  readonly flow: Float64Array;
  /** By node: what one more unit of supply would cost. */
  readonly price: Float64Array;
  /** The largest cost of an arc. */
  readonly dearest: number;
  #parent: Int32Array;
  /** 1 if a node's arc leads to its parent, and -1 if it comes from there. */
  #way: Int8Array;
  #depth: Int32Array;
  #child: Int32Array;
  #next: Int32Array;
  #previous: Int32Array;
  #scanned = 0;

  constructor(readonly graph: Graph) {
    const { supply, to, cost, exit } = graph;
    this.dearest = largestSize(cost);
    const list = (): Int32Array => new Int32Array(supply.length).fill(-1);
    [this.arc, this.#parent, this.#depth] = [list(), list(), list()];
    [this.#child, this.#next, this.#previous] = [list(), list(), list()];
    [this.flow, this.price] = [supply.map(Math.abs), new Float64Array(supply.length)];
    this.state = new Int8Array(to.length).fill(EMPTY);
    this.#way = new Int8Array(supply.length);
    for (let node = 1; node < supply.length; node++) {
      const arc = this.arc[node] = exit[node];
      if (arc >= 0) this.state[arc] = IN_TREE;
      this.#way[node] = supply[node] < 0 ? -1 : 1;
      this.#hang(node, arc >= 0 ? to[arc] : 0);
    }
  }

  /** It stops short if the cost falls without end, or if `mustEnd` says so. */
  minimize(mustEnd: () => boolean): void {
    for (let node = this.#child[0]; node >= 0; node = this.#next[node]) this.#reprice(node);
    for (let count = 1; count <= MOST_PIVOTS * this.flow.length; count++) {
      const arc = this.#entering();
      if (arc < 0 || !this.#pivot(arc) || (count % 256 === 0 && mustEnd())) return;
    }
  }

  /** The best arc of the next node that has any which gains, or -1. Its arcs mostly lie together. */
  #entering(): number {
    const { state, price, graph: { from, to, cost } } = this;
    let best = -1, least = -TOLERANCE * this.dearest, arc = this.#scanned;
    for (let left = state.length; left > 0 && (best < 0 || from[arc] === from[best]); left--) {
      const change = state[arc] * (cost[arc] + price[to[arc]] - price[from[arc]]);
      if (change < least) best = arc, least = change;
      if (++arc === state.length) arc = 0;
    }
    this.#scanned = arc;
    return best;
  }

  /** Sends all that fits around the cycle that `entering` closes. False if there is no end to it. */
  #pivot(entering: number): boolean {
    const { state, flow, graph: { from, to, room } } = this;
    const parent = this.#parent, depth = this.#depth, way = this.#way;
    const isRising = state[entering] === EMPTY;
    const first = (isRising ? from : to)[entering], second = (isRising ? to : from)[entering];
    let apex = first;
    for (let other = second; apex !== other;) {
      if (depth[apex] > depth[other]) apex = parent[apex];
      else other = parent[other];
    }
    // Of the arcs that block, the last one met from the apex leaves. That rules out cycling.
    let amount = this.#isExit(entering) ? Infinity : room[entering];
    let leaving = -1, side = 0;
    for (let node = first; node !== apex; node = parent[node]) {
      const most = this.#spare(node, -1);
      if (most < amount) amount = most, leaving = node, side = -1;
    }
    for (let node = second; node !== apex; node = parent[node]) {
      const most = this.#spare(node, 1);
      if (most <= amount) amount = most, leaving = node, side = 1;
    }
    if (amount === Infinity) return false;
    for (let node = first; node !== apex; node = parent[node]) flow[node] -= way[node] * amount;
    for (let node = second; node !== apex; node = parent[node]) flow[node] += way[node] * amount;
    if (leaving < 0) {
      state[entering] = -state[entering];
      return true;
    }
    if (this.arc[leaving] >= 0) state[this.arc[leaving]] = way[leaving] === side ? FULL : EMPTY;
    state[entering] = IN_TREE;
    const top = side < 0 ? first : second;
    this.#turn(top, leaving, entering, isRising ? amount : room[entering] - amount);
    this.#reprice(top);
    return true;
  }

  /** How much more can go from a node to its parent, or with a `sense` of -1, come from there. */
  #spare(node: number, sense: number): number {
    const arc = this.arc[node];
    if (this.#way[node] === sense) {
      return arc < 0 ? Infinity : Math.max(this.graph.room[arc] - this.flow[node], 0);
    }
    return arc >= 0 && this.#isExit(arc) ? Infinity : Math.max(this.flow[node], 0);
  }

  #isExit(arc: number): boolean {
    return this.graph.exit[this.graph.from[arc]] === arc;
  }

  /** Hangs the branch under `last` by `arc` instead, which makes `node` its top. */
  #turn(node: number, last: number, arc: number, flow: number): void {
    const { from, to } = this.graph;
    for (;;) {
      const above = this.#parent[node], oldArc = this.arc[node], oldFlow = this.flow[node];
      this.#unhang(node);
      this.#hang(node, from[arc] === node ? to[arc] : from[arc]);
      this.#way[node] = from[arc] === node ? 1 : -1;
      this.arc[node] = arc;
      this.flow[node] = flow;
      if (node === last) return;
      node = above, arc = oldArc, flow = oldFlow;
    }
  }

  #hang(node: number, parent: number): void {
    const next = this.#next[node] = this.#child[parent];
    if (next >= 0) this.#previous[next] = node;
    this.#previous[node] = -1;
    this.#parent[node] = parent;
    this.#child[parent] = node;
  }

  #unhang(node: number): void {
    const previous = this.#previous[node], next = this.#next[node];
    if (previous >= 0) this.#next[previous] = next;
    else this.#child[this.#parent[node]] = next;
    if (next >= 0) this.#previous[next] = previous;
  }

  /** Works out the price and the depth of `top`, and of all under it. */
  #reprice(top: number): void {
    const { arc, price } = this;
    const parent = this.#parent, child = this.#child, next = this.#next, depth = this.#depth;
    for (let node = top;;) {
      const cost = arc[node] < 0 ? UNSERVED * (this.dearest || 1) : this.graph.cost[arc[node]];
      price[node] = price[parent[node]] + this.#way[node] * cost;
      depth[node] = depth[parent[node]] + 1;
      if (child[node] >= 0) node = child[node];
      else {
        while (node !== top && next[node] < 0) node = parent[node];
        if (node === top) return;
        node = next[node];
      }
    }
  }
}
