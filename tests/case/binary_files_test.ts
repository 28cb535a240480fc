import assert from "node:assert/strict";
import { Buffer } from "node:buffer";
import excel from "exceljs";
import pl from "nodejs-polars";
import { CLEAN, load, refused } from "./fixtures.ts";

const sources = () => [
  ["id", "name", "lon", "lat", "density", "waste_kg"],
  ...CLEAN.map(Object.values),
];
const sites = [
  ["id", "kind", "lon", "lat", "density", "storage_kg", "capacity_kg"],
  ["F1", "fixed", 106.5, 29.49, 2600, 2000, 3000],
];
const NO_CSV = { "sources.csv": null, "sites.csv": null };

async function workbook(sheets, change = (_firstSheet) => {}) {
  const book = new excel.Workbook();
  for (const [name, rows] of Object.entries(sheets)) book.addWorksheet(name).addRows(rows);
  change(book.worksheets[0]);
  return Buffer.from(await book.xlsx.writeBuffer());
}

async function sourcesSheet(change) {
  return { "sources.csv": null, "sources.xlsx": await workbook({ Sheet1: sources() }, change) };
}

Deno.test("one workbook holds a whole case, by its own path or its folder's", async () => {
  const book = await workbook({
    "Read me": [["Nothing here is data."]],
    Sources: sources(),
    Sites: sites,
    timeline: [["date", "source", "cases"], [new Date("2020-03-04"), "H2", 5]],
    Settings: [["key", "value"], ["mobile.max_units", 2], ["fixed.daily_cost", "0,5"], [
      "assumptions",
      "One.",
    ], ["assumptions", "Two."]],
  });
  for (const file of ["", "north.xlsx"]) {
    const study = await load({ ...NO_CSV, "north.xlsx": book }, file);
    assert.deepEqual([study.sources, study.warnings], [CLEAN, ""]);
    assert.deepEqual([study.mobile.maxUnits, study.fixed.dailyCost], [2, 0.5]);
    assert.deepEqual([study.assumptions, study.timeline[0].date], [["One.", "Two."], "2020-03-04"]);
    assert.equal(study.name === "north", file !== "");
  }
});

Deno.test("a sheet is read as it shows: title, formulas, rich text, padded ids", async () => {
  const study = await load(
    await sourcesSheet((sheet) => {
      sheet.getCell("A2").value = 7;
      sheet.getCell("A2").numFmt = "000";
      sheet.getCell("B2").value = { richText: [{ text: "Gen" }, { text: "eral" }] };
      sheet.getCell("F3").value = { formula: "800+50", result: 850 };

      sheet.getCell("G3").value = { error: "#REF!" };
      sheet.insertRow(1, ["Hospitals"]);
      sheet.mergeCells("A1:F1");
      sheet.getRow(5).hidden = true;
      sheet.getCell("F5").value = { formula: "1-1", result: 0 };
      sheet.getCell("H2").value = "beds";
      sheet.getCell("H3").value = { formula: 'IF(F3>0,"",1)', result: "" };
    }),
  );
  assert.deepEqual(study.sources, CLEAN);
  assert.match(study.warnings, /row 5: is hidden, but was read/);
});

Deno.test("errors, formulas without results and merged amounts are refused", async () => {
  const files = await sourcesSheet((sheet) => {
    sheet.getCell("F2").value = { formula: "1/0", result: { error: "#DIV/0!" } };
    sheet.getCell("F3").value = { formula: "800+50" };
    sheet.mergeCells("E3:E4");
  });
  await refused(
    files,
    'sources.xlsx, sheet "Sheet1", row 2 (007, General), column "waste_kg": "#DIV/0!"',
    '"=800+50" is a formula with no saved result',
    '"5200" is merged with E3',
  );
});

Deno.test("a label merged over rows belongs to each", async () => {
  const rows = [["scenario", "source", "cases"], ["west", "H2", 1], [null, "H3", 2]];
  const book = await workbook({ a: rows }, (sheet) => sheet.mergeCells("A2:A3"));
  const { scenarios } = await load({ "scenarios.xlsx": book });
  assert.deepEqual(scenarios[1].outbreaks, [{ source: "H2", cases: 1 }, {
    source: "H3",
    cases: 2,
  }]);
});

Deno.test("of two likely sheets, case.toml must choose", async () => {
  const book = await workbook({ 2019: sources().slice(0, 2), 2020: sources() });
  const files = { "sources.csv": null, "sources.xlsx": book };
  await refused(files, 'Its sheets are "2019", "2020"');
  assert.deepEqual(
    (await load({ ...files, "case.toml": 'sources.sheet = "2020"' })).sources,
    CLEAN,
  );
});

Deno.test("a table both in the workbook and in a file is refused", async () => {
  await refused({ "case.xlsx": await workbook({ sites }) }, "sites.csv, case.xlsx");
});

Deno.test("a workbook that is cut short, or would unzip past the limit, is refused", async () => {
  const files = await sourcesSheet();
  const book = files["sources.xlsx"];
  await refused({ ...files, "sources.xlsx": book.subarray(0, 900) }, "is damaged");
  book.writeUInt32LE(900e6, book.indexOf("PK\x01\x02") + 24);
  await refused(files, "MB once unzipped, and the limit is 200");
});

Deno.test("Parquet gives the clean file's result, whatever its column types", async () => {
  const [header, ...rows] = sources();
  const frame = pl.DataFrame(Object.fromEntries(header.map((h, i) => [h, rows.map((r) => r[i])])))
    .withColumns(
      pl.col("density").cast(pl.Int64),
      pl.col("lon").cast(pl.Float32),
      pl.col("name").cast(pl.Categorical),
    );
  const timeline = pl.DataFrame({ day: ["2020-03-04"], source: ["H2"], cases: [5] })
    .withColumns(pl.col("day").cast(pl.Date));
  const study = await load({
    "sources.csv": null,
    "sources.parquet": frame.writeParquet(),
    "timeline.parquet": timeline.writeParquet(),
  });
  assert.deepEqual([study.sources, study.timeline[0].date, study.warnings], [
    CLEAN,
    "2020-03-04",
    "",
  ]);
  await refused({ "timeline.parquet": "PAR1 and no more" }, "cannot be read as Parquet");
});
