import assert from "node:assert/strict";
import { existsSync, readdirSync, readFileSync, writeFileSync } from "node:fs";
import { join } from "node:path";
import { parse } from "csv-parse/sync";
import excel from "exceljs";
import { buildCase } from "../../lib/case/mod.ts";
import { solvePlan } from "../../lib/model/mod.ts";
import { destinationOf } from "../../lib/publish/export/destination.ts";
import { geojsonText } from "../../lib/publish/export/geojson.ts";
import { planTables } from "../../lib/publish/export/sheets.ts";
import { medwaste } from "../case/fixtures.ts";
import { hostileCase, NAMES, unmappedCase } from "./hostile_case.ts";

const rowsOf = (path) => parse(readFileSync(path), { columns: true, bom: true });

Deno.test("a frontier is exported in three formats, and names stay text in each", async () => {
  const folder = hostileCase();
  const out = join(folder, "out");
  const flags = ["--scenario", "baseline", "--frontier", "--points", "3", "--json"];
  const { code, stdout, stderr } = await medwaste("export", folder, "--out", out, ...flags);
  assert.equal(code, 0, stderr);
  assert.equal(JSON.parse(stdout).files.length, 6);

  const plans = rowsOf(join(out, "plans.csv"));
  assert.deepEqual(
    plans.map((
      row,
    ) => [
      row.point,
      Math.round(row.cost),
      row.untreated_kg,
      row.assumptions.split(" Emission factors are ")[0],
    ]),
    [["1", 600], ["2", 1200], ["3", 1800]].map((row) => [...row, "0", NAMES.assumption]),
  );
  const names = [NAMES.cheap, NAMES.fixed, NAMES.mobile];
  assert.deepEqual(
    rowsOf(join(out, "plans-sites.csv")).slice(0, 3).map((row) => [row.name, +row.treated_kg]),
    names.map((name, i) => [`'${name}`, [600, 0, 0][i]]),
  );

  const book = await new excel.Workbook().xlsx.readFile(join(out, "plans.xlsx"));
  assert.deepEqual(book.getWorksheet("sites").getColumn(4).values.slice(2, 5), names);
  const [from, name] = ["C2", "D2"].map((address) => book.getWorksheet("flows").getCell(address));
  assert.deepEqual([from.value, from.numFmt, name.value], ["007", "@", NAMES.source]);
  assert.ok(book.getWorksheet("about").getColumn(2).values.includes(NAMES.assumption));

  const { features } = JSON.parse(readFileSync(join(out, "plans.geojson"), "utf8"));
  const first = features.filter(({ properties }) => properties.point === 1);
  const source = first.find(({ properties }) => properties.id === "007");
  assert.deepEqual(source.geometry, { type: "Point", coordinates: [106.55, 29.56] });
  assert.equal(source.properties.name, NAMES.source);
  const collected = first.filter(({ properties }) => properties.leg === "collect");
  assert.equal(Math.round(collected.reduce((kg, { properties }) => kg + properties.kg, 0)), 600);
});

Deno.test("a file in the way is kept without --force, and always beside the case", async () => {
  const [folder, other] = [unmappedCase(), unmappedCase()];
  const mine = join(other, "mine-flows.csv");
  writeFileSync(mine, "mine");
  const args = ["export", folder, "--out", join(other, "mine.csv")];
  assert.match((await medwaste(...args)).stderr, /mine-flows.csv already exists.*--force/);
  assert.equal(readFileSync(mine, "utf8"), "mine");
  assert.ok(!existsSync(join(other, "mine.csv")));
  assert.equal((await medwaste(...args, "--force")).code, 0);
  assert.deepEqual(rowsOf(mine).map(({ km }) => km), ["10", "20", "0"]);

  const own = await medwaste("export", folder, "--out", join(folder, "sites.csv"), "--force");
  assert.equal(own.code, 2);
  assert.equal(rowsOf(join(folder, "sites.csv"))[0].capacity_kg, "200");
});

Deno.test("an infeasible scenario exports its model, but no plans", async () => {
  const folder = hostileCase();
  const out = join(folder, "out");
  const plans = await medwaste("export", folder, "--out", out);
  assert.equal(plans.code, 3);
  assert.match(plans.stderr, /3,200 of its 5,400 kg/);
  assert.ok(!existsSync(out));
  await medwaste("export", folder, "--out", out, "--format", "lp", "--scenario", "flood");
  assert.deepEqual(readdirSync(out), ["model.lp"]);
  const text = readFileSync(join(out, "model.lp"), "utf8");
  assert.match(text, /^ collected\(007\):\n(.*\n){3} {2}= 5000$/m);
  assert.match(text, /^\\ collected\(a_b\)~3 is collected\[a-b\]$/m);
});

Deno.test("a format that cannot be written is refused", async () => {
  assert.throws(() => destinationOf("plan.xls", undefined, []), /ending in .csv, .xlsx/);
  assert.throws(() => destinationOf("plan.lp", ["csv"], []), /name a folder/);
  assert.equal(destinationOf("run-1.5", undefined, ["xlsx"]).folder, "run-1.5");
  const folder = unmappedCase();
  const { code, stderr } = await medwaste("export", folder, "--out", join(folder, "x.geojson"));
  assert.equal(code, 2);
  assert.match(stderr, /needs lon and lat/);
});

Deno.test("a flow across the antimeridian is cut there, and untreated waste is stated", async () => {
  const region = buildCase({
    settings: { default_density: 1, rules: "paper" },
    sources: [{ id: "H", lon: 179.9, lat: -16, waste_kg: 30 }],
    sites: [{ id: "S", kind: "storage", lon: -179.7, lat: -17, storage_kg: 100 }],
  }, { onWarning() {} });
  const tables = planTables(region, [{ point: 1, plan: await solvePlan(region) }]);
  const { geometry, properties } = JSON.parse(geojsonText(region, tables)).features.at(-1);
  assert.deepEqual(
    geometry.coordinates.flat(2).map((degrees) => +degrees.toFixed(9)),
    [179.9, -16, 180, -16.25, -180, -16.25, -179.7, -17],
  );
  assert.equal(properties.plan_untreated_kg, 30);
});
