/** `explain` on Chongqing, against the three frontiers that it must not take longer than. */
import assert from "node:assert/strict";
import { textTable } from "../../lib/cli/output.ts";
import { kneePlan } from "../../lib/model/network/plan.ts";
import { pathTo } from "../support.ts";
import { medwaste } from "./measure.ts";

export async function explain() {
  const rows = [];
  for (const rules of ["paper", "strict"]) {
    const posed = [pathTo("data/chongqing"), "--rules", rules];
    const fronts = await medwaste(["pareto", ...posed], 5);
    const { risk } = kneePlan(fronts.result.find(({ scenario }) => scenario === "west"));
    for (const [plan, ...limit] of [["Cheapest"], ["Knee", "--max-risk", `${risk}`]]) {
      const ours = await medwaste(["explain", ...posed, "--scenario", "west", ...limit], 5);
      assert.equal(ours.result.status, "optimal");
      const times = [ours, fronts].map(({ seconds }) => `${seconds.toFixed(2)} s`);
      rows.push([rules, plan, ...times, `${(ours.seconds / fronts.seconds).toFixed(2)}×`]);
    }
  }
  return textTable(["Rules", "Plan for west", "explain", "Three frontiers", "Ratio"], rows, 2);
}
