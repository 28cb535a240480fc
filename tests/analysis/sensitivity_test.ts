import assert from "node:assert/strict";
import { sobolIndices } from "../../lib/analysis/sensitivity/indices.ts";
import { sampledCells } from "../../lib/analysis/sensitivity/samples.ts";
import { sensitivity } from "../../lib/analysis/sensitivity/sensitivity.ts";
import { sobolPoints } from "../../lib/analysis/sensitivity/sobol_points.ts";
import { buildCase } from "../../lib/case/mod.ts";
import { generator } from "../../lib/core/seeded.ts";
import { sensitivityPlot } from "../../lib/figures/mod.ts";
import { summaryOf } from "../../lib/publish/display/display.ts";
import { configureSolver, InputError, TimeLimitError } from "../../lib/solver/mod.ts";
import { PRICE, town } from "./town.ts";

const near = (found, expected, within) =>
  assert.ok(Math.abs(found - expected) <= within, `expected ${expected}, but found ${found}`);
const rowOf = (frame, measure, parameter?) =>
  frame.toRecords().find((row) => row.measure === measure && row.parameter === parameter);
const plain = (result) =>
  Object.values(result).map((part) => part.toRecords ? part.toRecords() : part);

Deno.test("the points are SciPy's, and stay one to a stratum when scrambled", () => {
  const point = sobolPoints(96);
  const at = (i) => [0, 1, 2, 9, 40, 95].map((dimension) => 2048 * point(i, dimension));
  // SciPy walks the points in Gray code order: these are its 777th and 2,047th.
  assert.deepEqual(at(653), [1418, 1918, 334, 662, 1478, 326]);
  assert.deepEqual(at(1024), [1, 1285, 1907, 913, 1621, 337]);
  const mixed = sobolPoints(96, generator(5));
  const strata = (of) => new Set(Array.from({ length: 256 }, (_, i) => of(i))).size;
  for (let d = 0; d < 96; d++) assert.equal(strata((i) => Math.floor(256 * mixed(i, d))), 256);
  assert.equal(strata((i) => `${[0, 1].map((d) => Math.floor(16 * mixed(i, d)))}`), 256);
});

Deno.test("the indices of the Ishigami function are its known ones, inside their intervals", () => {
  const ends = [-Math.PI, Math.PI];
  // With a = 7 and b = 0.1, the variances of x, of y, and of x with z.
  const [x, y, xz] = [(1 + Math.PI ** 4 / 50) ** 2 / 2, 49 / 8, 0.08 * Math.PI ** 8 / 225];
  const known = [[x, x + xz], [y, y], [0, xz]].map((pair) => pair.map((v) => v / (x + y + xz)));
  near(known[0][0], 0.3139, 1e-4);
  for (const seed of [1, 2]) {
    const cells = sampledCells({ parameters: { x: ends, y: ends, z: ends }, samples: 4096, seed });
    const values = Float64Array.from({ length: cells.count }, (_, i) => {
      const [x, y, z] = cells.at(i).map(({ label }) => label);
      // A large mean must not matter.
      return 1e6 + Math.sin(x) * (1 + 0.1 * z ** 4) + 7 * Math.sin(y) ** 2;
    });
    known.forEach(([first, total], input) => {
      const found = sobolIndices(values, 3, input, seed);
      near(found.first, first, 0.01);
      near(found.total, total, 0.01);
      assert.ok(found.first_low < first && first < found.first_high);
      assert.ok(found.total_low < total && total < found.total_high);
      near(found.total_high - found.total_low, 0.055, 0.04);
    });
  }
});

