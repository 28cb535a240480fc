import assert from "node:assert/strict";
import { Buffer } from "node:buffer";
import { CLEAN, load, refused, SOURCES } from "./fixtures.ts";

const delimitedBy = (mark) => SOURCES.replace(/,(?! )/g, mark);
const headed = (header) => SOURCES.replace(/.*/, header);
const utf16 = (text) => Buffer.from(text, "utf16le");
/** SOURCES with the bytes `name` in place of the first name. */
const named = (name) => Buffer.from(SOURCES.replace("General", name), "latin1");

const SAME = {
  "a byte-order mark": `\ufeff${SOURCES}`,
  "UTF-16": utf16(`\ufeff${delimitedBy("\t")}`),
  "big-endian UTF-16": utf16(`\ufeff${SOURCES}`).swap16(),
  "UTF-16 without a mark": utf16(SOURCES),
  "Windows line ends": SOURCES.replaceAll("\n", "\r\n"),
  "old Mac line ends": SOURCES.replaceAll("\n", "\r"),
  "semicolons": delimitedBy(";"),
  "tabs": delimitedBy("\t"),
  "a sep= line": `sep=~\n${delimitedBy("~")}`,
  "spaces after commas": delimitedBy(", "),
  "a comma at the end of each row": SOURCES.replace(/(?<=\d)$/gm, ","),
  "decimal commas": delimitedBy(";").replaceAll(".", ","),
  "decimal commas and points for thousands": delimitedBy(";").replaceAll(".", ",")
    .replace("9000", "9.000").replace("1200", "1.200"),
  "spaces for thousands and three decimals": delimitedBy(";").replace("1200.5", "1 200,500"),
  "commas for thousands": SOURCES.replace("9000", '"9,000"').replace("1200.5", '"1,200.5"'),
  "spaces and apostrophes for thousands": SOURCES.replace("9000", "9\u202f000").replace(
    "52",
    "5'2",
  ),
  "invisible marks": SOURCES.replace("General", "\x1b[32mGen\u200beral\x1b[0m\u00a0"),
  "an exponent": SOURCES.replace("9000", "9E+03"),
  "units beside values": SOURCES.replace("1200.5", "1.2005 t").replace("106.55", "106°33′E"),
  "a title above the header": `Hospitals; by name, id and place\n\n${SOURCES}`,
  "empty rows": SOURCES.replaceAll("\n", "\n\n,,,,,\n"),
  "the header repeated": SOURCES.replace("H3", `${SOURCES.split("\n")[0]}\nH3`),
  "headers in any case and spacing": headed(" ID ,Name,LON,Lat,Density,Waste  KG"),
  "units in brackets": headed("id,name,lon (°E),lat [deg],density (people/km²),Waste (kg/day)"),
  "other usual names": headed("Hospital ID,Hospital name,Longitude,Latitude,Pop. density,waste"),
  "lng": headed("id,name,lng,lat,density,waste_kg"),
  "Chinese headers": headed("编号,名称,经度,纬度,人口密度（人/平方公里）,废物量（千克/天）"),
  "Excel's guard for leading zeros": SOURCES.replace("007", '="007"'),
  "an index column from pandas": SOURCES.replace(/^(?=.)/gm, (_, at) => at ? `${at},` : ","),
};

for (const [form, content] of Object.entries(SAME)) {
  Deno.test(`a table with ${form} gives the clean file's result`, async () => {
    const { sources, warnings } = await load({ "sources.csv": content });
    assert.deepEqual([sources, warnings], [CLEAN, ""]);
  });
}

Deno.test("a .tsv file is found", async () => {
  const { sources } = await load({ "sources.csv": null, "sources.tsv": delimitedBy("\t") });
  assert.deepEqual(sources, CLEAN);
});

for (
  const [encoding, bytes, name] of [
    ["GBK", "\xcd\xf2\xd6\xdd", "万州"],
    ["Windows-1252", "H\xf4pital d\x92\xc9vry", "Hôpital d’Évry"],
    ["Windows-1252", "Concei\xe7\xe3o", "Conceição"],
  ]
) {
  Deno.test(`${name} in ${encoding} is read, and the guess told unless it is declared`, async () => {
    const guessed = await load({ "sources.csv": named(bytes) });
    assert.equal(guessed.sources[0].name, name);
    assert.ok(guessed.warnings.includes(`read as ${encoding}`));
    const toml = `[input]\nencoding = "${encoding}"`;
    const declared = await load({ "sources.csv": named(bytes), "case.toml": toml });
    assert.deepEqual([declared.sources[0].name, declared.warnings], [name, ""]);
  });
}

Deno.test("another encoding must be named", async () => {
  const files = { "sources.csv": named("\xcf\xe5\xf0\xec\xfc") };
  await refused(files, "row 2", "name its encoding");
  const { sources } = await load({ ...files, "case.toml": 'sources.encoding = "windows-1251"' });
  assert.equal(sources[0].name, "Пермь");
  await refused({ "case.toml": 'input.encoding = "klingon"' }, '"klingon" is not an encoding');
});

Deno.test("a quoted line break stays in its cell, and rows count as in a spreadsheet", async () => {
  const text = SOURCES.replace("General", '"The ""Old""\r\nGeneral"');
  assert.equal((await load({ "sources.csv": text })).sources[0].name, 'The "Old"\nGeneral');
  await refused({ "sources.csv": `Title\n\n${text.replace("850", "x")}` }, "row 5 (H2");
});

