/**
 * `deno task bench [part …]` runs some of `PARTS`, or by default all. For a shorter run, `ROWS` is a
 * pattern for the labels of the rows to keep in the parts from `sizes` to `reports`, and `RUNS`
 * replaces the three runs of their medians.
 */
import assert from "node:assert/strict";
import { cpus } from "node:os";
import { loadCase } from "../../lib/case/load.ts";
import { textTable } from "../../lib/cli/output.ts";
import { solvePlan } from "../../lib/model/network/solve.ts";
import { mavrotas } from "../reference/mavrotas.ts";
import { assertClose } from "../support.ts";
import { compactProblem, floor, textbook } from "./baselines.ts";
import { folderOf } from "./cases.ts";
import { memory, ratio, seconds } from "./cells.ts";
import { explain } from "./explain.ts";
import { inputs } from "./inputs.ts";
import { limits } from "./limits.ts";
import { expectPeer, medwaste, peer, PEER_MINUTES, script, timed } from "./measure.ts";
import { capb } from "./release/capb.ts";
import { hard } from "./release/hard.ts";
import { knapsacks } from "./release/knapsacks.ts";
import { released } from "./release/released.ts";
import { reports } from "./release/reports.ts";
import { sensitivity } from "./sensitivity.ts";
import { routes } from "./routes.ts";
import { sizes } from "./sizes.ts";

const scratch = Deno.makeTempDirSync();

/** A rival's ends are ours, and each of its points costs what our optimum at that risk does. */
async function assertSameOptima(region, ours, theirs, who) {
  for (const [i, { scenario, points }] of ours.entries()) {
    const note = `${who}, ${region.name}, ${scenario}:`;
    assert.ok(theirs[i].length >= points.length - 1, `${note} too few points`);
    assertClose(theirs[i][0][0], points[0].cost, 1e-5, note);
    assertClose(theirs[i].at(-1)[1], points.at(-1).risk, 1e-5, note);
    await Promise.all(theirs[i].map(async ([cost, risk]) => {
      const maxRisk = Math.max(risk, points.at(-1).risk);
      assertClose(cost, (await solvePlan(region, scenario, { maxRisk })).cost, 1e-5, note);
    }));
  }
}

/** The floor's time. No point lies below the relaxation, or more than `within` above it. */
async function floorOf(region, fronts, within = Infinity) {
  return await timed(() =>
    fronts.forEach(({ scenario, points }) =>
      floor(region, scenario, points.map(({ risk }) => risk)).forEach((bound, i) => {
        const excess = points[i].cost / bound - 1;
        assert.ok(excess > -1e-7 && (excess < within || i === points.length - 1), `${excess}`);
      })
    )
  );
}

async function small() {
  const rows = [];
  for (const name of ["region-41", "region-41-strict", "region-41-costly"]) {
    const region = await loadCase(folderOf(name));
    console.error(`${name}: the textbook method and the peer take some minutes`);
    const ours = await medwaste(["pareto", folderOf(name)], 5);
    const book = await timed(() =>
      region.scenarios.map(({ name }) => textbook(region, name, 1e-6))
    );
    const problems = region.scenarios.map(({ name }) => compactProblem(region, name));
    const rival = await peer(problems, { gap: 1e-6, options: { grid_points: 21 } }, scratch);
    const lp = await floorOf(region, ours.result);
    console.error([ours, book, rival, lp].map(seconds).join(", "));
    await assertSameOptima(region, ours.result, book.result, "textbook");
    await assertSameOptima(region, ours.result, rival.result, "peer");
    rows.push([
      name,
      ...[ours, book, rival, lp].map(seconds),
      ratio(book, ours),
      ratio(rival, ours),
      ratio(ours, lp),
    ]);
  }
  const times = ["Case", "Ours", "Textbook", "Peer", "Floor"];
  return textTable([...times, "Textbook / ours", "Peer / ours", "Ours / floor"], rows);
}

async function large() {
  const ours = await medwaste([
    "pareto",
    folderOf("region-410"),
    "--scenario",
    "west",
    "--gap",
    "1e-4",
  ], 3);
  assert.ok(ours.result[0].points.every(({ status, gap }) => status === "optimal" && gap <= 1e-4));
  const lp = await floorOf(await loadCase(folderOf("region-410")), ours.result, 1e-3);
  return textTable(["Case", "Ours", "Memory", "Floor", "Ours / floor"], [
    ["region-410, west", seconds(ours), memory(ours), seconds(lp), ratio(ours, lp)],
  ]);
}

async function threeObjectives() {
  const { milp, objectives, front } = mavrotas("3kp40");
  const published = new Set(front.map(String));
  const met = (points) =>
    new Set(points.map((point) => `${point.map((value) => -Math.round(value))}`))
      .intersection(published).size;
  const ours = await script("complete_front.ts", ["3kp40"]);
  assert.deepEqual([ours.result.length, met(ours.result)], [389, 389]);
  console.error(`3kp40: ours took ${seconds(ours)}; the peer has ${PEER_MINUTES} minutes`);
  // The grid and the nadir point are those that PyAUGMECON's README gives for this instance.
  const options = { grid_points: 540, nadir_points: [1031, 1069] };
  const settings = { gap: 0, options, seconds: 60 * PEER_MINUTES };
  const rival = await peer([milp.compile(objectives)], settings, scratch);
  const theirs = rival.result
    ? [`${met(rival.result[0])}`, seconds(rival), ratio(rival, ours)]
    : ["unfinished", `stopped at ${PEER_MINUTES} minutes`, `over ${ratio(rival, ours)}`];
  return textTable(
    ["Case", "Our points", "Ours", "Peer's points", "Peer", "Peer / ours", "Target"],
    [["3kp40", "389", seconds(ours), ...theirs, "3×"]],
  );
}

const PARTS = {
  small,
  large,
  sizes,
  limits,
  hard,
  capb,
  knapsacks,
  released,
  reports,
  explain,
  "3kp40": threeObjectives,
  inputs,
  sensitivity,
  routes,
};
const asked = Deno.args.length ? Deno.args : Object.keys(PARTS);
try {
  assert.ok(
    asked.every((name) => name in PARTS),
    `The parts are ${Object.keys(PARTS).join(", ")}.`,
  );
  if (asked.some((name) => ["small", "3kp40", "knapsacks"].includes(name))) await expectPeer();
  if (asked.includes("routes")) await expectPeer("pyvrp");
  console.log(`${cpus().length} × ${cpus()[0].model}, Deno ${Deno.version.deno}`);
  for (const name of asked) console.log(`\n${await PARTS[name](scratch)}`);
} finally {
  Deno.removeSync(scratch, { recursive: true });
}
