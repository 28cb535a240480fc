import assert from "node:assert/strict";
import { folderWith, medwaste, SITES, SOURCES } from "../case/fixtures.ts";

const outbreak = { "scenarios.csv": "scenario,source,cases\nflu,H2,2000" };

Deno.test("check says what it used, what it ignored, and how waste compares with capacity", async () => {
  const sources = "id,Longitude,lat,density,waste (t/day),phone\nH2,106.4,29.6,5,1.5,123";
  const { code, stdout } = await medwaste(
    "check",
    folderWith({ ...outbreak, "sources.csv": sources }),
  );
  assert.equal(code, 0);
  assert.match(
    stdout,
    /lon = "Longitude"[^]*waste_kg = "waste \(t\/day\)" × 1000 +"1.5" → 1,500 kg\/day\n {2}ignored: phone/,
  );
  assert.match(stdout, /1 source, 1 fixed site, 1 mobile site and 2 scenarios/);
  assert.match(stdout, /flu +8,300.0 +3,000.0 +4,500.0 +-800.0/);
  assert.match(stdout, /more waste than capacity in flu/);
});

Deno.test("check --json counts what may stay in storage under the paper's rules", async () => {
  const folder = folderWith({ ...outbreak, "case.toml": 'rules = "paper"' });
  const report = JSON.parse((await medwaste("check", folder, "--json")).stdout);
  assert.deepEqual([report.ok, report.counts.sources], [true, 3]);
  assert.deepEqual(report.scenarios[1], {
    scenario: "flu",
    waste_kg: 8850.5,
    fixed_kg: 3000,
    mobile_kg: 4500,
    may_stay_kg: 1000,
    spare_kg: -350.5,
  });
});

Deno.test("check lists every problem, exits 2 and prints no stack trace", async () => {
  const folder = folderWith({
    "sources.csv": SOURCES.replace("850", "-850"),
    "sites.csv": SITES.replace("mobile", "truck"),
  });
  const { code, stdout, stderr } = await medwaste("check", folder, "--json");
  assert.equal(code, 2);
  const { errors, tables } = JSON.parse(stdout);
  assert.deepEqual(errors.map(({ file, row, column, value }) => [file, row, column, value]), [
    ["sources.csv", 3, "waste_kg", "-850"],
    ["sites.csv", 3, "kind", "truck"],
  ]);
  assert.deepEqual(tables.map(({ rows }) => rows), [3, 2]);
  assert.match(stderr, /"-850" is negative[^]*"truck"/);
  assert.doesNotMatch(stderr, /\n\s+at /);
});
