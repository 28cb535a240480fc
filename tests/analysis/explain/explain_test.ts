import assert from "node:assert/strict";
import { pricesOf } from "../../../lib/analysis/explain/prices.ts";
import { questionOf } from "../../../lib/analysis/explain/question.ts";
import {
  explainPlan,
  InfeasibleError,
  loadCase,
  paretoFront,
  solvePlan,
  sum,
  withSettings,
} from "../../../lib/mod.ts";
import {
  enumerateOptimum,
  line,
  measures,
  quietCase,
  randomNetwork,
} from "../../model/small_networks.ts";
import { assertClose, pathTo } from "../../support.ts";

const SEEDS = Number(Deno.env.get("SEEDS") ?? 12);
const byId = (frame, column) =>
  Object.fromEntries(frame.toRecords().map((row) => [row.id, row[column]]));
const changed = (rows, id, change) =>
  rows.map((row) => row.id === id ? { ...row, ...change(row) } : row);

function assertNear(found, expected, absolute, note) {
  if (!Number.isFinite(expected)) return assert.equal(found, null, note);
  const isNear = found !== null &&
    Math.abs(found - expected) <= absolute + 1e-4 * Math.abs(expected);
  assert.ok(isNear, `${note}: expected ${expected}, but found ${found}`);
}

Deno.test("prices match finite differences, and losses enumeration, on random networks", async () => {
  const seen = { unserved: 0, noWaste: 0, capacity: 0, limit: 0, loss: 0 };
  for (let seed = 1; seed <= SEEDS; seed++) {
    const input = randomNetwork(seed * 7919);
    // A plant that is exactly full, and a source without waste, leave the duals undecided.
    if (seed % 2) input.sources[3].waste_kg = 0;
    if (seed % 3 === 0) {
      input.sites[0].capacity_kg = input.sources[0].waste_kg + input.sources[1].waste_kg +
        input.sources[2].waste_kg;
    }
    // With cheap hauls, cost and risk pull apart, and a limit has a price.
    if (seed % 4 > 1) input.settings.transport.cost_per_kg_km = 0.002;
    const region = quietCase(input);
    const minimize = ["cost", "risk", "cost", "busiest_plant", "nuisance"][seed % 5];
    const limited = minimize === "risk" ? "cost" : "risk";
    const free = await solvePlan(region, "baseline", { measures, minimize }).catch((error) =>
      assert.ok(error instanceof InfeasibleError)
    );
    if (!free) continue;
    const least = (await solvePlan(region, "baseline", { minimize: limited }))[limited];
    // No limit, one that just binds, and one that binds hard.
    for (
      const limits of [{}, { [limited]: free[limited] }, { [limited]: (least + free[limited]) / 2 }]
    ) {
      const found = await explainPlan(region, "baseline", { measures, minimize, limits, gap: 0 });
      const note = `seed ${seed}, ${minimize} within ${JSON.stringify(limits)}`;
      const held = (parts, caps = limits) =>
        enumerateOptimum({ ...region, ...parts }, minimize, caps, found.plan);
      const [base, step] = [held({}), 0.01];
      const noise = 1e-9 * Math.abs(base) / step + 1e-6;
      for (const { id, waste_kg, marginal_cost } of found.sources.toRecords()) {
        const sources = changed(region.sources, id, () => ({ wasteKg: waste_kg + step }));
        const whole = changed(region.sources, id, () => ({ wasteKg: waste_kg + 1 }));
        const slope = held({ sources: whole }) < Infinity ? (held({ sources }) - base) / step : NaN;
        assertNear(marginal_cost, slope, noise, `${note}, ${id}`);
        seen.unserved += marginal_cost === null;
        seen.noWaste += waste_kg === 0 && marginal_cost > 0;
      }
      for (const { id, kind, capacity_kg, capacity_value, loss_cost } of found.sites.toRecords()) {
        const sites = changed(region.sites, id, () => ({ capacityKg: capacity_kg + step }));
        const saved = kind === "storage" ? 0 : (base - held({ sites })) / step;
        assertNear(capacity_value, saved, noise, `${note}, capacity of ${id}`);
        const without = enumerateOptimum(
          {
            ...region,
            sites: region.sites.filter((site) => site.id !== id),
          },
          minimize,
          limits,
        );
        // An idle centre that a measure rewards is lost too.
        assertNear(loss_cost, without - base, noise, `${note}, loss of ${id}`);
        seen.capacity += capacity_value > 0;
        seen.loss += loss_cost > 0;
      }
      for (const [name, most] of Object.entries(limits)) {
        const more = 1e-6 * most;
        assertNear(
          found.limits[name],
          (base - held({}, { [name]: most + more })) / more,
          noise * step / more,
          `${note}, limit`,
        );
        seen.limit += found.limits[name] > 0;
      }
    }
  }
  assert.ok(Object.values(seen).every((count) => count > 0), JSON.stringify(seen));
});

