import assert from "node:assert/strict";
import { loadCase } from "../../lib/case/load.ts";
import { checkPlan } from "../../lib/model/network/check.ts";
import { kneePlan } from "../../lib/model/network/plan.ts";
import { compromisePlan, paretoFront, solvePlan } from "../../lib/model/network/solve.ts";
import { configureSolver } from "../../lib/solver/mod.ts";
import { assertClose, csvRows, pathTo } from "../support.ts";
import { line, quietCase, randomNetwork } from "./small_networks.ts";

for (const name of ["region-41", "region-41-strict", "region-41-costly"]) {
  Deno.test(`every known optimum of ${name} is met within 1e-5`, async () => {
    const region = await loadCase(pathTo(`tests/cases/${name}`));
    const rows = csvRows(pathTo(`tests/cases/${name}/expected.csv`));
    assert.equal(rows.length, 15);
    await Promise.all(rows.map(async ([scenario, minimize, cap, value]) => {
      const plan = await solvePlan(region, scenario, { minimize, maxRisk: cap ? +cap : undefined });
      assertClose(plan[minimize], +value, 1e-5, `${scenario} ${minimize} ${cap}`);
      assert.ok(plan.status === "optimal" && plan.gap <= 1e-6);
    }));
  });
}

const region41 = await loadCase(pathTo("tests/cases/region-41"));

Deno.test("the paper's linearisation, solved by HiGHS alone, meets the same optima", async () => {
  const rows = csvRows(pathTo("tests/cases/region-41/expected.csv")).filter(([s]) => s === "west");
  await Promise.all(rows.map(async ([scenario, minimize, cap, value]) => {
    const options = {
      minimize,
      maxRisk: cap ? +cap : undefined,
      formulation: "big-m",
      nodeBudget: 0,
    };
    assertClose((await solvePlan(region41, scenario, options))[minimize], +value, 1e-5);
  }));
});

Deno.test("a 21-point frontier has optimal ends, strict order, and the cheapest plan at each risk", async () => {
  const { points } = await paretoFront(region41, "west");
  assert.equal(points.length, 21);
  assertClose(points[0].cost, 5321667.72, 1e-6);
  assertClose(points[20].risk, 1136575.53, 1e-6);
  await Promise.all(points.map(async ({ cost, risk }, i) => {
    if (i > 0) assert.ok(cost > points[i - 1].cost && risk < points[i - 1].risk);
    assertClose(risk, points[0].risk - i * (points[0].risk - points[20].risk) / 20, 1e-4);
    const alone = await solvePlan(region41, "west", { maxRisk: risk, nodeBudget: 0 });
    assertClose(cost, alone.cost, 2e-6, `point ${i + 1}`);
  }));
  assertClose((await compromisePlan(region41, "west")).cost, points[11].cost, 1e-6);
});

Deno.test("a frontier is the same to the last bit on one worker and on three", async () => {
  const fronts = [];
  for (const workers of [1, 3]) {
    configureSolver({ workers });
    fronts.push(await paretoFront(region41, "northeast"));
  }
  configureSolver({ workers: 2 });
  assert.deepEqual(fronts[0], fronts[1]);
});

Deno.test("a point that runs out of time keeps a sound plan, and its gap covers the optimum", async () => {
  const costly = await loadCase(pathTo("tests/cases/region-41-costly"));
  const plan = await solvePlan(costly, "baseline", { timeLimitSeconds: 1e-9 });
  assert.equal(plan.status, "time_limit");
  assert.ok(plan.gap > 1e-6 && plan.cost * (1 - plan.gap) <= 1470196.42 && plan.cost >= 1470196.41);
});

const SITE_RISK = { F: 0.0007 * Math.PI * 9 * 300, M: 0.0007 * Math.PI * 4 * 100 };
const ROAD_RISK = { F: 0.36e-6 * 10 * (1.6 * 10 * 200), M: 0.36e-6 * 20 * (1.6 * 20 * 100) };

Deno.test("under strict rules, a plan by hand fills the near plant and needs two units", async () => {
  const plan = await solvePlan(quietCase(line()));
  assertClose(plan.cost, 60 * (3.5 + 1) + 40 * (7 + 2) + 70 + 50 + 2 * 20);
  assertClose(plan.risk, 60 * (SITE_RISK.F + ROAD_RISK.F) + 40 * (SITE_RISK.M + ROAD_RISK.M));
  assertClose(plan.cost_breakdown.collection, 60 * 3.5 + 40 * 7);
  assert.deepEqual([plan.untreated_kg, plan.sites[1].units], [0, 2]);
});

Deno.test("under paper rules, half the storage stays untreated, and passing through is free", async () => {
  const plan = await solvePlan(quietCase(line({ rules: "paper" })));
  assertClose(plan.cost, 60 * 4.5 + 10 * (3.5 + 0.5) + 30 * 9 + 70 + 50 + 20);
  assertClose(plan.untreated_kg, 10);
  assert.deepEqual(plan.sites.map((site) => site.storage_open), [true, false]);
});

Deno.test("status forces a site open or shut, and a site's own prices apply to its plant", async () => {
  const roomy = { capacity_kg: 100, daily_cost: 7, cost_per_kg: 3 };
  const alone = 100 * (3.5 + 3) + 7 + 20;
  assertClose((await solvePlan(quietCase(line({}, [roomy, {}])))).cost, alone);
  assertClose((await solvePlan(quietCase(line({}, [roomy, { status: "open" }])))).cost, alone + 70);
  const shut = quietCase(line({}, [roomy, { status: "closed" }]));
  assert.equal((await solvePlan(shut, "baseline", { minimize: "risk" })).sites[1].treated_kg, 0);
});

