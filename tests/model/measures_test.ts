import assert from "node:assert/strict";
import { checkPlan, InfeasibleCaseError, paretoFront, solvePlan } from "../../lib/model/mod.ts";
import { assertClose } from "../support.ts";
import { enumerateOptimum, line, measures, quietCase, randomNetwork } from "./small_networks.ts";

const SEEDS = Number(Deno.env.get("PROPERTY_SEEDS") ?? 6);
const NAMES = ["emissions", "tonne_km", "nuisance", "busiest_plant"];
const exact = { measures, gap: 0 };
const loosened = (value) => value + 1e-9 * Math.abs(value) + 1e-9;

function* feasibleNetworks(count) {
  for (let seed = 1; seed <= count; seed++) {
    const region = quietCase(randomNetwork(seed / (count + 1), 3));
    if (enumerateOptimum(region, "cost") < Infinity) yield [region, `seed ${seed}`];
  }
}

Deno.test("each measure's optimum matches enumeration, and is the cheapest such plan", async () => {
  let tried = 0;
  for (const [region, seed] of feasibleNetworks(SEEDS)) {
    for (const minimize of NAMES) {
      const plan = await solvePlan(region, "baseline", { ...exact, minimize });
      const least = enumerateOptimum(region, minimize);
      assertClose(plan.measures[minimize] + 1, least + 1, 1e-6, `${seed}, ${minimize}:`);
      const cheapest = enumerateOptimum(region, "cost", { [minimize]: loosened(least) });
      assertClose(plan.cost, cheapest, 1e-4, `${seed}, cost at the least ${minimize}:`);
      tried++;
    }
  }
  assert.ok(tried >= 2 * SEEDS);
});

Deno.test("a limit on any measure matches enumeration", async () => {
  for (const [region, seed] of feasibleNetworks(SEEDS)) {
    const free = await solvePlan(region, "baseline", exact);
    const busiest = Math.max(...free.sites.map(({ treated_kg }) => treated_kg));
    assertClose(free.measures.busiest_plant, busiest, 1e-7, seed);
    for (const name of NAMES) {
      const limits = {
        [name]: loosened((enumerateOptimum(region, name) + free.measures[name]) / 2),
      };
      const plan = await solvePlan(region, "baseline", { ...exact, limits });
      assertClose(plan.cost, enumerateOptimum(region, "cost", limits), 1e-6, `${seed}, ${name}:`);
    }
  }
});

Deno.test("no plan beats a point of a frontier in three objectives, and each best is there", async () => {
  const objectives = ["emissions", "cost", "busiest_plant"];
  for (const [region, seed] of feasibleNetworks(Math.ceil(SEEDS / 2))) {
    const front = await paretoFront(region, "baseline", { ...exact, objectives, points: 6 });
    const of = (name) => front.points.map((plan) => plan.measures[name]);
    assert.ok(front.points.length <= 6);
    assert.deepEqual(of("emissions"), of("emissions").toSorted((a, b) => a - b));
    for (const name of objectives) {
      assertClose(Math.min(...of(name)) + 1, enumerateOptimum(region, name) + 1, 1e-6, seed);
    }
    for (const { measures: { cost, emissions, busiest_plant } } of front.points) {
      const limits = { emissions: loosened(emissions), busiest_plant: loosened(busiest_plant) };
      assertClose(cost, enumerateOptimum(region, "cost", limits), 1e-4, seed);
    }
  }
});

Deno.test("emissions follow the settings, and a site's own factor", async () => {
  const settings = { "transport.emissions_per_kg_km": 0.01, "fixed.emissions_per_kg": 2 };
  const region = quietCase(line(settings, [{}, { emissions_per_kg: 0.1 }]));
  // A kg emits 0.1 + 2 by F, and 0.2 + 0.1 by M, which holds 75 kg.
  const plan = await solvePlan(region, "baseline", { minimize: "emissions" });
  assertClose(plan.measures.emissions, 75 * 0.3 + 25 * 2.1);
  assert.deepEqual(Object.keys(plan.measures), ["cost", "risk", "emissions"]);
});

Deno.test("a site's own risk and room replace those of its kind", async () => {
  const sites = [{ infection_probability: 0.5, radius_km: 1 }, { max_units: 2 }];
  const region = quietCase(line({}, sites));
  const plan = await solvePlan(region, "baseline", { minimize: "risk" });
  assert.deepEqual(plan.sites.map(({ treated_kg }) => Math.round(treated_kg)), [50, 50]);
  assertClose(plan.risk_breakdown.fixed_treatment, 50 * 0.5 * Math.PI * 300);
});

Deno.test("under circles, a road's risk grows with its length and not its square", async () => {
  const plan = await solvePlan(quietCase(line({ "transport.exposure": "circle" })));
  const perKm = (density) => 0.4e-6 * 0.9 * Math.PI * 0.8 ** 2 * density;
  assertClose(plan.risk_breakdown.collection, 60 * 10 * perKm(200) + 40 * 20 * perKm(100));
});

Deno.test("a limit that cannot be met is told with the least that can be", async () => {
  const limits = { tonne_km: 1 };
  const error = await solvePlan(quietCase(line()), "baseline", { measures, limits }).catch((e) =>
    e
  );
  assert.ok(error instanceof InfeasibleCaseError);
  assert.match(error.message, /tonne_km.*1\.4/s);
});

Deno.test("the checker recomputes built-in measures and rates of one's own", async () => {
  const region = quietCase(line());
  const plan = await solvePlan(region, "baseline", { measures });
  for (const name of ["emissions", "tonne_km", "nuisance"]) {
    const wrong = { ...plan, measures: { ...plan.measures, [name]: 1.01 * plan.measures[name] } };
    assert.match(checkPlan(region, wrong, undefined, { measures }).join(), new RegExp(name));
  }
});

Deno.test("a mistake in a measure or a name is refused, with its cause", async () => {
  for (
    const [options, message] of [
      [{ minimize: "co2" }, /cost, risk, emissions.*"co2"/],
      [{ limits: { co2: 1 } }, /limits.*"co2"/],
      [{ limits: { risk: NaN } }, /limits\.risk/],
      [{ measures: { cost: { haul: 1 } } }, /cost is built in/],
      [{ measures: { m: { hual: 1 } } }, /hual/],
      [{ measures: { m: { haul: () => NaN } } }, /measure m, for haul from H to F/],
      [{ measures: { m: () => {} } }, /measure m returns/],
      [{ measures: { m: () => Promise.resolve(1) } }, /async/],
    ]
  ) {
    const solving = solvePlan(quietCase(line()), "baseline", options);
    await assert.rejects(solving, { name: "InputError", message });
  }
});
