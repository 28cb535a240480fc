import assert from "node:assert/strict";
import { geoContains } from "d3-geo";
import { greatCircleKm as km } from "../../lib/model/roads.ts";
import { drawSiteLayout } from "../../lib/model/site_layout.ts";
import { load, site, smallCase } from "../figures/helpers.ts";

const chongqing = await load("data/chongqing");
const layouts = Array.from({ length: 30 }, (_, seed) => drawSiteLayout(chongqing, seed).sites);
const nearestKm = (place, others) => Math.min(...others.map((other) => km(place, other)));
const outlineOf = ({ lon, lat }) =>
  chongqing.boundaries.features.find((feature) => geoContains(feature, [lon, lat]));

Deno.test("Chongqing's sites are what the rule gives for seed 2022, wherever they stood before", () => {
  const sites = chongqing.sites.map((one) => ({ ...one, lon: 0, lat: 0, densityPerKm2: 1 }));
  assert.deepEqual(drawSiteLayout({ ...chongqing, sites }, 2022), chongqing);
});

Deno.test("each seed gives its own layout, and changes only positions and densities", () => {
  const fixedParts = (sites) => sites.map((one) => ({ ...one, lon: 0, lat: 0, densityPerKm2: 0 }));
  for (const sites of layouts) assert.deepEqual(fixedParts(sites), fixedParts(chongqing.sites));
  assert.equal(new Set(layouts.map(([first]) => `${first.lon} ${first.lat}`)).size, layouts.length);
});

Deno.test("sites stand near a seat, but 3 km clear of every seat and of each other", () => {
  for (const sites of layouts) {
    for (const [i, one] of sites.entries()) {
      assert.ok(nearestKm(one, chongqing.sources) < 15.05, one.id);
      assert.ok(nearestKm(one, [...chongqing.sources, ...sites.slice(0, i)]) >= 3, one.id);
    }
  }
});

Deno.test("sites stand inside the municipality, with the density of their district", () => {
  const districts = Map.groupBy(chongqing.sources, outlineOf);
  for (const one of layouts.slice(0, 12).flat()) {
    const outline = outlineOf(one);
    assert.ok(outline, `${one.id} is outside`);
    const seats = districts.get(outline) ?? chongqing.sources;
    const seat = seats.find((other) => km(one, other) === nearestKm(one, seats));
    assert.equal(one.densityPerKm2, seat.densityPerKm2);
  }
});

Deno.test("large plants are near the urban west, and mobile sites cover the whole region", () => {
  const yuzhong = chongqing.sources[3];
  for (const sites of layouts) {
    for (const plant of sites.filter(({ capacityKg }) => capacityKg >= 20000)) {
      assert.ok(km(plant, yuzhong) < 80, `${plant.id} is ${km(plant, yuzhong)} km from the centre`);
    }
    // No district is farther from one than a third of the municipality's 470 km width.
    const mobile = sites.filter(({ kind }) => kind === "mobile");
    for (const seat of chongqing.sources) assert.ok(nearestKm(seat, mobile) < 470 / 3, seat.name);
  }
});

const source = { id: "A", lon: 179.99, lat: 0, waste_kg: 10 };
const village = smallCase([source], ["fixed", "mobile", "storage"].map((k) => site(k, k, 179, 0)));

Deno.test("a case with one source and no outlines gets a layout, labelled as drawn", () => {
  const drawn = drawSiteLayout(village, 1);
  for (const one of drawn.sites) {
    assert.ok(Math.abs(km(one, source) - 10) <= 5.05 && Math.abs(one.lon) <= 180);
  }
  assert.match(drawn.assumptions.join(), /site layout is drawn/);
  assert.deepEqual(drawSiteLayout(drawn, 2).assumptions, drawn.assumptions);
});

Deno.test("a layout that cannot be drawn is refused with its cause", () => {
  const draw = (changes, seed = 1) => () => drawSiteLayout({ ...village, ...changes }, seed);
  assert.throws(draw({}, 0.5), /whole number.* 0\.5/);
  assert.throws(draw({ sources: [{ id: "A" }] }), /source A has no lon and lat/);
  assert.throws(draw({ distances: [{ from: "A", to: "fixed", km: 1 }] }), /from A to fixed/);
  assert.throws(draw({ boundaries: chongqing.boundaries }), /Cannot place site fixed/);
});
