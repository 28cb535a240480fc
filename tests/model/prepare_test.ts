import assert from "node:assert/strict";
import { fileURLToPath } from "node:url";
import { loadCase, withSettings } from "../../lib/case/mod.ts";
import { solvePlan } from "../../lib/model/mod.ts";
import { evaluateFleet, fleetCurve, oneUnitASite, prepare } from "../../lib/model/prepare/mod.ts";
import { configureSolver } from "../../lib/solver/mod.ts";
import { eitherTown, fleetCase, strike, twoTowns } from "./prepare_cases.ts";
import { fixed, mobile, near } from "./schedule_cases.ts";

configureSolver({ progress: false });

const region41 = () => loadCase(fileURLToPath(new URL("../cases/region-41", import.meta.url)));

Deno.test("one unit parks in the likelier town, and moves if the other is struck", async () => {
  const plan = await prepare(twoTowns(), eitherTown);
  assert.deepEqual(plan.fleet, { MA: 1, MB: 0 });
  near(plan.objective, 3000 + 0.75 * 1000 + 0.25 * 6000);
  assert.deepEqual(plan.responses[1].moves, [{
    from: "MA",
    to: "MB",
    units: 1,
    km: 20,
    cost: 100,
  }]);
  assert.deepEqual(plan.responses[1].spells.map(({ days, units }) => [days, units]), [
    [1, { MA: 0, MB: 0 }],
    [9, { MA: 0, MB: 1 }],
  ]);
  assert.deepEqual([plan.status, plan.gap, plan.shortfall_chance], ["optimal", 0, 0.25]);
  near(plan.mean_shortfall_kg, 25);
  near(plan.information.evpi.value, 5250 - 4000);
  near(plan.information.vss.value, 0);
});

Deno.test("a purchase is weighed against the expected number of outbreaks", async () => {
  // A second unit saves 1,250 an outbreak, so it pays from 2.4 on. The first saves 47,750.
  for (const [planningYears, units] of [[0.12, 0], [0.13, 1], [4.7, 1], [4.9, 2]]) {
    assert.equal((await prepare(twoTowns(), { ...eitherTown, planningYears })).units, units);
  }
});

Deno.test("set-up time decides between moving a unit and hauling to it", async () => {
  for (
    const [setup_days, cost, moves] of [[0, 1100, 1], [2, 10900, 1], [3, 11000, 0], [99, 11000, 0]]
  ) {
    const plan = await evaluateFleet(twoTowns({ mobile: { setup_days } }), { MA: 1 }, eitherTown);
    near(plan.responses[1].cost, cost);
    assert.equal(plan.responses[1].moves.length, moves);
  }
});

Deno.test("enough weight on CVaR buys the second unit", async () => {
  const withCvar = (cvarWeight, cvarLevel) =>
    prepare(twoTowns(), { ...eitherTown, cvarWeight, cvarLevel });
  // The dearest half of the probability is a quarter at 6,000 and a quarter at 1,000.
  near((await withCvar(1, 0.5)).objective, 3000 + 3500);
  near((await withCvar(0.4, 0.75)).objective, 3000 + 0.6 * 2250 + 0.4 * 6000);
  near((await withCvar(1, 0)).objective, 5250);
  const cautious = await withCvar(0.5, 0.75);
  assert.deepEqual(cautious.fleet, { MA: 1, MB: 1 });
  near(cautious.objective, 7000);
});

Deno.test("planning for the mean of a large outbreak and none buys too few units", async () => {
  const scenarios = [strike("large", 0.5, { A: 200 }), strike("none", 0.5, {})];
  const { information } = await prepare(twoTowns(), { ...eitherTown, scenarios });
  assert.deepEqual(information.mean_value_fleet, { MA: 1, MB: 0 });
  near(information.perfect_information.value, 0.5 * 8000);
  near(information.stochastic.value, 6000 + 0.5 * 2000);
  near(information.mean_value.value, 3000 + 0.5 * 51000);
  for (const end of ["low", "value", "high"]) {
    near(information.vss[end], 21500);
    near(information.evpi[end], 3000);
  }
});

Deno.test("an owned unit is free, pays one way to park, and may leave a closed site", async () => {
  const plan = await prepare(twoTowns({}, [mobile("MA", 0), mobile("MB", 1)]), eitherTown);
  assert.deepEqual(plan.parking.moves, [{ from: "MB", to: "MA", units: 1, km: 10, cost: 50 }]);
  near(plan.objective, 50 + 2250);

  const shut = twoTowns({}, [mobile("MA", 0), mobile("MB", 1, { status: "closed" })]);
  near((await prepare(shut, eitherTown)).objective, 50 + 750 + 0.25 * 50000);
  assert.deepEqual(oneUnitASite(shut), { MA: 1, MB: 0 });
});

Deno.test("the curve has the best fleet of each size, and retires units to get below those owned", async () => {
  const region = twoTowns({}, [mobile("MA", 1), mobile("MB", 0)]);
  const curve = await fleetCurve(region, { ...eitherTown, sizes: [2, 0, 1] });
  assert.deepEqual(curve.map((plan) => [plan.units, Math.round(plan.objective)]), [
    [0, 50000],
    [1, 2250],
    [2, 4000],
  ]);
  assert.deepEqual(curve.map((plan) => plan.shortfall_chance), [1, 0.25, 0]);
  assert.equal(curve[0].parking.sites[0].retired, 1);
  assert.deepEqual((await fleetCurve(region, eitherTown)).map((plan) => plan.units), [1, 2, 3, 4]);
});

