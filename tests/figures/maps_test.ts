import assert from "node:assert/strict";
import { caseMap, hasCoordinates, networkMap, relocationMap } from "../../lib/figures/mod.ts";
import {
  assertLabelsClear,
  load,
  nearestPlan,
  noteOf,
  positionOf,
  select,
  site,
  smallCase,
  texts,
} from "./helpers.ts";

const chongqing = await load("data/chongqing");
const source = (id, lon, lat, waste_kg = 100, name = id) => ({ id, name, lon, lat, waste_kg });
const numbersIn = (node) => node.getAttribute("d").match(/-?[\d.]+/g).map(Number);
const town = smallCase(
  [source("A", 0, 0, 400), source("B", 1, 0)],
  [
    site("F1", "fixed", 0.5, 0.3),
    site("M1", "mobile", 1, 0.3),
    site("M2", "mobile", 0.2, 0.5),
    site("S1", "storage", 0, 0.3),
  ],
  { scenarios: [{ scenario: "flare", source: "B", cases: 10 }] },
);

Deno.test("Chongqing's maps name every district and site once, with no label on another", () => {
  const ids = (kind) => chongqing.sites.filter((s) => !kind || s.kind === kind).map((s) => s.id);
  const expected = {
    sources: chongqing.sources.map(({ name }) => name),
    storage: ids(),
    fixed: ids("fixed"),
    mobile: ids("mobile"),
  };
  for (const [show, labels] of Object.entries(expected)) {
    const figure = caseMap(chongqing, { show });
    assert.deepEqual(texts(figure, "labels").sort(), labels.sort());
    assertLabelsClear(figure);
    assert.match(noteOf(figure), /site layout is our assumption/);
  }
});

Deno.test("a crowded centre gets an inset, and scattered places do not", () => {
  const inset = texts(caseMap(chongqing, { show: "sources" }), "inset");
  assert.ok(inset.includes("Yuzhong") && !inset.includes("Wanzhou"));
  assert.deepEqual(texts(caseMap(chongqing, { show: "mobile" }), "inset"), []);
  assert.deepEqual(texts(caseMap(chongqing, { show: "sources", inset: false }), "inset"), []);
});

