/** A day's plan for one scenario. Its fields are also the JSON that the commands print. */
import type { Rules } from "../../case/types.ts";

export interface SitePlan {
  id: string;
  storage_open: boolean;
  plant_open: boolean;
  /** The fewest mobile units that carry the load. */
  units: number;
  stored_kg: number;
  treated_kg: number;
}

/** `collect` runs from a source to a site, `deliver` from a site to a plant, its own included. */
export interface Flow {
  from: string;
  to: string;
  leg: "collect" | "deliver";
  kg: number;
}

/** The terms of Eq. 1. */
export interface CostBreakdown {
  collection: number;
  delivery: number;
  storage: number;
  fixed_treatment: number;
  mobile_treatment: number;
  storage_opening: number;
  fixed_opening: number;
  mobile_opening: number;
}

/** The terms of Eq. 2. */
export interface RiskBreakdown {
  collection: number;
  delivery: number;
  storage: number;
  fixed_treatment: number;
  mobile_treatment: number;
}

export interface Plan {
  scenario: string;
  rules: Rules;
  status: "optimal" | "time_limit";
  /** Proven on the full model, relative to the objective that was minimised first. */
  gap: number;
  cost: number;
  risk: number;
  /** What stays in storage, and so is never treated. */
  untreated_kg: number;
  cost_breakdown: CostBreakdown;
  risk_breakdown: RiskBreakdown;
  /** Every site, in the case's order. */
  sites: SitePlan[];
  flows: Flow[];
}

/** Plans that none of the others beats on both cost and risk, cheapest first. */
export interface Frontier {
  scenario: string;
  points: Plan[];
}

/** How the mobile units get from one scenario's positions to the next one's. */
export interface Relocation {
  from: string;
  to: string;
  moves: { from: string; to: string; units: number; km: number; cost: number }[];
  purchases: { site: string; units: number; cost: number }[];
  /** Units at each mobile site: before, the least that the plan needs, and after. */
  sites: { id: string; before: number; needed: number; after: number }[];
  cost: number;
}
