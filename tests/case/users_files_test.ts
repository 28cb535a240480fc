/** Each folder of `inputs` has an invented case as a user might give it, and the same case clean. */
import assert from "node:assert/strict";
import { readdirSync, readFileSync } from "node:fs";
import { estimateWaste } from "../../lib/model/waste.ts";
import { csvRows, pathTo } from "../support.ts";
import { assertAlike, kmTable, load } from "./fixtures.ts";

/** What is said of those that are ambiguous, and the settings that then give the clean result. */
const SAYS = {
  "totals-start-late": [/mid-epidemic[^]*opening_balance = true/, "opening_balance = true"],
  "percent-cell": [/shown as 85%.*\n.*Type the amount/],
  "row-number-as-source": [
    /only numbers the rows[^]*columns.source = "facility"/,
    '[timeline]\ncolumns.source = "facility"',
  ],
  "planar-xy": [/flat grid[^]*crs = "local km"/, '[input]\ncrs = "local km"'],
  "totals-undeclared": [
    /never falls[^]*cumulative = true/,
    "[timeline]\ncumulative = true\nactive_days = 3",
  ],
  "weekly-timeline": [/weekly[^]*between_rows = "hold"/, '[timeline]\nbetween_rows = "hold"'],
  "no-constant-column": [
    /no column kind[^]*values.kind = "fixed"/,
    '[sites]\nvalues.kind = "fixed"',
  ],
  "row-without-coordinates": [/"lon": is empty[^]*skip_unplaced = true/],
  "od-extra-places": [
    /"H7" is not[^]*skip_unknown_places = true/,
    "[distances]\nskip_unknown_places = true",
  ],
  "waste-streams": [/also the id[^]*sum_rows = true/, "[sources]\nsum_rows = true"],
  "unit-capacity-column": [
    /is not read: mobile.unit_capacity_kg is a setting/,
    "[mobile]\nunit_capacity_kg = 100",
  ],
  "uncalculated-formulas": [/"=F2\*G2" is a formula that has not been calculated[^]*recalculate/],
};
/** These are read rightly, and told. */
const WARNS = {
  "total-row-first": /taken for a total/,
  "korean-as-gbk": /read as EUC-KR/,
  "shared-ids": /called site-1/,
};

function open(name, form, settings = "") {
  const folder = pathTo(`tests/case/inputs/${name}/${form}`);
  const files = Object.fromEntries(
    readdirSync(folder).map((file) => [file, readFileSync(`${folder}/${file}`)]),
  );
  return load({
    "sources.csv": null,
    "sites.csv": null,
    ...files,
    "case.toml": `${files["case.toml"]}\n${settings}`,
  });
}

/** All that a model takes from a case. */
const meaning = (region) => ({
  waste: estimateWaste(region).map(({ kg }) => kg),
  densities: [...region.sources, ...region.sites].map(({ densityPerKm2 }) => densityPerKm2),
  sites: region.sites.map(({ kind, storageKg, capacityKg }) => [kind, storageKg, capacityKg]),
  mobile: region.mobile,
  km: kmTable(region),
  days: region.timeline.map(({ date, outbreaks }) => [
    date,
    Object.fromEntries(
      outbreaks.filter(({ cases }) => cases).map(({ source, cases }) => [source, cases]),
    ),
  ]),
});

for (const [name] of csvRows(pathTo("tests/case/inputs/index.csv"))) {
  Deno.test(`a user's file: ${name}`, async () => {
    const [says, settings] = SAYS[name] ?? [];
    const told = await open(name, "given").then(
      ({ warnings }) => warnings,
      ({ message }) => message,
    );
    assert.match(told, says ?? WARNS[name] ?? /^$/);
    // The active cases of one of them never fall, which running totals would not either.
    const isDoubted = /running totals/.test((await open(name, "clean")).warnings);
    assert.equal(isDoubted, name === "wide-timeline");
    if (says && !settings) return;
    const [given, clean] = [await open(name, "given", settings), await open(name, "clean")];
    if (name === "korean-as-gbk") assert.deepEqual(given.sources, clean.sources);
    // Projected coordinates are given to the metre, and densities to the person.
    assertAlike(meaning(given), meaning(clean), /projected|sqmi|planar/.test(name) ? 5e-3 : 1e-9);
  });
}
