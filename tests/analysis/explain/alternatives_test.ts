import assert from "node:assert/strict";
import { alternativePlans, checkPlan, InfeasibleError } from "../../../lib/mod.ts";
import {
  enumerateOptimum,
  line,
  measures,
  quietCase,
  randomNetwork,
} from "../../model/small_networks.ts";
import { assertClose } from "../../support.ts";

const SEEDS = Number(Deno.env.get("SEEDS") ?? 15);
const openIn = ({ sites }) => sites.map((site) => 2 * site.plant_open + site.storage_open).join("");

Deno.test("ranges match enumeration, and plans differ within the slack, on random networks", async () => {
  const seen = new Set();
  for (let seed = 1; seed <= SEEDS; seed++) {
    const region = quietCase(
      randomNetwork(seed * 104729, 4, ["fixed", "mobile", seed % 2 ? "storage" : "fixed"]),
    );
    const minimize = ["cost", "risk", "cost", "busiest_plant", "tonne_km"][seed % 5];
    const slack = [0.0001, 0.1, 0.5][seed % 3];
    const limits = seed % 4 ? {} : { emissions: 1.2 * enumerateOptimum(region, "emissions") };
    const optimum = enumerateOptimum(region, minimize, limits);
    const solving = alternativePlans(region, "baseline", {
      measures,
      minimize,
      slack,
      limits,
      gap: 0,
    });
    if (optimum === Infinity) {
      await assert.rejects(solving, InfeasibleError);
      continue;
    }
    const { plans, sites } = await solving;
    const caps = { ...limits, [minimize]: optimum * (1 + slack) };
    for (const { id, plant, min_kg, max_kg } of sites.toRecords().filter(({ plant }) => plant)) {
      const least = enumerateOptimum(region, `treated ${id}`, caps);
      const most = -enumerateOptimum(region, `-treated ${id}`, caps);
      const note = `seed ${seed}, ${id}: ${min_kg} to ${max_kg}, not ${least} to ${most}`;
      assert.ok(Math.abs(min_kg - least) < 1e-3 && Math.abs(max_kg - most) < 1e-3, note);
      assert.equal(plant, least > 1e-3 ? "needed" : most > 1e-3 ? "optional" : "unused", note);
      seen.add(plant);
    }
    assertClose(plans[0].measures[minimize], optimum, 1e-7);
    assert.equal(new Set(plans.map(openIn)).size, plans.length);
    seen.add(plans.length > 2);
    for (const plan of plans) {
      assert.deepEqual(checkPlan(region, plan, "baseline", { measures }), []);
      for (const name in caps) assert.ok(plan.measures[name] <= caps[name] * (1 + 1e-7));
      for (const { id, plant_open, storage_open, treated_kg } of plan.sites) {
        assert.equal(plant_open, treated_kg > 0);
        assert.ok(!storage_open || plan.flows.some(({ to }) => to === id));
      }
    }
  }
  assert.deepEqual([...seen].sort(), [false, "needed", "optional", true, "unused"]);
});

/** All at F costs 1,100 + 100, and all at M 2,200 + 50. */
const region = quietCase(line({
  rules: "strict",
  transport: { cost_per_kg_km: 1 },
  storage: { daily_cost: 0 },
  fixed: { cost_per_kg: 1, daily_cost: 100 },
  mobile: { cost_per_kg: 2, daily_cost: 50, unit_capacity_kg: 50, max_units: 3 },
}, [{ capacity_kg: 100 }, {}]));

Deno.test("by hand: a slack buys nothing, then part of a second plant, then all of it", async () => {
  const at = async (slack, more = {}) => {
    const { plans, sites } = await alternativePlans(region, "baseline", { slack, ...more });
    const loads = plans.map((plan) => Math.round(plan.sites[1].treated_kg));
    return { loads, needs: sites.toRecords().map(({ plant, centre }) => `${plant} ${centre}`) };
  };
  assert.deepEqual(await at(0), { loads: [0], needs: ["needed needed", "unused unused"] });
  // 600 to spend: 50 to open M, and 11 for each kg that goes there.
  assert.deepEqual(await at(0.5), {
    loads: [0, 50],
    needs: ["needed needed", "optional optional"],
  });
  assert.deepEqual((await at(1)).loads, [0, 100]);
  assert.deepEqual((await at(1, { count: 1 })).loads, [0]);
  const extend = ({ milp, treatedKg }) => milp.atMost("permit", treatedKg.get("M"), 20);
  assert.deepEqual((await at(1, { extend })).loads, [0, 20]);
  await assert.rejects(at(-0.1), /slack: expected a share of 0 or more/);
});