Deno.test("a listed distance holds both ways unless both are listed, and its exposure is used", async () => {
  const input = line({}, [{ capacity_kg: 100 }, { status: "closed" }]);
  const back = { from: "F", to: "H", km: 4, exposed: 1000 };
  const plan = await solvePlan(quietCase({ ...input, distances: [back] }));
  assertClose(plan.cost_breakdown.collection, 100 * 0.35 * 4);
  assertClose(plan.risk_breakdown.collection, 100 * 0.36e-6 * 4 * 1000);
  const both = await solvePlan(quietCase({ ...input, distances: [back, ...input.distances] }));
  assertClose(both.cost_breakdown.collection, 100 * 0.35 * 10);
});

Deno.test("a researcher's own constraint binds", async () => {
  const extend = ({ milp, treatedKg }) => milp.atMost("quota", treatedKg.get("F"), 30);
  const plan = await solvePlan(quietCase(line()), "baseline", { extend });
  assertClose(plan.cost, 30 * 4.5 + 70 * 9 + 160);
});

Deno.test("a case without waste has one plan, which costs nothing", async () => {
  const region = quietCase({ ...line(), sources: [{ id: "H", density: 1, waste_kg: 0 }] });
  const { points } = await paretoFront(region);
  assert.deepEqual(points.map(({ cost, risk, flows }) => [cost, risk, flows]), [[0, 0, []]]);
});

Deno.test("the knee is the point farthest below the line between the ends", () => {
  const points = [[0, 100], [1, 60], [3, 20], [10, 0]].map(([cost, risk]) => ({ cost, risk }));
  assert.equal(kneePlan({ points }), points[2]);
  assert.equal(kneePlan({ points: [points[1]] }), points[1]);
});

Deno.test("the checker catches each kind of false plan", async () => {
  const region = quietCase(line({ rules: "paper" }));
  const sound = await solvePlan(region);
  const lies = [
    [/^cost:/, (plan) => plan.cost -= 0.01],
    [/^risk:/, (plan) => plan.risk *= 1.00001],
    [/cost of storage:/, (plan) => plan.cost_breakdown.storage++],
    [/collected from H/, (plan) => plan.flows[0].kg--],
    [/untreated/, (plan) => plan.untreated_kg = 0],
    [/held at F/, (plan) => plan.sites[0].storage_open = false],
    [/plant at M/, (plan) => plan.sites[1].plant_open = false],
    [/treated at M: expected at most/, (plan) => plan.sites[1].units = 1],
    [/not the fewest/, (plan) => plan.sites[1].units = 3],
    [/no road/, (plan) => plan.flows.push({ from: "F", to: "M", leg: "deliver", kg: 1 })],
    [/cannot be a "collect"/, (plan) => plan.flows.at(-1).leg = "collect"],
    [/M is missing/, (plan) => plan.sites.pop()],
  ];
  assert.deepEqual(checkPlan(region, sound), []);
  for (const [fault, lie] of lies) {
    const plan = structuredClone(sound);
    lie(plan);
    assert.ok(checkPlan(region, plan).some((text) => fault.test(text)), `${fault}`);
  }
  const against = (input) => checkPlan(quietCase(input), sound).join("\n");
  assert.match(against(line()), /held at F/);
  assert.match(against(line({ rules: "paper" }, [{ capacity_kg: 59 }, {}])), /treated at F/);
  assert.match(against(line({ rules: "paper" }, [{}, { status: "closed" }])), /M is used/);
});

Deno.test("a misspelt or misplaced option is refused, and so is an extend that comes too late", async () => {
  const region = quietCase(line());
  await assert.rejects(
    solvePlan(region, "baseline", { max_risk: 1 }),
    /no option max_risk.*maxRisk/,
  );
  await assert.rejects(paretoFront(region, "baseline", { maxRisk: 1 }), /no option maxRisk/);
  await assert.rejects(compromisePlan(region, "baseline", 6), /expected an object of options/);
  await assert.rejects(solvePlan(region, "baseline", { extend: async () => {} }), /not be async/);
});

Deno.test("a near tie that stalls the simplex at ten times the size still ends in a proven plan", async () => {
  const plan = await solvePlan(await loadCase(pathTo("tests/cases/region-410")), "west");
  assert.ok(plan.status === "optimal" && plan.gap <= 1e-6);
});

Deno.test("at amounts of 1e7 kg, each point's own risk as a limit gives its cost again", async () => {
  for (let seed = 1; seed <= 10; seed++) {
    const input = JSON.parse(
      JSON.stringify(randomNetwork(seed, 8)),
      (key, value) => /(waste|storage|capacity)_kg$/.test(key) ? value * 1e5 : value,
    );
    const region = quietCase({ ...input, settings: { ...input.settings, rules: "paper" } });
    for (const { cost, risk } of (await paretoFront(region, "baseline", { points: 4 })).points) {
      const again = await solvePlan(region, "baseline", { maxRisk: risk });
      assert.ok(again.gap <= 1e-6);
      assertClose(again.cost, cost, 1e-5, `seed ${seed}`);
    }
  }
});
