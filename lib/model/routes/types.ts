/** A plan as truck trips. Its fields are also the JSON that `routes` prints. */
import { InputError } from "../../core/errors.ts";
import type { Plan } from "../network/types.ts";

export interface Stop {
  id: string;
  /** What the truck takes on there. */
  kg: number;
}

/** The truck leaves `site` empty, calls at each stop in turn, and comes back. */
export interface Itinerary {
  site: string;
  /** `collect` calls at sources. `deliver` calls at other sites, for the plant at `site`. */
  leg: "collect" | "deliver";
  stops: Stop[];
}

/** On the road alone, for a day. What happens at the sites is in the plan. */
export interface Driving {
  km: number;
  hours: number;
  /** The km at `truck.cost_per_km`. */
  cost: number;
  /** From what is on board along each road, as are the emissions. */
  risk: number;
  emissions: number;
}

export interface Trip extends Itinerary, Driving {
  /** Which of its site's trucks drives it, from 1. */
  truck: number;
}

export interface Routes extends Driving {
  plan: Plan;
  trucks: number;
  /** The `transport.cost_per_kg_km` at which the plan's flows cost what the trips do, if any does. */
  cost_per_kg_km: number | null;
  /**
   * These trips, and a trip out and back for every load, both under `exposure = "circle"`.
   * `direct` is null if such a trip lacks a road.
   */
  comparison: { rounds: Driving & { trips: number }; direct: Driving & { trips: number } | null };
  trips: Trip[];
  /** Steps are those of all sites. */
  search: { seed: number; steps: number };
  /** What is assumed in the case, the emission factors and the truck. */
  assumptions: string[];
}

export const SEARCH_NOTE = "These trips are good ones that a search found. Shorter ones may exist.";
export const CIRCLE_NOTE = 'Rounds and direct hauls are compared under exposure = "circle". ' +
  'Under "corridor", cutting a road into short pieces lowers its risk for no real reason.';

export function expectRoutes(routes: Routes, caller: string): void {
  if (Array.isArray(routes?.trips) && routes.plan) return;
  throw new InputError(`${caller} needs what planRoutes gives. Is an \`await\` missing?`);
}
