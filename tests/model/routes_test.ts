import assert from "node:assert/strict";
import { stopRows } from "../../lib/analysis/route_rows.ts";
import { buildCase } from "../../lib/case/build.ts";
import { withSettings } from "../../lib/case/settings/settings.ts";
import { generator } from "../../lib/core/seeded.ts";
import { checkRoutes, planRoutes, solvePlan } from "../../lib/model/mod.ts";
import { trucksFor } from "../../lib/model/routes/driving.ts";
import { cancelSolves, configureSolver } from "../../lib/solver/mod.ts";
import { assertClose } from "../support.ts";

const quiet = { onWarning() {} };
const plant = { id: "P", kind: "fixed", storage_kg: 1e5, capacity_kg: 1e5, density: 100 };
const truck = { capacity_kg: 100, cost_per_km: 2, speed_kmh: 10, stop_minutes: 30 };

/** A triangle: 3 km from P to A, 4 km on to B, and 5 km back. */
const triangle = (a, b, settings = {}) =>
  buildCase({
    settings: { truck, "transport.exposure": "circle", ...settings },
    sources: [{ id: "A", waste_kg: a, density: 100 }, { id: "B", waste_kg: b, density: 100 }],
    sites: [plant],
    distances: [["A", "P", 3], ["A", "B", 4], ["B", "P", 5]]
      .map(([from, to, km]) => ({ from, to, km })),
  }, quiet);
const routed = async (region, options?) => planRoutes(region, await solvePlan(region), options);
const calls = ({ trips }) => trips.map(({ stops }) => stops.map(({ id, kg }) => id + kg).join(" "));

Deno.test("full trucks go alone, and the rest in the safer direction, as worked by hand", async () => {
  const routes = await routed(triangle(260, 10));
  assert.deepEqual(calls(routes), ["A100", "A100", "B10 A60"]);
  // 6 + 6 + 12 km. On board: 2 × 100 × 3 + 10 × 4 + 70 × 3 = 850 kg km, and 830 if direct.
  assert.deepEqual([routes.km, routes.cost, routes.trucks], [24, 48, 1]);
  assertClose(routes.hours, 2.4 + 4 * 0.5);
  assertClose(routes.emissions, 850 * 0.00070978);
  const perKgKm = 0.4e-6 * 0.9 * Math.PI * 0.8 ** 2 * 100;
  assertClose(routes.risk, 850 * perKgKm);
  assertClose(routes.cost_per_kg_km, 48 / 830);
  const { direct } = routes.comparison;
  assert.deepEqual([direct.trips, direct.km], [4, 28]);
  assertClose(direct.risk, 830 * perKgKm);
  assert.match(routes.assumptions.at(-1), /assumed to have shift_hours = 8\./);
  assert.deepEqual(calls(await routed(triangle(10, 60))), ["A10 B60"]);
  assert.deepEqual(calls(await routed(triangle(200, 100))), ["A100", "A100", "B100"]);

  const corridor = await routed(triangle(260, 10, { "transport.exposure": "corridor" }));
  assertClose(corridor.risk, 0.4e-6 * 0.9 * 1.6 * 100 * (200 * 9 + 10 * 16 + 70 * 9));
  assert.deepEqual(corridor.comparison, routes.comparison);
});

Deno.test("a time limit splits a round, and a stop out of reach is explained", async () => {
  const within = (hours, a = 10) => routed(triangle(a, 10, { "truck.max_trip_hours": hours }));
  assert.equal((await within(2.2)).km, 12);
  assert.equal((await within(2.19)).km, 16);
  await assert.rejects(within(1.2), {
    name: "InfeasibleError",
    message: /1 stop.*\n {2}B: from P and back is 10 km, and takes 1.5 hours[^]*hours to 1.5,/,
  });
  await assert.rejects(within(1, 100), /2 stops/);
});

Deno.test("trucks are packed into shifts", () => {
  assert.deepEqual(trucksFor([3, 5, 4, 4, 9, 30], 8), { of: [3, 3, 4, 4, 2, 1], count: 5 });
});

