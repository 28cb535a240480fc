import assert from "node:assert/strict";
import { join } from "node:path";
import * as lib from "../../../lib/mod.ts";
import { Chapter } from "../../../lib/publish/case_report/chapter.ts";
import { explanation } from "../../../lib/publish/case_report/chapters/explanation.ts";
import { studyOf } from "../../../lib/publish/case_report/study.ts";
import { summaryOf } from "../../../lib/publish/display/display.ts";
import { medwaste } from "../../case/fixtures.ts";
import { unmappedCase } from "../../publish/hostile_case.ts";
import { v1 } from "../../release/surface.ts";
import { assertClose } from "../../support.ts";

// One plant for 200 kg takes 150. The cost is 0.35 × 2,000 kg·km, 150 kg at 1, and 90 to open.
Deno.test("the commands print their JSON, and a broken rule is no failure", async () => {
  const folder = unmappedCase({ "today.txt": "from,to,kg\nH1,F1,260" });
  const [why, near, today] = await Promise.all([
    medwaste("explain", folder, "--json", "--limit", "cost=1000"),
    medwaste("alternatives", folder, "--json", "--slack", "0.05"),
    medwaste("evaluate", folder, "--network", join(folder, "today.txt"), "--points", "2"),
  ]);
  const { plan, sources, sites, limits } = JSON.parse(why.stdout);
  assertClose(plan.cost, 940);
  assertClose(sources.reduce((all, one) => all + one.waste_kg * one.marginal_cost, 0), 850);
  assert.deepEqual([sites[0].capacity_value, sites[0].loss_cost, limits], [0, null, { cost: 0 }]);
  const { plans, sites: [range] } = JSON.parse(near.stdout);
  assert.deepEqual([plans.length, range.min_kg, range.max_kg], [1, 150, 150]);
  assert.equal(today.code, 0);
  assert.match(today.stdout, /F1 treats 260 kg a day, but its capacity is 200 kg a day/);
});

Deno.test("each result has a figure and a display that say what holds", async () => {
  const region = await lib.loadCase(v1("case"));
  const why = await lib.explainPlan(region, "outbreak");
  const near = await lib.alternativePlans(region, "outbreak", { slack: 0.05, count: 2 });
  const today = await lib.evaluateNetwork(region, "outbreak", why.plan.flows.slice(1), {
    points: 2,
  });
  const text = async (result) => (await summaryOf(result))["text/plain"];
  assert.match(await text(why), /Marginal cost \(.* per kg\) runs from[^]*Losing it adds/);
  assert.match(await text(near), /within 5.0% of the least cost[^]*Every plan needs/);
  assert.match(await text(today), /broken rules?\n[^]*The given network has cost[^]*but sends/);
  assert.match(lib.marginalCostMap(region, why).svg, /only while the same sites stay open/);
  assert.match(lib.lossPlot(region, why, { top: 1 }).svg, /The first 1 of/);
  assert.match(lib.evaluationPlot(region, today).svg, /breaks rules/);
  for (const draw of [lib.marginalCostMap, lib.lossPlot, lib.rangePlot, lib.evaluationPlot]) {
    assert.throws(() => draw(region, Promise.resolve(why)), /`await` missing/);
  }
  const unserved = {
    ...why,
    sources: why.sources.toRecords().map((row) => ({ ...row, marginal_cost: null })),
  };
  assert.match(lib.marginalCostMap(region, unserved).alt, /cannot take more from 6 sources/);
});

Deno.test("a region's report says which site it cannot do without", async () => {
  const saved = {};
  const chapter = new Chapter({
    saveTable: (_name, rows) => saved.rows = rows,
    saveText: (_name, ...parts) => saved.text = parts.join("\n"),
  });
  await explanation(chapter, await studyOf(await lib.loadCase(unmappedCase()), { points: 2 }));
  await chapter.save("any");
  assert.deepEqual(saved.rows, [{
    site: "F1",
    treated_kg: 150,
    capacity_value: 0,
    loss_cost: null,
  }]);
  assert.match(saved.text, /What drives the cheapest plan[^]*same sites stay open/);
});

Deno.test("constraints are named beside each claim, and the plans shown are no count", async () => {
  const folder = unmappedCase();
  const region = await lib.loadCase(folder);
  const options = { limits: { cost: 1000 }, extend: () => {} };
  const near = await lib.alternativePlans(region, "baseline", { ...options, count: 1 });
  const why = await lib.explainPlan(region, "baseline", options);
  const shown = (await summaryOf(near))["text/plain"];
  const words = ({ svg }) => svg.replace(/<[^>]*>/g, " ").replace(/\s+/g, " ");
  for (
    const text of [shown, words(lib.rangePlot(region, near)), words(lib.lossPlot(region, why))]
  ) {
    assert.match(text, /, with cost at most 1,000 \S+ and your own rules/);
  }
  const { stdout } = await medwaste("alternatives", folder, "--count", "1", "--limit", "cost=1000");
  assert.match(stdout, /rules: plans within 1.0% of the least cost, with cost at most 1,000 \S+\n/);
  for (const text of [shown, stdout]) assert.match(text, /Showing 1 plan. There may be others/);
});
