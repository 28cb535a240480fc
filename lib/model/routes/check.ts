/** Drives every trip again, on the checkers' own distances, and holds it against the plan. */
import { withSettings } from "../../case/settings/settings.ts";
import type { Case } from "../../case/types.ts";
import { total } from "../../core/sums.ts";
import { Faults } from "../check/faults.ts";
import { Prices } from "../check/prices.ts";
import { type Driving, expectRoutes, type Itinerary, type Routes } from "./types.ts";

const FIGURES = ["km", "hours", "cost", "risk", "emissions"] as const;
const TINY = 1e-12;

/** NaN where a road is missing. */
function replay(prices: Prices, trips: Itinerary[]): Driving {
  const { speedKmh, stopMinutes, costPerKm } = prices.region.truck;
  let [km, risk, emissions] = [0, 0, 0];
  for (const { site, stops } of trips) {
    let carried = 0;
    for (let i = 0; i <= stops.length; i++) {
      const road = prices.haul(stops[i - 1]?.id ?? site, stops[i]?.id ?? site);
      km += road?.km ?? NaN;
      risk += carried * (road?.risk ?? NaN);
      emissions += carried * (road?.emissions ?? NaN);
      carried += stops[i]?.kg ?? 0;
    }
  }
  const hours = km / speedKmh + total(trips, ({ stops }) => stops.length) * stopMinutes / 60;
  return { km, hours, cost: km * costPerKm, risk, emissions };
}

function checkLoads(faults: Faults, { plan, trips }: Routes, capacityKg: number): void {
  const owed = Map.groupBy(
    plan.flows.filter(({ from, to }) => from !== to),
    ({ from, to, leg }) => `${leg} from ${from} to ${to}`,
  );
  const fetched = Map.groupBy(
    trips.flatMap(({ site, leg, stops }) => stops.map((stop) => ({ site, leg, ...stop }))),
    ({ id, site, leg }) => `${leg} from ${id} to ${site}`,
  );
  for (const flow of new Set([...owed.keys(), ...fetched.keys()])) {
    const visits = fetched.get(flow) ?? [];
    const [found, due] = [visits, owed.get(flow) ?? []].map((all) =>
      total(all.map(({ kg }) => kg))
    );
    faults.equal(`kg to ${flow}`, found, due);
    faults.require(visits.every(({ kg }) => kg > 0), `${flow}: a visit takes nothing`);
    const parts = visits.filter(({ kg }) => kg < capacityKg * (1 - 1e-9)).length;
    faults.atMost(`${flow}: visits that do not fill a truck`, parts, 1, 0);
  }
}

function checkTrucks(faults: Faults, { trips, trucks }: Routes, shiftHours: number): void {
  let needed = 0;
  for (const [truck, own] of Map.groupBy(trips, ({ site, truck }) => `${truck} of ${site}`)) {
    const hours = total(own, (trip) => trip.hours);
    if (own.length > 1) faults.atMost(`hours of truck ${truck}`, hours, shiftHours, 1e-8);
    needed += Math.ceil(hours / 24 - 1e-9) || 1;
  }
  faults.equal("trucks", trucks, needed, 0);
}

/** What is wrong with a set of trips: nothing, if the list is empty. `checkPlan` judges their plan. */
export function checkRoutes(region: Case, routes: Routes): string[] {
  expectRoutes(routes, "checkRoutes");
  const { plan, trips, comparison } = routes;
  const prices = new Prices(region);
  const { capacityKg, maxTripHours = Infinity, shiftHours } = prices.region.truck;
  const faults = new Faults(total(plan.flows, ({ kg }) => kg));
  const same = (what: string, found: Driving, expected: Driving): void =>
    FIGURES.forEach((name) =>
      faults.equal(`${name} of ${what}`, found[name], expected[name], TINY)
    );

  for (const [i, trip] of trips.entries()) {
    const [what, driven] = [`trip ${i + 1}`, replay(prices, [trip])];
    faults.require(trip.stops.length > 0, `${what} has no stop`);
    faults.require(!Number.isNaN(driven.km), `${what} takes a road that the case lacks`);
    same(what, trip, driven);
    faults.atMost(`load of ${what}`, total(trip.stops, ({ kg }) => kg), capacityKg, TINY);
    faults.atMost(`hours of ${what}`, driven.hours, maxTripHours, TINY);
    const back = replay(prices, [{ ...trip, stops: trip.stops.toReversed() }]);
    if (back.km <= driven.km * (1 + 1e-13)) {
      faults.atMost(`risk of ${what}, beside its reverse`, driven.risk, back.risk, TINY);
    }
  }
  const all = replay(prices, trips);
  same("all trips", routes, all);
  checkLoads(faults, routes, capacityKg);
  checkTrucks(faults, routes, shiftHours);

  const circle = new Prices(withSettings(region, { "transport.exposure": "circle" }));
  const alone = trips.flatMap((trip) => trip.stops.map((stop) => ({ ...trip, stops: [stop] })));
  for (const [name, own] of [["rounds", trips], ["direct", alone]] as const) {
    const [found, expected] = [comparison[name], replay(circle, own)];
    if (found) same(`the comparison's ${name}`, found, expected);
    const count = Number.isNaN(expected.km) ? 0 : own.length;
    faults.equal(`trips of the comparison's ${name}`, found?.trips ?? 0, count, 0);
  }
  const kgKm = total(plan.flows, ({ from, to, kg }) => kg * (prices.haul(from, to)?.km ?? NaN));
  if (kgKm > 0) {
    const cost = (routes.cost_per_kg_km ?? NaN) * kgKm;
    faults.equal("the flows' cost at cost_per_kg_km", cost, all.cost, 1e-6 * all.cost);
  }
  return faults.list;
}
