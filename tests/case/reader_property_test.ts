import assert from "node:assert/strict";
import { Buffer } from "node:buffer";
import * as fc from "fast-check";
import { load, refused, SITES, SOURCES } from "./fixtures.ts";

const RUNS = { seed: 2022, numRuns: 120 };

const name = fc.array(fc.constantFrom(..."ab ,;\t\"'|=#é万"), { maxLength: 8 })
  .map((letters) => `N${letters.join("")}n`);
const amount = fc.tuple(fc.nat(99_999_999), fc.constantFrom(1, 10, 1000)).map(([n, d]) => n / d);
const rows = fc.array(fc.tuple(name, amount, amount), { minLength: 1, maxLength: 6 });
const dialect = fc.record({
  delimiter: fc.constantFrom(",", ";", "\t"),
  marks: fc.constantFrom([".", ""], [".", ","], [",", ""], [",", "."], [",", "\u00a0"]),
  lineEnd: fc.constantFrom("\n", "\r\n"),
  encoding: fc.constantFrom("utf8", "utf8-bom", "utf16le"),
  order: fc.shuffledSubarray([0, 1, 2, 3, 4, 5], { minLength: 6 }),
  quoteAll: fc.boolean(),
  upper: fc.boolean(),
  title: fc.boolean(),
  gaps: fc.boolean(),
});

function spell(value, [decimal, thousands]) {
  const [whole, fraction] = String(value).split(".");
  return whole.replace(/\B(?=(\d{3})+$)/g, thousands) + (fraction ? decimal + fraction : "");
}

function save(table, { delimiter, marks, lineEnd, encoding, order, quoteAll, upper, title, gaps }) {
  const [header, ...body] = table;
  const lines = [header.map((text) => upper ? text.toUpperCase() : text), ...body].map((row) =>
    order.map((i) => typeof row[i] === "number" ? spell(row[i], marks) : row[i])
      .map((text) =>
        quoteAll || text.includes(delimiter) || text.includes('"')
          ? `"${text.replaceAll('"', '""')}"`
          : text
      ).join(delimiter)
  );
  const text = [...title ? ["Survey, 2020"] : [], ...lines].join(lineEnd.repeat(gaps ? 2 : 1));
  return encoding === "utf8" ? text : Buffer.from(`\ufeff${text}`, encoding.replace("-bom", ""));
}

const tableOf = (rows) => [
  ["id", "name", "lon", "lat", "density", "waste_kg"],
  ...rows.map(([name, density, kg], i) => [`00${i}`, name, 106.125, 29.375, density, kg]),
];

Deno.test("any table, saved in any dialect, is read back exactly", async () => {
  await fc.assert(
    fc.asyncProperty(rows, dialect, async (rows, dialect) => {
      const table = tableOf(rows);
      const { sources } = await load({ "sources.csv": save(table, dialect) });
      assert.deepEqual(sources.map(Object.values), table.slice(1));
    }),
    RUNS,
  );
});

Deno.test("a wrong cell is reported at its own row, in any dialect", async () => {
  await fc.assert(
    fc.asyncProperty(rows, dialect, fc.nat(), async (rows, dialect, pick) => {
      const table = tableOf(rows);
      const at = 1 + pick % rows.length;
      table[at][5] = -7;
      const row = 1 + (at + Number(dialect.title)) * (dialect.gaps ? 2 : 1);
      await refused({ "sources.csv": save(table, dialect) }, `row ${row} (`, '"-7" is negative');
    }),
    RUNS,
  );
});

Deno.test("a number with nothing else to go by is read rightly or questioned", async () => {
  await fc.assert(
    fc.asyncProperty(fc.nat(2_000_000), dialect, async (kg, { marks }) => {
      const files = {
        "scenarios.csv": `scenario;source;waste_kg\na;H2;${spell(kg % 7 ? kg : kg / 1000, marks)}`,
      };
      await load(files).then(
        (study) => assert.equal(study.scenarios[1].outbreaks[0].wasteKg, kg % 7 ? kg : kg / 1000),
        (error) => assert.match(error.message, /"\d{1,3}[.,]\d{3}" could be/),
      );
    }),
    RUNS,
  );
});

Deno.test("a damaged file gives an InputError or sound numbers, never a crash", async () => {
  const edit = fc.tuple(fc.nat(), fc.nat(3), fc.constantFrom(...'\0\n\r",;.-e9(x\xff', ""));
  const clean = fc.constantFrom(["sources.csv", SOURCES], ["sites.csv", SITES]);
  await fc.assert(
    fc.asyncProperty(
      clean,
      fc.array(edit, { minLength: 1, maxLength: 4 }),
      async ([file, text], edits) => {
        for (const [pick, cut, put] of edits) {
          text = text.slice(0, pick % text.length) + put + text.slice(pick % text.length + cut);
        }
        await load({ [file]: Buffer.from(text, "latin1") }).then(
          ({ sources, sites }) => {
            const numbers = [...sources, ...sites].flatMap((
              place,
            ) => [
              place.lon + 180,
              place.lat + 90,
              place.densityPerKm2,
              place.wasteKg ?? place.storageKg,
            ]);
            assert.ok(numbers.every((value) => Number.isFinite(value) && value >= 0));
          },
          (error) => assert.equal(error.name, "InputError", error.stack),
        );
      },
    ),
    { ...RUNS, numRuns: 300 },
  );
});
