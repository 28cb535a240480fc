import assert from "node:assert/strict";
import { assertAlike, CLEAN, kmTable, load, refused, SITES, SOURCES } from "./fixtures.ts";

const NO_COORDINATES = {
  "sources.csv": SOURCES.replace("lon,lat", "a,b"),
  "sites.csv": SITES.replace("lon,lat", "a,b"),
};
const KM = [[11, 28], [17.5, 15], [41, 39], [0, null], [null, 0]];

for (
  const [form, text] of Object.entries({
    "rectangular, with names and decimal commas":
      "Von/Nach;F1;M1\nGeneral;11;28\nNorth, East;17,5;15\nClinic;41;39",
    "on its side, in metres, under a title":
      "Roads of 2020\n\nmetres,007,H2,H3\nF1,11000,17500,41000\nM1,28000,15000,39000",
    "from R, with no corner": '"F1"\t"M1"\n"007"\t11\t28\n"H2"\t17.5\t15\n"H3"\t41\t39',
    "with a column of names and a total":
      "id,name,F1,M1,Total\n007,a,11,28,39\nH2,b,17.5,15,32.5\nH3,c,41,39,80",
    "with its ids in the last column": "F1,M1,\n11,28,007\n17.5,15,H2\n41,39,H3",
    "triangular":
      ",007,H2,H3,F1,M1\n007,-,,,,\nH2,9,-,,,\nH3,9,9,-,,\nF1,11,17.5,41,-,\nM1,28,15,39,,-",
  })
) {
  Deno.test(`a distance matrix is read: ${form}`, async () => {
    assertAlike(kmTable(await load({ ...NO_COORDINATES, "distances.csv": text })), KM);
  });
}

Deno.test("a matrix's faults are told at their own cell, and its wider cover on request", async () => {
  await refused({ "distances.csv": ",F1,M1\nH2,17,x" }, 'row 2, column "M1": "x" is not a number');
  await refused({ "distances.csv": "minutes,F1,M1\nH2,17,20" }, "is not a unit");
  const files = { "distances.csv": ",F1,Z9\nH2,17,20\nQ1,5,6" };
  await refused(files, '"Z9"', '"Q1"', "skip_unknown_places = true");
  const region = await load({ ...files, "case.toml": "distances.skip_unknown_places = true" });
  assert.deepEqual(region.distances, [{ from: "H2", to: "F1", km: 17 }]);
  assert.match(region.warnings, /no place of the case in 3 of 4 rows: "Z9", "Q1"/);
  assert.match(
    (await load({ ...NO_COORDINATES, "distances.csv": ",H2,F1\nH2,0,17\nF1,0,0" })).warnings,
    /missing = \["0"\]/,
  );
});

Deno.test("a pair with no road has none, though its places have coordinates", async () => {
  const files = { "distances.csv": "from,to,km\nH2,F1,no route\nH3,F1,\nF1,M1,∞\nM1,F1,30" };
  const region = await load(files);
  assert.deepEqual([1, 2, 4].map((i) => kmTable(region)[i][0]).concat(kmTable(region)[3][1]), [
    null,
    null,
    30,
    null,
  ]);
  assert.match(region.warnings, /row 3.*no road from H3 to F1[^]*"estimate"/);
  const estimated = await load({ ...files, "case.toml": 'distances.empty = "estimate"' });
  assert.deepEqual([
    kmTable(estimated)[1][0],
    Math.round(kmTable(estimated)[2][0] / 1.33),
    estimated.warnings,
  ], [null, 34, ""]);
});

Deno.test("sources and sites numbered alike are told apart in distances", async () => {
  const files = {
    "sources.csv": "id,density,waste_kg\n1,1,1\n2,1,2\n3,1,4",
    "sites.csv": "id,kind,density,storage_kg\n1,mobile,1,0\n2,mobile,1,0",
    "scenarios.csv": "scenario,source,cases\na,2,5",
  };
  for (const text of [",1,2\n1,11,28\n2,17.5,15\n3,41,39", ",1,2,3\n1,11,17.5,41\n2,28,15,39"]) {
    const region = await load({ ...files, "distances.csv": text });
    assertAlike(kmTable(region), KM);
    assert.deepEqual([region.sites[1].id, region.scenarios[1].outbreaks[0].source], [
      "site-2",
      "2",
    ]);
  }
  await refused({ ...files, "distances.csv": "from,to,km\n3,1,5\n1,3,5" }, "holds both kinds");
  await refused({ ...files, "roads.csv": "from,to,km\n3,1,5" }, "both a source and a site");
});

