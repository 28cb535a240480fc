import assert from "node:assert/strict";
import { Buffer } from "node:buffer";
import * as sheetJs from "@e965/xlsx";
import excel from "exceljs";
import * as fc from "fast-check";
import pl from "nodejs-polars";
import { xlsxBytes } from "../../lib/publish/export/workbook.ts";
import { assertAlike, CLEAN, kmTable, load, madeFile, refused } from "./fixtures.ts";

const RUNS = { seed: 2022, numRuns: 6 };
const HEADER = ["id", "name", "lon", "lat", "density", "waste_kg"];
const records = (rows) =>
  rows.map((row) => Object.fromEntries(HEADER.map((name, i) => [name, row[i]])));

function bySheetJs(rows, bookType) {
  const book = sheetJs.utils.book_new(sheetJs.utils.aoa_to_sheet([HEADER, ...rows]), "a");
  return sheetJs.write(book, { type: "buffer", bookType, bookSST: true });
}

/** By ESRI's technical description: points, and fields of 40 characters. */
function shapefile(rows) {
  const shp = Buffer.alloc(100 + 28 * rows.length);
  shp.writeInt32BE(9994), shp.writeInt32BE(shp.length / 2, 24), shp.writeInt32LE(1, 32);
  const fields = [0, 1, 4, 5];
  const dbf = Buffer.alloc(161 + 161 * rows.length).fill(" ", 161);
  dbf.writeInt32LE(rows.length, 4),
    dbf.writeInt16LE(161, 8),
    dbf.writeInt16LE(161, 10),
    dbf[160] = 13;
  fields.forEach((field, i) =>
    dbf.write(`${HEADER[field].padEnd(11, "\0")}${i < 2 ? "C" : "N"}\0\0\0\0(`, 32 + 32 * i)
  );
  rows.forEach((row, r) => {
    const at = 100 + 28 * r;
    shp.writeInt32BE(10, at + 4), shp.writeInt32LE(1, at + 8);
    shp.writeDoubleLE(row[2], at + 12), shp.writeDoubleLE(row[3], at + 20);
    fields.forEach((field, i) => dbf.write(String(row[field]), 162 + 161 * r + 40 * i));
  });
  return { "sources.shp": shp, "sources.dbf": dbf };
}

const geojson = (rows) =>
  JSON.stringify({
    type: "FeatureCollection",
    features: records(rows).map(({ lon, lat, ...properties }) => ({
      type: "Feature",
      properties,
      geometry: { type: "Point", coordinates: [lon, lat] },
    })),
  });

const WRITERS = {
  "our own workbook": async (rows) => ({
    "sources.xlsx": await xlsxBytes({ a: [HEADER, ...rows] }),
  }),
  "ExcelJS's workbook": async (rows) => {
    const book = new excel.Workbook();
    book.addWorksheet("a").addRows([HEADER, ...rows]);
    return { "sources.xlsx": Buffer.from(await book.xlsx.writeBuffer()) };
  },
  ...Object.fromEntries(
    ["xls", "xlsb", "ods"].map((
      kind,
    ) => [kind, (rows) => ({ [`sources.${kind}`]: bySheetJs(rows, kind) })]),
  ),
  "Parquet": (rows) => ({ "sources.parquet": pl.readRecords(records(rows)).writeParquet() }),
  "GeoJSON": (rows) => ({ "sources.geojson": geojson(rows) }),
  "a shapefile": shapefile,
};

const name = fc.array(fc.constantFrom(..."ab,;\"'<&=é万"), { maxLength: 4 }).map((
  letters,
) => `N${letters.join("")}n`);
const amount = fc.tuple(fc.nat(99_999), fc.constantFrom(1, 10, 1000)).map(([n, d]) => n / d);
const table = fc.array(fc.tuple(name, amount, amount), { minLength: 1, maxLength: 5 })
  .map((rows) =>
    rows.map(([name, density, kg], i) => [`00${i}`, name, 106.125 + i / 64, 29.375, density, kg])
  );

for (const [form, write] of Object.entries(WRITERS)) {
  Deno.test(`any table reads back the same from ${form}`, () =>
    fc.assert(
      fc.asyncProperty(table, async (rows) => {
        const { sources } = await load({ "sources.csv": null, ...await write(rows) });
        assert.deepEqual(sources.map(Object.values), rows);
      }),
      RUNS,
    ));
}

Deno.test("our own workbook keeps text that looks like an escape or a formula", async () => {
  const rows = ["_x0041_", "=A1+1", "a\u0001<b>"].map((text) => [text]);
  const book = await new excel.Workbook().xlsx.load(await xlsxBytes({ a: [["text"], ...rows] }));
  assert.deepEqual(book.worksheets[0].getColumn(1).values.slice(2), rows.flat());
});

Deno.test("any distances read back the same as a list, a matrix or its transpose", () =>
  fc.assert(
    fc.asyncProperty(
      fc.array(fc.option(fc.nat(9999), { nil: Infinity }), { minLength: 6, maxLength: 6 }),
      async (km) => {
        const [from, to] = [["007", "H2", "H3"], ["F1", "M1"]];
        const matrix = [["", ...to], ...from.map((id, i) => [id, ...km.slice(2 * i, 2 * i + 2)])];
        const list = [
          ["from", "to", "km"],
          ...km.map((value, i) => [from[i >> 1], to[i % 2], value]),
        ];
        for (const rows of [list, matrix, matrix[0].map((_, j) => matrix.map((row) => row[j]))]) {
          const found = kmTable(await load({ "distances.csv": rows.join("\n") })).flat().slice(
            0,
            6,
          );
          assert.deepEqual(found.map((value) => value ?? Infinity), km);
        }
      },
    ),
    RUNS,
  ));