/** The least km over every way to order the stops and cut them into trips. */
function enumerate(km, kg, { capacity_kg, speed_kmh, stop_minutes, max_trip_hours = Infinity }) {
  const go = (left, at, load, length, stops) => {
    const home = length + km[at][0];
    const mayEnd = stops > 0 && home / speed_kmh + stops * stop_minutes / 60 <= max_trip_hours;
    let least = mayEnd ? home + (left.length ? go(left, 0, 0, 0, 0) : 0) : Infinity;
    for (const next of left.filter((stop) => load + kg[stop] <= capacity_kg)) {
      const rest = left.filter((stop) => stop !== next);
      least = Math.min(least, go(rest, next, load + kg[next], length + km[at][next], stops + 1));
    }
    return least;
  };
  return go([...kg.keys()].slice(1), 0, 0, 0, 0);
}

Deno.test("small cases with one-way distances, gaps and time limits match enumeration", async () => {
  const seen = { infeasible: 0, onlyByOthers: 0 };
  for (let seed = 1; seed <= Number(Deno.env.get("ROUTE_CASES") ?? 80); seed++) {
    const random = generator(seed);
    const upTo = (most) => 1 + Math.floor(most * random());
    const ids = ["P", ..."ABCDEF".slice(0, 1 + upTo(5))];
    const kg = ids.map(() => upTo(60));
    const km = ids.map((_, i) =>
      ids.map((_, j) => i === j ? 0 : j > 0 && random() < 0.15 ? Infinity : upTo(40))
    );
    const own = { ...truck, max_trip_hours: seed % 4 ? 4.01 + upTo(5) : undefined };
    const pairs = ids.flatMap((from, i) => ids.map((to, j) => ({ from, to, km: km[i][j] })))
      .filter(({ from, to }) => from !== to);
    const region = buildCase({
      settings: { truck: own },
      sources: ids.slice(1).map((id, i) => ({ id, waste_kg: kg[i + 1], density: upTo(900) })),
      sites: [plant],
      distances: pairs,
    }, quiet);
    const least = enumerate(km, kg, own);
    if (least === Infinity) {
      seen.infeasible++;
      await assert.rejects(routed(region), { name: "InfeasibleError" }, `seed ${seed}`);
      continue;
    }
    assert.equal((await routed(region)).km, least, `seed ${seed}`);
    const longest = own.max_trip_hours ?? 1e9;
    if (km.some((row, i) => (row[0] + km[0][i]) / 10 + 0.5 > longest)) seen.onlyByOthers++;
  }
  assert.ok(seen.infeasible > 2 && seen.onlyByOthers > 2, JSON.stringify(seen));
});

/** Forty sources, a plant, and two centres that must deliver to it. */
function town() {
  const random = generator(7);
  const at = () => ({ lon: 10 + random(), lat: 50 + random(), density: 900 * random() });
  return buildCase({
    settings: { truck: { capacity_kg: 300 } },
    sources: Array.from({ length: 40 }, (_, i) => ({ id: `H${i}`, waste_kg: 20 + i, ...at() })),
    sites: [
      { ...plant, storage_kg: 500, ...at() },
      ...["S1", "S2"].map((id) => ({ id, kind: "storage", storage_kg: 700, ...at() })),
    ],
    distances: ["S1", "S2"].map((from) => ({ from, to: "P", km: 1 })),
  }, quiet);
}

Deno.test("both legs are driven, and a seed gives the same trips on any number of workers", async () => {
  const region = town();
  const plan = await solvePlan(region);
  const found = [];
  for (const workers of [1, 2]) {
    configureSolver({ workers });
    found.push(await planRoutes(region, plan, { steps: 500, seed: 3 }));
  }
  assert.deepEqual(found[0], found[1]);
  const ends = new Set(found[0].trips.map(({ site, leg }) => `${leg} ${site}`));
  assert.deepEqual([...ends], ["collect P", "deliver P", "collect S1", "collect S2"]);
  assert.ok((await planRoutes(region, plan, { searchSeconds: 0.05 })).search.steps > 0);

  const { truck: _, ...released } = region;
  const stored = await planRoutes(released, JSON.parse(JSON.stringify(plan)), { steps: 50 });
  assert.match(stored.assumptions.at(-1), /capacity_kg = 1500/);

  const endless = planRoutes(region, plan, { steps: 1e12 });
  setTimeout(cancelSolves, 50);
  await assert.rejects(endless, { name: "AbortError" });
});

