/** Cuts that tie one source's supply to the gates along whole paths, found by a maximum flow. */
import type { Support, Violated } from "./support.ts";

interface Edge {
  to: number;
  room: number;
  back: Edge;
}

const SINK = -1;

export function sourceCuts(support: Support, source: number): Violated[] {
  const { supply } = support.flows.vertices[source];
  const edges = new Map<number, Edge[]>([[source, []], [SINK, []]]);
  const link = (from: number, to: number, room: number): void => {
    const edge = { to, room } as Edge;
    edge.back = { to: from, room: 0, back: edge };
    if (!edges.has(to)) edges.set(to, []);
    edges.get(from)!.push(edge);
    edges.get(to)!.push(edge.back);
  };
  let isNarrow = false;
  // The map grows as it is walked.
  for (const node of edges.keys()) {
    for (const { door, head, flow } of support.leaving.get(node) ?? []) {
      const isNew = door >= 0 && !edges.has(door);
      link(node, door >= 0 ? door : head, flow);
      if (!isNew) continue;
      const room = support.passes(support.tightestGate(door, supply), supply);
      isNarrow ||= room < supply * (1 - 1e-6);
      link(door, head, room);
    }
  }
  if (!isNarrow) return [];

  const reached = new Set<number>();
  const push = (from: number, most: number): number => {
    if (from === SINK) return most;
    reached.add(from);
    for (const edge of edges.get(from)!) {
      if (edge.room <= 1e-9 * supply || reached.has(edge.to)) continue;
      const sent = push(edge.to, Math.min(most, edge.room));
      if (sent === 0) continue;
      edge.room -= sent;
      edge.back.room += sent;
      return sent;
    }
    return 0;
  };
  let left = supply;
  for (let sent; (sent = push(source, left)) > 0; reached.clear()) {
    if ((left -= sent) <= 1e-6 * supply) return [];
  }

  // Parts that meet only at the source make a cut each, and those are stronger than their sum.
  const cuts: Violated[] = [];
  reached.delete(source);
  for (const first of reached) {
    const part = new Set([first]);
    for (const v of part) {
      reached.delete(v);
      for (const { to } of edges.get(v)!) if (reached.has(to)) part.add(to);
    }
    // A door that leads inside is not crossed.
    for (const v of part) {
      const { row } = support.flows.vertices[v];
      if (row < 0 && part.has(edges.get(v)![1].to)) part.delete(v);
    }
    const cut = support.cutAround(part.add(source));
    if (cut) cuts.push(cut);
  }
  return cuts;
}
