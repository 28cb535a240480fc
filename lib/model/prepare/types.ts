/** What `prepare` returns. The fields are also the JSON that the command prints. */
import type { Outbreak, Rules } from "../../case/types.ts";
import type { PricedMove } from "../blocks/moves.ts";
import type { Plan } from "../network/types.ts";

/** Units by mobile site. A site that is left out has none. */
export type Fleet = Record<string, number>;

/** How a purchase is weighed against daily costs. Every value is an assumption. */
export interface Terms {
  outbreak_days: number;
  chance_per_year: number;
  planning_years: number;
  /** For each kg that is left at its source. */
  shortfall_penalty: number;
  cvar_weight: number;
  cvar_level: number;
  everyday_use: boolean;
}

/** How scenarios were drawn. */
export interface Draw {
  count: number;
  seed: number;
  size: number;
  cases: number;
}

/** A run of days that all follow one plan. */
export interface Spell {
  days: number;
  /** The units that can work. */
  units: Fleet;
  /** kg a day that are left at their source, and so are not in `plan`. */
  shortfall: { source: string; kg: number }[];
  plan: Plan;
  /** Of all its days, with the penalty. */
  cost: number;
}

/** The first stage: what is decided before any outbreak. */
export interface Parking {
  /** Every mobile site, in the case's order. Units are retired only to meet a given fleet. */
  sites: { id: string; owned: number; bought: number; retired: number; units: number }[];
  moves: PricedMove[];
  /** The days between outbreaks, if units work on them. */
  everyday?: Spell;
  cost: number;
  measures: Record<string, number>;
}

/** The second stage: what is done in one scenario. Amounts are for the whole outbreak. */
export interface Response {
  scenario: string;
  probability: number;
  outbreaks: Outbreak[];
  /** Their km are there and back. */
  moves: PricedMove[];
  /** The set-up days, when moved units are out of work, and then the rest. */
  spells: Spell[];
  cost: number;
  measures: Record<string, number>;
  shortfall_kg: number;
  /** What stays in storage under `paper` rules. */
  untreated_kg: number;
}

/** A figure and the range around it: proven bounds, or a 95% confidence interval. */
export interface Interval {
  value: number;
  low: number;
  high: number;
}

/** `value` is that of the best plans found. The exact figure is proven to lie in the range. */
export interface InformationValues {
  perfect_information: Interval;
  stochastic: Interval;
  mean_value: Interval;
  /** The best fleet for the scenarios' mean waste. */
  mean_value_fleet: Fleet;
  /** The value of the stochastic solution: `mean_value` − `stochastic`. */
  vss: Interval;
  /** The value of perfect information: `stochastic` − `perfect_information`. */
  evpi: Interval;
}

export interface Preparation {
  rules: Rules;
  status: "optimal" | "time_limit";
  /** Over the planning period: `parking.cost`, and the outbreaks by their mean and CVaR. */
  objective: number;
  /** No fleet that was allowed has a lower objective. */
  bound: number;
  gap: number;
  fleet: Fleet;
  units: number;
  /** Over the planning period. It is the objective if CVaR has no weight. */
  expected_cost: number;
  /** What is expected of each measure over the planning period. Format version 1 lacks it. */
  measures: Record<string, number>;
  /** Of one outbreak, as are the four figures after it. */
  mean_outbreak_cost: number;
  cvar_outbreak_cost: number;
  shortfall_chance: number;
  mean_shortfall_kg: number;
  mean_untreated_kg: number;
  information?: InformationValues;
  terms: Terms;
  draw?: Draw;
  /** The terms and the origin of the scenarios, in words. The case's own are not repeated. */
  assumptions: string[];
  parking: Parking;
  responses: Response[];
}