for (const kind of ["xlsx", "xls", "ods"]) {
  Deno.test(`an .${kind} with a title, comment, table, chart, units and dates from 1904 is read`, async () => {
    const region = await load({
      "sources.csv": null,
      [`sources.${kind}`]: madeFile(`dressed.${kind}`),
      [`timeline.${kind}`]: madeFile(`dates.${kind}`),
      "case.toml": 'timeline.cells = "cases"',
    });
    assertAlike([region.sources, region.warnings, region.timeline.map(({ date }) => date)], [
      CLEAN,
      "",
      ["2020-02-28", "2020-02-29"],
    ]);
  });
}

/** A workbook with one of its parts rewritten. */
function edited(bytes, part, change) {
  const zip = sheetJs.CFB.read(Buffer.from(bytes), { type: "buffer" });
  const entry = sheetJs.CFB.find(zip, `/${part}`);
  entry.content = Buffer.from(change(Buffer.from(entry.content).toString()));
  return sheetJs.CFB.write(zip, { fileType: "zip", type: "buffer" });
}
const cleanRows = CLEAN.map(Object.values);
const sheetWith = async (change, sheets = { a: [HEADER, ...cleanRows] }) =>
  edited(await xlsxBytes(sheets), "xl/worksheets/sheet1.xml", change);
const asSources = (bytes, kind = "xlsx") => ({ "sources.csv": null, [`sources.${kind}`]: bytes });

Deno.test("a sheet may merge or link whole columns, and hold dates as text with a time", async () => {
  const whole =
    '</sheetData><mergeCells><mergeCell ref="H1:Z1048576"/></mergeCells><hyperlinks><hyperlink ref="H1:Z1048576" location="a!A1"/></hyperlinks>';
  assert.deepEqual(
    (await load(asSources(await sheetWith((xml) => xml.replace("</sheetData>", whole))))).sources,
    CLEAN,
  );
  const dated = await sheetWith(
    (xml) => xml.replace("><v>7</v>", ' t="d"><v>2020-03-04T23:30:00</v>'),
    { a: [["day", "source", "cases"], [7, "H2", 1]] },
  );
  assert.equal((await load({ "timeline.xlsx": dated })).timeline[0].date, "2020-03-04");
});

Deno.test("formulas that all give 0 are doubted, and those with no result refused", async () => {
  const formulas = (result) =>
    sheetWith((xml) => xml.replace(/<v>(1200.5|850)<\/v>/g, `<f>E2/4</f>${result}`));
  assert.match(
    (await load(asSources(await formulas("<v>0</v>")))).warnings,
    /never have been calculated/,
  );
  await refused(asSources(await formulas("<v/>")), '"=E2/4" is a formula with no saved result');
});

Deno.test("what would unfold past a limit is refused before it does", async () => {
  const repeated = edited(
    bySheetJs(cleanRows, "ods"),
    "content.xml",
    (xml) =>
      xml.replace("<table:table-row", '$& table:number-rows-repeated="1000000"').replace(
        "<table:table-cell ",
        '$&table:number-columns-repeated="1000" ',
      ),
  );
  await refused(asSources(repeated, "ods"), "cells, and the limit is 6,000,000");
  const far = Array.from(
    { length: 2000 },
    (_, i) => `<row r="${i + 9}"><c r="XFD${i + 9}"><v>1</v></c></row>`,
  ).join("");
  await refused(
    asSources(await sheetWith((xml) => xml.replace("</sheetData>", `${far}$&`))),
    "cells, and the limit is",
  );
  for (const [size, message] of [[900e6, "the limit is 200"], [10, "damaged archive"]]) {
    const zip = Buffer.from(madeFile("yards.zip"));
    zip.writeUInt32LE(size, zip.indexOf("PK\x01\x02") + 24);
    await refused(asSources(zip, "zip"), message);
  }
  const files = shapefile(cleanRows);
  files["sources.dbf"].writeUInt32LE(4e9, 4);
  await refused({ "sources.csv": null, ...files }, "damaged shapefile");
});

const DAMAGEABLE = [
  ...["dressed.xlsx", "dressed.xls", "dressed.ods", "yards.zip", "yards.parquet", "points.parquet"]
    .map((file) => [file.replace(/\w+/, "sources"), madeFile(file), {}]),
  ...["sources.shp", "sources.dbf"].map((
    file,
  ) => [file, shapefile(cleanRows)[file], shapefile(cleanRows)]),
  ["sources.geojson", Buffer.from(geojson(cleanRows)), {}],
];

DAMAGEABLE.forEach(([file, sound, others], i) => {
  Deno.test(`a damaged ${file} gives an InputError or sound numbers, never a crash (${i + 1})`, async () => {
    const open = (bytes) => load({ "sources.csv": null, ...others, [file]: bytes });
    await assert.rejects(open(sound.subarray(0, sound.length >> 1)), { name: "InputError" });
    const edit = fc.tuple(
      fc.noBias(fc.nat(sound.length - 1)),
      fc.constantFrom(0, 1, 0x30, 0x7f, 0xfe, 0xff),
    );
    await fc.assert(
      fc.asyncProperty(fc.array(edit, { minLength: 1, maxLength: 6 }), async (edits) => {
        const bytes = Buffer.from(sound);
        for (const [at, value] of edits) bytes[at] = value;
        await open(bytes).then(
          ({ sources }) =>
            assert.ok(
              sources.every(({ lon, lat, wasteKg }) => Number.isFinite(lon + lat) && wasteKg >= 0),
            ),
          (error) => assert.equal(error.name, "InputError", error.stack),
        );
      }),
      { ...RUNS, numRuns: /xls$|parquet/.test(file) ? 4 : 25 },
    );
  });
});
