import assert from "node:assert/strict";
import { Buffer } from "node:buffer";
import { systemOf } from "../../lib/case/gis/crs.ts";
import { buildCase } from "../../lib/case/mod.ts";
import {
  assertAlike,
  CLEAN,
  kmTable,
  load,
  madeFile,
  refused,
  SITES,
  SOURCES,
} from "./fixtures.ts";

const shapefile = (stem) =>
  Object.fromEntries(
    ["shp", "dbf", "prj", "cpg"].map((kind) => [`${stem}.${kind}`, madeFile(`yards.${kind}`)]),
  );
/** CLEAN's points in UTM zone 48N and in Web Mercator, by PROJ. */
const UTM = [[650158.45, 3271033.58], [638477.36, 3275317.14], [656599.38, 3295507.73]];
const MERCATOR = [[11861091.74, 3447116.41], [11847733.41, 3452236.5], [11868884.11, 3475302.12]];
const collection = (geometries, crs) =>
  JSON.stringify({
    type: "FeatureCollection",
    crs: crs && { type: "name", properties: { name: crs } },
    features: CLEAN.map(({ id, name, densityPerKm2, wasteKg }, i) => ({
      type: "Feature",
      id,
      properties: { name, density: densityPerKm2, waste_kg: wasteKg, X: 1, tags: { a: 1 } },
      geometry: geometries[i],
    })),
  });
const projected = UTM.map(([x, y], i) => ({
  id: CLEAN[i].id,
  name: CLEAN[i].name,
  Northing: y,
  "Easting (m)": x,
  density: CLEAN[i].densityPerKm2,
  waste_kg: CLEAN[i].wasteKg,
}));
const csv = (rows) =>
  [Object.keys(rows[0]), ...rows.map(Object.values)].map((row) => row.join(";")).join("\n");

for (
  const [form, files] of Object.entries({
    "a shapefile of polygons with holes, projected, in GBK": shapefile("sources"),
    "a shapefile in a folder of an archive": { "Sources.zip": madeFile("yards.zip") },
    "GeoParquet of projected polygons": { "sources.parquet": madeFile("yards.parquet") },
    "GeoParquet in GeoArrow's layout": { "sources.geoparquet": madeFile("points.parquet") },
    "Parquet with a spare column of bytes": { "sources.parquet": madeFile("bytes.parquet") },
    "GeoJSON that names its system": {
      "sources.json": collection(
        MERCATOR.map((point) => ({ type: "MultiPoint", coordinates: [point] })),
        "urn:ogc:def:crs:EPSG::3857",
      ),
    },
    "eastings and northings": { "sources.csv": csv(projected), "case.toml": "sources.crs = 32648" },
  })
) {
  Deno.test(`sources are read from ${form}`, async () => {
    const { sources, warnings } = await load({ "sources.csv": null, ...files });
    assertAlike([sources, warnings], [CLEAN, ""], 1e-8);
  });
}

Deno.test("national grids on old datums land within ten metres of where PROJ puts them", () => {
  for (
    const [code, point, degrees] of [
      [27700, [305713, 611682], [-3.49, 55.39]],
      [28992, [143578, 471895], [5.22, 52.235]],
      [31467, [3501122, 5672784], [9.015, 51.19]],
      [2263, [1255185, 266866], [-73.02, 40.895]],
      [31370, [156472, 133807], [4.46, 50.515]],
      [2048, [-474, 3499717], [19.005, -31.62]],
    ]
  ) {
    const [lon, lat] = systemOf(`EPSG:${code}`).toDegrees(point);
    assert.ok(Math.hypot(lon - degrees[0], lat - degrees[1]) < 1e-4, String(code));
  }
});

Deno.test("buildCase converts coordinates too", () => {
  const sites = [{ id: "M", kind: "mobile", lon: 106.3, lat: 29.66, density: 0, storage_kg: 0 }];
  assertAlike(
    buildCase({ settings: { sources: { crs: "EPSG:32648" } }, sources: projected, sites }).sources,
    CLEAN,
    1e-8,
  );
});

Deno.test("a centroid weighs a shape's parts by area, across the 180th meridian too", async () => {
  const box = (
    x,
    y,
    side,
  ) => [[[x, y], [x + side, y], [x + side, y + side], [x, y + side], [x, y]]];
  // Areas of 4 and 1 at 179 and 180.5 give 179.3.
  const shape = { type: "MultiPolygon", coordinates: [box(178, -18, 2), box(-180, -17.5, 1)] };
  const { sources } = await load({
    "sources.csv": null,
    "sources.geojson": collection([shape, shape, shape]),
    "case.toml": "input.trust_coordinates = true",
  });
  assertAlike([sources[0].lon, sources[0].lat], [179.3, -17]);
  await refused(
    { "sources.csv": null, "sources.geojson": collection([shape, null, shape]) },
    "row 2 (H2",
    "skip_unplaced",
  );
});

Deno.test("a deleted record of a shapefile goes with its shape", async () => {
  const dbf = Buffer.from(madeFile("yards.dbf"));
  dbf[dbf.readUInt16LE(8)] = 0x2a;
  assertAlike(
    (await load({ "sources.csv": null, ...shapefile("sources"), "sources.dbf": dbf })).sources,
    CLEAN.slice(1),
    1e-8,
  );
});

Deno.test("outlines come from any of the formats, in degrees and wound for d3", async () => {
  const { geoArea, geoCentroid } = await import("d3-geo");
  for (
    const files of [shapefile("boundaries"), { "boundaries.zip": madeFile("yards.zip") }, {
      "boundaries.parquet": madeFile("yards.parquet"),
    }]
  ) {
    const [outline] = (await load(files)).boundaries.features;
    assertAlike(geoCentroid(outline), [106.55, 29.56], 1e-5);
    assertAlike(geoArea(outline) * 6371 ** 2, 0.9 ** 2 - 0.3 ** 2, 0.01);
  }
});

Deno.test("a system that is unknown, missing or wrong for the points is told", async () => {
  const files = (crs, text = csv(projected)) => ({
    "sources.csv": text,
    "case.toml": `sources.crs = "${crs}"`,
  });
  await refused(files("EPSG:999999"), '"EPSG:999999", which cannot be converted');
  await refused(files("EPSG:32648", SOURCES), "look like degrees");
  await refused(
    { "sources.csv": null, ...shapefile("sources"), "sources.prj": null },
    'crs = "EPSG:<code>"',
  );
  assert.match((await load(files("EPSG:2154"))).warnings, /outside the area of RGF93/);
  await refused(files("local m"), "sites.csv: is not on the local grid");
});

Deno.test("a local grid keeps its straight lines, wherever its origin is", async () => {
  const files = (unit, times) => ({
    "sources.csv": `id,x,y,density,waste_kg\nA,${10.25 * times},${60.5 * times},1,1`,
    "sites.csv": `id,kind,x,y,density,storage_kg\nM,mobile,${13.25 * times},${64.5 * times},1,0`,
    "case.toml": `transport.circuity = 1\n${unit && `input.crs = "${unit}"`}`,
  });
  assert.match((await load(files("", 1))).warnings, /read as degrees[^]*"local km"/);
  assert.equal((await load(files("EPSG:4326", 1))).warnings.includes("read as degrees"), false);
  for (const [unit, times] of [["local km", 1], ["local m", 1000]]) {
    assertAlike(kmTable(await load(files(unit, times)))[0], [5], 1e-6);
  }
  await refused({ "sites.csv": SITES.replace("lon", "x (km)") }, '"local km"');
});
