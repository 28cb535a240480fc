import assert from "node:assert/strict";
import { loadCase, withSettings } from "../../lib/case/mod.ts";
import { folderWith, load, refused } from "./fixtures.ts";

Deno.test("a case without case.toml has the documented defaults", async () => {
  const study = await load();
  assert.deepEqual([study.currency, study.rules, study.timeLimitHours], ["yuan", "strict", 48]);
  assert.deepEqual(study.waste, {
    basicKg: 0.002,
    ppeKg: 0.55,
    testKg: 0.025,
    patientKg: 3.4,
    ppeRate: 0.1,
    ppeRateOutbreak: 0.8,
    testRate: 0.01,
    testRateOutbreak: 0.6,
    outbreakMinCases: 0,
  });
  assert.deepEqual(Object.values(study.transport), [
    0.35,
    1.33,
    0.4e-6,
    0.9,
    1.6,
    "corridor",
    0.00070978,
  ]);
  assert.deepEqual(Object.values(study.storage), [20, 0.5, 0.0003, 2, 0]);
  assert.deepEqual(Object.values(study.fixed), [70, 1, 0.0007, 3, 0.949]);
  assert.deepEqual(Object.values(study.mobile), [
    50,
    2,
    0.0007,
    2,
    0.505,
    1500,
    3,
    240000,
    400,
    1,
    3,
  ]);
});

Deno.test("case.toml is read as Notepad saves it", async () => {
  const toml = '\ufeffassumptions = ["Invented."]\r\n[mobile]\r\nmax_units = 5\r\n';
  const study = await load({ "case.toml": toml });
  assert.deepEqual([study.assumptions, study.mobile.maxUnits], [["Invented."], 5]);
});

for (
  const [toml, ...parts] of [
    ["[mobile]\nunit_capacty_kg = 1", '"mobile.unit_capacty_kg"', "mobile.unit_capacity_kg?"],
    ["[mobil]\nmax_units = 1", "Did you mean mobile.max_units?"],
    ["time_limit = 24", "Did you mean time_limit_hours?"],
    ["bed_kg = 1", "Did you mean waste.bed_kg?"],
    ['[mobile]\nrules = "paper"', "It goes above the first [section]"],
    ['sources = "a.csv"', "sources.file"],
    ['[sources]\ncolums.id = "a"', "Did you mean sources.columns.id?"],
    ['[sources]\ncolumns.bds = "a"', "Did you mean beds?"],
    ['rules = "lax"', 'rules is "lax"', '"strict" or "paper"'],
    ["[fixed]\ndaily_cost = -1", "fixed.daily_cost is -1", "0 or more"],
    ["[fixed]\ndaily_cost = nan", "fixed.daily_cost is NaN"],
    ['[mobile]\nmax_units\u00a0= "2"', "without quotes"],
    ["[mobile]\nmax_units = 1.5", "a whole number"],
    ["[transport]\nrelease_probability = 90", "from 0 to 1"],
    ["\nrules = paper", "line 2 is not valid TOML"],
  ]
) {
  Deno.test(`the setting ${JSON.stringify(toml)} is refused with a remedy`, async () => {
    await refused({ "case.toml": toml }, "case.toml", ...parts);
  });
}

Deno.test("withSettings changes only what it is told to, in a copy", async () => {
  const study = await loadCase(folderWith({ "case.toml": "[mobile]\nunit_price = 7" }));
  const before = structuredClone(study);
  const changed = withSettings(study, { "mobile.unit_capacity_kg": 2000, waste: { bed_kg: 2 } });
  assert.deepEqual(study, before);
  before.mobile.unitCapacityKg = 2000;
  before.waste.bedKg = 2;
  assert.deepEqual(changed, before);
});

Deno.test("withSettings refuses what a file would be refused for, and what comes too late", async () => {
  const sites = "id,kind,lon,lat,density,storage_kg,units\nM1,mobile,106.3,29.66,0,0,2";
  const study = await loadCase(folderWith({ "sites.csv": sites }));
  assert.throws(() => withSettings(study, { "mobile.maxUnits": 2 }), /mean mobile.max_units/);
  assert.throws(() => withSettings(study, { time_limit_hours: 0 }), /above 0/);
  assert.throws(() => withSettings(study, { "mobile.max_units": 1 }), /M1 starts with 2/);
  assert.throws(() => withSettings(study, { default_density: 1 }), /has been read/);
});
