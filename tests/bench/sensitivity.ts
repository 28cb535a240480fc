/** A sensitivity run on Chongqing, against the textbook method on a sample of the same solves. */
import assert from "node:assert/strict";
import { loadCase } from "../../lib/case/load.ts";
import { withSettings } from "../../lib/case/settings/settings.ts";
import { textTable } from "../../lib/cli/output.ts";
import { assertClose, pathTo } from "../support.ts";
import { textbookPlan } from "./baselines.ts";
import { medwaste, timed } from "./measure.ts";

const RANGES = {
  "transport.cost_per_kg_km": "0.175..0.525",
  "fixed.cost_per_kg": "0.5..1.5",
  "mobile.cost_per_kg": "1..3",
  "mobile.unit_capacity_kg": "1200..1800",
  "waste.test_kg": "0.02..0.03",
  "time_limit_hours": "24..72",
};
/** Each sample takes eight solves. */
const SAMPLES = Number(Deno.env.get("SAMPLES") ?? 250);
const COMPARED = 40;

const run = (samples) =>
  medwaste([
    ...["sensitivity", pathTo("data/chongqing"), "--scenario", "west", "--runs"],
    ...Object.entries(RANGES).flatMap((pair) => ["--vary", pair.join("=")]),
    ...["--samples", `${samples}`],
  ]);

export async function sensitivity() {
  const region = await loadCase(pathTo("data/chongqing"));
  const ours = [];
  for (const times of [0.2, 1, 4]) ours.push(await run(Math.ceil(times * SAMPLES)));
  assert.ok(ours.every(({ result }) => result.runs.every(({ status }) => status === "optimal")));

  const { runs } = ours[1].result;
  const picked = Array.from(
    { length: COMPARED },
    (_, i) => runs[Math.floor(i * runs.length / COMPARED)],
  );
  const planOf = (row) => {
    const settings = Object.fromEntries(Object.keys(RANGES).map((key) => [key, row[key]]));
    return textbookPlan(withSettings(region, settings), "west", 1e-6);
  };
  // The first solves also compile HiGHS, which a long run would hardly notice.
  picked.slice(0, 3).forEach(planOf);
  const book = await timed(() => picked.map(planOf));
  const ties = await timed(() => book.result.map(({ breakTie }) => breakTie()));
  picked.forEach(({ cost }, i) => assertClose(cost, book.result[i].cost, 1e-5, "textbook:"));

  const whole = book.seconds + ties.seconds;
  const pace = (
    solves,
    seconds,
  ) => [`${solves}`, `${seconds.toFixed(1)} s`, `${(1000 * seconds / solves).toFixed(1)} ms`];
  const header = ["Chongqing, west", "Solves", "Time", "A solve", "Memory"];
  return textTable([...header, "Textbook / ours", "Cost alone / ours"], [
    ...ours.map(({ result: { solves }, seconds, megabytes }) => [
      ...["Ours", ...pace(solves, seconds), `${megabytes.toFixed(0)} MB`],
      ...[whole, book.seconds].map((theirs) =>
        `${(theirs / COMPARED * solves / seconds).toFixed(1)}×`
      ),
    ]),
    ["Textbook", ...pace(COMPARED, whole), "", "", ""],
    ["Textbook, cost alone", ...pace(COMPARED, book.seconds), "", "", ""],
  ]);
}
