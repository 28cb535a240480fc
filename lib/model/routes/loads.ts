/** Splits a plan's flows into full trucks, and the rest that each site's rounds must fetch. */
import type { Case } from "../../case/types.ts";
import { InputError } from "../../core/errors.ts";
import { amount } from "../../core/format.ts";
import { total } from "../../core/sums.ts";
import { noiseKg } from "../../core/tolerances.ts";
import type { Plan } from "../network/types.ts";
import type { Itinerary, Stop } from "./types.ts";

/** What one site fetches on one leg. Its `stops` are in no order yet. */
export interface Errands extends Itinerary {
  /** One for each truck that is filled at a single stop. */
  full: Stop[];
}

const MOST_TRIPS = 100_000;

export function errandsOf({ truck: { capacityKg } }: Case, plan: Plan): Errands[] {
  // A site's delivery to its own plant needs no truck.
  const flows = plan.flows.filter(({ from, to, kg }) => from !== to && kg > 0);
  const allKg = total(flows, ({ kg }) => kg);
  if (allKg / capacityKg > MOST_TRIPS) {
    throw new InputError(
      `With truck.capacity_kg = ${capacityKg}, the plan needs ${amount(allKg / capacityKg)} ` +
        `trips a day, and the limit is ${amount(MOST_TRIPS)}. Is the capacity in kg?`,
    );
  }
  // The solver's rounding must not send out a truck of its own.
  const noise = Math.min(noiseKg(allKg), 1e-8 * capacityKg);
  return [...Map.groupBy(flows, ({ to, leg }) => `${leg} ${to}`).values()].map((own) => {
    const errands: Errands = { site: own[0].to, leg: own[0].leg, stops: [], full: [] };
    for (const [id, parts] of Map.groupBy(own, ({ from }) => from)) {
      const kg = total(parts, (part) => part.kg);
      const trucks = Math.floor((kg + noise) / capacityKg);
      for (let i = 0; i < trucks; i++) errands.full.push({ id, kg: capacityKg });
      const rest = kg - trucks * capacityKg;
      if (rest > noise || trucks === 0) errands.stops.push({ id, kg: rest });
    }
    return errands;
  });
}
