/** Cuts that round the capacity that a cluster of sources needs up to whole gates. */
import type { Support, Violated } from "./support.ts";

const MOST_MEMBERS = 24;

/** Grows a set from each door that is partly open, by whatever is most closely tied to it. */
export function clusterCuts(support: Support): Violated[] {
  const { vertices, doorsOf } = support.flows;
  const ties = new Map<number, [number, number][]>();
  const degree = new Float64Array(vertices.length);
  const tie = (a: number, b: number, flow: number): void => {
    if (!ties.get(a)?.push([b, flow])) ties.set(a, [[b, flow]]);
    degree[a] += flow;
  };
  for (const { tail, door, head, flow } of support.arcs) {
    const end = head >= 0 ? head : door;
    if (end < 0) degree[tail] += flow;
    else {
      tie(tail, end, flow);
      tie(end, tail, flow);
    }
  }
  const seeds = [...support.point].flatMap(([column, value]) =>
    Math.abs(value - Math.round(value)) > 1e-3 ? doorsOf.get(column) ?? [] : []
  ).filter((door) => ties.has(door));

  const cuts: Violated[] = [];
  const seen = new Set<number>();
  for (const seed of seeds) {
    const members = new Set<number>();
    const tied = new Map([[seed, 0]]);
    let best: Violated | undefined;
    let key = 0;
    while (members.size < MOST_MEMBERS) {
      let [next, most] = [-1, -1];
      for (const [v, flow] of tied) {
        if (flow / degree[v] > most) [next, most] = [v, flow / degree[v]];
      }
      // A set is tried once it holds all that is tied to nothing else, and only once.
      if (members.size > 1 && most < 0.999 && !seen.has(key)) {
        seen.add(key);
        const cut = support.cutAround(members);
        if (cut && cut.depth > (best?.depth ?? 0)) best = cut;
      }
      if (next < 0) break;
      members.add(next);
      // A hash that does not depend on the order. A clash would only cost a cut.
      key += Math.imul(next + 1, 0x9e3779b1) ^ Math.imul(next * next + 7, 0x85ebca6b);
      tied.delete(next);
      for (const [v, flow] of ties.get(next)!) {
        if (!members.has(v)) tied.set(v, (tied.get(v) ?? 0) + flow);
      }
    }
    if (best) cuts.push(best);
  }
  // Enough must be open to hold the whole supply.
  const cut = support.cutAround(new Set(vertices.keys().filter((v) => vertices[v].head < 0)));
  if (cut) cuts.push(cut);
  return cuts;
}