Deno.test("the checker finds each kind of fault", async () => {
  const region = triangle(260, 10);
  const routes = await routed(region);
  const faults = (change, settings = {}) => {
    const copy = structuredClone(routes);
    change(copy);
    return checkRoutes(withSettings(region, settings), copy).join("\n");
  };
  const none = () => {};
  assert.equal(faults(none), "");
  for (const name of ["km", "hours", "cost", "risk", "emissions"]) {
    assert.match(faults((r) => r[name] *= 1.001), new RegExp(`${name} of all trips`));
    assert.match(faults((r) => r.trips[2][name] *= 1.001), new RegExp(`${name} of trip 3`));
  }
  assert.match(faults((r) => r.trips.shift()), /kg to collect from A to P: expected 260/);
  assert.match(faults((r) => r.trips[0].leg = "deliver"), /kg to deliver from A to P: expected 0/);
  assert.match(faults((r) => r.trips[2].stops.reverse()), /beside its reverse/);
  assert.match(faults((r) => r.trips[2].stops[0].id = "X"), /road that the case lacks/);
  assert.match(faults((r) => r.trucks = 2), /^trucks/);
  assert.match(faults((r) => r.comparison.direct.risk = 0), /comparison's direct/);
  assert.match(faults((r) => r.cost_per_kg_km = 1), /cost_per_kg_km/);
  assert.match(faults(none, { "truck.capacity_kg": 99 }), /load of trip 1/);
  assert.match(faults(none, { "truck.capacity_kg": 101 }), /do not fill a truck/);
  assert.match(faults(none, { "truck.max_trip_hours": 2 }), /hours of trip 3/);
  assert.match(faults(none, { "truck.shift_hours": 4 }), /hours of truck 1 of P/);
});

Deno.test("mistakes are refused by name", async () => {
  const region = triangle(260, 10);
  const plan = await solvePlan(region);
  const refused = (message, ...args) =>
    assert.rejects(planRoutes(...args), { name: "InputError", message });
  await refused(/no option seconds/, region, plan, { seconds: 1 });
  await refused(/not both/, region, plan, { steps: 5, searchSeconds: 1 });
  await refused(/seed/, region, plan, { seed: 0.5 });
  await refused(/await/, region, Promise.resolve(plan));
  await refused(/another case/, town(), plan);
  await refused(/capacity in kg/, withSettings(region, { "truck.capacity_kg": 1e-3 }), plan);
});

Deno.test("trips say where the roads between stops are estimated or missing", async () => {
  const distances = triangle(10, 10).distances.filter(({ to }) => to === "P");
  const bare = { ...triangle(10, 10), distances };
  assert.match((await routed(bare)).assumptions.join(), /no road between the stops of P/);
  // A hundredth of a degree on the equator is 1.112 km.
  const sources = bare.sources.map((source, i) => ({ ...source, lon: i / 100, lat: 0 }));
  const placed = { ...bare, sources, transport: { ...bare.transport, circuity: 1 } };
  assert.match((await routed(placed)).assumptions.join(), /1\.11 km are estimated/);
  assert.doesNotMatch((await routed(triangle(10, 10))).assumptions.join(), /no road/);
});

Deno.test("stops are not tabled for another case, and a full truck's detour is explained", async () => {
  const region = triangle(100, 10);
  const [routes, dearer] = [await routed(region), withSettings(region, { "truck.cost_per_km": 9 })];
  assert.throws(() => stopRows(dearer, routes), /do not fit this case/);
  await assert.rejects(routed(withSettings(region, { "truck.max_trip_hours": 1 })), /full truck/);
});
