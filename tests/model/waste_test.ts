import assert from "node:assert/strict";
import { siteExposure } from "../../lib/model/risk.ts";
import { greatCircleKm, roadsOf } from "../../lib/model/roads.ts";
import { estimateWaste } from "../../lib/model/waste.ts";
import { assertClose } from "../support.ts";
import { line, quietCase } from "./small_networks.ts";

const town = (source, waste = {}) =>
  quietCase({ ...line({ waste }), sources: [{ id: "H", density: 1, ...source }] });
const outbreak = (change) => ({ name: "made up", outbreaks: [{ source: "H", ...change }] });
const people = { population: 100_000, medical_staff: 1000 };

Deno.test("the four terms of Eq. 15 match a hand calculation", () => {
  const [row] = estimateWaste(town(people), outbreak({ cases: 10 }));
  const expected = { basic_kg: 200, ppe_kg: 495, test_kg: 1525, patient_kg: 34, kg: 2254 };
  for (const [term, kg] of Object.entries(expected)) assertClose(row[term], kg);
  assertClose(estimateWaste(town(people))[0].kg, 200 + 55 + 25);
});

Deno.test("outbreak measures start at the set count, and patients' waste always counts", () => {
  const region = town(people, { outbreak_min_cases: 10 });
  assertClose(estimateWaste(region, outbreak({ cases: 9 }))[0].kg, 280 + 9 * 3.4);
  assertClose(estimateWaste(region, outbreak({ cases: 10 }))[0].kg, 2254);
});

Deno.test("measured waste and beds add patients, and a scenario's waste_kg is the whole amount", () => {
  const kg = (region, change) => estimateWaste(region, outbreak(change))[0].kg;
  assertClose(kg(town({ waste_kg: 50, ...people }), { cases: 10 }), 84);
  assertClose(kg(town({ beds: 40 }, { bed_kg: 0.5 }), { cases: 10 }), 54);
  assertClose(kg(town(people), { wasteKg: 7 }), 7);
});

Deno.test("an unknown scenario or source is refused by name", () => {
  assert.throws(() => estimateWaste(town(people), "wets"), /"wets".*baseline/);
  assert.throws(() => estimateWaste(town(people), outbreak({ source: "X", cases: 1 })), /X is not/);
  assert.throws(() => estimateWaste(town(people), outbreak({ waste_kg: 1 })), /needs cases or/);
});

Deno.test("exposure is a disc, and a quarter of the equator is a quarter of 2πR", () => {
  assertClose(siteExposure(2, 100), 1256.637, 1e-6);
  assertClose(greatCircleKm({ lon: 135, lat: 0 }, { lon: -135, lat: 0 }), 10007.557, 1e-7);
});

Deno.test("a road's length follows its ends' coordinates, however many were asked for before", () => {
  const region = town(people);
  const roads = roadsOf({ ...region, transport: { ...region.transport, circuity: 1 } });
  const [from, to] = ["A", "B"].map((id) => ({ id, lon: 0, lat: 0, densityPerKm2: 1 }));
  for (const [end, key] of [[from, "lon"], [from, "lat"], [to, "lon"], [to, "lat"]]) {
    // Along the equator or a meridian, a degree is 2πR / 360.
    for (let step = 40_000; step >= 0; step--) {
      end[key] = (step >> 1) / 1000;
      assertClose(roads(from, to).km, 111.19508 * end[key], 1e-7);
    }
  }
  assert.equal(roads(from, { id: "C", densityPerKm2: 1 }), undefined);
});
