/** Turns a plan's flows into truck trips. */
import { withDefaults, withSettings } from "../../case/settings/settings.ts";
import type { Case } from "../../case/types.ts";
import { InputError } from "../../core/errors.ts";
import { amount } from "../../core/format.ts";
import { expectNumber, expectOnly, expectWhole } from "../../core/options.ts";
import { total } from "../../core/sums.ts";
import { tracked } from "../../solver/pool/calls.ts";
import { type Depot, searchDepots } from "../../solver/routing/side_by_side.ts";
import { expectNoFaults } from "../check/faults.ts";
import { planAssumptions } from "../measure_labels.ts";
import { expectPlan, type Plan } from "../network/types.ts";
import { madeFor, snapshot } from "../origin.ts";
import { placeFinder } from "../place_finder.ts";
import { type Roads, roadsOf } from "../roads.ts";
import { checkRoutes } from "./check.ts";
import { driver, sumOf, truckAssumptions, trucksFor } from "./driving.ts";
import { type Errands, errandsOf } from "./loads.ts";
import { isInTime, outOfReach } from "./reach.ts";
import { roadNotes } from "./road_notes.ts";
import type { Driving, Itinerary, Routes, Stop, Trip } from "./types.ts";

export interface RouteOptions {
  /** 1 by default. */
  seed?: number;
  /** Steps of the search, for each site and leg. By default 2,000 a stop, up to 300,000. */
  steps?: number;
  /** The time for the whole search, in place of `steps`. The trips then depend on the machine. */
  searchSeconds?: number;
  /** Aborting it stops the workers, and the call rejects with its reason. */
  signal?: AbortSignal;
}

/** A search holds several numbers for each pair of stops. */
const MOST_STOPS = 5000;

function expectRouteOptions(options: RouteOptions): void {
  expectOnly("planRoutes", options, ["seed", "steps", "searchSeconds", "signal"]);
  const { seed = 1, steps, searchSeconds } = options;
  expectWhole("seed", seed, 0, 2 ** 32 - 1);
  if (steps !== undefined) expectWhole("steps", steps, 1);
  if (searchSeconds === undefined) return;
  expectNumber("searchSeconds", searchSeconds, "seconds above 0", (seconds) => seconds > 0);
  if (steps !== undefined) throw new InputError("Give steps or searchSeconds, and not both.");
}

function depotOf(region: Case, roads: Roads, { site, stops }: Errands): Depot {
  const { capacityKg, speedKmh, stopMinutes, maxTripHours = Infinity } = region.truck;
  const places = [site, ...stops.map(({ id }) => id)]
    .map(placeFinder(region, [...region.sources, ...region.sites], "plan"));
  const n = places.length;
  if (stops.length > MOST_STOPS) {
    throw new InputError(
      `Site ${site} has ${amount(stops.length)} stops to route, and the limit is ${
        amount(MOST_STOPS)
      }. ` +
        "Merge neighbouring sources, or share them among more sites.",
    );
  }
  return {
    stops: stops.length,
    pose: () => ({
      loads: Float64Array.from([0, ...stops.map(({ kg }) => kg)]),
      lengths: new Float64Array(n * n)
        .map((_, k) => roads(places[Math.floor(k / n)], places[k % n])?.km ?? Infinity),
      // A round that is just at a limit must not be lost to rounding.
      capacity: capacityKg * (1 + 1e-9),
      longest: maxTripHours * speedKmh * (1 + 1e-9),
      stopLength: stopMinutes / 60 * speedKmh,
    }),
  };
}

/** Each load on a trip of its own. */
const oneByOne = ({ site, leg }: Itinerary, stops: Stop[]): Itinerary[] =>
  stops.map((stop) => ({ site, leg, stops: [stop] }));

function comparisonOf(region: Case, trips: Itinerary[]): Routes["comparison"] {
  const drive = driver(withSettings(region, { "transport.exposure": "circle" }));
  const [rounds, direct] = [trips, trips.flatMap((trip) => oneByOne(trip, trip.stops))]
    .map((all) => ({ trips: all.length, ...sumOf(all.flatMap(drive)) }));
  return { rounds, direct: direct.km < Infinity ? direct : null };
}

