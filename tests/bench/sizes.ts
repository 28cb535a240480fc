/** How time and memory grow with the region, for `west` on one worker at a gap of 1e-4. */
import { loadCase } from "../../lib/case/load.ts";
import { textTable } from "../../lib/cli/output.ts";
import { assertProven, assertProvenOrTimedOut } from "./answers.ts";
import { costly, folderOf, thirtyfold, threefold } from "./cases.ts";
import { isAsked, provenGap, shown, usage } from "./cells.ts";
import { command, interleaved } from "./measure.ts";

const GAP = 1e-4;

export async function sizes(scratch) {
  const folders = {
    "1×": folderOf("region-41"),
    "3×": threefold(scratch),
    "10×": folderOf("region-410"),
    "30×": thirtyfold(scratch),
  };
  const rows = [];
  for (const [size, folder] of Object.entries(folders)) {
    const { sources, sites } = await loadCase(folder);
    for (
      const [work, args, check] of [
        ["one plan", ["solve", folder], assertProven],
        ["21 points", ["pareto", folder], assertProven],
        [
          "one costly plan",
          ["solve", costly(scratch, folder), "--time-limit", "300"],
          assertProvenOrTimedOut,
        ],
      ]
    ) {
      const label = `${size}, ${work}`;
      if (!isAsked(label)) continue;
      const [ours] = await interleaved([async () => {
        const run = await command([...args, "--scenario", "west", "--gap", `${GAP}`]);
        check(run.result, GAP, label);
        return run;
      }]);
      const gap = Math.max(...(ours.result[0]?.points ?? [ours.result]).map(({ gap }) => gap ?? 1));
      const counts = [sources, sites].map(({ length }) => `${length}`);
      rows.push(shown([label, ...counts, ...usage(ours), provenGap({ gap })]));
    }
  }
  return textTable(["Size", "Sources", "Sites", "CPU", "Wall", "Memory", "Proven gap"], rows);
}
