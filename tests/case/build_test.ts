import assert from "node:assert/strict";
import pl from "nodejs-polars";
import { buildCase, caseTables, loadCase } from "../../lib/case/mod.ts";
import { solvePlan } from "../../lib/model/mod.ts";
import { pathTo } from "../support.ts";
import { CLEAN, folderWith } from "./fixtures.ts";

const sources = CLEAN.map(({ densityPerKm2, wasteKg, ...rest }) => ({
  ...rest,
  density: densityPerKm2,
  waste_kg: wasteKg,
}));
const sites = [{ id: 1, kind: "mobile", lon: 106.3, lat: 29.66, density: 0, storage_kg: 0 }];

Deno.test("arrays and DataFrames give what files give", () => {
  for (const table of [sources, pl.readRecords(sources)]) {
    const study = buildCase({ settings: { mobile: { max_units: 1 } }, sources: table, sites });
    assert.deepEqual([study.sources, study.sites[0].id, study.mobile.maxUnits], [CLEAN, "1", 1]);
  }
});

Deno.test("a built case gets the same checks", () => {
  const wrong = sources.with(1, { ...sources[1], waste_kg: -2 });
  assert.throws(
    () => buildCase({ sources: pl.readRecords(wrong), sites }),
    /sources, row 2 \(H2, North, East\), column "waste_kg": "-2" is negative/,
  );
  assert.throws(() => buildCase({ sources, sites, senarios: [] }), /Did you mean scenarios/);
  assert.throws(() => buildCase({ sources }), /sites: is not a table/);
  assert.throws(() => buildCase({ sources, sites: [] }), /sites: has no rows/);
});

Deno.test("a Date at local or UTC midnight is that day", () => {
  const timeline = [new Date(2020, 0, 21), new Date("2020-01-22")]
    .map((day) => ({ day, source: "H2", cases: 1 }));
  const dates = buildCase({ sources, sites, timeline }).timeline.map(({ date }) => date);
  assert.deepEqual(dates, ["2020-01-21", "2020-01-22"]);
});

Deno.test("caseTables gives DataFrames from which the same case is built", async () => {
  for (const [first, last] of [[2, 4], ["2020-01-01", "2020-01-03"]]) {
    const study = await loadCase(folderWith({
      "scenarios.csv":
        "scenario,source,cases,waste_kg,probability\nbaseline,,,,0.5\na,H2,1,,0.5\na,H3,,2,",
      "distances.csv": "from,to,km,exposed\nH2,F1,17,\nF1,H2,18,50",
      "timeline.csv": `day,source,waste_kg\n${first},H2,1\n${last},007,2`,
    }));
    const tables = caseTables(study);
    assert.ok(pl.DataFrame.isDataFrame(tables.sources));
    assert.equal(tables.sources.getColumn("waste_kg").sum(), 2050.5);
    const settings = { name: study.name };
    assert.deepEqual(buildCase({ settings, ...tables }, { onWarning: assert.fail }), study);
  }
  const bare = buildCase({ sources, sites });
  assert.deepEqual(buildCase(caseTables(bare)), bare);
});

Deno.test("a case's tables carry its settings, and given settings go over them", async () => {
  const chongqing = await loadCase(pathTo("data/chongqing"));
  const rebuilt = buildCase({ ...caseTables(chongqing) });
  assert.equal(rebuilt.rules, "paper");
  assert.equal(Math.round((await solvePlan(rebuilt, "west")).cost), 2_565_893);
  const strict = buildCase({ ...caseTables(chongqing), settings: { rules: "strict" } });
  assert.deepEqual([strict.rules, strict.name], ["strict", chongqing.name]);
});
