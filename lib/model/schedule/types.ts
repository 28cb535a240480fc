/** A day-by-day plan. Its fields are also the JSON that the command prints. */
import type { Term } from "../activities.ts";
import type { Flow } from "../blocks/read_day.ts";

export type ScheduleCosts = Record<Term, number>;

export interface ScheduleSite {
  id: string;
  /** It receives waste that day or holds some that night, or is forced open. */
  storage_open: boolean;
  plant_open: boolean;
  /** What stays overnight. */
  stock_kg: number;
  /** That stock by its age in days: first what was collected today, then yesterday, and so on. */
  stock_by_age_kg: number[];
  treated_kg: number;
  /** Mobile units that stand ready here, busy or idle. Those on the move or on order do not count. */
  units: number;
}

export interface ScheduleDay {
  day: number;
  /** YYYY-MM-DD, where the timeline has dates. */
  date?: string;
  /** What the sources make. */
  waste_kg: number;
  /** With the moves that start and the orders that are placed that day. */
  cost: number;
  cost_breakdown: ScheduleCosts;
  risk: number;
  /** `cost`, `risk`, `emissions` and the user's own. Schedules in format version 1 lack it. */
  measures: Record<string, number>;
  shortfall_kg: number;
  /** What is left at each source. It is not collected later. */
  shortfalls: { source: string; kg: number }[];
  /** Every site, in the case's order. */
  sites: ScheduleSite[];
  flows: Flow[];
}

/** The units leave on `day`, and work again `setup_days` later. */
export interface UnitMove {
  day: number;
  from: string;
  to: string;
  units: number;
}

/** The units are ordered on `day`, and work from `lead_days` later. */
export interface UnitPurchase {
  day: number;
  site: string;
  units: number;
}

export interface FleetActions {
  moves: UnitMove[];
  purchases: UnitPurchase[];
}

export interface Schedule {
  /** `feasible`: a rolling horizon ran to its end, but is further from the bound than was asked. */
  status: "optimal" | "feasible" | "time_limit";
  /** The larger of the relative distances from `shortfall_bound_kg` and from `cost_bound`. */
  gap: number;
  cost: number;
  risk: number;
  /** `cost`, `risk`, `emissions` and the user's own. Schedules in format version 1 lack it. */
  measures: Record<string, number>;
  shortfall_kg: number;
  /** No schedule that leaves as little behind costs less, even with perfect foresight. */
  cost_bound: number;
  /** No schedule leaves less behind, even with perfect foresight. */
  shortfall_bound_kg: number;
  /** `null` for perfect foresight. */
  lookahead_days: number | null;
  cost_breakdown: ScheduleCosts;
  /** What is assumed or synthetic in the case and in its timeline. */
  assumptions: string[];
  days: ScheduleDay[];
  moves: (UnitMove & { km: number; cost: number })[];
  purchases: (UnitPurchase & { cost: number })[];
}
