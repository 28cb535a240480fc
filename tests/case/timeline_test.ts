import assert from "node:assert/strict";
import { activeCases } from "../../lib/case/mod.ts";
import { load, refused } from "./fixtures.ts";

const days = (...cells) => ({
  "timeline.csv": `day,source,cases\n${cells.map((day) => `"${day}",H2,5`).join("\n")}`,
});
const outbreaks = [{ source: "H2", cases: 5 }];

Deno.test("a timeline runs from its first day to its last, whatever the rows' order", async () => {
  assert.deepEqual((await load(days(5, 3))).timeline, [
    { day: 3, outbreaks },
    { day: 4, outbreaks: [] },
    { day: 5, outbreaks },
  ]);
});

for (
  const spellings of [
    ["2020-02-28", "2020-03-01"],
    ["2020/2/28", "2020/3/1"],
    ["20200228", "20200301"],
    ["28/02/2020", "01/03/2020"],
    ["2/28/20", "3/1/20"],
    ["28.02.2020", "01.03.2020"],
    ["28-Feb-20", "1 March 2020"],
    ["Feb 28, 2020", "Sunday, March 1st, 2020"],
    ["2020年2月28日", "2020年3月1日"],
    ["2020-02-28T23:30:00+08:00", "2020-03-01 00:00:00"],
    ["2/28/2020 12:00 AM", "3/1/2020 12:00 AM"],
    [43889, 43891],
  ]
) {
  Deno.test(`dates spelt like ${spellings[0]} are read`, async () => {
    assert.deepEqual((await load(days(...spellings))).timeline, [
      { day: 1, date: "2020-02-28", outbreaks },
      { day: 2, date: "2020-02-29", outbreaks: [] },
      { day: 3, date: "2020-03-01", outbreaks },
    ]);
  });
}

Deno.test("03/04/2020 is refused until case.toml gives the order", async () => {
  await refused(days("03/04/2020"), "row 2", "2020-04-03 or 2020-03-04", "date_order");
  await refused(days("20-01-21"), "2021-01-20 or 2020-01-21");
  for (const [order, date] of [["dmy", "2020-04-03"], ["mdy", "2020-03-04"]]) {
    const study = await load({
      ...days("03/04/2020"),
      "case.toml": `input.date_order = "${order}"`,
    });
    assert.equal(study.timeline[0].date, date);
  }
});

Deno.test("a timeline's assumptions are kept apart from the case's", async () => {
  const study = await load({ ...days(1), "case.toml": '[timeline]\nassumptions = ["Invented."]' });
  assert.deepEqual([study.assumptions, study.timelineAssumptions], [[], ["Invented."]]);
});

Deno.test("days that cannot be right are refused", async () => {
  await refused(days("2021-02-29"), '"2021-02-29" is not a date');
  await refused(days("13/01/2020", "14/01/2020", "01/15/2020"), "row 4", "in the order dmy");
  await refused(days(1, 2, "2020-01-03"), "row 4", "is not a day number");
  await refused(days(1, 1), "is also in row 2, for the same day");
  await refused(days("2020-01-01", "2200-01-02"), "The limit is 3,660");
  assert.match((await load(days("2020-01-01", "2021-01-02"))).warnings, /comes 367 days after/);
});

function active(rows, options = {}) {
  const warnings = [];
  const totals = rows.map(([day, confirmed, cured, dead]) => ({
    day,
    source: "A",
    confirmed,
    ...(cured !== undefined && { cured, dead }),
  }));
  const result = activeCases(totals, { ...options, onWarning: (text) => warnings.push(text) });
  return [result.map(({ cases }) => cases), warnings.join("\n")];
}

Deno.test("active cases are the confirmed less the cured and the dead", () => {
  assert.deepEqual(active([[1, 4, 0, 0], [2, 9, 1, 1], [3, 9, 8, 1]]), [[4, 7, 0], ""]);
});

Deno.test("with a stated duration, a case is active for that many days", () => {
  const rows = [[1, 4], [2, 9], [3, 10], [4, 10], [5, 10]];
  assert.deepEqual(active(rows, { activeDays: 2 }), [[4, 9, 6, 1, 0], ""]);
  assert.throws(() => active(rows), /does not say when a case ends/);
  assert.throws(() => active(rows, { activeDays: 0 }), /above 0/);
});

Deno.test("missing days, repeated rows and corrections are each handled and told", () => {
  const [cases, warnings] = active([
    [1, 5, 0, 0],
    [3, 7, 1, 0],
    [3, 8, 1, 0],
    [4, 6, 1, 0],
    [5, 6, 7, 0],
  ]);
  assert.deepEqual(cases, [5, 5, 7, 5, 0]);
  assert.match(warnings, /row 3.* also in row 2, for the same day/);
  assert.match(warnings, /row 4.*"6" is below A's earlier total of 8/);
  assert.match(warnings, /row 5.*"6" is less than the 7 cured and dead/);
  assert.match(warnings, /lacks some days after the first row of A \(1\)/);
});

Deno.test("activeCases gives timeline rows, with no cases before a source's first report", () => {
  const totals = [
    { date: "2020-01-01", city: "A", confirmed: 1 },
    { date: "2020-01-02", city: "A", confirmed: 3 },
    { date: "2020-01-02", city: "B", confirmed: 2 },
  ];
  assert.deepEqual(activeCases(totals, { activeDays: 9, columns: { source: "city" } }), [
    { day: "2020-01-01", source: "A", cases: 1 },
    { day: "2020-01-01", source: "B", cases: 0 },
    { day: "2020-01-02", source: "A", cases: 3 },
    { day: "2020-01-02", source: "B", cases: 2 },
  ]);
});

Deno.test("running totals must be declared in case.toml, and are then converted", async () => {
  const files = { "timeline.csv": "day,source,confirmed,recovered\n1,H2,5,0\n1,,9,0\n2,H2,6,6" };
  await refused(files, "set cumulative = true");
  await refused(
    { ...files, "case.toml": "timeline.cumulative = true" },
    "row 3",
    "a region's total",
  );
  const toml = "[timeline]\ncumulative = true\nskip_unknown_sources = true";
  const study = await load({ ...files, "case.toml": toml });
  assert.deepEqual(study.timeline, [{ day: 1, outbreaks }, { day: 2, outbreaks: [] }]);
  assert.match(study.warnings, /names no source in 1 of 3 rows/);
});