Deno.test("a network map draws each flow by leg and width, and states what is untreated", () => {
  const use = (id, more) => (
    { id, storage_open: false, plant_open: false, units: 0, stored_kg: 0, treated_kg: 0, ...more }
  );
  const figure = networkMap(town, {
    scenario: "flare",
    status: "time_limit",
    gap: 0.025,
    untreated_kg: 150,
    sites: [
      use("F1", { plant_open: true, treated_kg: 250 }),
      use("M1", { plant_open: true, treated_kg: 100, units: 2 }),
      use("M2"),
      use("S1", { storage_open: true, stored_kg: 150 }),
    ],
    flows: [
      { from: "A", to: "S1", leg: "collect", kg: 400 },
      { from: "B", to: "M1", leg: "collect", kg: 100 },
      { from: "M1", to: "M1", leg: "deliver", kg: 100 },
      { from: "S1", to: "F1", leg: "deliver", kg: 250 },
    ],
  });
  const widths = (leg) =>
    select(figure, `[aria-label="${leg}"] [stroke-width]`).map((l) =>
      +(+l.getAttribute("stroke-width")).toFixed(1)
    );
  assert.deepEqual([widths("Collection"), widths("Delivery to a plant")], [[5, 2.5], [4]]);
  assert.deepEqual(texts(figure, "labels").sort(), ["B", "F1", "M1 ×2", "S1"]);
  assert.match(texts(figure, "legend").join("|"), /Closed\|Mobile site\|.*Outbreak.*Flow \(kg/);
  assert.match(noteOf(figure), /Untreated: 150 kg\/day.* 1 site\. .*gap of 2\.5%/);
  assert.match(figure.alt, /collects 500 kg\/day/);
});

Deno.test("north is up and the scale bar is true, at high latitudes and across the date line", () => {
  // A degree of latitude is 111.2 km, and a degree of longitude half that at 60°.
  for (const [west, east, lat] of [[10, 11, 60], [179.5, -179.5, -60]]) {
    const study = smallCase([source("A", west, lat), source("B", east, lat)], [
      site("F", "fixed", west, lat + 1),
    ]);
    const figure = networkMap(study, nearestPlan(study));
    const [[ax, ay, fx, fy], [bx, by]] = select(figure, '[aria-label="Collection"] path').map(
      numbersIn,
    );
    const [left, , , , right] = numbersIn(select(figure, '[aria-label="scale bar"] path')[0]);
    const kmPerPixel = parseFloat(texts(figure, "scale bar")[0]) / (right - left);
    assert.ok(fy < ay && bx > ax);
    assert.ok(Math.abs(Math.hypot(fx - ax, fy - ay) * kmPerPixel - 111.2) < 1);
    assert.ok(Math.abs(Math.hypot(bx - ax, by - ay) * kmPerPixel - 55.6) < 1);
    assert.ok(texts(figure, "graticule").includes(lat > 0 ? "60°N" : "60°S"));
  }
});

Deno.test("a single point with a long Chinese name and markup in it is mapped", () => {
  const name = "<i>重庆医科大学附属第一医院袁家岗院区住院部";
  const study = smallCase([source("A", 106, 29, 5, name)], [site("F", "fixed", 106, 29)]);
  const figure = caseMap(study);
  assert.match(texts(figure, "labels").join("|"), /^F\|<i>重庆医科大学.*…$/);
  assertLabelsClear(figure);
  assert.doesNotMatch(figure.svg, /NaN|Infinity|<i>/);
});

Deno.test("outlines far larger than the case are cropped to it", () => {
  const ring = [[-30, -30], [-30, 30], [30, 30], [30, -30], [-30, -30]];
  const feature = { type: "Feature", geometry: { type: "Polygon", coordinates: [ring] } };
  const figure = caseMap({
    ...town,
    boundaries: { type: "FeatureCollection", features: [feature] },
  });
  assert.deepEqual(texts(figure, "scale bar"), texts(caseMap(town), "scale bar"));
  assert.equal(select(figure, '[aria-label="outlines"] path').length, 1);
});

Deno.test("a map of 410 sources draws every flow, and says which labels it leaves out", async () => {
  const study = await load("tests/cases/region-410");
  const figure = networkMap(study, nearestPlan(study, "west"));
  assert.equal(select(figure, '[aria-label="Collection"] path').length, 410);
  assert.match(noteOf(figure), /Only the main places are labelled/);
  assertLabelsClear(figure);
  const named = caseMap(study, { show: "sources", label: "name" });
  const omitted = +/(\d+) labels are left out/.exec(noteOf(named))[1];
  assert.equal(texts(named, "labels").length + omitted, 410);
  assertLabelsClear(named);
});

Deno.test("a map of Chongqing is under 70 kB, and the same whatever was drawn before", () => {
  const plan = nearestPlan(chongqing, "west");
  const first = networkMap(structuredClone(chongqing), plan).svg;
  networkMap(chongqing, nearestPlan(chongqing, "northeast"));
  assert.equal(networkMap(chongqing, plan).svg, first);
  assert.ok(first.length < 70_000, `${first.length} characters`);
});

Deno.test("a relocation map points its arrow at the receiving site, and labels the purchases", () => {
  const figure = relocationMap(town, {
    from: "baseline",
    to: "flare",
    moves: [{ from: "M2", to: "M1", units: 2, km: 100, cost: 80000 }],
    purchases: [{ site: "M1", units: 1, cost: 240000 }],
    sites: [{ id: "M1", before: 0, after: 3 }, { id: "M2", before: 2, after: 0 }],
    cost: 320000,
  });
  const [shaft] = select(figure, '[aria-label="Move"] path').map(numbersIn);
  const [head] = select(figure, '[aria-label="arrowheads"] path').map(positionOf);
  assert.ok(shaft[0] < shaft[2] && shaft[2] < head[0], "M1 is east of M2");
  assert.deepEqual(texts(figure, "labels"), ["M1: 0→3 (1 bought)", "M2: 2→0"]);
  assert.match(noteOf(figure), /2 units moved and 1 bought, for 320,000 yuan/);
});

Deno.test("a case without coordinates, or another case's plan, gets a clear error", () => {
  const unplaced = { ...town, sources: town.sources.map((s) => ({ ...s, lon: undefined })) };
  assert.deepEqual([hasCoordinates(town), hasCoordinates(unplaced)], [true, false]);
  assert.throws(() => caseMap(unplaced), { name: "InputError", message: /2 places, first A/ });
  assert.throws(() => networkMap(town, nearestPlan(chongqing)), /no place "D1"/);
  assert.throws(() => caseMap(town, { show: "plants" }), /`show` takes .* "plants"/);
});