/**
 * Truck trips that carry a plan's flows, within the case's `[truck]`. A search keeps their km low,
 * and does not prove them least. Throws an `InfeasibleError` if a stop is out of reach.
 *
 * ```ts
 * import { loadCase, planRoutes, solvePlan } from "medwaste";
 *
 * const region = await loadCase("../data/chongqing");
 * const routes = await planRoutes(region, await solvePlan(region, "west"), { seed: 1 });
 * ```
 */
export async function planRoutes(
  given: Case,
  plan: Plan,
  options: RouteOptions = {},
): Promise<Routes> {
  expectPlan(plan, "planRoutes");
  expectRouteOptions(options);
  const { seed = 1, steps, searchSeconds: seconds, signal } = options;
  signal?.throwIfAborted();
  const region = snapshot(withDefaults(given));
  const stretchesOf = driver(region);
  const drive = (trip: Itinerary): Driving => sumOf(stretchesOf(trip));
  const errands = errandsOf(region, plan);
  const shared = errands.filter(({ stops }) => stops.length > 0);
  const roads = roadsOf(region);
  const depots = shared.map((own) => depotOf(region, roads, own));
  const found = await tracked(
    "Routing",
    (stop) =>
      searchDepots(
        depots,
        { seed, steps, seconds },
        signal ? AbortSignal.any([stop, signal]) : stop,
      ),
  );

  const roundsOf = (kind: "rounds" | "broken"): Itinerary[] =>
    shared.flatMap(({ site, leg, stops }, i) =>
      found[i][kind].map((round) => ({ site, leg, stops: round.map((place) => stops[place - 1]) }))
    );
  const full = errands.flatMap((own) => oneByOne(own, own.full));
  const rounds = roundsOf("rounds");
  const broken = full.filter((trip) => !isInTime(region, drive(trip)));
  // A search that was cut short may leave a broken round whose stops can each be fetched alone.
  for (const round of roundsOf("broken")) {
    const alone = oneByOne(round, round.stops);
    if (alone.every((trip) => isInTime(region, drive(trip)))) rounds.push(...alone);
    else broken.push(round);
  }
  if (broken.length > 0) throw outOfReach(region, broken, drive);

  const safer = (round: Itinerary): Itinerary => {
    const reverse = { ...round, stops: round.stops.toReversed() };
    const [forth, back] = [drive(round), drive(reverse)];
    const isAsShort = back.km <= forth.km * (1 + 1e-12);
    const isSafer = (back.risk - forth.risk || back.emissions - forth.emissions) < 0;
    return isAsShort && isSafer ? reverse : round;
  };
  const bySite = Map.groupBy([...full, ...rounds.map(safer)], ({ site }) => site);
  let trucks = 0;
  const trips = region.sites.flatMap(({ id }): Trip[] => {
    const own = (bySite.get(id) ?? []).sort((a, b) => a.leg.localeCompare(b.leg))
      .map(({ stops, ...trip }) => ({ ...trip, ...drive({ ...trip, stops }), truck: 0, stops }));
    const { of, count } = trucksFor(own.map(({ hours }) => hours), region.truck.shiftHours);
    trucks += count;
    return own.map((trip, i) => ({ ...trip, truck: of[i] }));
  });

  const sums = sumOf(trips);
  const kgKm = total(
    trips.flatMap((trip) => oneByOne(trip, trip.stops)).map((trip) => stretchesOf(trip)[1]),
    ({ km, onBoardKg }) => km * onBoardKg,
  );
  const routes: Routes = {
    plan,
    ...sums,
    trucks,
    cost_per_kg_km: kgKm > 0 && kgKm < Infinity ? sums.cost / kgKm : null,
    comparison: comparisonOf(region, trips),
    trips,
    search: { seed, steps: total(found, (one) => one.steps) },
    assumptions: [
      ...planAssumptions(region, [plan]),
      ...roadNotes(region, shared, trips),
      ...truckAssumptions(region),
    ],
  };
  expectNoFaults("The set of trips", checkRoutes(region, routes));
  return madeFor(region, routes);
}
