import assert from "node:assert/strict";
import { readdirSync, readFileSync, writeFileSync } from "node:fs";
import { join } from "node:path";
import { InfeasibleError, pl, withSettings } from "../../lib/mod.ts";
import { placeOf, runExperiments } from "../../notebooks/paper/experiments.ts";
import { remembered } from "../../notebooks/paper/remembered.ts";
import { chongqing, noPlan } from "../../notebooks/study.ts";
import { runCells, towns } from "./cells.ts";

const audit = (...rest) => runCells("08-audit", ...rest);
const row = await runExperiments(towns);
// The cells try their claims on the first run, so each must read columns that exist.
const { claims, paper, judge } = await audit(["published", "claims"], "{ claims, paper, judge }", {
  runs: pl.DataFrame([row]),
});
const claim = (words) => claims.find(({ says }) => says.includes(words));
const on = (row, words) => judge(claim(words), claim(words).of.map((name) => row[name]));

Deno.test("every claim that the paper gives numbers for holds on those numbers", () => {
  const numbered = claims.filter(({ says }) => on(paper, says).holds !== null);
  assert.equal(numbered.length, 21);
  for (const { says } of numbered) assert.ok(on(paper, says).holds, says);
});

Deno.test("the published measures are the figures that the paper's text quotes", () => {
  assert.equal(on(paper, "doubles the least cost").value, "+112%");
  assert.equal(on(paper, "at little cost").value, "cost +0.97%, risk −16.8%");
  assert.equal(on(paper, "three times").value, "3.15 times"); // 3,360 / 1,066.28
  assert.equal(on(paper, "fewer units").value, "11 against 12");
});

// For each claim, numbers on which its words are true, and numbers on which they are just false.
const CASES = [
  ["more evenly", [0.4, 0.5], [0.5, 0.5]],
  ["capacity is enough", [100, 100], [99, 100]],
  ["no mobile centre is used", [0], [1]],
  ["more than doubles the waste", [100, 210.97], [100, 199]],
  ["about doubles the waste", [190, 100], [175, 100], [225, 100]],
  ["doubles the least cost", [1, 2], [1, 1.6], [1, 3]],
  // A rise of 373% is not sevenfold, and neither is one of 1,100%.
  ["sevenfold", [1, 8], [1, 4.73], [1, 12]],
  ["every fixed centre", [9, 9], [8, 9]],
  ["every mobile centre", [14, 14], [13, 14]],
  ["scatter", [19, 18], [18, 18]],
  ["step 11", [100, 101, 100, 85], [100, 103, 100, 85], [100, 101, 100, 95]],
  ["step 6", [100, 101, 100, 85], [100, 103, 100, 85], [100, 101, 100, 95]],
  ["all the units it can", [4, 4], [3, 4], [0, 0]],
  ["follow the outbreak", [1], [0]],
  ["fewer units", [11, 12], [12, 12]],
  ["almost no cost", [100, 100.5, 100, 90], [100, 102, 100, 90], [100, 90, 100, 100]],
  ["most of the waste", [6, 10, 6, 10, 6, 10], [6, 10, 6, 10, 5, 10]],
  ["relieves risk", [10, 9], [10, 9.99999]],
  ["busier", [0.5, 0.4], [0.4, 0.4]],
  ["no new units", [0], [1]],
  ["beats buying", [2, 1, 1, 1], [1, 1, 1, 1], [0, 0, 0, 0]],
  ["three times", [4, 3, 1, 1], [3, 3, 1, 1]],
  ["Population matters", [0.9, 0.5], [0.5, -0.9]],
  ["makes the most waste", [1], [2]],
  ["brings the most risk", [1], [2]],
  ["raise the cost of stage one", [10, 11], [10, 10]],
  ["units lower risk", [10, 9], [10, 10]],
  ["lower the cost of stage two", [10, 9], [10, 10]],
  ["matters more in stage two", [10, 11, 10, 9, 10, 5], [10, 11, 10, 4, 10, 5], [1, 1, 1, 1, 0, 0]],
  ["limit lowers cost", [5, 4, 3, 2, 1], [5, 4, 4, 2, 1]],
  ["saves on storage", [10, 9], [10, 10], [0, 0]],
  ["fluctuates", [5, 4, 5, 3, 2], [5, 4, 3, 2, 1], [5, 5.00001, 5, 5, 5]],
];

Deno.test("every claim holds where its words are true, and fails where they are not", () => {
  assert.deepEqual(CASES.map(([words]) => claim(words)), claims);
  for (const [words, good, ...bad] of CASES) {
    for (const numbers of [good, ...bad]) {
      assert.equal(numbers.length, claim(words).of.length, words);
      assert.equal(judge(claim(words), numbers).holds, numbers === good, `${words}: ${numbers}`);
    }
  }
});

