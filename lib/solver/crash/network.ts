/**
 * The part of a working LP that is a pure flow network. It only guides the first solve, so unlike
 * `Flows` it may guess: it takes some variables at a known solution's values.
 */
import type { Bounds } from "../lp/bounds.ts";
import type { Graph } from "./flow_tree.ts";

/** A row that keeps the flow through a bundle of arcs to `room`. */
export interface Limit {
  row: number;
  room: number;
  /** A variable that does nothing but make room, or -1. */
  gate: number;
  /** What the gate costs for each unit of flow. */
  toll: number;
}

/** Arcs that end at the same node and are limited together. They meet at a node of their own. */
interface Bundle {
  head: number;
  size: number;
  /** The tightest first. */
  limits: Limit[];
}

/** With no room at all, the network simplex could cycle. */
const LEAST_ROOM = 1e-9;

export class Network {
  /**
   * After the sink come the nodes of `Flows`, and then the bundles. Each column is the arc of its own
   * number, and a loop at the sink if it is no flow. Then come the bundles' exits.
   */
  readonly graph: Graph;
  /** The row of each node of `Flows`. */
  readonly nodeRows: number[];
  readonly bundles: Bundle[] = [];
  /** Whether the flows stand in no rows but these. */
  isWhole = true;
  #to: Int32Array;

  constructor(readonly bounds: Bounds, readonly start?: ReadonlyMap<number, number>) {
    const { rows, instance: { flows: { vertices, head } } } = bounds.lp;
    this.nodeRows = vertices.map(({ row }) => row).filter((row) => row >= 0);
    const to = this.#to = new Int32Array(head.length + rows.length);
    for (let j = 0; j < head.length; j++) to[j] = head[j] + 1;
    const isNode = new Set(this.nodeRows);
    for (const i of rows) {
      if (i < 0 || !(isNode.has(i) || this.#takes(i))) this.isWhole = false;
    }
    this.graph = this.#graph();
  }

  isFlow(column: number): boolean {
    return this.#to[column] > 0 || this.bounds.lp.instance.flows.tail[column] >= 0;
  }

  /** Takes a row if it limits a bundle. It also passes one that holds no flow. */
  #takes(i: number): boolean {
    const { flows, problem: { rows: { starts, indices, values } } } = this.bounds.lp.instance;
    const to = this.#to;
    let first = -1, factor = 0, size = 0;
    const others: number[] = [];
    for (let k = starts[i]; k < starts[i + 1]; k++) {
      const j = indices[k];
      if (!this.isFlow(j)) {
        others.push(k);
        continue;
      }
      const own = values[k] / flows.unit(j);
      if (size++ === 0) first = j, factor = own;
      if (own !== factor || to[j] !== to[first]) return false;
    }
    if (size === 0) return true;
    const limit = this.#limitOf(i, factor, others);
    const firstBundle = 1 + this.nodeRows.length;
    const bundle = to[first] < firstBundle ? undefined : this.bundles[to[first] - firstBundle];
    if (!limit || (bundle && bundle.size !== size)) return false;
    if (bundle) {
      bundle.limits[limit.room < bundle.limits[0].room ? "unshift" : "push"](limit);
      return true;
    }
    const node = firstBundle + this.bundles.push({ head: to[first], size, limits: [limit] }) - 1;
    for (let k = starts[i]; k < starts[i + 1]; k++) {
      if (this.isFlow(indices[k])) to[indices[k]] = node;
    }
    return true;
  }

  /** What a row allows its flows, which have `factor`, beside the entries that are no flow. */
  #limitOf(row: number, factor: number, others: number[]): Limit | undefined {
    const { costs, instance } = this.bounds.lp;
    const { rowLower, rowUpper, rows: { indices, values } } = instance.problem;
    const side = (factor > 0 ? rowUpper : rowLower)[row];
    if (!Number.isFinite(side) || Number.isFinite((factor > 0 ? rowLower : rowUpper)[row])) {
      return undefined;
    }
    let room = side / factor, gate = -1, toll = 0;
    for (const k of others) {
      const j = indices[k], made = -values[k] / factor;
      const { lower, upper } = this.bounds.of(j);
      if (lower === upper) room += made * lower;
      else if (gate < 0 && lower === 0 && made > 0 && instance.safeWayOf(j) > 0) {
        room += made * upper;
        gate = j;
        toll = Math.max(costs[j], 0) / made;
      } else if (this.start) room += made * (this.start.get(j) ?? 0);
      else return undefined;
    }
    return { row, room: Math.max(room, LEAST_ROOM), gate, toll };
  }

  #graph(): Graph {
    const { costs, instance: { flows, problem: { upper } } } = this.bounds.lp;
    const [firstBundle, firstExit] = [1 + this.nodeRows.length, costs.length];
    const [nodes, arcs] = [firstBundle + this.bundles.length, firstExit + this.bundles.length];
    const [supply, exit] = [new Float64Array(nodes), new Int32Array(nodes).fill(-1)];
    const from = new Int32Array(arcs), to = this.#to.subarray(0, arcs);
    const room = new Float64Array(arcs), cost = new Float64Array(arcs);
    for (let node = 1; node < firstBundle; node++) supply[node] = flows.vertices[node - 1].supply;
    for (let j = 0; j < firstExit; j++) {
      from[j] = flows.tail[j] + 1;
      if (from[j] === 0 && to[j] === 0) continue;
      room[j] = upper[j] * flows.unit(j);
      cost[j] = costs[j] / flows.unit(j);
    }
    this.bundles.forEach(({ head, limits }, b) => {
      const arc = exit[firstBundle + b] = firstExit + b;
      from[arc] = firstBundle + b;
      to[arc] = head;
      room[arc] = limits[0].room;
      for (const { toll } of limits) cost[arc] += toll;
    });
    return { supply, from, to, room, cost, exit };
  }
}