Deno.test("everyday use counts the days between outbreaks, and can pay for a unit", async () => {
  const sites = [fixed("F", 100, 0, { status: "open", daily_cost: 7 }), mobile("M", 0)];
  const region = fleetCase([{ id: "A", waste_kg: 10 }], sites, { "A-F": 3, "A-M": 1 });
  const options = { ...eitherTown, scenarios: [strike("a", 1, { A: 100 })] };
  near((await prepare(region, options)).objective, 10 * 307);
  const plan = await prepare(region, { ...options, everydayUse: true });
  assert.equal(plan.parking.everyday.days, 720);
  near(plan.objective, 3000 + 720 * 17 + 10 * 107);
});

Deno.test("with one scenario and free units, the plan is the deterministic one", async () => {
  const free = { "mobile.unit_price": 0 };
  for (const rules of ["paper", "strict"]) {
    const region = withSettings(await region41(), { ...free, rules });
    const day = await solvePlan(region, "west");
    const plan = await prepare(region, { scenarios: ["west"], gap: 1e-6 });
    assert.ok(Math.abs(plan.objective / (30 * day.cost) - 1) < 2e-6, `${plan.objective}`);
    assert.equal(plan.shortfall_chance, 0);
    assert.ok(plan.information.evpi.high + plan.information.vss.high < 4e-6 * plan.objective);
  }
});

Deno.test("with one scenario and priced units, it buys just what the deterministic plan needs", async () => {
  const scenario = strike("both", 1, { A: 150, B: 40 });
  const day = await solvePlan(twoTowns(), scenario);
  const plan = await prepare(twoTowns(), { ...eitherTown, scenarios: [scenario] });
  assert.deepEqual(plan.fleet, Object.fromEntries(day.sites.map(({ id, units }) => [id, units])));
  assert.deepEqual(plan.responses[0].spells[1].plan.flows, day.flows);
  near(plan.objective, 3 * 3000 + 10 * day.cost);
});

Deno.test("the three values stay in order at a wide gap, and when time runs out", async () => {
  const region = withSettings(await region41(), { rules: "strict" });
  for (const limits of [{ gap: 0.2 }, { gap: 1e-9, timeLimitSeconds: 1e-9 }]) {
    const plan = await prepare(region, { draw: { count: 2 }, units: 20, ...limits });
    const { perfect_information, stochastic, mean_value } = plan.information;
    assert.ok(perfect_information.value <= stochastic.value);
    assert.ok(stochastic.value <= mean_value.value);
    assert.equal(plan.units, 20);
    assert.equal(plan.status, plan.gap <= limits.gap ? "optimal" : "time_limit");
  }
});

Deno.test("the default penalty is twice the longest haul and a unit's price for one outbreak", async () => {
  // From A through MA to MB is 11 a kg, and a unit is 3,000 / (100 kg × 10 days).
  const plan = await prepare(twoTowns(), { ...eitherTown, shortfallPenalty: undefined });
  assert.equal(plan.terms.shortfall_penalty, 28);
  assert.match(plan.assumptions.join(" "), /Shortfall costs 28 yuan a kg/);
});

Deno.test("the case's probabilities are used, and baseline takes what they leave", async () => {
  const region = twoTowns({}, undefined, {
    scenarios: [
      { scenario: "a", source: "A", waste_kg: 100, probability: 0.6 },
      { scenario: "b", source: "B", waste_kg: 100, probability: 0.1 },
    ],
  });
  const chances = async (scenarios) =>
    (await prepare(region, { ...eitherTown, scenarios })).responses
      .map(({ scenario, probability }) => `${scenario} ${probability.toFixed(2)}`);
  assert.deepEqual(await chances(undefined), ["baseline 0.30", "a 0.60", "b 0.10"]);
  assert.deepEqual(await chances({ a: 0.2, b: 0.8 }), ["a 0.20", "b 0.80"]);
  const unweighted = [strike("x", undefined, { A: 1 }), "baseline"];
  assert.deepEqual(await chances(unweighted), ["x 0.50", "baseline 0.50"]);
});

Deno.test("bad options are refused by name", async () => {
  const a = (probability) => strike("a", probability, { A: 1 });
  for (
    const [options, message] of [
      [{ chancePerYear: 10 }, /chancePerYear: expected a chance/],
      [{ outbreakDays: "30" }, /outbreakDays: .* found "30"/],
      [{ outbreakDays: 800 }, /more than the whole year/],
      [{ cvarLevel: 1 }, /cvarLevel/],
      [{ cvarweight: 1 }, /has no option cvarweight/],
      [{ units: 5 }, /fleet's size: .* from 0 to 4/],
      [{ scenarios: [] }, /at least one/],
      [{ scenarios: 40 }, /write draw/],
      [{ scenarios: ["flu"] }, /unknown scenario "flu"/],
      [{ scenarios: [a(0.5), a(0.5)] }, /a is listed twice/],
      [{ scenarios: [a(0.5), "baseline"] }, /probability of scenario baseline/],
      [{ scenarios: [a(0.9), strike("b", 0.9, {})] }, /sum to 1.8/],
      [{ scenarios: [strike("a", 1, { Z: 1 })] }, /Z is not a source/],
      [{ draw: { count: 5 } }, /not both/],
    ]
  ) {
    await assert.rejects(prepare(twoTowns(), { ...eitherTown, ...options }), {
      name: "InputError",
      message,
    });
  }
  await assert.rejects(evaluateFleet(twoTowns(), { A: 1 }, eitherTown), /not a mobile site/);
  await assert.rejects(evaluateFleet(twoTowns(), { MA: 3 }, eitherTown), /units at MA/);
  const noMobile = fleetCase([{ id: "A", waste_kg: 1 }], [fixed("F", 9)], { "A-F": 1 });
  await assert.rejects(prepare(noMobile), /no mobile site/);
  await assert.rejects(prepare(await region41(), { draw: { count: 1000 } }), /too large/);
});
