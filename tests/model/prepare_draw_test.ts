import assert from "node:assert/strict";
import {
  chanceInterval,
  meanInterval,
  pairedChanceInterval,
} from "../../lib/model/prepare/intervals.ts";
import { drawOutbreaks, prepare, testFleet } from "../../lib/model/prepare/mod.ts";
import { configureSolver } from "../../lib/solver/mod.ts";
import { eitherTown, fleetCase } from "./prepare_cases.ts";
import { mobile, near } from "./schedule_cases.ts";

configureSolver({ progress: false });

/** Towns 0.01° apart along the equator. */
const row = (towns) =>
  fleetCase(
    towns.map((town, i) => ({ id: `T${i}`, lon: 10 + i / 100, lat: 0, waste_kg: 1, ...town })),
    [mobile("M", 0, { lon: 10, lat: 0 })],
    { "T0-M": 0 },
  );
const struck = ({ outbreaks }) => outbreaks.map(({ source }) => source);
const people = (population) => ({ population, medical_staff: 0 });

Deno.test("a seed gives the same outbreaks, a longer draw extends them, and another seed differs", () => {
  const region = row(Array(12).fill(people(5)));
  const draw = (options) => drawOutbreaks(region, options).map(struck);
  assert.deepEqual(draw({ count: 30, seed: 7 }).slice(0, 10), draw({ count: 10, seed: 7 }));
  assert.notDeepEqual(draw({ count: 10, seed: 8 }), draw({ count: 10, seed: 7 }));
});

Deno.test("a cluster has distinct sources, all among its centre's nearest", () => {
  for (const scenario of drawOutbreaks(row(Array(20).fill(people(5))), { size: 3, cases: 9 })) {
    const [centre, ...others] = struck(scenario).map((id) => Number(id.slice(1)));
    const middle = Math.min(Math.max(centre, 2), 17);
    assert.equal(new Set([centre, ...others]).size, 3);
    assert.ok(others.every((i) => Math.abs(i - middle) <= 2), `${centre}: ${others}`);
    assert.deepEqual([scenario.probability, scenario.outbreaks[2].cases], [1 / 40, 9]);
  }
});

Deno.test("centres follow population, or else beds, or else everyday waste", () => {
  const shareOfFirst = (towns) =>
    drawOutbreaks(row(towns), { count: 4000, size: 1 })
      .filter((scenario) => struck(scenario)[0] === "T0").length / 4000;
  for (
    const [towns, share] of [
      [[{ ...people(30), beds: 1 }, { ...people(10), beds: 9 }], 0.75],
      [[{ ...people(30), beds: 1 }, { beds: 9 }], 0.1],
      [[{ ...people(30), waste_kg: 2 }, { waste_kg: 3 }], 0.4],
    ]
  ) assert.ok(Math.abs(shareOfFirst(towns) - share) < 0.025, `${share}`);
  assert.equal(shareOfFirst([people(0), people(1)]), 0);
  assert.throws(() => drawOutbreaks(row([{ waste_kg: 0 }])), /no population, beds or everyday/);
  assert.throws(() => drawOutbreaks(row([{}]), { size: 2 }), /size of a cluster/);
});

Deno.test("without coordinates, neighbours are the sources that share a site", () => {
  const region = fleetCase(
    ["A", "B", "C"].map((id) => ({ id, waste_kg: 1 })),
    [mobile("M", 0), mobile("N", 0)],
    { "A-M": 1, "B-M": 1, "C-N": 1 },
  );
  const clusters = drawOutbreaks(region).map((scenario) => struck(scenario).sort().join());
  assert.deepEqual(new Set(clusters), new Set(["A,B", "C"]));
});

Deno.test("the intervals match tabulated and hand-worked values", () => {
  const close = ({ low, high }, ends) =>
    assert.deepEqual([low, high].map((end) => Number(end.toFixed(3))), ends);
  const events = (...runs) => runs.flatMap((count, i) => Array(count).fill(i % 2 === 0));
  // The standard error of 1 to 10 is 0.95743, and t for 9 degrees of freedom is 2.26216.
  close(meanInterval([1, 2, 3, 4, 5, 6, 7, 8, 9, 10]), [3.334, 7.666]);
  close(chanceInterval(events(5, 5)), [0.237, 0.763]);
  close(chanceInterval(events(0, 20)), [0, 0.161]);
  // Of 48 pairs, 12 and 2 disagree: 10 / 50 ± 1.96 × √(15 − 100 / 50) / 50.
  close(pairedChanceInterval(events(20, 28), events(8, 12, 2, 26)), [0.059, 0.341]);
});

Deno.test("fresh outbreaks test the fleets in pairs, and never reuse the plan's seed", async () => {
  // An outbreak is 100 kg a day in one of two towns, so it costs 1,000 or 6,000 with one unit.
  const region = fleetCase(
    [{ id: "A", waste_kg: 0, ...people(9) }, { id: "B", waste_kg: 0, ...people(1) }],
    [mobile("MA", 0), mobile("MB", 0)],
    { "A-MA": 1, "B-MB": 1, "MA-MB": 10 },
    { waste: { patient_kg: 1 } },
  );
  const draw = { count: 10, seed: 3, size: 1, cases: 100 };
  const plan = await prepare(region, { ...eitherTown, scenarios: undefined, draw });
  assert.deepEqual(plan.fleet, { MA: 1, MB: 0 });
  const inB = drawOutbreaks(region, { ...draw, count: 40, seed: 4 })
    .filter((scenario) => struck(scenario)[0] === "B").length / 40;
  assert.ok(inB > 0);

  const { fleets: [chosen, paper] } = await testFleet(region, plan, { draw: { count: 40 } });
  // t for 39 degrees of freedom is 2.02269.
  const half = 2.02269 * 5000 * Math.sqrt(inB * (1 - inB) / 39);
  near(chosen.expected_cost.value, 4000 + 5000 * inB);
  near(chosen.shortfall_chance.value, inB);
  near(chosen.cvar_outbreak_cost.value, 1000 + 5000 * Math.min(1, inB / 0.1));
  assert.equal(paper.name, "one unit a site");
  near(paper.expected_cost.low, 7000);
  near(paper.difference.shortfall_chance.value, -inB);
  assert.ok(Math.abs(paper.difference.expected_cost.high - (3000 - 5000 * inB + half)) < 0.01);

  await assert.rejects(testFleet(region, plan, { draw: { seed: 3 } }), /plan's own outbreaks/);
  await assert.rejects(testFleet(region, plan, { draw: { count: 3 } }), /at least 10/);
});
