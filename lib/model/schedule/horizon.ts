/** The days that one solve plans, and what earlier days have left to it. */
import type { Case, TimelineDay } from "../../case/types.ts";
import type { Rater } from "../activities.ts";
import type { Haulage } from "../blocks/haulage.ts";
import type { Limits } from "../measure_options.ts";
import { wasteBySource } from "../waste.ts";
import type { FleetActions } from "./types.ts";

export interface HorizonDay {
  day: number;
  date?: string;
  /** By source id. */
  wasteKg: Map<string, number>;
  /** The day lies beyond what the planner can see, so its waste is a guess. */
  isGuess?: boolean;
}

export interface Horizon {
  days: HorizonDay[];
  /** Last night's stock by site id, newest first. */
  stockByAgeKg: Map<string, number[]>;
  /** Moves and purchases that are already settled. */
  settled: FleetActions;
  /** No other unit may be moved or bought. */
  isFleetFixed: boolean;
  haulage: Haulage;
  raters: Map<string, Rater>;
  /** On all days of the horizon together. */
  limits: Limits;
}

/** Waste collected on day d is treated by day d plus this. */
export function maxAgeDays(region: Case): number {
  return Math.floor(region.timeLimitHours / 24);
}

export function wasteOn(region: Case, { day, date, outbreaks }: TimelineDay): HorizonDay {
  return { day, date, wasteKg: wasteBySource(region, { name: `day ${day}`, outbreaks }) };
}
