import assert from "node:assert/strict";
import excel from "exceljs";
import { assertAlike, CLEAN, load, refused, SITES, SOURCES } from "./fixtures.ts";

const [YEAR, LB, MILE] = [365, 0.45359237, 1.609344];
const mapped = (name, header) => ({
  "sources.csv": SOURCES.replace(name, `"${header}"`),
  "case.toml": `sources.columns.${name} = "${header}"`,
});

const FLOWS = {
  "Annual output (t)": 1000 / YEAR,
  "Abfallmenge in kg pro Jahr": 1 / YEAR,
  "Jahresmenge [t]": 1000 / YEAR,
  "Aufkommen t/a": 1000 / YEAR,
  "Déchets (tonnes par an)": 1000 / YEAR,
  "DASRI kg/semaine": 1 / 7,
  "Residuos, toneladas al mes": 12_000 / YEAR,
  "Resíduos (kg/mês)": 12 / YEAR,
  "Отходы, т/год": 1000 / YEAR,
  "年产生量（吨）": 1000 / YEAR,
  "医废月产量(万吨)": 12e7 / YEAR,
  "2020年日均产生量（公斤）": 1,
  "연간 발생량(톤)": 1000 / YEAR,
  "WasteLbsPerWeek": LB / 7,
  "RMW_LB_MO": 12 * LB / YEAR,
  "WASTEKGYR": 1 / YEAR,
  "waste_kg_a": 1 / YEAR,
  "hcw_tpa": 1000 / YEAR,
  "Output (kg p.a.)": 1 / YEAR,
  "Generation (kg d⁻¹)": 1,
  "Quarterly weight, short tons": 8000 * LB / YEAR,
  "Output ('000 kg per year)": 1000 / YEAR,
  "Annual mean (kg/day)": 1,
  "Category A waste": 1,
  "Clinical/infectious waste per hospital (kg)": 1,
  "Waste [solid] (2021) (t/week)": 1000 / 7,
  "Output kg/24h": 1,
  "Quantité (kg/j)": 1,
  "Jährliche Menge (kg)": 1 / YEAR,
  "Годовой объём, т": 1000 / YEAR,
  "Ежемесячный объём, кг": 12 / YEAR,
  "Среднесуточный объём, кг": 1,
  "Limbah bulanan (kg)": 12 / YEAR,
  "Residuos mensuales (kg)": 12 / YEAR,
  "kg semanales": 1 / 7,
  "Resíduos semanais (kg)": 1 / 7,
  "Quantités annuelles 2020 (t)": 1000 / YEAR,
  "Produzione annua (kg)": 1 / YEAR,
  "Roczna masa (Mg)": 1000 / YEAR,
  "Abfall (Mg/a)": 1000 / YEAR,
  "Waste (10^3 kg/d)": 1000,
  "Hazardous (H) kg/day": 1,
};
const DENSITIES = {
  "Persons per square mile": MILE ** -2,
  "POPSQMI": MILE ** -2,
  "PopDensSqMi": MILE ** -2,
  "Einwohner je ha": 100,
  "hab/km²": 1,
  "dens_per_acre": 640 / MILE ** 2,
  "每公顷人口": 100,
  "PD2020": 1,
  "pop_per_km": 1,
  "Density (people per mile squared)": MILE ** -2,
};

for (
  const [name, field, factors] of [["waste_kg", "wasteKg", FLOWS], [
    "density",
    "densityPerKm2",
    DENSITIES,
  ]]
) {
  Deno.test(`the unit is found among the words of a header for ${name}`, async () => {
    const wrong = [];
    for (const [header, factor] of Object.entries(factors)) {
      const files = mapped(name, header);
      files["case.toml"] += "\ninput.trust_amounts = true";
      const { sources, warnings } = await load(files).catch(({ message }) => ({
        warnings: message,
      }));
      const found = sources?.[1][field] / CLEAN[1][field];
      if (warnings || !(Math.abs(found / factor - 1) < 1e-9)) wrong.push([header, found, warnings]);
    }
    assert.deepEqual(wrong, []);
  });
}

