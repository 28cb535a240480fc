/**
 * Cuts that tie an arc out of a node to the gate into that node. An arc to a small plant cannot be
 * full while the centre that it leaves is a tenth open.
 */
import { Cut } from "./cut.ts";
import { LEAST_DEPTH, type Support, type Violated } from "./support.ts";

/** An arc carries at most its own limit × the gate, plus all that reaches its node in other ways. */
export function onwardCuts(support: Support): Violated[] {
  const { flows, point, arcs } = support;
  const { vertices, problem: { upper } } = flows;
  // An arc may enter a node without leaving one, and the support has none of those.
  const entering = Map.groupBy(
    point.keys().filter((j) => flows.head[j] >= 0),
    (j) => flows.head[j],
  );
  const flowOn = (j: number): number => point.get(j)! * flows.unit(j);
  const cuts: Violated[] = [];
  for (const { column, tail, door: next, flow } of arcs) {
    const into = entering.get(tail);
    if (next < 0 || !into) continue;
    const most = Math.min(
      ...vertices[next].gates.map((gate) => gate.capacity * upper[gate.column]),
    );
    const { supply } = vertices[tail];
    for (const door of new Set(into.map((j) => flows.door[j]))) {
      if (door < 0 || supply < 0) continue;
      const gate = support.tightestGate(door, most).column;
      const rest = into.reduce((all, j) => flows.door[j] === door ? all : all + flowOn(j), supply);
      const depth = (flow - rest) / most - (point.get(gate) ?? 0);
      if (!(depth > LEAST_DEPTH && most > support.leastFlow)) continue;
      const terms = new Map([[gate, most], [column, -flows.unit(column)]]);
      for (const j of flows.arcsAt(tail, "head")) {
        if (flows.door[j] !== door) terms.set(j, flows.unit(j));
      }
      const row = { members: new Set<number>(), terms, least: -supply, size: most };
      cuts.push({ cut: new Cut(flows, row), depth });
    }
  }
  return cuts;
}