Deno.test("claims are measured as by hand on two towns", () => {
  assert.deepEqual(Object.keys(paper).filter((name) => !(name in row)), []);
  for (
    const [words, holds, value] of [
      ["fixed capacity is enough", true, "1.17 times"],
      ["no mobile centre is used", false, "1 open"],
      // A pays 500 + 90 a day, and B 70 + 2 a kg: 860, then 1,060.
      ["doubles the least cost", false, "+23.3%"],
      ["opens every fixed centre", true, "1 of 1"],
      ["all the units it can", false, "0 of 1"],
      ["follow the outbreak", false, "0 newly open"],
      ["fewer units", false, "3 against 2"],
      ["most of the waste", true, "62.5%"],
      ["no new units", true, "0 bought"],
      // Two purchases, against one purchase and a move of 40,000.
      ["beats buying", true, "1.67 times"],
      ["three times", false, "1.67 times"],
      // Without units, 800 kg meet a plant of 700.
      ["almost no cost", null, null],
    ]
  ) assert.deepEqual(on(row, words), { holds, value }, words);
});

Deno.test("only infeasibility reads as no plan: any other failure stops the audit", () => {
  assert.equal(noPlan(new InfeasibleError()), undefined);
  assert.throws(() => noPlan(new Error("broken")), /broken/);
});

Deno.test("a district that ties for first does not rank first", () => {
  assert.deepEqual([[3, 2], [3, 3], [Infinity, Infinity]].map((all) => placeOf(0, all)), [1, 2, 2]);
});

Deno.test("a published value is placed among the layouts that have a plan", async () => {
  const some = [4, null, 2, 9];
  const runs = pl.DataFrame({
    ...{ layout: [0, 1, 2, 0], rules: ["paper", "paper", "paper", "strict"] },
    ...{ a: some, b: some, c: some, d: some, e: [null, null, null, 1] },
  });
  const published = pl.DataFrame({ variable: [..."abcde"], published: [1, 2, 4, 5, 1] });
  const values = await audit(["values"], "values", { runs, published });
  assert.deepEqual(values.select("ours", "verdict").rows(), [
    [4, "Below ours"],
    [4, "In range"],
    [4, "In range"],
    [4, "Above ours"],
    [null, "No plan"],
  ]);
});

Deno.test("support is counted over the other layouts that have a plan", async () => {
  const runs = pl.DataFrame(
    Array.from(
      { length: 22 },
      (_, layout) => ({ layout, rules: "paper", n: layout < 21 ? layout : null }),
    ),
  );
  const claims = [18, 17, 3, 2].map((most) => ({
    of: ["n"],
    holds: (n) => n <= most,
    show: String,
  }));
  const scores = await audit(["verdicts"], "scores", { runs, claims, judge });
  assert.deepEqual(scores.select("value", "held", "tested", "support").rows(), [
    ["0", 18, 20, "nearly all"],
    ["0", 17, 20, "some"],
    ["0", 3, 20, "some"],
    ["0", 2, 20, "few or none"],
  ]);
});

Deno.test("the case agrees with Tables 1 to 4, and a changed input is noticed", async () => {
  const count = async (chongqing, wanted) => {
    const rows = (await audit(["inputs"], "inputs", { chongqing })).toRecords();
    return [1, 2, 3, 4].map((no) =>
      rows.filter((r) => r.table === no && r.agrees === wanted).length
    );
  };
  assert.deepEqual(await count(chongqing, true), [123, 7, 54, 123]);
  const changes = {
    "fixed.daily_cost": 71,
    "mobile.unit_capacity_kg": 2000,
    "waste.patient_kg": 3,
  };
  const changed = withSettings(chongqing, changes);
  const sources = changed.sources.with(0, { ...changed.sources[0], densityPerKm2: 1 });
  assert.deepEqual(await count({ ...changed, sources }, false), [1, 1, 14, 10]);
});

Deno.test("a kept result is reused, unless its input differs or its file is damaged", async () => {
  const folder = Deno.makeTempDirSync();
  let runs = 0;
  const kept = (input, where = folder) => remembered(() => Promise.resolve(++runs), input, where);
  try {
    assert.deepEqual([await kept("a"), await kept("a")], [1, 1]);
    const file = join(folder, "audits", readdirSync(join(folder, "audits"))[0]);
    writeFileSync(file, readFileSync(file, "utf8").replace(/\n1$/, "\n7"));
    assert.deepEqual([await kept("a"), await kept("b"), await kept("a", "")], [2, 3, 4]);
  } finally {
    Deno.removeSync(folder, { recursive: true });
  }
});
