import assert from "node:assert/strict";
import * as pl from "nodejs-polars";
import { loadCase, paretoFront, relocate, solveSchedule } from "../../lib/mod.ts";
import { summaryOf } from "../../lib/publish/display/display.ts";
import { v1 } from "../release/surface.ts";
import "../support.ts";

const stored = (name) => JSON.parse(Deno.readTextFileSync(v1(`${name}.json`)));
const text = async (value) => (await summaryOf(value))["text/plain"];
const cellsOf = async (frame) =>
  (await text(frame)).split("\n").map((line) => line.trim().split(/ {2,}/));

const region = await loadCase(v1("case"));
const front = await paretoFront(region, "outbreak", { points: 4 });
const [step] = await relocate(region, [front.points[0]]);

Deno.test("each kind of result shows briefly, with its assumptions, and stays plain data", async () => {
  const results = {
    "Case": region,
    "Plan": front.points[0],
    "Frontier": front,
    "Relocation": step,
    "Schedule": await solveSchedule(region),
    "Fleet": stored("preparation"),
  };
  for (const [title, result] of Object.entries(results)) {
    const before = structuredClone(result);
    for (const [value, start] of [[result, title], [[result, result], "2 "]]) {
      const { "text/plain": plain, "text/html": html } = await summaryOf(value);
      assert.ok(plain.startsWith(start) && plain.split("\n").length < 25, plain);
      assert.match(plain, /synthetic/);
      assert.match(html, /<table|<img/);
      assert.doesNotMatch(plain, /undefined|NaN|\[object/);
    }
    assert.deepEqual(result, before);
    assert.deepEqual(Reflect.ownKeys(result), Object.keys(result));
  }
  // The example's six hospitals make 7,010 kg a day in its outbreak.
  assert.match(await text(region), /Sources: 6[^]*outbreak .* 7,010/);
  assert.match(await text(front.points[0]), /Cost \(yuan\/day\): 55,952/);
  assert.match(await text({ mine: front, theirs: front }), /^mine .*\ntheirs /m);
});

Deno.test("stored results show too, and say that their case is not known", async () => {
  assert.match(await text(stored("plan")), /^Plan for outbreak[^]*This is a copy/);
  assert.match(await text(stored("frontier")), /^Frontier of cost and risk for outbreak: 4 plans/);
  assert.match(await text(stored("schedule")), /^Schedule of 6 days[^]*Treated \(kg\)/);
  assert.match(await text(stored("case")), /^Case/);
});

Deno.test("other values, and those that only look like results, are left to the kernel", async () => {
  const figure = { scenario: "", points: [], [Symbol.for("Jupyter.display")]: () => ({}) };
  const others = [undefined, null, 3, "text", [], [1, 2], {}, { a: { b: 1 } }, new Date(), figure];
  for (const value of [...others, { scenario: "west", points: 21 }]) {
    assert.equal(await summaryOf(value), undefined, Deno.inspect(value));
  }
});

Deno.test("a DataFrame's numbers are readable, and none is rounded to nothing", async () => {
  const frame = pl.DataFrame({
    height: [1234567.891, 0.004, null],
    share: [0.1 + 0.2, 0.25, -1],
    year: [2020, 2021, 2022],
    name: ["<b>", "$1", null],
  }).withColumn(pl.Series("day", [0, 1, 366], pl.Int32).cast(pl.Date));
  assert.deepEqual((await cellsOf(frame)).slice(2), [
    ["1,234,568", "0.30", "2020", "<b>", "1970-01-01"],
    ["0.004", "0.25", "2021", "$1", "1970-01-02"],
    ["–", "-1.00", "2022", "–", "1971-01-02"],
    ["3 rows × 5 columns."],
  ]);
  assert.doesNotMatch((await summaryOf(frame))["text/html"], /<b>/);
  assert.match(await text(frame.head(0)), /0 rows × 5 columns/);
});

Deno.test("a long or wide DataFrame says what it cuts", async () => {
  const column = Array.from({ length: 1000 }, (_, i) => i);
  const frame = pl.DataFrame(Object.fromEntries(column.slice(0, 22).map((c) => [`c${c}`, column])));
  const firsts = (await cellsOf(frame)).map(([first]) => first);
  assert.deepEqual(firsts.slice(20, -1), ["18", "19", "…", "995", "996", "997", "998", "999"]);
  assert.match(firsts.at(-1), /Not shown: 975 of 1,000 rows, and 2 columns \(c20 and c21\)/);
  assert.doesNotMatch(await text(frame.head(25).select("c0")), /Not shown/);
});
