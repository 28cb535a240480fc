import assert from "node:assert/strict";
import * as fc from "fast-check";
import { buildCase, caseTables } from "../../lib/case/mod.ts";
import { Prices } from "../../lib/model/check/prices.ts";
import { checkPlan, checkSchedule, solvePlan, solveSchedule } from "../../lib/model/mod.ts";
import { roadsOf } from "../../lib/model/roads.ts";
import { assertClose } from "../support.ts";
import { kmTable, load, refused } from "./fixtures.ts";

const quiet = { onWarning() {} };
const source = (id) => ({ id, density: 1, waste_kg: 10 });
const plant = (id) => ({ id, kind: "fixed", density: 1, storage_kg: 0, capacity_kg: 99 });

Deno.test("an edge list in metres, with one-way and parallel links, gives shortest paths", async () => {
  const region = await load({
    "roads.csv":
      "u,v,length (m),oneway\nGeneral,7,4000,False\n7,F1,9000,False\n7,F1,7000,True\n7,H2,13000,False\nM1,H2,15000,-1\nH3,7,35000,no\nM1,F1,30000,yes",
    "distances.csv": "from,to,km\nH3,M1,44",
  });
  assert.deepEqual([kmTable(region), region.warnings], [[[11, 32], [20, 15], [42, 44], [0, 37], [
    30,
    0,
  ]], ""]);
  assert.equal(roadsOf(region)(region.sources[0], region.sources[2]).km, 39);
});

Deno.test("one-way links are read in other languages and codes, or told", async () => {
  const roads = (header, forward, backward, both) =>
    load({
      "roads.csv": `from,to,km,${header}\nF1,007,9,${forward}\n007,F1,10,${backward}\n` +
        `007,H2,13,${both}\nH2,F1,17,${both}\nH3,007,35,${both}\nM1,H2,15,${both}`,
    });
  for (
    const marks of [
      ["Sentido único", "Sí", "-1", "No"],
      ["Einbahn", "WAHR", "-1", "FALSCH"],
      ["sentido_unico", "si", "-1", "no"],
      ["one_way", "oui", "-1", "non"],
      ["oneway", "F", "T", "B"],
    ]
  ) {
    const region = await roads(...marks);
    assert.deepEqual([kmTable(region)[0][0], region.warnings], [13 + 17, ""]);
  }
  assert.match(
    (await roads("DIR_TRAVEL", "F", "T", "B")).warnings,
    /columns.one_way = "DIR_TRAVEL"/,
  );
  assert.equal((await roads("highway", "a", "a", "a")).warnings, "");
});

Deno.test("places off the network or cut off, and lengths in metres, are told", async () => {
  const { warnings, ...region } = await load({
    "roads.csv": "from,to,km\n007,F1,11\nH2,F1,17\nM1,J,1",
  });
  assert.match(warnings, /does not name H3[^]*no path to \w+ from M1/);
  assert.deepEqual([kmTable(region)[0], Math.round(kmTable(region)[2][0] / 1.33)], [
    [11, null],
    34,
  ]);
  assert.match(
    (await load({ "roads.csv": "from,to,length\n007,F1,11000\nH2,F1,17000" })).warnings,
    /units.km/,
  );
  await refused({ "roads.csv": "from,to,km\nJ1,J2,1" }, "joins no two");
  await refused({ "roads.csv": "from,to,km,oneway\nH2,F1,17,T" }, "is not a direction");
});

Deno.test("the models and the checker each find Floyd and Warshall's distances", () => {
  const link = fc.tuple(fc.nat(8), fc.nat(8), fc.nat(40), fc.constantFrom("yes", "no"));
  fc.assert(
    fc.property(fc.array(link, { maxLength: 16 }), (drawn) => {
      const links = [
        [0, 4, 50, "yes"],
        [1, 5, 50, "no"],
        [2, 6, 50, "no"],
        [3, 7, 50, "no"],
        ...drawn,
      ];
      const best = Array.from(
        { length: 9 },
        (_, i) => Array.from({ length: 9 }, (_, j) => i === j ? 0 : Infinity),
      );
      for (const [a, b, km, oneWay] of links) {
        best[a][b] = Math.min(best[a][b], km);
        if (oneWay === "no") {
          best[b][a] = Math.min(best[b][a], km);
        }
      }
      for (const k of best.keys()) {
        for (const row of best) {
          for (const j of best.keys()) row[j] = Math.min(row[j], row[k] + best[k][j]);
        }
      }
      const built = buildCase({
        sources: [0, 1].map(source),
        sites: [2, 3].map(plant),
        roads: links.map(([from, to, km, one_way]) => ({ from, to, km, one_way })),
      }, quiet);
      const region = JSON.parse(JSON.stringify(built));
      const [roads, prices, places] = [roadsOf(region), new Prices(region), [
        ...region.sources,
        ...region.sites,
      ]];
      for (const a of places) {
        for (const b of places) {
          const found = [roads(a, b), prices.haul(a.id, b.id)].map((road) => road?.km ?? Infinity);
          assert.deepEqual(found, [best[a.id][b.id], best[a.id][b.id]]);
        }
      }
    }),
    { seed: 11, numRuns: 100 },
  );
});

Deno.test("plans go round a closed pair, the checker refuses it, and the tables carry it", async () => {
  const input = {
    sources: [source("A")],
    sites: ["F", "G"].map(plant),
    roads: [["A", "J", 1], ["J", "F", 2], ["J", "G", 5], ["G", "J", 4]].map(([from, to, km]) => ({
      from,
      to,
      km,
    })),
    timeline: [{ day: 1, source: "A", cases: 0 }],
  };
  const open = buildCase(input);
  const closed = buildCase({ ...input, distances: [{ from: "F", to: "A", km: Infinity }] });
  const near = await solvePlan(open);
  const far = await solvePlan(closed);
  assertClose(far.cost - near.cost, 10 * 0.35 * (6 - 3));
  assert.notDeepEqual(checkPlan(closed, near), []);
  const [before, after] = [await solveSchedule(open), await solveSchedule(closed)];
  assertClose(after.cost - before.cost, 10 * 0.35 * (6 - 3));
  assert.notDeepEqual(checkSchedule(closed, before), []);
  assert.deepEqual(buildCase(caseTables(closed)), closed);
});