Deno.test("a header needs no setting where its other words are our name", async () => {
  for (
    const [header, factor] of [["waste_kg_yr", 1 / YEAR], ["Annual waste (t)", 1000 / YEAR], [
      "Waste (sharps) [lb/day]",
      LB,
    ]]
  ) {
    assertAlike(
      (await load({ "sources.csv": SOURCES.replace("waste_kg", header) })).sources[1].wasteKg,
      850 * factor,
    );
  }
});

Deno.test("a word that may be a unit, and is not understood, is questioned", async () => {
  for (
    const header of [
      "kg/vuosi",
      "Waste m3",
      "litres_day",
      "kg per patient per day",
      "Odpad (tis. t/rok)",
      "Weekly or monthly kg",
      "Waste %",
      "Waste (mg/day)",
    ]
  ) {
    await refused(mapped("waste_kg", header), "is not a unit", "units.waste_kg");
  }
  await refused(mapped("density", "People per 100 km2"), "units.density");
  await refused({
    "timeline.csv": "day,source,Fälle pro 100.000\n1,H2,4",
    "case.toml": 'timeline.columns.cases = "Fälle pro 100.000"',
  }, "units.cases");
  for (
    const header of [
      "jate_kg_vuodessa",
      "2020年产生量",
      "Waste 2021 total (tonnes)",
      "Output (a) kg",
      "Bi-weekly waste kg",
      "Halbjährliche Menge (kg)",
    ]
  ) {
    assert.match(
      (await load(mapped("waste_kg", header))).warnings,
      /may name another unit or period[^]*units.waste_kg/,
    );
  }
});

Deno.test("a count's header may hold a date, or a word that is a unit elsewhere", async () => {
  for (
    const [header, says] of [["Camas al 31/12", /^$/], ["Quarter 4 beds", /"quarter" may name/]]
  ) {
    const files = {
      "sources.csv": SOURCES.replace("waste_kg", header),
      "case.toml": `waste.bed_kg = 1\nsources.columns.beds = "${header}"`,
    };
    const { sources, warnings } = await load(files);
    assert.equal(sources[1].beds, 850);
    assert.match(warnings, says);
  }
});

Deno.test("a population may be in thousands, in any language", async () => {
  for (
    const header of [
      "Población en miles",
      "Penduduk (ribu jiwa)",
      "Miles de habitantes",
      "Población (miles)",
    ]
  ) {
    const { sources, warnings } = await load({
      "sources.csv": `id,lon,lat,density,medical_staff,${header}\nH2,106.4,29.6,1,9,250`,
      "case.toml": `sources.columns.population = "${header}"`,
    });
    assert.deepEqual([sources[0].population, warnings], [250_000, ""]);
  }
});

Deno.test("miles are still miles in a French header of lengths", async () => {
  const { distances } = await load({
    "distances.csv": "from,to,Distance en miles\nH2,F1,10",
    "case.toml": 'distances.columns.km = "Distance en miles"',
  });
  assertAlike(distances[0].km, 10 * MILE);
});

const withColumns = (header, ...cells) => ({
  "sources.csv": [
    "id,name,lon,lat,density," + header,
    ...SOURCES.split("\n").slice(1, 4).map((row, i) => row.replace(/[^,]*$/, cells[i])),
  ].join("\n"),
});

