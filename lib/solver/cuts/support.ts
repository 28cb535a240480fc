/** The part of the network that a point of the LP uses, and the best cut around a set of it. */
import { total } from "../../core/sums.ts";
import { Cut } from "./cut.ts";
import type { Flows, Gate } from "./flows.ts";
import { roundedRow, type Term } from "./rounding.ts";

/** An arc with flow. `door` and `head` may be -1. */
export interface Used {
  column: number;
  tail: number;
  door: number;
  head: number;
  flow: number;
}

export interface Violated {
  cut: Cut;
  /** By how much the point breaks it, as a share of its largest gate. */
  depth: number;
}

/** A cut is worth a row if the point breaks it by this share of its largest gate. */
export const LEAST_DEPTH = 0.01;

export class Support {
  /** By node. */
  readonly leaving = new Map<number, Used[]>();
  readonly arcs: Used[] = [];
  /** Flows below this are too small, beside the rest, for a row of their own. */
  readonly leastFlow: number = 0;

  #downstream = new Map<number, Map<number, number>>();

  constructor(readonly flows: Flows, readonly point: ReadonlyMap<number, number>) {
    for (const [column, value] of point) {
      const tail = flows.tail[column];
      if (tail < 0 || value < 1e-7) continue;
      const flow = value * flows.unit(column);
      const arc = { column, tail, door: flows.door[column], head: flows.head[column], flow };
      this.arcs.push(arc);
      if (!this.leaving.get(tail)?.push(arc)) this.leaving.set(tail, [arc]);
      this.leastFlow = Math.max(this.leastFlow, 1e-5 * flow);
    }
  }

  /** What a gate lets through of `supply`, at the point. */
  passes({ column, capacity }: Gate, supply: number): number {
    return Math.min(capacity, supply) * (this.point.get(column) ?? 0);
  }

  tightestGate(door: number, supply: number): Gate {
    return this.flows.vertices[door].gates
      .reduce((best, gate) => this.passes(gate, supply) < this.passes(best, supply) ? gate : best);
  }

  /** By gate: the share of what leaves `node` that passes it, if each node mixes what it gets. */
  downstream(node: number): Map<number, number> {
    const known = this.#downstream.get(node);
    if (known) return known;
    const shares = new Map<number, number>();
    this.#downstream.set(node, shares);
    const arcs = this.leaving.get(node) ?? [];
    const all = total(arcs, ({ flow }) => flow);
    for (const { door, head, flow } of arcs) {
      const add = (gate: number, share: number): unknown =>
        shares.set(gate, (shares.get(gate) ?? 0) + share * flow / all);
      for (const { column } of this.flows.vertices[door]?.gates ?? []) add(column, 1);
      if (head >= 0) { for (const [gate, share] of [...this.downstream(head)]) add(gate, share); }
    }
    return shares;
  }

  /** The cut around `members`, if the point breaks it. */
  cutAround(members: ReadonlySet<number>): Violated | undefined {
    const { vertices, problem } = this.flows;
    let [supply, flow] = [0, 0];
    const [doors, sources]: number[][] = [[], []];
    const crossed = new Map<number, number>();
    for (const v of members) {
      supply += vertices[v].supply;
      if (vertices[v].isSource) sources.push(v);
      if (vertices[v].row < 0) doors.push(v);
      for (const arc of this.leaving.get(v) ?? []) {
        if (members.has(arc.head) || members.has(arc.door)) continue;
        if (arc.door < 0) flow += arc.flow;
        else crossed.set(arc.door, (crossed.get(arc.door) ?? 0) + arc.flow);
      }
    }
    // A door that is more than half full is counted by its gate, which rounding can make use of.
    for (const [door, through] of crossed) {
      if (this.passes(this.tightestGate(door, supply), supply) < 2 * through) doors.push(door);
      else flow += through;
    }
    if (supply <= Math.max(flow, this.leastFlow)) return undefined;
    const terms = doors.map((door): Term => {
      const { column, capacity } = this.tightestGate(door, supply);
      const [value, upper] = [this.point.get(column) ?? 0, problem.upper[column]];
      return { column, factor: Math.min(capacity, supply), value, upper };
    });
    const { factors, least, shortfall } = roundedRow(terms, flow, supply);
    const depth = shortfall / Math.max(...factors);
    if (!(depth > LEAST_DEPTH && depth < Infinity && shortfall > 1e-6 * supply)) return undefined;
    const gates = new Map<number, number>();
    terms.forEach(({ column }, t) => gates.set(column, (gates.get(column) ?? 0) + factors[t]));
    const source = sources.length === 1 ? sources[0] : undefined;
    const row = {
      members: new Set([...members, ...doors]),
      terms: gates,
      least,
      size: supply,
      source,
    };
    return { cut: new Cut(this.flows, row), depth };
  }
}
