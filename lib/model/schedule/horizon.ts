/** The days that one solve plans, and what earlier days have left to it. */
import type { Case, TimelineDay } from "../../case/types.ts";
import { estimateWaste } from "../waste.ts";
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
  maxRisk: number;
}

/** Waste collected on day d is treated by day d plus this. */
export function maxAgeDays(region: Case): number {
  return Math.floor(region.timeLimitHours / 24);
}

export function wasteOn(region: Case, { day, date, outbreaks }: TimelineDay): HorizonDay {
  const estimates = estimateWaste(region, { name: `day ${day}`, outbreaks });
  return { day, date, wasteKg: new Map(estimates.map(({ source, kg }) => [source, kg])) };
}
