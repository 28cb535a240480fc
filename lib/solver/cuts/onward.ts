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
  const entering = Map.groupBy(arcs, ({ head }) => head);
  const cuts: Violated[] = [];
  for (const { column, tail, door: next, flow } of arcs) {
    const into = entering.get(tail);
    if (next < 0 || !into) continue;
    const most = Math.min(
      ...vertices[next].gates.map((gate) => gate.capacity * upper[gate.column]),
    );
    const { supply } = vertices[tail];
    for (const door of new Set(into.map((arc) => arc.door))) {
      if (door < 0 || supply < 0) continue;
      const gate = support.tightestGate(door, most).column;
      const rest = into.reduce((all, arc) => arc.door === door ? all : all + arc.flow, supply);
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
