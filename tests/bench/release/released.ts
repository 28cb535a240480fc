/** The work whose times the release published: wall time on two workers. */
import { textTable } from "../../../lib/cli/output.ts";
import { pathTo } from "../../support.ts";
import { folderOf } from "../cases.ts";
import { isAsked, shown, usage, verdict } from "../cells.ts";
import { race, speedUp } from "./race.ts";

const CHONGQING = pathTo("data/chongqing");

const WORK = [
  ...["region-41", "region-41-strict", "region-41-costly"]
    .map((name) => [`pareto ${name}`, ["pareto", folderOf(name)], 1e-6]),
  ["pareto region-410, west", ["pareto", folderOf("region-410"), "--scenario", "west"], 1e-4],
  ["schedule Chongqing", ["schedule", CHONGQING], 0.01],
  ["prepare Chongqing --draw 40", ["prepare", CHONGQING, "--draw", "40"], 0.01],
];

export async function released(scratch) {
  const rows = [];
  for (const [label, args, gap] of WORK.filter(([label]) => isAsked(label))) {
    const pace = { by: "seconds", fastSeconds: Infinity };
    const [ours, theirs] = await race(scratch, { label, args, gap, workers: 2 }, pace);
    const { text, isMet } = speedUp(ours, theirs, 1, "seconds");
    rows.push(shown([label, ...usage(ours), ...usage(theirs), text, "1×", verdict(isMet)]));
  }
  const sides = ["Our CPU", "Wall", "Memory", "Baseline's CPU", "Wall", "Memory"];
  return textTable(["Two workers", ...sides, "Baseline / ours, wall", "Target", "Met"], rows);
}
