/** Finds the cuts that a point of the LP breaks. */
import { clusterCuts } from "./clusters.ts";
import type { Cut } from "./cut.ts";
import type { Flows } from "./flows.ts";
import { sourceCuts } from "./one_source.ts";
import { onwardCuts } from "./onward.ts";
import { Support } from "./support.ts";

export function separate(flows: Flows, point: ReadonlyMap<number, number>): Cut[] {
  if (flows.doorsOf.size === 0) return [];
  const support = new Support(flows, point);
  const sources = [...support.leaving.keys()].filter((node) => flows.vertices[node].isSource);
  return [
    ...sources.flatMap((source) => sourceCuts(support, source)),
    ...onwardCuts(support),
    ...clusterCuts(support),
  ].map(({ cut }) => cut);
}
