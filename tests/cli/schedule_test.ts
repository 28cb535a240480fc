import assert from "node:assert/strict";
import { folderWith, medwaste } from "../case/fixtures.ts";

// 400 kg on the first of six days, for a plant of 100 kg a day that stands 2 km away.
const files = {
  "sources.csv": "id,name,waste_kg,density\nH,Harbour,0,10",
  "sites.csv": "id,kind,storage_kg,capacity_kg,density\nF,fixed,1000,100,10",
  "distances.csv": "from,to,km\nH,F,2",
  "timeline.csv": "day,source,waste_kg\n2020-02-27,H,400\n2020-03-03,H,0",
  "case.toml": 'timeline.assumptions = ["The timeline is invented."]',
};
const folder = folderWith(files);

Deno.test("schedule --json prints the schedule alone, and warns of shortfall beside it", async () => {
  const { code, stdout, stderr } = await medwaste("schedule", folder, "--json");
  assert.equal(code, 0);
  const { status, shortfall_kg, cost, days, moves, purchases } = JSON.parse(stdout);
  assert.deepEqual([status, shortfall_kg, moves, purchases], ["optimal", 100, [], []]);
  // Hauling, treatment, 300 kg-nights, three days of the plant and two of the store.
  assert.equal(cost, 300 * 0.7 + 300 + 150 + 3 * 70 + 2 * 20);
  assert.deepEqual(days.map(({ sites }) => sites[0].stock_kg), [200, 100, 0, 0, 0, 0]);
  assert.deepEqual([days[2].day, days[2].date], [3, "2020-02-29"]);
  assert.deepEqual(days[1].flows, [{ from: "F", to: "F", leg: "deliver", kg: 100 }]);
  assert.match(stderr, /100 kg is left at its sources[^]*The timeline is invented/);
});

Deno.test("schedule names the day and source of a shortfall, under its options", async () => {
  const { stdout } = await medwaste("schedule", folder, "--max-risk", "0", "--lookahead", "1");
  assert.match(stdout, /6 days, seeing 1 day ahead \(optimal, gap 0%\)/);
  assert.match(stdout, /2020-02-27 +H +Harbour +400.0/);
  assert.match(stdout, /Assumption: The timeline is invented/);
});

Deno.test("the timeline's label stays off results that do not use it", async () => {
  const { code, stdout, stderr } = await medwaste("estimate", folder);
  assert.equal(code, 0);
  assert.doesNotMatch(stdout + stderr, /invented/);
});

Deno.test("schedule exits 2 without a timeline, or with a look-ahead that is not whole", async () => {
  const [bare, halved] = await Promise.all([
    medwaste("schedule", folderWith()),
    medwaste("schedule", folder, "--lookahead", "1.5"),
  ]);
  assert.deepEqual([bare.code, bare.stdout, halved.code], [2, "", 2]);
  assert.match(bare.stderr, /has no timeline. Add a table named timeline/);
  assert.match(halved.stderr, /Expected a whole number/);
});
