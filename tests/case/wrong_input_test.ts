import assert from "node:assert/strict";
import { load, refused, SITES, SOURCES } from "./fixtures.ts";

const sources = (from, to) => ({ "sources.csv": SOURCES.replace(from, to) });
const sites = (from, to) => ({ "sites.csv": SITES.replace(from, to) });
const siteColumn = (header, fixed, mobile) => ({
  "sites.csv": SITES.split("\n", 3).map((row, i) => `${row},${[header, fixed, mobile][i]}`).join(
    "\n",
  ),
});
const scenarios = (rows) => ({
  "scenarios.csv": `scenario,source,cases,waste_kg,probability\n${rows}`,
});
const distances = (rows) => ({ "distances.csv": `from,to,km\n${rows}` });
const paris = (site, last = "2.3,48.7") => ({
  "sources.csv":
    `id,lon,lat,density,waste_kg\nA,2.3,48.8,1,1\nB,2.4,48.9,1,1\nC,2.2,48.9,1,1\nD,${last},1,1`,
  "sites.csv": `id,kind,lon,lat,density,storage_kg\nM1,mobile,${site},1,0`,
});

const WRONG = {
  "a repeated id": [sources("H3", "H2"), 'sources.csv, row 4 (Clinic), column "id": "H2"', "row 3"],
  "an empty id": [sources("H3", ""), 'row 4 (Clinic), column "id": is empty'],
  "an id that Excel rounded": [sources("H3", "1.23E+11"), "Format the column as text"],
  "an unknown id": [scenarios("a,H22,1,,"), 'row 2, column "source": "H22"', 'Did you mean "H2"?'],
  "an id without its zeros": [distances("7,F1,1"), 'Did you mean "007"?', "leading zeros"],
  "an outbreak at a site": [scenarios("a,F1,1,,"), '"F1" is a site, not a source'],
  "a negative amount": [
    sources("850", "-850"),
    'column "waste_kg": "-850" is negative',
    "0 or more",
  ],
  "a word for an amount": [sources("850", "lots"), '"lots" is not a number', 'missing = ["lots"]'],
  "a range for an amount": [sources("850", "800-900"), '"800-900" is not a number'],
  "an infinite amount": [sources("850", "1e999"), '"1e999" is too large'],
  "an unknown amount": [sources("850", "NA"), "waste is unknown", "skip_unknown_waste = true"],
  "lon and lat swapped": [sources("106.43,29.6", "29.6,106.43"), "row 3", '"106.43"', "swapped"],
  "a swap that stays in range": [paris("2.3,48.8", "48.7,2.3"), "row 5 (D)", "swapped"],
  "a whole table swapped": [paris("48.8,2.3"), "sites.csv, row 2", "swapped"],
  "west marked twice": [sources("106.43", "-106.43 W"), "also marked west"],
  "coordinates in metres": [sources("106.43,29.6", "500000,3300000"), '"500000"', "WGS84"],
  "half a coordinate": [{ ...sources("29.6,", ","), ...distances("H2,F1,1") }, '"lat": is empty'],
  "no coordinates and no distances": [sources("lon,lat", "a,b"), "no column lon or lat"],
  "no density": [sources("density", "z"), "no column density", "default_density"],
  "no basis for waste": [sources("waste_kg", "population"), "population with medical_staff"],
  "beds without bed_kg": [sources("waste_kg", "beds"), "Set bed_kg"],
  "an unknown kind": [sites("mobile", "moblie"), 'column "kind": "moblie"', "Did you mean mobile?"],
  "an unknown status": [siteColumn("status", "shut", ""), '"shut"', "candidate, open, closed"],
  "a fixed site without capacity": [
    sites("3000", ""),
    'row 2 (F1), column "capacity_kg": is empty',
  ],
  "capacity at a mobile site": [sites("0,0,", "0,0,900"), '"900" is for fixed sites'],
  "units at a fixed site": [siteColumn("units", 1, 1), '"1" is for mobile sites'],
  "too many units": [siteColumn("units", 0, 4), '"4" is more than max_units, which is 3'],
  "half a unit": [siteColumn("units", 0, 1.5), "is not a whole number"],
  "a misspelt optional column": [
    siteColumn("daily_cots", 1, 1),
    "looks like daily_cost",
    "ignore =",
  ],
  "another currency": [siteColumn("daily_cost (USD)", 1, 1), '"USD" is not a unit'],
  "two columns for one": [siteColumn("Density", 1, 1), 'both "density" and "Density"'],
  "an outbreak named baseline": [scenarios("Baseline,H2,5,,"), "without an outbreak"],
  "a source twice in a scenario": [scenarios("a,H2,1,,\na,H2,2,,"), "row 3", "is also in row 2"],
  "a scenario spelt two ways": [scenarios("west,H2,1,,\nWest.,H3,2,,"), "another spelling"],
  "both cases and waste": [scenarios("a,H2,1,2,"), "leave the other empty"],
  "neither cases nor waste": [scenarios("a,H2,,,"), "Give cases or waste_kg"],
  "probabilities over 1": [scenarios("a,H2,1,,0.6\nb,H2,1,,0.6"), "sums to 1.2"],
  "a probability missing": [scenarios("a,H2,1,,0.6\nb,H2,1,,"), "empty for the scenario b"],
  "two lengths for a road": [distances("H2,F1,1\nH2,F1,2"), '"2" differs from row 2'],
  "a road to itself": [distances("F1,F1,2"), "from a place to itself"],
};