const cases = ({ timeline }, source = "H2") =>
  timeline.map(({ outbreaks }) =>
    outbreaks.find((outbreak) => outbreak.source === source)?.cases ?? 0
  );
const timeline = (text, settings = "") =>
  load({ "timeline.csv": text, "case.toml": `[timeline]\n${settings}` });

Deno.test("a timeline may have a column for each date or for each source", async () => {
  for (
    const text of [
      "UID,Admin2,Lat,1/30/20,1/31/20,2/1/20\n84,Clinic,29.7,0,1,1\n85,H2,29.6,4,9,2",
      "医院,X2020.01.30,X2020.01.31,X2020.02.01,合计\nH2,4,9,2,15\n合计,4,9,2,15",
      "Datum;H3;H2\n30.01.2020;0;4\n31.01.2020;;9\n01.02.2020;1;2",
    ]
  ) {
    const region = await timeline(text, 'cells = "cases"');
    assert.deepEqual([cases(region), region.timeline[0].date], [[4, 9, 2], "2020-01-30"]);
  }
  assert.match(
    (await timeline("source,day 1,day 2\nH2,4,9")).warnings,
    /read as active cases[^]*"waste_kg"/,
  );
  assert.match(
    (await timeline("source,2020-01-30,2020-01-31,2020-01-32\nH2,4,9,1")).warnings,
    /"2020-01-32": is not a date/,
  );
  const waste = await timeline("source,1,2\nH2,4,9", 'cells = "waste_kg"\nunits.waste_kg = "t"');
  assert.deepEqual(waste.timeline[1].outbreaks, [{ source: "H2", wasteKg: 9000 }]);
});

Deno.test("a month may be named in another language", async () => {
  const days = [
    "31 ene 2020",
    "1er février 2020",
    "2 de fevereiro de 2020",
    "Пн 2020-02-03",
    "4 февраля 2020 г.",
    "5 Şubat 2020",
  ];
  const region = await timeline(
    `day,source,cases\n${days.map((day, i) => `${day},H2,${9 - i}`).join("\n")}`,
  );
  assert.deepEqual([cases(region), region.timeline[0].date], [[9, 8, 7, 6, 5, 4], "2020-01-31"]);
  // Juin or juillet.
  await assert.rejects(timeline("day,source,cases\n1 jui 2020,H2,1"), /is not a date/);
});

Deno.test("scenarios may have a column for each source or for each scenario", async () => {
  for (const text of ["scenario,H2,H3\nflu,5,\ncovid,7,8", "source,flu,covid\nH2,5,7\nH3,,8"]) {
    const { scenarios } = await load({
      "scenarios.csv": text,
      "case.toml": 'scenarios.cells = "cases"',
    });
    assert.deepEqual(
      scenarios.map(({ name, outbreaks }) => [name, ...outbreaks.map(({ cases }) => cases)]),
      [["baseline"], ["flu", 5], ["covid", 7, 8]],
    );
  }
});

Deno.test("new cases stay active for active_days, with corrections and several rows a day", async () => {
  const text = "日期,医院,新增确诊\n1,H2,4\n2,H2,3\n2,H2,2\n4,H2,-1\n5,H2,6";
  assert.deepEqual(cases(await timeline(text, "active_days = 3\nsum_rows = true")), [
    4,
    9,
    9,
    4,
    5,
  ]);
  await assert.rejects(timeline(text, "active_days = 3"), /sum_rows = true/);
  await assert.rejects(timeline(text), /new cases, set active_days/);
  await assert.rejects(
    timeline("day,source,cases\n1,H2,4", "active_days = 3"),
    /columns.new_cases[^]*cumulative = true/,
  );
  assert.match(
    (await timeline("day,source,new_cases\n1,H2,NA", "active_days = 2")).warnings,
    /taken as no new cases/,
  );
  assert.match(
    (await timeline("day,source,Neue\n1,H2,4", 'columns.cases = "Neue"')).warnings,
    /each day's new cases/,
  );
  assert.deepEqual(cases(await timeline("source,1,2,3\nH2,4,5,1", "active_days = 2")), [4, 9, 6]);
});

