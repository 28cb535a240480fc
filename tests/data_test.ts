import assert from "node:assert/strict";
import { geoArea, geoContains } from "d3-geo";
import { load } from "./figures/helpers.ts";

const chongqing = await load("data/chongqing");
const total = (key) => chongqing.sources.reduce((sum, source) => sum + source[key], 0);

Deno.test("Chongqing has the 41 districts of the paper's Table 1, in its order", () => {
  const { sources } = chongqing;
  assert.deepEqual(sources.map(({ id }) => id), Array.from({ length: 41 }, (_, i) => `D${i + 1}`));
  assert.deepEqual([0, 12, 40].map((i) => sources[i].name), ["Wanzhou", "Jiangjin", "Dadukou"]);
  // Table 1's totals, less the 5,000 people inferred away in each of Qianjiang and High-tech.
  assert.equal(total("population"), 34330000 - 10_000);
  assert.equal(total("medicalStaff"), 237725);
});

Deno.test("its scenarios put 1,000 patients in each district of the paper's situations", () => {
  const outbreaks = (...numbers) => numbers.map((n) => [`D${n}`, 1000]);
  assert.deepEqual(
    chongqing.scenarios.map((one) => [one.name, one.outbreaks.map((o) => [o.source, o.cases])]),
    [
      ["baseline", []],
      ["west", outbreaks(6, 15, 18, 19, 20)],
      ["northeast", outbreaks(1, 23, 26, 30, 33)],
    ],
  );
});

Deno.test("its sites are those of the paper's Table 3, with one unit at each mobile site", () => {
  assert.deepEqual(
    chongqing.sites.map((
      site,
    ) => [site.id, site.kind, site.storageKg, site.capacityKg, site.units]),
    [
      ...[30, 30, 10, 30, 10, 20, 10, 10, 10].map((
        t,
        i,
      ) => [`F${i + 1}`, "fixed", 5000, t * 1000, 0]),
      ...Array.from({ length: 14 }, (_, i) => [`M${i + 1}`, "mobile", 2000, undefined, 1]),
      ...Array.from({ length: 8 }, (_, i) => [`S${i + 1}`, "storage", 4000, undefined, 0]),
    ],
  );
});

Deno.test("it follows the paper's rules, and calls its site layout an assumption", () => {
  assert.equal(chongqing.rules, "paper");
  assert.match(chongqing.assumptions.join(), /site layout is our assumption/);
});

Deno.test("each seat lies in its own district's outline, and the outlines cover 82,400 km²", async () => {
  const table = await Deno.readTextFile(new URL("../data/chongqing/sources.csv", import.meta.url));
  const chineseNames = table.trim().split("\n").slice(1).map((line) => line.split(",")[7]);
  // Two zones have no outline, and Kaizhou was Kai county then.
  const listedAs = { Liangjiang: "渝北", "High-tech": "九龙", Kaizhou: "开县" };
  const { features } = chongqing.boundaries;
  for (const [i, { name, lon, lat }] of chongqing.sources.entries()) {
    const around = features.filter((feature) => geoContains(feature, [lon, lat]));
    const found = around.map(({ properties }) => properties.name.slice(0, 2));
    assert.deepEqual(found, [listedAs[name] ?? chineseNames[i].slice(0, 2)], name);
  }
  assert.ok(Math.abs(geoArea(chongqing.boundaries) * 6371 ** 2 / 82_400 - 1) < 0.01);
});
