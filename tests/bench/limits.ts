/** How long past `--time-limit` a whole process ends, on one worker, and with how good an answer. */
import { textTable } from "../../lib/cli/output.ts";
import { costly, costlyChongqing, folderOf, fortnight } from "./cases.ts";
import { isAsked, provenGap, seconds, shown } from "./cells.ts";
import { command, interleaved } from "./measure.ts";

export async function limits(scratch) {
  const plan = ["solve", costly(scratch, folderOf("region-410")), "--scenario", "west"];
  const rows = [];
  for (
    const [work, args] of [
      ["One costly plan, 410 sources", plan],
      ["Costly schedule, 41 sources, 30 days", ["schedule", costlyChongqing(scratch)]],
      ["Big schedule, 410 sources, 14 days", ["schedule", fortnight(scratch)]],
    ]
  ) {
    for (const limit of isAsked(work) ? [1, 5] : []) {
      const limited = () => command([...args, "--time-limit", `${limit}`]);
      const [run] = await interleaved([limited], { by: "seconds" });
      const { cost, shortfall_kg = 0 } = run.result;
      const answer = [cost.toPrecision(4), shortfall_kg.toFixed(0), provenGap(run.result)];
      rows.push(shown([work, `${limit} s`, seconds(run), ...answer]));
    }
  }
  return textTable(["Work", "Limit", "Wall", "Cost", "Left behind (kg)", "Proven gap"], rows);
}
