import assert from "node:assert/strict";
import { folderWith, medwaste } from "../case/fixtures.ts";

/** The two towns of tests/model/prepare_cases.ts. */
const folder = folderWith({
  "case.toml": [
    "default_density = 100",
    "transport.cost_per_kg_km = 1",
    "storage = { daily_cost = 0 }",
    "[mobile]\ndaily_cost = 0\ncost_per_kg = 0\nunit_capacity_kg = 100",
    "unit_price = 3000\nmove_cost_per_km = 5\nmax_units = 1",
  ].join("\n"),
  "sources.csv": "id,waste_kg,population,medical_staff\nA,0,3,0\nB,0,1,0",
  "sites.csv": "id,kind,storage_kg\nMA,mobile,0\nMB,mobile,0",
  "distances.csv": "from,to,km\nA,MA,1\nB,MB,1\nMA,MB,10",
  "scenarios.csv": "scenario,source,waste_kg,probability\na,A,100,0.75\nb,B,100,0.25",
});
const terms = "--outbreak-days 10 --chance 0.5 --years 2 --penalty 50 --gap 0 --workers 1";
const run = (flags = "") => medwaste("prepare", folder, ...`${terms} ${flags}`.trim().split(" "));

Deno.test("prepare prints the fleet, the values of information and the paper's fleet", async () => {
  const { code, stdout } = await run();
  assert.equal(code, 0);
  assert.match(stdout, /Fleet: 1 unit, 1 of them bought/);
  assert.match(stdout, /information +4,000 .*\nStochastic plan +5,250 .*\nMean-value plan +5,250/);
  assert.match(stdout, /one unit a site +2 +7,000/);
  assert.match(stdout, /Assumption: An outbreak lasts 10 days and has a chance of 0.5 a year/);
  assert.doesNotMatch(stdout, /fresh/);
});

Deno.test("prepare keeps a bare name's probability, and words one year and no gap", async () => {
  const { stdout } = await run("--scenario a --years 1 --chance 1");
  assert.match(stdout, /The probabilities sum to 0.75/);
  // One unit at 3,000, and 0.75 × 10 days × 100 kg × 1 km.
  assert.match(stdout, /Expected cost over 1 year: 3,750 yuan\nNo other choice is better/);
  assert.match(stdout, /over 1 year without/);
});

Deno.test("prepare --json takes probabilities and CVaR from its options, and adds the curve", async () => {
  const flags = "--scenario a=0.25 --scenario b=0.75 --cvar-weight 0.4 --cvar-level 0.75";
  const result = JSON.parse((await run(`${flags} --curve --json`)).stdout);
  assert.deepEqual([result.fleet, Math.round(result.objective)], [{ MA: 0, MB: 1 }, 6750]);
  assert.deepEqual(result.curve.map(({ objective }) => Math.round(objective)), [50000, 6750, 7000]);
});

Deno.test("prepare tests a drawn plan on outbreaks from the next seed", async () => {
  const flags = "--draw 3 --seed 5 --cluster-size 1 --cases 20 --test 10 --json";
  const { draw, test } = JSON.parse((await run(flags)).stdout);
  assert.deepEqual(draw, { count: 3, seed: 5, size: 1, cases: 20 });
  assert.deepEqual(test.draw, { count: 10, seed: 6, size: 1, cases: 20 });
  assert.deepEqual(test.fleets.map(({ name }) => name), [
    "chosen",
    "mean-value",
    "one unit a site",
  ]);
});

Deno.test("prepare exits 2 on a bad probability or level, and on scenarios both named and drawn", async () => {
  for (
    const [flags, message] of [
      ["--scenario a=half", /expected a probability such as a=0.25/],
      ["--chance 0", /--chance .* above 0/],
      ["--cvar-level 1", /--cvar-level .* below 1/],
      ["--scenario a --draw 5", /cannot be used with/],
    ]
  ) {
    const { code, stderr } = await run(flags);
    assert.equal(code, 2);
    assert.match(stderr, message);
  }
});
