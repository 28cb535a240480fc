import assert from "node:assert/strict";
import { join } from "node:path";
import { loadCase } from "../../lib/case/load.ts";
import { stopTable, tripTable } from "../../lib/analysis/route_tables.ts";
import { sheetJs } from "../../lib/case/formats/workbook.ts";
import { summaryOf } from "../../lib/publish/display/display.ts";
import { folderWith, medwaste } from "../case/fixtures.ts";

// 3 km from the plant to A, 4 km on to B, and 5 km back, across the antimeridian.
const files = {
  "sources.csv": "id,waste_kg,density,lon,lat\nA,160,10,179.99,-17\nB,10,10,-179.99,-17",
  "sites.csv": "id,kind,storage_kg,capacity_kg,density,lon,lat\nP,fixed,900,900,10,179.99,-17.02",
  "distances.csv": "from,to,km\nA,P,3\nA,B,4\nB,P,5",
  "case.toml": "[truck]\ncapacity_kg = 100\ncost_per_km = 2\nspeed_kmh = 1\nstop_minutes = 60\n",
};

Deno.test("routes prints JSON, and writes what the tables hold", async () => {
  const [folder, out] = [folderWith(files), folderWith({})];
  const [book, layer, map] = ["r.xlsx", "r.geojson", "r.svg"].map((name) => join(out, name));
  const outs = [book, layer, map].flatMap((file) => ["--out", file]);
  const { code, stdout, stderr } = await medwaste("routes", folder, "--json", ...outs);
  assert.equal(code, 0, stderr);
  const routes = JSON.parse(stdout);
  assert.deepEqual([routes.km, routes.cost, routes.trucks], [18, 36, 2]);
  assert.deepEqual(routes.trips[1].stops, [{ id: "B", kg: 10 }, { id: "A", kg: 60 }]);
  assert.match(stderr, /truck is assumed to have shift_hours = 8/);

  const region = await loadCase(folder, { onWarning() {} });
  const stops = stopTable(region, routes);
  assert.deepEqual(stops.select("trip", "id", "kg", "on_board_kg", "arrival_hours").rows(), [
    [1, "A", 100, 0, 3],
    [1, "P", 0, 100, 7],
    [2, "B", 10, 0, 5],
    [2, "A", 60, 10, 10],
    [2, "P", 0, 70, 14],
  ]);
  assert.deepEqual(tripTable(region, routes).select("stops", "kg").rows(), [[1, 100], [2, 70]]);
  const { read, utils } = await sheetJs();
  assert.deepEqual(
    utils.sheet_to_json(read(Deno.readFileSync(book)).Sheets.stops),
    stops.toRecords(),
  );
  const { features } = JSON.parse(Deno.readTextFileSync(layer));
  assert.deepEqual(features[0].geometry.coordinates, [[179.99, -17.02], [179.99, -17], [
    179.99,
    -17.02,
  ]]);
  assert.deepEqual(features[1].geometry.coordinates.map(({ length }) => length), [2, 3, 3]);
  assert.match(Deno.readTextFileSync(map), /2 trips a day by 2 trucks, 18 km/);
  assert.match((await summaryOf(routes))["text/plain"], /Trucks: 2[^]*direct hauls +3 +22 /);

  const again = await medwaste("routes", folder, "--out", book);
  assert.equal(again.code, 2);
  assert.match(again.stderr, /already exists/);
});

Deno.test("routes lists the trips, or exits with 3 for a stop out of reach", async () => {
  const within = (hours) =>
    medwaste(
      "routes",
      folderWith({ ...files, "case.toml": `${files["case.toml"]}max_trip_hours = ${hours}` }),
    );
  const [enough, short] = await Promise.all([within(14), within(10)]);
  assert.match(enough.stdout, /70.0 +12.0 +14.0 +B → A[^]*Shorter ones may exist[^]*"circle"/);
  assert.equal(short.code, 3);
  assert.match(short.stderr, /B: from P and back is 10 km, and takes 11 hours/);
});