Deno.test("a number that reads two ways is refused until case.toml settles it", async () => {
  for (
    const [row, decimal, cases] of [
      ['a,H2,"1,234"', ".", 1234],
      ["a;H2;1,234", ",", 1.234],
      ["a;H2;1.234", ",", 1234],
      ["a,H2,1.234", ",", 1234],
    ]
  ) {
    const files = { "scenarios.csv": `${["scenario", "source", "cases"].join(row[1])}\n${row}` };
    await refused(files, "scenarios.csv, row 2", "could be", "1234", "1.234", "decimal =");
    const study = await load({ ...files, "case.toml": `scenarios.decimal = "${decimal}"` });
    assert.equal(study.scenarios[1].outbreaks[0].cases, cases);
  }
});

Deno.test("two decimal marks in one column are refused", async () => {
  const text = SOURCES.replace("850", '"8,5"');
  await refused({ "sources.csv": text }, '"8,5" does not fit the decimal mark "."');
});

Deno.test("a unit in a header is converted", async () => {
  for (
    const [header, kg] of [
      ["waste (t/day)", 850_000],
      ["waste_t", 850_000],
      ["waste_t_per_day", 850_000],
      ["Waste, tonnes per year", 850_000 / 365],
      ["waste [lb/week]", 850 * 0.45359237 / 7],
      ["废物量（吨/日）", 850_000],
      ["waste_kg_day", 850],
      ["waste_kg_per_week", 850 / 7],
    ]
  ) {
    const { sources } = await load({ "sources.csv": SOURCES.replace("waste_kg", `"${header}"`) });
    assert.ok(Math.abs(sources[1].wasteKg / kg - 1) < 1e-12, header);
  }
  const study = await load({
    "sources.csv":
      "id,lon (°W),lat,density (per ha),population (10k),medical staff\nA,106,29,2,4.5,9",
    "distances.csv": "from,to,distance (miles)\nA,F1,10",
  });
  const { lon, densityPerKm2, population } = study.sources[0];
  assert.deepEqual([lon, densityPerKm2, population], [-106, 200, 45_000]);
  assert.equal(study.distances[0].km, 16.09344);
});

Deno.test("a unit that is unknown or ambiguous is refused until a factor is given", async () => {
  for (const unit of ["tons", "litres", "kg/bed/day", "2020"]) {
    const files = { "sources.csv": SOURCES.replace("waste_kg", `waste (${unit})`) };
    await refused(files, `"${unit}" is not a unit`, "units.waste_kg");
    const { sources } = await load({ ...files, "case.toml": "sources.units.waste_kg = 2" });
    assert.equal(sources[1].wasteKg, 1700);
  }
});

Deno.test("a mapped column's unit is converted or refused too", async () => {
  const files = (header) => ({
    "sources.csv": SOURCES.replace("waste_kg", header),
    "case.toml": `sources.columns.waste_kg = "${header}"`,
  });
  for (
    const [header, kg] of [["Tonnes", 850_000], ["Red bag lbs", 385.5535145], ["Output", 850], [
      "Tonnes collected",
      850_000,
    ]]
  ) {
    assert.equal((await load(files(header))).sources[1].wasteKg, kg, header);
  }
  for (const header of ["red_bag_tons", "Output per bed", "T_OUT", "7 day total"]) {
    await refused(files(header), "is not a unit", "units.waste_kg");
  }
});

Deno.test("a unit in the title, a total and a footnote are each told", async () => {
  const text = `Waste in tonnes\n${SOURCES}Total,,,,15600,2050.5\n\nSource: a survey\n`;
  const { sources, warnings } = await load({ "sources.csv": text });
  assert.deepEqual(sources, CLEAN);
  assert.match(warnings, /row 1: .* name a unit[^]*row 6: .* a total[^]*row 8: .* a note/);
});

Deno.test("case.toml maps columns, marks missing values and keeps some rows", async () => {
  const { sources } = await load({
    "sources.csv":
      "ref,id,x,y,kg,beds,state\nA,1,106,29,?,10,CO\nB,2,106,29,5,-9.0,co\nC,3,0,0,1,1,UT",
    "case.toml": `default_density = 7\nwaste.bed_kg = 1\n[sources]\nmissing = ["?", -9]
      columns = { id = "REF", waste_kg = "kg" }\nkeep.state = ["CO"]`,
  });
  const place = { lon: 106, lat: 29, densityPerKm2: 7 };
  assert.deepEqual(sources, [
    { id: "A", name: "A", ...place, beds: 10 },
    { id: "B", name: "B", ...place, wasteKg: 5 },
  ]);
});

Deno.test("rows that do not split into the header's columns are told", async () => {
  const changed = (from, to) => ({ "sources.csv": SOURCES.replace(from, to) });
  await refused(changed("1200.5", "1,200.5"), "row 2: has 7 cells, and the header has 6");
  await refused(changed("Clinic", '"Clinic'), "row 4: has a quotation mark that is not closed");
  await refused(changed("General", '"General'), "row 2: has a quotation mark");
  const sites = "id,kind,lon,lat,density,storage_kg,units\nM1,mobile,106.3,29.66,0,0";
  assert.match((await load({ "sites.csv": sites })).warnings, /row 2: has 6 cells/);
});

Deno.test("a total in another language is left out, and waste has its Chinese names", async () => {
  for (const [total, header] of [["Summe", "医疗废物"], ["合計", "医疗废物产生量"]]) {
    const text = `${SOURCES.replace("waste_kg", header)}${total},,,,,2050.5\n`;
    const { sources, warnings } = await load({ "sources.csv": text });
    assert.deepEqual(sources, CLEAN);
    assert.match(warnings, /row 5: .* a total/);
  }
});
