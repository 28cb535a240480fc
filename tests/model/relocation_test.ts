import assert from "node:assert/strict";
import { randomLcg } from "d3-random";
import { checkRelocation } from "../../lib/model/relocation/check.ts";
import { relocate } from "../../lib/model/relocation/relocate.ts";
import { assertClose } from "../support.ts";
import { quietCase } from "./small_networks.ts";

function fleetCase(units: number[], km: (number | undefined)[][], unit_price: number) {
  return quietCase({
    settings: { default_density: 1, mobile: { unit_price, max_units: 2, move_cost_per_km: 10 } },
    sources: [{ id: "H", waste_kg: 1 }],
    sites: units.map((units, i) => ({ id: `M${i}`, kind: "mobile", storage_kg: 0, units })),
    distances: [
      { from: "H", to: "M0", km: 1 },
      ...km.flatMap((row, i) =>
        row.flatMap((km, j) => km ? [{ from: `M${i}`, to: `M${j}`, km }] : [])
      ),
    ],
  });
}

const needs = (scenario: string, units: number[]) => ({
  scenario,
  sites: units.map((units, i) => ({ id: `M${i}`, units })),
});

/** Sends each unit to each site in turn, and buys whatever is still lacking. */
function bruteForce(before: number[], needed: number[], km, price: number) {
  const origins = before.flatMap((count, i) => Array(count).fill(i));
  let best = Infinity;
  for (let code = 0; code < 4 ** origins.length; code++) {
    const after = [0, 0, 0, 0];
    let cost = 0;
    origins.forEach((i, unit) => {
      const j = code >> 2 * unit & 3;
      after[j]++;
      cost += i === j ? 0 : 10 * (km[i][j] ?? km[j][i] ?? Infinity);
    });
    needed.forEach((count, j) => cost += price * Math.max(count - after[j], 0));
    if (after.every((count) => count <= 2)) best = Math.min(best, cost);
  }
  return best;
}

Deno.test("relocation matches brute force on random instances, with and without moves", async () => {
  const random = randomLcg(11);
  const four = (make) => [0, 1, 2, 3].map(make);
  const counts = () => four(() => Math.floor(random() * 3));
  const seen = { moves: 0, purchases: 0 };
  for (let round = 0; round < 40; round++) {
    const km = four((i) => four((j) => i === j || random() < 0.3 ? undefined : 1 + random() * 99));
    const [start, price] = [counts(), random() * 1200];
    const plans = [needs("a", start), needs("b", counts()), needs("c", counts())];
    const region = fleetCase(start, km, price);
    for (const allowMoves of [true, false]) {
      const steps = await relocate(region, plans, { allowMoves });
      assert.deepEqual(steps.map(({ from, to }) => from + to), ["ab", "bc"]);
      let before = start;
      steps.forEach((step, i) => {
        const needed = plans[i + 1].sites.map(({ units }) => units);
        assertClose(step.cost, bruteForce(before, needed, allowMoves ? km : four(() => []), price));
        before = step.sites.map(({ after }) => after);
        seen.moves += step.moves.length;
        seen.purchases += step.purchases.length;
      });
    }
  }
  assert.ok(seen.moves > 20 && seen.purchases > 20);
});

Deno.test("a first plan that the starting units do not cover gets a step of its own", async () => {
  const region = fleetCase([1, 0], [[undefined, 5], []], 1000);
  const [step] = await relocate(region, [needs("a", [0, 2])]);
  assert.deepEqual([step.from, step.to, step.cost], ["start", "a", 50 + 1000]);
  assert.match(checkRelocation(region, { ...step, cost: 1000 }).join(), /cost/);
  assert.match(checkRelocation(region, { ...step, purchases: [] }).join(), /units at M1/);
  await assert.rejects(
    relocate(region, [needs("a", [0, 3])]),
    /3 units at M1, which has room for 2/,
  );
});
