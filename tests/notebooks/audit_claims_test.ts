import assert from "node:assert/strict";
import { buildCase, InfeasibleError } from "../../lib/mod.ts";
import { claims, testClaim } from "../../notebooks/audit/claims.ts";
import { rankCorrelation, trend } from "../../notebooks/audit/experiments.ts";
import { Runs } from "../../notebooks/audit/runs.ts";
import { standing } from "../../notebooks/audit/values.ts";
import { supportOf } from "../../notebooks/audit/verdicts.ts";

const claim = (words) => {
  const found = claims.filter(({ says }) => says.includes(words));
  assert.ok(found.length > 0, words);
  return found[0];
};

Deno.test("every claim that the paper gives numbers for holds on those numbers", () => {
  const numbered = claims.filter(({ published }) => published);
  assert.ok(numbered.length > 15);
  for (const { says, holds, published } of numbered) assert.ok(holds(published), says);
});

Deno.test("the published measures are the figures that the paper's text quotes", () => {
  const shown = (words) => claim(words).show(claim(words).published);
  assert.equal(shown("doubles the least cost"), "+112%");
  assert.equal(shown("at little cost"), "cost +0.97%, risk −16.8%");
  assert.equal(shown("three times"), "3.15 times"); // 3,360 / 1,066.28
  assert.equal(shown("fewer units"), "11 against 12");
});

Deno.test("every claim can both hold and fail", () => {
  const some = [-0.5, 0, 0.005, 1, 1.1097, 2, 4];
  const trials = some.flatMap((a) => some.flatMap((b) => some.map((c) => [a, b, c])));
  for (const { says, holds } of claims) {
    assert.deepEqual(new Set(trials.map(holds)), new Set([true, false]), says);
  }
});

// Two towns 100 km apart. The fixed plant is at A, and each town has a mobile site with a unit of
// 100 kg a day. Only the roads listed exist. Risk is the same for every plant, and none on roads, so
// one plan is both cheapest and safest: all that B can treat locally, it does.
const towns = new Runs(buildCase({
  settings: {
    default_density: 100,
    fixed: { radius_km: 2 },
    transport: { accident_rate_per_km: 0 },
    mobile: { unit_capacity_kg: 100, unit_price: 200_000 },
  },
  sources: [{ id: "A", waste_kg: 500 }, { id: "B", waste_kg: 100 }],
  sites: [
    { id: "F", kind: "fixed", capacity_kg: 700, storage_kg: 0 },
    { id: "MA", kind: "mobile", units: 1, storage_kg: 0 },
    { id: "MB", kind: "mobile", units: 1, storage_kg: 0 },
  ],
  scenarios: [
    { scenario: "west", source: "B", waste_kg: 200 },
    { scenario: "northeast", source: "B", waste_kg: 300 },
  ],
  distances: [["A", "F", 0], ["A", "MA", 0], ["B", "MB", 0], ["B", "F", 100], ["MA", "MB", 100]]
    .map(([from, to, km]) => ({ from, to, km })),
}));

Deno.test("claims are measured as by hand on two towns", async () => {
  for (
    const [words, verdict, value] of [
      ["fixed capacity is enough", "Holds", "1.17 times"],
      ["no mobile centre is used", "Does not hold", "1 open"],
      // A pays 500 + 90 a day, and B 70 + 2 a kg: 860, then 1,060.
      ["doubles the least cost", "Does not hold", "+23.3%"],
      ["opens every fixed centre", "Holds", "1 of 1"],
      ["all the units it can", "Does not hold", "0 of 1"],
      ["follow the outbreak", "Does not hold", "0 newly open"],
      ["fewer units", "Does not hold", "3 against 2"],
      ["most of the waste", "Holds", "62.5%"],
      ["no new units", "Holds", "0 bought"],
      // Two purchases, against one purchase and a move of 40,000.
      ["beats buying", "Holds", "1.67 times"],
      ["three times", "Does not hold", "1.67 times"],
      // Without units, 800 kg meet a plant of 700.
      ["almost no cost", "No plan", null],
    ]
  ) assert.deepEqual(await testClaim(claim(words), towns), { verdict, value }, words);
});

Deno.test("only infeasibility reads as no plan: any other failure stops the audit", async () => {
  const failing = (error) => testClaim({ measure: () => Promise.reject(error) }, towns);
  assert.equal((await failing(new InfeasibleError())).verdict, "No plan");
  await assert.rejects(failing(new Error("broken")), /broken/);
});

Deno.test("a published value is placed among the layouts that have a plan", () => {
  const verdicts = [1, 2, 4, 5].map((published) => standing(published, [4, null, 2]));
  assert.deepEqual(verdicts, ["Below ours", "In range", "In range", "Above ours"]);
  assert.equal(standing(1, [null]), "No plan");
  const support = [18, 17, 3, 2].map((holdsIn) => supportOf(holdsIn, 20));
  assert.deepEqual([...support, supportOf(0, 0)], [
    "general",
    "mixed",
    "mixed",
    "rare",
    "untested",
  ]);
});

Deno.test("the rank correlation gives tied values their mean rank", () => {
  assert.ok(Math.abs(rankCorrelation([1, 2, 30], [9, 4, 1]) + 1) < 1e-12);
  // Ranks 1, 2.5, 2.5, 4 against 1, 2, 3, 4.
  assert.ok(Math.abs(rankCorrelation([1, 5, 5, 9], [1, 2, 3, 4]) - Math.sqrt(0.9)) < 1e-12);
});

Deno.test("a trend's words follow the series, and ignore the solver's noise", () => {
  assert.equal(trend([100, 90, 90, 80]), "falls by 20%");
  assert.equal(trend([100, 120, 110]), "moves both ways and ends 10% higher");
  assert.equal(trend([100, 100.00001]), "does not change");
  assert.equal(trend([0, 0]), "does not change");
  assert.equal(trend([0, 5]), "rises from zero");
});