for (const [fault, [files, ...parts]] of Object.entries(WRONG)) {
  Deno.test(`a case with ${fault} is refused, and that alone is told`, async () => {
    assert.doesNotMatch(await refused(files, ...parts), /problems in the input/);
  });
}

Deno.test("every problem is told at once", async () => {
  const files = { ...sources("850", "-5"), ...sites("fixed", "big"), ...scenarios("a,Z,1,,") };
  await refused({ ...files, "case.toml": "rule = 1" }, "4 problems", "-5", "big", '"Z"', "rules?");
});

Deno.test("a fault in hundreds of rows is cut short and counted", async () => {
  const rows = Array.from({ length: 300 }, (_, i) => `s${i},H2,-5,,`).join("\n");
  await refused(scenarios(rows), "300 problems", "and 250 more");
});

Deno.test("a point far from all the others gets a warning, unless trusted", async () => {
  const files = sites("106.3", "-106.3");
  assert.match((await load(files)).warnings, /sites.csv, row 3 \(M1\).*far from the others/);
  const trusted = await load({ ...files, "case.toml": "input.trust_coordinates = true" });
  assert.equal(trusted.warnings, "");
});

Deno.test("a column that only resembles ours is told, or ignored on request", async () => {
  const files = siteColumn("daily cost 2020", 1, 1);
  assert.match((await load(files)).warnings, /is not read, but may be daily_cost/);
  assert.match((await load(siteColumn("Cost (yuan/kg)", 1, 1))).warnings, /may be cost_per_kg/);
  const toml = 'sites.ignore = ["daily cost 2020"]';
  assert.equal((await load({ ...files, "case.toml": toml })).warnings, "");
  assert.equal((await load(siteColumn("state", "CO", "CO"))).warnings, "");
});

Deno.test("a source of unknown waste is left out on request, with its roads", async () => {
  const files = { ...sources("850", ""), "case.toml": "sources.skip_unknown_waste = true" };
  const study = await load({ ...files, ...distances("H2,F1,1\nH3,F1,2") });
  assert.deepEqual(study.sources.map(({ id }) => id), ["007", "H3"]);
  assert.deepEqual(study.distances, [{ from: "H3", to: "F1", km: 2 }]);
  assert.deepEqual(study.assumptions, ["Left out for unknown waste: 1 of 3 sources."]);
  assert.match(study.warnings, /row 3 \(H2, North, East\).* left out/);
  await refused({ ...files, ...scenarios("a,H2,1,,") }, '"H2" was left out of the case');
});

Deno.test("with distances, coordinates may be left out, and a place with no road is told", async () => {
  const study = await load({ ...sources("lon,lat", "a,b"), ...distances("007,F1,1\nF1,H2,0") });
  assert.equal("lon" in study.sources[0], false);
  assert.match(study.warnings, /^sources.csv, row 4 \(H3, Clinic\): .* no road reaches it.\n.*$/);
});

Deno.test("scenarios keep their order after the baseline, with their probabilities", async () => {
  const study = await load(scenarios("z,H2,1,,25%\na,Clinic,,9,0.25\nz,H3,0,,\nbaseline,,,,0.5"));
  assert.deepEqual(study.scenarios, [
    { name: "baseline", outbreaks: [], probability: 0.5 },
    {
      name: "z",
      outbreaks: [{ source: "H2", cases: 1 }, { source: "H3", cases: 0 }],
      probability: 0.25,
    },
    { name: "a", outbreaks: [{ source: "H3", wasteKg: 9 }], probability: 0.25 },
  ]);
});

Deno.test("roads in metres or miles, read as km, get one warning that its remedy ends", async () => {
  // H3 is 0.29° north and 0.12° east of F1: 32.2 km and 11.6 km, so 34.3 km away.
  const table = (rows) => ({ "distances.csv": `from,to,distance\n${rows}` });
  const metres = table("H3,F1,41000\nH2,F1,18000");
  const { warnings } = await load(metres);
  assert.match(warnings, /^distances.csv, row 2.*"41000" .* 34.3 km apart. In all, 2 roads.*\n.*$/);
  const miles = table("H3,F1,25.5");
  assert.match((await load(miles)).warnings, /"25.5" is an unlikely road/);
  for (const [files, unit] of [[metres, "m"], [miles, "miles"]]) {
    const study = await load({ ...files, "case.toml": `distances.units.km = "${unit}"` });
    assert.equal(study.warnings, "");
    assert.equal(Math.round(study.distances[0].km), 41);
  }
});
