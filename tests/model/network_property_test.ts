import assert from "node:assert/strict";
import { paretoFront, solvePlan } from "../../lib/model/network/solve.ts";
import { InfeasibleError } from "../../lib/solver/mod.ts";
import { assertClose } from "../support.ts";
import { enumerateOptimum, quietCase, randomNetwork } from "./small_networks.ts";

/** Set PROPERTY_SEEDS to run longer. */
const seeds = Array.from({ length: Number(Deno.env.get("PROPERTY_SEEDS") ?? 12) }, (_, i) => i + 1);
const KINDS = ["fixed", "fixed", "fixed", "mobile", "mobile", "mobile", "mobile", "storage"];
const medium = (seed: number) => randomNetwork(seed, 12, KINDS);
const orInfinity = (error) => {
  if (error instanceof InfeasibleError) return { cost: Infinity, risk: Infinity };
  throw error;
};
const optimum = async (input, minimize = "cost") =>
  (await solvePlan(quietCase(input), "baseline", { minimize, gap: 0 }).catch(orInfinity))[minimize];

Deno.test("small frontiers match enumeration of the open sets, at both ends and between", async () => {
  let compared = 0;
  for (const seed of seeds) {
    const region = quietCase(randomNetwork(seed));
    const cheapest = enumerateOptimum(region, "cost");
    if (cheapest === Infinity) {
      await assert.rejects(paretoFront(region), InfeasibleError);
      continue;
    }
    const { points } = await paretoFront(region, "baseline", { points: 3 });
    assertClose(points[0].cost, cheapest, 1e-6, `seed ${seed}`);
    assertClose(points.at(-1).risk, enumerateOptimum(region, "risk"), 1e-6, `seed ${seed}`);
    for (const { cost, risk } of points.slice(1)) {
      assertClose(cost, enumerateOptimum(region, "cost", risk * (1 + 1e-11)), 2e-6, `seed ${seed}`);
      compared++;
    }
  }
  assert.ok(compared >= seeds.length);
});

Deno.test("more capacity, or one more candidate site, never raises an optimum", async () => {
  let lowered = 0;
  for (const seed of seeds) {
    const input = medium(seed);
    const fewer = { ...input, sites: input.sites.toSpliced(seed % KINDS.length, 1) };
    const roomier = {
      ...input,
      sites: input.sites.map((site) => ({
        ...site,
        storage_kg: site.storage_kg * 1.2,
        capacity_kg: site.capacity_kg && site.capacity_kg * 1.3,
      })),
    };
    for (const measure of ["cost", "risk"]) {
      const [a, b, c] = await Promise.all(
        [fewer, input, roomier].map((one) => optimum(one, measure)),
      );
      assert.ok(b <= a * (1 + 1e-9) && c <= b * (1 + 1e-9), `seed ${seed}: ${[a, b, c]}`);
      if (c < b && b < a) lowered++;
    }
  }
  assert.ok(lowered > 0);
});

Deno.test("the order of rows, the currency's scale and the formulation change no plan's value", async () => {
  // Seed 163 has a frontier so steep that a loose tolerance moves its points.
  for (const seed of new Set([...seeds, 163])) {
    const input = medium(seed);
    if (await optimum(input) === Infinity) continue;
    const factor = seed % 2 ? 1e7 : 1e-7;
    const rescaled = JSON.parse(
      JSON.stringify(input),
      (key, value) => key.includes("cost") ? value * factor : value,
    );
    const reordered = {
      ...input,
      sources: input.sources.toReversed(),
      sites: input.sites.toReversed(),
    };
    const front = async (one, options = {}) =>
      (await paretoFront(quietCase(one), "baseline", { points: 4, gap: 0, ...options })).points;
    const expected = await front(input);
    const variants = [
      [await front(reordered), 1],
      [await front(rescaled), factor],
      [await front(input, { formulation: "big-m" }), 1],
    ];
    for (const [points, scale] of variants) {
      assert.equal(points.length, expected.length, `seed ${seed}`);
      points.forEach(({ cost, risk }, i) => {
        assertClose(cost / scale, expected[i].cost, 1e-6, `seed ${seed}`);
        assertClose(risk, expected[i].risk, 1e-6, `seed ${seed}`);
      });
    }
  }
});

Deno.test("amounts from grams to kilotonnes give the frontier of the same network in kg", async () => {
  for (const seed of seeds) {
    const input = medium(seed);
    if (await optimum(input) === Infinity) continue;
    const factor = 10 ** [-5, -3, 4, 6][seed % 4];
    const scaled = JSON.parse(
      JSON.stringify(input),
      (key, value) => /(?<!per)_kg$|daily_cost/.test(key) ? value * factor : value,
    );
    const [expected, found] = await Promise.all(
      [input, scaled].map(async (one) =>
        (await paretoFront(quietCase(one), "baseline", { points: 3, gap: 0 })).points
      ),
    );
    assert.equal(found.length, expected.length, `seed ${seed}`);
    found.forEach(({ cost, risk }, i) => {
      assertClose(cost / factor, expected[i].cost, 1e-6, `seed ${seed}`);
      assertClose(risk / factor, expected[i].risk, 1e-6, `seed ${seed}`);
    });
  }
});
