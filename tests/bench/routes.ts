import assert from "node:assert/strict";
import { textTable } from "../../lib/cli/output.ts";
import { planRoutes, solvePlan } from "../../lib/model/mod.ts";
import { pathTo } from "../support.ts";
import { caseOfInstance, instances } from "./cvrp.ts";
import { output, PYTHON } from "./measure.ts";

const percent = (share) => `${(100 * share).toFixed(2)}%`;

/** One depot, and so one core. The two searches run in turn, each with seed 1. */
export async function routes() {
  const runs = [];
  for (const { name, best, path } of instances()) {
    const region = caseOfInstance(path);
    const seconds = region.sources.length > 400 ? 60 : 5;
    const { km } = await planRoutes(region, await solvePlan(region), { searchSeconds: seconds });
    const { out } = await output(PYTHON, [
      pathTo("tests/bench/routes_peer.py"),
      path,
      `${seconds}`,
    ]);
    assert.ok(km >= best && Number(out) >= best, `${name}: ${km} and ${out} against ${best}`);
    runs.push({ name, seconds, ours: km / best - 1, peer: Number(out) / best - 1 });
    console.error(`${name}: ours ${km}, PyVRP ${out.trim()}, best known ${best}`);
  }
  const short = runs.filter(({ seconds }) => seconds === 5);
  const [ours, peer] = ["ours", "peer"]
    .map((who) => short.reduce((sum, run) => sum + run[who], 0) / short.length);
  const row = (
    { name, seconds, ours, peer },
    target = "",
  ) => [name, `${seconds} s`, percent(ours), percent(peer), target];
  return textTable(["Above the best known", "Time", "Ours", "PyVRP", "Target"], [
    ...short.map((run) => row(run)),
    row({ name: "Mean", seconds: 5, ours, peer }, "0.6%"),
    ...runs.filter((run) => !short.includes(run)).map((run) => row(run, "1%")),
  ]);
}