Deno.test("units may stand in a column or a row of their own, in any language", async () => {
  for (
    const files of [
      withColumns("waste,Einheit", "1.2005,t/Tag", "5950,kg/Woche", "0,"),
      withColumns("waste,计量", "1.2005,吨", "850,公斤", "0,吨"),
      withColumns("waste (per week),UoM", "8.4035,t", "5950,kg", "0,kg"),
      withColumns("waste,unit,period", "8.4035,t,week", "850,kg,day", "0,kg,year"),
      withColumns("waste,unit", "1200.5,ICU", "850,Ward 2", "0,Lab"),
      withColumns("waste\n,,-,-,-,-", 1200.5, 850, 0),
      withColumns("waste\nEinheit,,[deg],[deg],[1/km2],[t/d]", 1.2005, 0.85, 0),
      withColumns("waste\n,,°E,°N,per km²,t/day", 1.2005, 0.85, 0),
    ]
  ) {
    const { sources, warnings } = await load(files);
    assert.equal(warnings, "");
    assertAlike(sources, CLEAN);
  }
  const sites = SITES.replace("capacity_kg", "capacity,units").replace("3000", "3,t/day").replace(
    /,\n$/,
    ",,",
  );
  assert.equal((await load({ "sites.csv": sites })).sites[0].capacityKg, 3000);
});

Deno.test("a column of units that is unclear is refused or told, and a setting settles it", async () => {
  await refused(withColumns("waste,unit", "1,tons", "2,kg", "3,kg"), 'has the unit "tons"');
  await refused(withColumns("waste,unit", "1,t", "2,", "3,t"), "row 3", "has no unit");
  for (
    const [files, header, kg] of [
      [withColumns("waste_kg,unit", "1,t", "2,t", "3,t"), "unit", 2000],
      [withColumns("waste,pickup", "7,weekly", "14,weekly", "3,daily"), "pickup", 2],
    ]
  ) {
    assert.match((await load(files)).warnings, new RegExp(`unit_columns.waste_kg = "${header}"`));
    const settled = await load({
      ...files,
      "case.toml": `sources.unit_columns.waste_kg = "${header}"`,
    });
    assert.deepEqual([settled.sources[1].wasteKg, settled.warnings], [kg, ""]);
  }
});

async function formatted(table, rows, format) {
  const book = new excel.Workbook();
  const sheet = book.addWorksheet("a");
  sheet.addRows(rows);
  sheet.getCell(2, rows[0].length).numFmt = format;
  return {
    [`${table}.csv`]: null,
    [`${table}.xlsx`]: new Uint8Array(await book.xlsx.writeBuffer()),
  };
}

Deno.test("a cell's format gives its unit", async () => {
  const source = (format) =>
    formatted(
      "sources",
      [["id", "lon", "lat", "density", "waste"], ["A", 106.5, 29.5, 1, 730]],
      format,
    );
  for (
    const [format, kg] of [
      ['#,##0 "t/yr"', 2000],
      ['0"吨/日"', 730_000],
      ['0.0," t"', 730],
      ["#,##0.00_);[Red](#,##0.00)", 730],
      ["0.00E+00", 730],
      ['General" lb"', 730 * LB],
    ]
  ) {
    const { sources, warnings } = await load(await source(format));
    assertAlike([sources[0].wasteKg, warnings], [kg, ""], 1e-12, format);
  }
  await refused(await source('0" m³"'), 'is shown with "m³"');
  await refused(await source("0.0%"), "73000%");
  assert.match((await load(await source('0" est."'))).warnings, /shown with "est."/);
  for (const header of ["probability", "probability (%)"]) {
    const files = await formatted("scenarios", [["scenario", "source", "cases", header], [
      "a",
      "H2",
      1,
      0.25,
    ]], "0%");
    assert.equal((await load(files)).scenarios[1].probability, 0.25);
  }
});

Deno.test("amounts that are implausible for a bed or a person are flagged, unless trusted", async () => {
  for (
    const [files, says] of [
      [
        withColumns("waste_kg,beds", "73000,200", "300,200", "0,5"),
        /^.*row 2.*365 kg a bed a day.*\n.*$/,
      ],
      [withColumns("waste_kg,beds", "0.3,200", "300,200", "0,5"), /0.0015 kg a bed/],
      [withColumns("waste_kg,population", "73000,100000", "300,90000", "0,5"), /0.73 kg a person/],
    ]
  ) {
    assert.match((await load(files)).warnings, says);
    assert.equal(
      (await load({ ...files, "case.toml": "input.trust_amounts = true" })).warnings,
      "",
    );
  }
});