/** A kg costs 10 + 1 at F, and 20 + 2 at M. Only plants cost anything to open. */
const PRICES = {
  rules: "strict",
  transport: { cost_per_kg_km: 1 },
  storage: { daily_cost: 0 },
  fixed: { cost_per_kg: 1, daily_cost: 100 },
  mobile: { cost_per_kg: 2, daily_cost: 50, unit_capacity_kg: 50, max_units: 3 },
};

Deno.test("prices by hand: a full plant, a lone plant, and one that is forced open", async () => {
  const both = await explainPlan(quietCase(line(PRICES)));
  assertClose(byId(both.sources, "marginal_cost").H, 22);
  assert.deepEqual(byId(both.sites, "capacity_value"), { F: 11, M: 0 });
  assertClose(byId(both.sites, "loss_cost").F, 60 * 11 - 100);
  assert.equal(byId(both.sites, "loss_cost").M, null);

  const full = await explainPlan(quietCase(line(PRICES, [{ capacity_kg: 100 }, {}])));
  assert.deepEqual(byId(full.sources, "marginal_cost"), { H: null });
  assert.deepEqual(byId(full.sites, "capacity_value"), { F: 0, M: 0 });

  const nearly = await explainPlan(quietCase(line(PRICES, [{ capacity_kg: 100.5 }, {}])));
  assert.deepEqual(byId(nearly.sources, "marginal_cost"), { H: null });

  const vast = await explainPlan(
    quietCase(line(PRICES, [{ capacity_kg: 1e12 }, { status: "open" }])),
  );
  assertClose(byId(vast.sources, "marginal_cost").H, 11);
  assertClose(byId(vast.sites, "loss_cost").M, -50);
});

Deno.test("rows of the user's own hold in prices and losses, even if they name the lost site", async () => {
  const extend = ({ milp, treatedKg }) => milp.atMost("permit", sum(treatedKg.get("F")), 30);
  const found = await explainPlan(quietCase(line(PRICES)), "baseline", {
    extend,
    formulation: "big-m",
  });
  assert.deepEqual(byId(found.sites, "capacity_value"), { F: 0, M: 0 });
  assertClose(byId(found.sites, "loss_cost").F, 30 * 11 - 100);
  await assert.rejects(explainPlan(quietCase(line()), "baseline", { slack: 1 }), /no option slack/);
});

Deno.test("at the least risk that there is, no source can add a kg", async () => {
  const region = withSettings(await loadCase(pathTo("data/chongqing")), { rules: "strict" });
  const { risk } = await solvePlan(region, "west", { minimize: "risk" });
  const { sources, limits } = await explainPlan(region, "west", { maxRisk: risk });
  assert.equal(sources.getColumn("marginal_cost").nullCount(), 41);
  assert.ok(limits.risk > 0);
  // These sites reach the safest plan's risk only within rounding error.
  const paper = withSettings(region, { rules: "paper" });
  const safest = (await paretoFront(paper, "northeast", { points: 5 })).points.at(-1);
  const prices = await pricesOf(
    questionOf("test", paper, "northeast", { maxRisk: safest.risk }),
    safest,
  );
  assert.deepEqual(new Set(prices.waste.values()), new Set([null]));
});
