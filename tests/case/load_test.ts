import assert from "node:assert/strict";
import { truncateSync } from "node:fs";
import { basename, join } from "node:path";
import { geoArea } from "d3-geo";
import { buildCase, loadCase } from "../../lib/case/mod.ts";
import { CLEAN, folderWith, load, refused, SITES, SOURCES } from "./fixtures.ts";

Deno.test("a clean case loads as plain data, without a warning", async () => {
  const folder = folderWith();
  const study = await loadCase(folder, { onWarning: assert.fail });
  assert.equal(study.name, basename(folder));
  assert.deepEqual(study.sources, CLEAN);
  assert.deepEqual(study.sites[1], {
    id: "M1",
    name: "M1",
    lon: 106.3,
    lat: 29.66,
    densityPerKm2: 0,
    kind: "mobile",
    storageKg: 0,
    units: 0,
    status: "candidate",
  });
  assert.deepEqual(study.scenarios, [{ name: "baseline", outbreaks: [] }]);
  assert.deepEqual(JSON.parse(JSON.stringify(study)), study);
});

Deno.test("the large synthetic case loads without a warning", async () => {
  const url = new URL("../cases/region-410", import.meta.url);
  const study = await loadCase(url, { onWarning: assert.fail });
  assert.deepEqual([study.sources.length, study.sites.length], [410, 310]);
  assert.deepEqual(study.scenarios.map(({ name }) => name), ["baseline", "west", "northeast"]);
});

Deno.test("a case can be named by its case.toml, which can name a table's file", async () => {
  const elsewhere = basename(folderWith({ "hospitals.txt": SOURCES }));
  const toml = `name = "x"\n[sources]\nfile = "../${elsewhere}/hospitals.txt"`;
  const study = await load({ "sources.csv": null, "case.toml": toml }, "case.toml");
  assert.deepEqual([study.name, study.sources], ["x", CLEAN]);
});

Deno.test("files are found in any case, and a near miss is told", async () => {
  const study = await load({ "sources.csv": null, "Sources.CSV": SOURCES, "senarios.csv": "" });
  assert.deepEqual(study.sources, CLEAN);
  assert.match(study.warnings, /senarios.csv: is not read.\n.*scenarios table/);
});

Deno.test("a missing, empty or doubled table is refused", async () => {
  await assert.rejects(loadCase("no/such/folder"), /no\/such\/folder: does not exist/);
  await refused({ "sites.csv": null }, "sites: there is no such table", "Add sites.csv");
  await refused({ "sites.csv": "" }, "sites.csv: has no rows");
  assert.match((await load({ "distances.csv": "" })).warnings, /distances.csv: has no rows/);
  await refused({ "sites.tsv": SITES }, "more than one file: sites.csv, sites.tsv");
  await refused({ "case.toml": '[timeline]\nfile = "t.csv"' }, "t.csv: does not exist");
});

Deno.test("sizes past the limits are refused, and the limit is stated", async () => {
  const folder = folderWith();
  truncateSync(join(folder, "sources.csv"), 101e6);
  await assert.rejects(loadCase(folder), /has 101 MB, and the limit is 100/);
  await refused({ "sites.csv": SITES + "x\n".repeat(200_000) }, "the limit is 5,000");
  const places = (n, more) =>
    Array.from({ length: n }, (_, i) => ({ id: `${n}-${i}`, lon: 1, lat: 2, density: 3, ...more }));
  const sites = places(2500, { kind: "mobile", storage_kg: 0 });
  assert.throws(
    () => buildCase({ sources: places(2000, { waste_kg: 1 }), sites }),
    /11,250,000 routes .* the limit is 5,000,000/,
  );
});

Deno.test("outlines are wound for d3-geo, whichever way they come", async () => {
  const outer = [[0, 0], [2, 0], [2, 2], [0, 2], [0, 0]];
  const hole = [[0.5, 0.5], [0.5, 1.5], [1.5, 1.5], [1.5, 0.5], [0.5, 0.5]];
  for (const coordinates of [[outer, hole], [outer.toReversed(), hole.toReversed()]]) {
    const text = JSON.stringify({ type: "Polygon", coordinates });
    const { boundaries } = await load({ "boundaries.geojson": text });
    const squareDegrees = geoArea(boundaries) * (180 / Math.PI) ** 2;
    assert.ok(Math.abs(squareDegrees - 3) < 0.01, String(squareDegrees));
  }
});

Deno.test("outlines in metres, or not in GeoJSON, are refused", async () => {
  const metres = JSON.stringify({ type: "Polygon", coordinates: [[[500000, 4400000]]] });
  await refused({ "boundaries.geojson": metres }, "[500000, 4400000]", "WGS84");
  await refused({ "boundaries.geojson": '{"type": "Topology"}' }, "is not GeoJSON");
  await refused({ "boundaries.geojson": "{" }, "is not JSON");
});
