/** Reading large synthetic inputs: a workbook of 100,000 rows, and a network of 100,000 links. */
import assert from "node:assert/strict";
import { mkdirSync, writeFileSync } from "node:fs";
import { join } from "node:path";
import { loadCase } from "../../lib/case/load.ts";
import { textTable } from "../../lib/cli/output.ts";
import { Prices } from "../../lib/model/check/prices.ts";
import { roadsOf } from "../../lib/model/roads.ts";
import { xlsxBytes } from "../../lib/publish/export/workbook.ts";
import { assertClose } from "../support.ts";
import { script } from "./measure.ts";

const range = (length) => Array.from({ length }, (_, i) => i);
const csv = (rows) => rows.join("\n");
const sites = (count) =>
  csv([
    "id,kind,density,storage_kg,capacity_kg,lon,lat",
    ...range(count).map((i) => `F${i},fixed,100,0,9000,15,49`),
  ]);

/** A national register, of which `keep` picks one state. */
async function register() {
  const header = "id name lon lat density waste_kg state city owner phone".split(" ");
  const rows = range(100_000).map((i) => [
    `H${i}`,
    `Hospital ${i}`,
    15 + i / 1e6,
    49 + i / 2e6,
    i % 5000,
    i % 700 + 0.5,
    `S${i % 10}`,
    `City ${i % 900}`,
    "public",
    5_550_000 + i,
  ]);
  return {
    "sources.xlsx": await xlsxBytes({ register: [header, ...rows] }),
    "sites.csv": sites(5),
    "case.toml": 'sources.keep.state = ["S3"]',
  };
}

/** A square of streets of uneven lengths, with 900 sources and 100 sites on spurs. */
function network() {
  const side = 224;
  const links = range(side * side).flatMap((n) =>
    [n % side < side - 1 && n + 1, n + side < side * side && n + side].filter(Boolean)
      .map((next) => [n, next, (20 + (n * 7919 + next * 104_729) % 97) / 100])
  );
  const ids = [...range(900).map((i) => `H${i}`), ...range(100).map((i) => `F${i}`)];
  const spurs = ids.map((id, i) => [id, i * 15_485_863 % (side * side), 0.1]);
  return {
    "roads.csv": csv(["from,to,km", ...links, ...spurs]),
    "sources.csv": csv(["id,density,waste_kg", ...ids.slice(0, 900).map((id) => `${id},100,50`)]),
    "sites.csv": sites(100).replace("lon,lat", "a,b"),
  };
}

/** What is timed, in a process of its own. */
const WORK = {
  workbook: (region) => assert.equal(region.sources.length, 10_000),
  /** What a plan needs: every road to a site, by the models and again by the checker. */
  toSites(region) {
    const [roads, prices] = [roadsOf(region), new Prices(region)];
    for (const to of region.sites) {
      for (const from of [...region.sources, ...region.sites]) {
        assertClose(roads(from, to).km, prices.haul(from.id, to.id).km);
      }
    }
  },
  allPairs(region) {
    const [roads, places] = [roadsOf(region), [...region.sources, ...region.sites]];
    for (const from of places) for (const to of places) assert.ok(roads(from, to).km < 500);
  },
};

export async function inputs(scratch) {
  for (const [name, files] of Object.entries({ register: await register(), network: network() })) {
    mkdirSync(join(scratch, name));
    for (const [file, content] of Object.entries(files)) {
      writeFileSync(join(scratch, name, file), content);
    }
  }
  const rows = [];
  for (
    const [label, folder, work, target] of [
      ["Workbook, 100,000 rows of 10", "register", "workbook", "10 s, 1 GB"],
      ["100,904 links: roads to 100 sites, checked", "network", "toSites", "30 s"],
      ["100,904 links: all pairs of 1,000 places", "network", "allPairs", "30 s"],
    ]
  ) {
    const { seconds, cpuSeconds, megabytes } = await script("inputs.ts", [
      join(scratch, folder),
      work,
    ]);
    rows.push([
      label,
      `${seconds.toFixed(1)} s`,
      `${cpuSeconds.toFixed(1)} s`,
      `${megabytes.toFixed(0)} MB`,
      target,
    ]);
  }
  return textTable(["Input", "Time", "CPU", "Memory", "Target"], rows);
}

if (import.meta.main) WORK[Deno.args[1]](await loadCase(Deno.args[0]));
