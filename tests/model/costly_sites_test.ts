import assert from "node:assert/strict";
import { ratersOf } from "../../lib/model/measure_options.ts";
import { Haulage } from "../../lib/model/blocks/haulage.ts";
import { networkModel, paretoFront, solvePlan } from "../../lib/model/mod.ts";
import { wasteOn } from "../../lib/model/schedule/horizon.ts";
import { scheduleModel } from "../../lib/model/schedule/model.ts";
import { InfeasibleError, sum, times } from "../../lib/solver/mod.ts";
import { assertEveryKind, auditCuts, problemOf, seedsTo } from "../solver/whole_lp.ts";
import { assertClose } from "../support.ts";
import { randomCase } from "./schedule_cases.ts";
import { costlyNetwork, enumerateOptimum, measures, quietCase } from "./small_networks.ts";

for (const rules of ["paper", "strict"]) {
  Deno.test(`cuts under ${rules} rules cut off the LP's point and no plan`, () => {
    const counts = {};
    for (const seed of seedsTo(12)) {
      const input = costlyNetwork(seed, 6, ["fixed", "fixed", "mobile", "storage"]);
      input.settings.rules = rules;
      const formulation = seed % 5 ? "compact" : "big-m";
      const { milp, cost } = networkModel(quietCase(input), "baseline", { formulation });
      const problem = problemOf(milp, [cost]);
      // The units at work have no bound of their own, and a site has room for two.
      problem.upper.forEach((most, j) =>
        problem.integer[j] && (problem.upper[j] = Math.min(most, 2))
      );
      auditCuts(problem, counts, `seed ${seed}`);
    }
    // Under paper rules no gate stands before a centre, and an onward cut needs one.
    assertEveryKind(counts, rules === "paper" ? ["source", "cluster"] : undefined);
  });
}

Deno.test("cuts through stock and mobile units cut off the LP's point and no schedule", () => {
  const counts = {};
  for (const seed of seedsTo(12)) {
    const region = randomCase(seed);
    const { milp, measures, shortfall } = scheduleModel(region, {
      days: region.timeline.slice(0, 3).map((day) => wasteOn(region, day)),
      stockByAgeKg: new Map(),
      settled: { moves: [], purchases: [] },
      isFleetFixed: false,
      haulage: new Haulage(region),
      raters: ratersOf(region),
      limits: {},
    }, { mayLeave: true, opening: "whole" });
    const problem = problemOf(milp, [sum(measures.get("cost"), times(200, shortfall))]);
    auditCuts(problem, counts, `seed ${seed}`, 2);
  }
  assertEveryKind(counts);
});

Deno.test("frontiers of costly sites match enumeration, and wide gaps bound it", async () => {
  let between = 0;
  for (const seed of seedsTo(5)) {
    const [region, note] = [quietCase(costlyNetwork(seed)), `seed ${seed}`];
    const cheapest = enumerateOptimum(region, "cost");
    if (cheapest === Infinity) {
      await assert.rejects(paretoFront(region), InfeasibleError);
      continue;
    }
    const { points } = await paretoFront(region, "baseline", { points: 4 });
    assertClose(points[0].cost, cheapest, 1e-6, note);
    assertClose(points.at(-1).risk, enumerateOptimum(region, "risk"), 1e-6, note);
    for (const { cost, risk } of points.slice(1)) {
      const maxRisk = risk * (1 + 1e-11);
      const least = enumerateOptimum(region, "cost", maxRisk);
      assertClose(cost, least, 2e-6, note);
      const gap = [1e-3, 0.02, 0.1][between++ % 3];
      const rough = await solvePlan(region, "baseline", { maxRisk, gap });
      assert.ok(rough.gap <= gap && rough.cost * (1 - rough.gap) <= least * (1 + 2e-6), note);
    }
  }
  assert.ok(between >= 6);
});

Deno.test("costly sites match enumeration under a user's measures, limits and rows", async () => {
  let compared = 0;
  for (const seed of seedsTo(4)) {
    const [region, note] = [quietCase(costlyNetwork(100 + seed)), `seed ${seed}`];
    const free = await solvePlan(region, "baseline", { measures }).catch((error) => {
      if (!(error instanceof InfeasibleError)) throw error;
    });
    if (!free) continue;
    const name = Object.keys(measures)[seed % 3];
    const least = enumerateOptimum(region, name);
    const best = await solvePlan(region, "baseline", { measures, minimize: name });
    assertClose(best.measures[name], least, 1e-6, note);

    const limits = { [name]: (least + free.measures[name]) / 2 + 1e-3 };
    const limited = await solvePlan(region, "baseline", { measures, limits });
    assertClose(limited.cost, enumerateOptimum(region, "cost", limits), 1e-6, note);

    // This row on the arcs reads as one more node, and the next as a second gate of a door.
    const [kg, mostKg] = [0.8, 0.9].map((share, i) => share * free.sites[i].treated_kg);
    const extend = ({ milp, treatedKg, plantOpen }) => {
      milp.equal("contract", treatedKg.get("S0"), kg);
      milp.atLeast("permit", times(mostKg, plantOpen.get("S1")), treatedKg.get("S1"));
    };
    const rows = { "treated S0": kg, "-treated S0": -kg, "treated S1": mostKg };
    const expected = enumerateOptimum(region, "cost", rows);
    const solving = solvePlan(region, "baseline", { extend });
    if (expected === Infinity) await assert.rejects(solving, InfeasibleError);
    else {
      assertClose((await solving).cost, expected, 1e-6, note);
      compared++;
    }
  }
  assert.ok(compared >= 2);
});