Deno.test("a case worked by hand: cost is waste times price", async () => {
  const ward = buildCase({
    settings: { default_density: 100, "waste.bed_kg": 1, "fixed.cost_per_kg": 0 },
    sources: [{ id: "H", beds: 10 }],
    sites: [{ id: "F", kind: "fixed", capacity_kg: 150, storage_kg: 0 }],
    distances: [{ from: "H", to: "F", km: 10 }],
  });
  const ranges = { "waste.bed_kg": [1, 3], [PRICE]: [0, 2], "mobile.unit_price": [1, 2] };
  const measures = { treated: { treat: 1 }, sites: { open: 1 } };
  const { indices, spread, solves, notes } = await sensitivity(ward, ranges, {
    samples: 128,
    measures,
  });
  // Cost is 100 w t + 90, with means 2 and 1 and variances 1/3. The variance of w t has the parts
  // 1/3 from w, 4/3 from t and 1/9 from both: 3, 12 and 1 sixteenths.
  for (const [parameter, first, total] of [["waste.bed_kg", 3, 4], [PRICE, 12, 13]]) {
    near(rowOf(indices, "cost", parameter).first, first / 16, 0.03);
    near(rowOf(indices, "cost", parameter).total, total / 16, 0.03);
  }
  assert.equal(rowOf(indices, "cost", "mobile.unit_price").total, 0);
  near(rowOf(indices, "treated", "waste.bed_kg").first, 1, 0.03);
  near(rowOf(spread, "cost").mean, 290, 2);
  near(rowOf(spread, "cost").sd, 400 / 3, 2);
  near(rowOf(spread, "treated").p95, 29, 0.2);
  assert.equal(rowOf(indices, "sites", PRICE).first, null);
  assert.deepEqual([solves, notes], [640, [
    "Each plan has the least cost.",
    "There are no indices for sites, which did not vary.",
  ]]);
});

Deno.test("a site opens as often as its price is the lower, on any kind of range", async () => {
  const pair = buildCase({
    settings: { default_density: 100, "fixed.cost_per_kg": 2, "mobile.daily_cost": 70 },
    sources: [{ id: "H", waste_kg: 100 }],
    sites: [
      { id: "F", kind: "fixed", capacity_kg: 150, storage_kg: 0 },
      { id: "M", kind: "mobile", storage_kg: 0 },
    ],
    distances: [{ from: "H", to: "F", km: 10 }, { from: "H", to: "M", km: 10 }],
  });
  for (
    const [ranges, share] of [
      [{ "mobile.cost_per_kg": [1, 5] }, 1 / 4],
      [{ "mobile.cost_per_kg": { log: [0.25, 4] } }, 3 / 4],
      [{ "mobile.cost_per_kg": { oneOf: [1, 3] } }, 1 / 2],
      [{ "mobile.cost_per_kg": 1, "mobile.max_units": [0, 3] }, 3 / 4],
    ]
  ) {
    const { sites } = await sensitivity(pair, ranges, { samples: 8 });
    assert.deepEqual(sites.select("id", "plant_open").rows(), [["F", 1 - share], ["M", share]]);
  }
});

Deno.test("solves without a plan are counted, explained, and said wherever the result shows", async () => {
  const ranges = { scenario: ["baseline", "surge"], [PRICE]: [0, 1] };
  const result = await sensitivity(town, ranges, { samples: 32 });
  assert.deepEqual([result.solves, result.infeasible, result.runs.height], [128, 64, 128]);
  for (const { scenario, status, cost, [PRICE]: price } of result.runs.toRecords()) {
    if (scenario === "surge") assert.deepEqual([status, cost], ["infeasible", null]);
    else near(cost, 1000 * price + 190, 1e-6);
  }
  near(rowOf(result.indices, "has_plan", "scenario").total, 1, 1e-9);
  assert.equal(rowOf(result.indices, "has_plan", PRICE).total, 0);
  assert.equal(rowOf(result.indices, "cost", PRICE).samples, 8);
  assert.match(result.notes[1], /64 of 128 solves had no plan \(64 infeasible\).* 8 of 32.*biased/);
  assert.match(sensitivityPlot(result).svg, /64 of 128 solves/);
  assert.match((await summaryOf(result))["text/plain"], /Infeasible: 64[^]*64 of 128 solves/);
  assert.throws(() => sensitivityPlot(result, { measures: ["cots"] }), /expected "cost"/);

  const plan = () => Promise.reject(new TimeLimitError("late"));
  const none = await sensitivity(town, ranges, { samples: 2, plan });
  assert.deepEqual([none.infeasible, none.time_limit], [0, 8]);
  assert.match((await summaryOf(none))["text/plain"], /8 out of time.*nothing could be estimated/);
});

