/** What trips take: their roads, time, cost, risk and emissions, and the trucks to drive them. */
import { usesDefault, valueAt, withDefaults } from "../../case/settings/settings.ts";
import type { Case } from "../../case/types.ts";
import { listed } from "../../core/format.ts";
import { total } from "../../core/sums.ts";
import { placeFinder } from "../place_finder.ts";
import { roadRiskPerKg } from "../risk.ts";
import { roadsOf } from "../roads.ts";
import type { Driving, Itinerary } from "./types.ts";

/** One road of a trip, with the stop at its end. The last road ends at the trip's site. */
export interface Stretch extends Driving {
  from: string;
  to: string;
  onBoardKg: number;
}

/** Gives a trip's stretches. One without a road has a km of Infinity. */
export function driver(given: Case): (trip: Itinerary) => Stretch[] {
  const region = withDefaults(given);
  const { truck, transport } = region;
  const roads = roadsOf(region);
  const placeOf = placeFinder(region, [...region.sources, ...region.sites]);
  return ({ site, stops }) => {
    let [from, onBoardKg] = [site, 0];
    return [...stops, { id: site, kg: 0 }].map(({ id: to, kg }, i) => {
      const { km, exposed } = roads(placeOf(from), placeOf(to)) ?? { km: Infinity, exposed: 0 };
      const stretch = {
        from,
        to,
        onBoardKg,
        km,
        hours: km / truck.speedKmh + (i < stops.length ? truck.stopMinutes / 60 : 0),
        cost: km * truck.costPerKm,
        risk: onBoardKg * roadRiskPerKg(transport, km, exposed),
        emissions: onBoardKg * km * transport.emissionsPerKgKm,
      };
      [from, onBoardKg] = [to, onBoardKg + kg];
      return stretch;
    });
  };
}

export function sumOf(parts: Driving[]): Driving {
  const sum = (name: keyof Driving): number => total(parts, (part) => part[name]);
  return {
    km: sum("km"),
    hours: sum("hours"),
    cost: sum("cost"),
    risk: sum("risk"),
    emissions: sum("emissions"),
  };
}

/**
 * Packs one site's trips into shifts, the longest first, each on the first truck with room. A trip
 * beyond a shift has a truck to itself, and one more for each further day that it is away.
 */
export function trucksFor(hours: number[], shiftHours: number): { of: number[]; count: number } {
  const [busy, of]: number[][] = [[], []];
  let firstFree = 0;
  const order = [...hours.keys()].sort((a, b) => hours[b] - hours[a]);
  const fits = (truck: number, more: number): boolean => busy[truck] + more <= shiftHours + 1e-9;
  for (const i of order) {
    while (firstFree < busy.length && !fits(firstFree, hours[order.at(-1)!])) firstFree++;
    let truck = firstFree;
    while (truck < busy.length && !fits(truck, hours[i])) truck++;
    busy[truck] = (busy[truck] ?? 0) + hours[i];
    of[i] = truck + 1;
  }
  return { of, count: total(busy, (sum) => Math.max(1, Math.ceil(sum / 24 - 1e-9))) };
}

/** Names the truck's settings that stand at their defaults. */
export function truckAssumptions(region: Case): string[] {
  const assumed = ["capacity_kg", "cost_per_km", "speed_kmh", "stop_minutes", "shift_hours"]
    .filter((key) => usesDefault(region, `truck.${key}`))
    .map((key) => `${key} = ${valueAt(withDefaults(region), `truck.${key}`)}`);
  return assumed.length ? [`The truck is assumed to have ${listed(assumed)}.`] : [];
}
