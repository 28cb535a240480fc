import assert from "node:assert/strict";
import { readFileSync } from "node:fs";
import { fileURLToPath } from "node:url";
import { parse } from "csv-parse/sync";
import { load, refused } from "../case/fixtures.ts";

const path = fileURLToPath(
  new URL("../../../shared/reference/hospitals/colorado.csv", import.meta.url),
);
const rows = parse(readFileSync(path), { columns: true, bom: true });
const unknown = rows.filter((row) => row.BEDS === "-999").map((row) => row.ID);

const files = (more = "") => ({
  "sources.csv": null,
  "sites.csv": "id,kind,lon,lat,storage_kg,capacity_kg\nF1,fixed,-104.8,39.8,5000,20000",
  "case.toml": `default_density = 500\nwaste.bed_kg = 1.5\n[sources]\nfile = '${path}'\n${more}`,
});

Deno.test("Colorado's 17 unknown bed counts are all named, with the remedy", async () => {
  assert.equal(unknown.length, 17);
  await refused(
    files(),
    "17 problems",
    ...unknown,
    'missing = ["-999"]',
    "skip_unknown_waste = true",
  );
});

Deno.test("with the remedy, they are left out with a warning and the rest is read", async () => {
  const { sources, warnings } = await load(files('missing = ["-999"]\nskip_unknown_waste = true'));
  for (const id of unknown) assert.match(warnings, new RegExp(`${id}.* left out`));
  assert.match(warnings, /says "closed" in 5 of the rows/);
  assert.doesNotMatch(warnings, /far from/);
  assert.deepEqual(
    sources,
    rows.filter((row) => row.BEDS !== "-999").map((row) => ({
      id: row.ID,
      name: row.NAME.trim(),
      lon: Number(row.LONGITUDE),
      lat: Number(row.LATITUDE),
      densityPerKm2: 500,
      beds: Number(row.BEDS),
    })),
  );
});
