import assert from "node:assert/strict";
import { pl, withSettings } from "../../lib/mod.ts";
import { quotedList, table } from "../../notebooks/paper/published.ts";
import { chongqing } from "../../notebooks/study.ts";
import { cellsOf, runCells, towns } from "./cells.ts";

const check = (no, given) =>
  runCells("09-observations", ["setup", `check-${no}`], `observations[${no - 1}]`, {
    region: chongqing,
    ...given,
  });

/** The paper with other values in its text. */
function inText(values) {
  const list = (key) => values[key] ?? quotedList(key);
  return { quotedList: list, quoted: (key) => list(key)[0] };
}

/** The paper with other values in some rows of a table. */
const inTable = (wanted, rows) => ({
  table: (no) =>
    no === wanted
      ? pl.DataFrame(table(no).toRecords().map((row, i) => ({ ...row, ...rows[i] })))
      : table(no),
});

const inCase = (region, settings) => ({ region: withSettings(region, settings) });

// For each observation: figures that the paper's tables give by hand, and a mend that removes the slip.
const CASES = [
  [
    ["86,036 / 144,212 / 141,711", "90,295 / 190,495 / 185,442"],
    inText({ test_kg: [0.025], ppe_rate_outbreak: [0.8], test_rate_outbreak: [0.6] }),
  ],
  [[4, 5, 5, "Yunyang"], inText({ northeast_districts: [1, 23, 26, 30, 33] })],
  [[10, "100.2"], inText({ west_rise_tonnes: [100] })],
  // Each town keeps its own plant, however flows are priced.
  [[], { region: towns }],
  [["0, 1, 2, 3", "0", "0 of 10"], inText({ move_values: [-3, -2, -1, 0, 1, 2, 3] })],
  [["24,000", "240,000"], inText({ unit_price: [240_000] })],
  [["1,500", "2,000"], inTable(10, { 2: { unit_capacity_kg: 1500 } })],
  [[7.7559, 1.2006], inTable(6, { 0: { z1_max: 12.006 } })],
  [[15.985, 15.943], inTable(7, { 0: { z1_min: 16 } })],
  [["55%", "28.8% to 30%", "6"], inText({ compromise_k: [6] })],
  [
    ["0 printed, 1 by its moves", "1 printed, 0 by its moves", "0 printed, 3 by its moves"],
    inTable(8, {
      5: { units_t3: 3 },
      12: { units_t2: 1, units_t3: 1 },
      13: { units_t2: 0, units_t3: 0 },
    }),
  ],
  [["85.9 to 86.5", "239 to 241"], inTable(6, { 2: { z1_min: 8 } })],
  // The plants of Table 5 hold 90, 178 and 176.5 tonnes.
  [["52,500", "295 / 12,495 / 8,942"], { region: towns }],
  [[], inCase(towns, { rules: "strict" })],
  // With one unit a site, A's 500 kg and B's 200 need both units beside a plant of 500.
  [[], {
    region: withSettings({
      ...towns,
      sites: towns.sites.with(0, { ...towns.sites[0], capacityKg: 500 }),
    }, { "mobile.max_units": 1 }),
  }],
  // Centres 7 and 8 would still have their first unit. (8 + 4) × 240 / 1,066.28 = 2.70.
  [[6, 6, 4, "3.15", "2.70"], inText({ bought_without_moves: [8, 4] })],
];

Deno.test("every observation has a case here", () => {
  const checks = cellsOf("09-observations").filter(({ source }) =>
    /^observe\(/m.test(source.join(""))
  );
  assert.equal(checks.length, CASES.length);
});

for (const [i, [figures, mend]] of CASES.entries()) {
  Deno.test(`observation ${i + 1} is confirmed as printed, and not once it is mended`, async () => {
    const [printed, mended] = await Promise.all([check(i + 1), check(i + 1, mend)]);
    assert.deepEqual([printed.verdict, mended.verdict], ["Confirmed", "Not confirmed"]);
    assert.deepEqual(Object.values(printed.figures).slice(0, figures.length), figures);
  });
}