Deno.test("results depend on the seed, and not on workers or on which thread builds", async () => {
  const run = async (options) =>
    plain(
      await sensitivity(town, { [PRICE]: [0, 1], "fixed.cost_per_kg": [1, 9] }, {
        samples: 8,
        ...options,
      }),
    );
  configureSolver({ workers: 1 });
  const first = await run({});
  configureSolver({ workers: 3 });
  assert.deepEqual(await run({ seed: 1 }), first);
  assert.deepEqual(await run({ measure: () => ({}) }), first);
  assert.notDeepEqual((await run({ seed: 2 }))[0], first[0]);
});

Deno.test("bad ranges and options are refused by name", async () => {
  const fine = { [PRICE]: [0, 1] };
  for (
    const [ranges, options, message] of [
      [{ [PRICE]: [2, 1] }, {}, /from low to high/],
      [{ [PRICE]: [1, 2, 3] }, {}, /oneOf/],
      [{ [PRICE]: { low: 1, high: 2 } }, {}, /expected \[low, high\]/],
      [{ [PRICE]: { log: [0, 1] } }, {}, /above 0/],
      [{ [PRICE]: 1 }, {}, /but found 0/],
      [{ "fixed.infection_probability": [0.5, 1.01] }, {}, /is 1.01/],
      [{ "mobile.max_units": [1, 2.5] }, {}, /whole number/],
      [{ time_limit_hour: [1, 2] }, {}, /Did you mean time_limit_hours/],
      [{ scenario: ["baseline", "serge"] }, {}, /unknown scenario/],
      [fine, { samples: 1 }, /samples/],
      [fine, { samples: 1e7 }, /the most is/],
      [fine, { seed: 0.5 }, /seed/],
      [fine, { sample: 8 }, /no option sample/],
      [fine, { minimize: "cots" }, /minimize/],
      [fine, { measure: () => ({ name: "x" }) }, /name must be a finite number/],
    ]
  ) {
    await assert.rejects(sensitivity(town, ranges, options), (error) => {
      assert.match(error.message, message);
      return error instanceof InputError;
    });
  }
});

Deno.test("too few samples with plans give no index, and the notes say why and what was sought", async () => {
  const ranges = { scenario: ["baseline", "surge"], [PRICE]: [0, 1] };
  const result = await sensitivity(town, ranges, { samples: 16, minimize: "risk", maxRisk: 1e9 });
  const { samples, first, total, total_high } = rowOf(result.indices, "cost", PRICE);
  assert.deepEqual([samples, first, total, total_high], [4, null, null, null]);
  assert.match(result.notes[0], /least risk, with risk at most 1,000,000,000/);
  assert.match(result.notes[2], /Too few samples have plans \(under 8\)/);
  assert.doesNotMatch(result.notes.join(), /did not vary/);
  assert.match(sensitivityPlot(result).svg, /least risk/);
});

Deno.test("an interval far past 1 is cut and marked, and a missing index is not drawn as 0", () => {
  const row = {
    parameter: "a",
    measure: "cost",
    samples: 16,
    first: 0.5,
    first_low: 0,
    first_high: 1,
    total: 0.9,
    total_low: 0.5,
  };
  const thin = { parameter: "b", measure: "cost", samples: 2, total: null };
  const draw = (total_high) =>
    sensitivityPlot({
      indices: [{ ...row, total_high }, thin],
      samples: 16,
      notes: [],
      assumptions: [],
    }).svg;
  assert.equal(draw(40), draw(2));
  assert.match(draw(40), /too few[^]*arrowhead/);
  assert.doesNotMatch(draw(1.1), /arrowhead/);
});