Deno.test("totals that start late, only rise, or come on some days alone are told", async () => {
  const late = "source,1,2,3,4\nH2,,900,905,912\nH3,2,4,9,9";
  const settings = "cumulative = true\nactive_days = 2";
  assert.match((await timeline(late, settings)).warnings, /^.*"900" is H2's first total.*\n.*$/);
  assert.deepEqual(cases(await timeline(late, `${settings}\nopening_balance = true`)), [
    0,
    0,
    5,
    12,
  ]);
  assert.equal((await timeline(late, `${settings}\nopening_balance = false`)).warnings, "");

  const rows = (days, values) =>
    `day,source,cases\n${days.map((day, i) => `${day},H2,${values[i]}`).join("\n")}`;
  const week = [1, 2, 3, 4, 5, 6, 7];
  const rising = rows(week, [1, 4, 6, 9, 12, 20, 21]);
  for (
    const active of [
      rows(week.slice(0, 5), [1, 4, 4, 9, 12]),
      rising.replace("cases", "active_cases"),
    ]
  ) assert.equal((await timeline(active)).warnings, "");
  for (const totals of [rising, rows(week.slice(0, 5), [1, 2, 4, 9, 20])]) {
    assert.match((await timeline(totals)).warnings, /never falls/);
  }
  assert.equal((await timeline(rising, "cumulative = false")).warnings, "");

  const workdays = rows([1, 2, 3, 4, 5, 8, 9], [5, 4, 6, 2, 7, 3, 1]);
  assert.match((await timeline(workdays)).warnings, /no row on 2 of its 9 days/);
  assert.deepEqual(cases(await timeline(workdays, 'between_rows = "hold"')), [
    5,
    4,
    6,
    2,
    7,
    7,
    7,
    3,
    1,
  ]);
  assert.equal((await timeline(workdays, 'between_rows = "baseline"')).warnings, "");
});

Deno.test("a column that only numbers the rows is not taken for the source or the day", async () => {
  const sources = "id,name,lon,lat,density,waste_kg\n0,Alt,106.5,29.5,1,1\n1,Neu,106.4,29.5,1,1";
  await refused({
    "sources.csv": sources,
    "scenarios.csv": "ID,scenario,Klinik,cases\n0,a,Neu,5\n1,a,Alt,6",
  }, 'columns.source = "Klinik"');
  assert.match(
    (await timeline("day,date,source,cases\n1,2020-01-01,H2,1\n2,2020-01-01,H3,1")).warnings,
    /columns.day = "date"/,
  );
});

Deno.test("a total is left out wherever it stands, and one without a name is told", async () => {
  const among = (row, before = "H2") =>
    load({ "sources.csv": SOURCES.replace(before, `${row}\n${before}`) });
  for (
    const region of [
      await among("Итого,,,,,2050.5"),
      await among("0,All hospitals,106.5,29.6,1,2050.5", "007"),
      await among(",Subtotal,,,,1200.5"),
    ]
  ) {
    assert.deepEqual(region.sources, CLEAN);
    assert.match(region.warnings, /taken for a total/);
  }
  assert.equal((await among("Suma,All Saints,106.5,29.6,1,70")).sources.length, 4);
  const files = { "sources.csv": `${SOURCES.replace(",0\n", ",10\n")}R,Alue,106.5,29.6,1,2060.5` };
  assert.match((await load(files)).warnings, /may be their total[^]*drop."id" = \["R"\]/);
  assert.equal(
    (await load({ ...files, "case.toml": 'sources.drop."id" = ["R"]' })).sources.length,
    3,
  );
});

Deno.test("a source's rows are summed on request, but for what is repeated or a total", async () => {
  const text =
    "id,lon,lat,density,beds,art,waste,unit\nA,106.5,29.5,7,90,x,0.1,t\nB,106.4,29.5,8,5,x,3,kg\nA,,,,90,y,20,kg\nA,,,,90,Gesamt,120,kg";
  const files = { "sources.csv": text, "case.toml": "sources.sum_rows = true" };
  assert.deepEqual(
    (await load(files)).sources.map(({ id, wasteKg, beds }) => [id, wasteKg, beds]),
    [["A", 120, 90], ["B", 3, 5]],
  );
  await refused(
    { ...files, "sources.csv": text.replace("A,,,", "A,106.9,29.5,") },
    "differs from row 2",
  );
  await refused({ ...files, "sources.csv": text.replace(",20,", ",,") }, "row 4", "is empty");
});

Deno.test("case.toml gives a column one value, and leaves out rows without coordinates", async () => {
  const region = await load({
    "sites.csv": "id,lon,lat,density\nA,106.5,29.5,\nB,NA,NA,3\nC,106.4,29.5,4",
    "distances.csv": "from,to,km\nH2,B,4\nH2,C,15",
    "case.toml":
      '[sites]\nvalues = { kind = "fixed", storage_kg = 0, capacity_kg = "2 t", density = 9 }\nskip_unplaced = true',
  });
  assert.deepEqual(
    region.sites.map((
      { id, kind, capacityKg, densityPerKm2 },
    ) => [id, kind, capacityKg, densityPerKm2]),
    [["A", "fixed", 2000, 9], ["C", "fixed", 2000, 4]],
  );
  assert.deepEqual([region.assumptions, region.distances.length], [[
    "Left out for lack of coordinates: 1 of 3 sites.",
  ], 1]);
  await refused({ "case.toml": 'sites.values.kinds = "fixed"' }, "Did you mean kind?");
});

Deno.test("a place that drop leaves out takes its roads along, by name too", async () => {
  const { distances } = await load({
    "distances.csv": ",Clinic,General\nF1,41,11",
    "case.toml": 'sources.drop.id = ["H3"]',
  });
  assert.deepEqual(distances, [{ from: "F1", to: "007", km: 11 }]);
});

Deno.test("a column or file that looks meant for us, and is not read, is told", async () => {
  const sites = SITES.replace("capacity_kg", "capacity_kg,Setup days").replace(
    /(?<=3000|0,)\n/g,
    ",2\n",
  );
  assert.match((await load({ "sites.csv": sites })).warnings, /mobile.setup_days is a setting/);
  assert.match(
    (await load({ "OD_matrix.csv": "" })).warnings,
    /OD_matrix.csv: is not read.\n.*under \[distances\]/,
  );
  assert.match((await load({ "sources.geojson": "" })).warnings, /sources.geojson: is not read/);
  assert.match(
    (await load({ "roads.csv": "name,lanes\nA1,2" })).warnings,
    /roads.csv: is not read: it lacks/,
  );
  await refused({ "sources.csv": null, "sources.gpkg": "" }, "Save sources.gpkg as");
});

Deno.test("encodings are told apart, given a few names", async () => {
  for (
    const [encoding, hex, name] of [
      [
        "Shift_JIS",
        "938c8b9e91e58a77956189402082b382ad82e7834e838a836a8362834e2091e58de38e7397a788e397c3835a8393835e815b",
        "東京大学病院 さくらクリニック 大阪市立医療センター",
      ],
      [
        "Big5",
        "bb4fa46ac2e5b07c20b0aab6afba61a5c1c160c2e5b07c20a578a4a4a5aba5dfc2e5b07c20a4a4a473c2e5bec7a46abec7",
        "臺大醫院 高雄榮民總醫院 台中市立醫院 中山醫學大學",
      ],
      [
        "EUC-KR",
        "bcadbfefb4ebc7d0b1b3bab4bff820bacebbeac0c7b7e1bff820b4ebb1b8c1dfbed3bab4bff8",
        "서울대학교병원 부산의료원 대구중앙병원",
      ],
      [
        "GBK",
        "cdf2d6ddc7f8c8cbc3f1d2bdd4ba20b8a2c1ead6d0d0c4d2bdd4ba",
        "万州区人民医院 涪陵中心医院",
      ],
      [
        "windows-1251",
        "c3eef0eee4f1eae0ff20e1eeebfcede8f6e020c4e5f2f1eae0ff20efeeebe8eaebe8ede8eae020cee1ebe0f1f2edeee920f6e5edf2f0",
        "Городская больница Детская поликлиника Областной центр",
      ],
      [
        "windows-1250",
        "537a706974616c208c7769ea74656a20a375636a6920576f6a6577f3647a6b692047b3f3776e79",
        "Szpital Świętej Łucji Wojewódzki Główny",
      ],
      [
        "Windows-1252",
        "436ced6e696361205065f1616c617261204c6f67726ff16f",
        "Clínica Peñalara Logroño",
      ],
    ]
  ) {
    const bytes = hex.replace(/../g, (pair) => String.fromCharCode(parseInt(pair, 16)));
    const region = await load({
      "sources.csv": Uint8Array.from(
        SOURCES.replace("General", () => bytes),
        (c) => c.charCodeAt(0),
      ),
    });
    assert.equal(region.sources[0].name, name);
    assert.ok(region.warnings.includes(`read as ${encoding}`), region.warnings);
  }
});
