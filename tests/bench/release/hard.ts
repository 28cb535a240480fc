/** Where opening a site is costly, or the region is large: CPU time on one worker. */
import assert from "node:assert/strict";
import { textTable } from "../../../lib/cli/output.ts";
import { costlyChongqing, folderOf, fortnight, thirtyfold } from "../cases.ts";
import { isAsked, shown, usage, verdict } from "../cells.ts";
import { command } from "../measure.ts";
import { race, speedUp } from "./race.ts";

const west = (name, folder, ...options) => [name, folder, "--scenario", "west", ...options];

/** The plan halfway between the risks of the cheapest and the safest. */
async function middlePoint(folder) {
  let maxRisk = 0;
  for (const measure of ["cost", "risk"]) {
    maxRisk += (await command(west("solve", folder, "--minimize", measure))).result.risk / 2;
  }
  return { args: west("solve", folder, "--max-risk", `${maxRisk}`), gap: 1e-6, maxRisk };
}

const frontier = (folder) => ({ args: west("pareto", folder), gap: 1e-6 });

/** Each row's label, its target, and its work. */
function rowsOf(scratch) {
  const [fixed, costly] = ["region-41-fixed", "region-123-costly"].map(folderOf);
  return [
    ["region-41-fixed, middle point", { text: "5×", times: 5 }, () => middlePoint(fixed)],
    ["region-41-fixed, 21 points", { text: "5×", times: 5 }, () => frontier(fixed)],
    ["region-123-costly, middle point", { text: "5×", times: 5 }, () => middlePoint(costly)],
    [
      "region-123-costly, 21 points against 4",
      { text: "1×", times: 1 },
      () => ({ ...frontier(costly), baselineArgs: west("pareto", costly, "--points", "4") }),
    ],
    [
      "Costly schedule, 41 sources, 30 days",
      { text: "4×", times: 4 },
      () => ({ args: ["schedule", costlyChongqing(scratch)], gap: 0.01 }),
    ],
    [
      "Big schedule, 410 sources, 14 days",
      { text: "300 s, 4 GB", cpuSeconds: 300, megabytes: 4000 },
      () => ({ args: ["schedule", fortnight(scratch)], gap: 0.01 }),
    ],
    [
      "One plan, 1,230 sources, 930 sites",
      { text: "1×, 1 GB", times: 1, megabytes: 1000 },
      () => ({ args: west("solve", thirtyfold(scratch)), gap: 1e-4 }),
    ],
  ];
}

export async function hard(scratch) {
  const rows = [];
  for (const [label, target, pose] of rowsOf(scratch).filter(([label]) => isAsked(label))) {
    const { maxRisk, ...work } = await pose();
    const [ours, theirs] = await race(scratch, { label, ...work });
    for (const { result } of maxRisk ? [ours, theirs] : []) {
      assert.ok(!result || result.risk <= maxRisk * (1 + 1e-7), `${label}: too much risk`);
    }
    const { times = 0, cpuSeconds = Infinity, megabytes = Infinity } = target;
    const { text, isMet } = speedUp(ours, theirs, times);
    const met = verdict(ours.cpuSeconds <= cpuSeconds && ours.megabytes < megabytes && isMet);
    rows.push(shown([label, ...usage(ours), ...usage(theirs), text, target.text, met]));
  }
  const sides = ["Our CPU", "Wall", "Memory", "Baseline's CPU", "Wall", "Memory"];
  return textTable(["One worker", ...sides, "Baseline / ours", "Target", "Met"], rows);
}
