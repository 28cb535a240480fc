/**
 * Activities are all that a plan does, and a measure gives each a rate. In a model an activity's
 * amount is an expression, and in a result it is a number.
 */
import { withDefaults } from "../case/settings/settings.ts";
import type { Case } from "../case/types.ts";
import { unexpected } from "../core/options.ts";
import { total } from "../core/sums.ts";
import { dot, type Linear } from "../solver/linear.ts";
import type { Role } from "./facilities.ts";
import type { Road } from "./roads.ts";

/** `collect` runs from a source to a site, `deliver` from a site to a plant, its own included. */
export interface Haul extends Road {
  from: string;
  to: string;
  leg: "collect" | "deliver";
}

export interface Move {
  from: string;
  to: string;
  km: number;
}

export type Activity<Amount = number> =
  & { amount: Amount }
  & (
    | { kind: "haul" } & Haul
    | { kind: "treat" | "store" | "open"; site: Role }
    | { kind: "move" } & Move
    | { kind: "buy"; to: string }
  );

type Rate<Subject> = number | ((subject: Subject, region: Case) => number);

/** A measure that adds up over activities. A rate that is left out is 0. */
export interface Rates {
  /** For each kg on a road. */
  haul?: Rate<Haul>;
  /** For each kg that a plant treats. */
  treat?: Rate<Role>;
  /** For each kg that stays at a centre. */
  store?: Rate<Role>;
  /** For each day of each open centre and each open plant. `role` tells them apart. */
  open?: Rate<Role>;
}

/** With rates for each mobile unit that is moved or bought. */
export interface FleetRates extends Rates {
  move?: Rate<Move>;
  buy?: Rate<{ to: string }>;
}

/** One measure's rate for any activity of one case. */
export type Rater = (activity: Activity<unknown>) => number;

export function raterOf(region: Case, name: string, rates: FleetRates): Rater {
  region = withDefaults(region);
  return (activity) => {
    const given = (rates[activity.kind] ?? 0) as Rate<unknown>;
    const subject = "site" in activity ? activity.site : activity;
    const rate = typeof given === "function" ? given(subject, region) : given;
    if (Number.isFinite(rate)) return rate;
    const where = "from" in activity ? `from ${activity.from} to` : "at";
    const at = `${where} ${placeOf(activity)}`;
    throw unexpected(`The measure ${name}, for ${activity.kind} ${at}`, "a finite rate", rate);
  };
}

/** Where an activity happens, or ends. */
export function placeOf(activity: Activity<unknown>): string {
  return "site" in activity ? activity.site.id : activity.to;
}

/** A measure of a model's activities. */
export function expressionOf(rate: Rater, activities: Activity<Linear>[]): Linear {
  const rates = new Float64Array(activities.length);
  for (let i = 0; i < rates.length; i++) rates[i] = rate(activities[i]);
  return dot(rates, activities.map(({ amount }) => amount));
}

/** The terms of Eq. 2, those of Eq. 1, and those of Eqs. 1 and 3 together. */
export const KG_TERMS = [
  "collection",
  "delivery",
  "storage",
  "fixed_treatment",
  "mobile_treatment",
] as const;
export const DAY_TERMS = [
  ...KG_TERMS,
  "storage_opening",
  "fixed_opening",
  "mobile_opening",
] as const;
export const ALL_TERMS = [...DAY_TERMS, "moves", "purchases"] as const;

export type Term = typeof ALL_TERMS[number];

export function termOf(activity: Activity<unknown>): Term {
  switch (activity.kind) {
    case "haul":
      return activity.leg === "collect" ? "collection" : "delivery";
    case "store":
      return "storage";
    case "treat":
      return activity.site.kind === "fixed" ? "fixed_treatment" : "mobile_treatment";
    case "open":
      if (activity.site.role === "storage") return "storage_opening";
      return activity.site.kind === "fixed" ? "fixed_opening" : "mobile_opening";
    case "move":
      return "moves";
    case "buy":
      return "purchases";
  }
}

/** A measure of a result's activities, for each of `ALL_TERMS`. */
function sumsOf(rate: Rater, activities: Activity[]): Float64Array {
  const sums = new Float64Array(ALL_TERMS.length);
  for (const activity of activities) {
    sums[ALL_TERMS.indexOf(termOf(activity))] += rate(activity) * activity.amount;
  }
  return sums;
}

/** A measure of a result's activities, term by term. */
export function breakdownOf<T extends Term>(
  rate: Rater,
  activities: Activity[],
  terms: readonly T[],
): Record<T, number> {
  const sums = sumsOf(rate, activities);
  const pairs = terms.map((term) => [term, sums[ALL_TERMS.indexOf(term)]]);
  return Object.fromEntries(pairs);
}

/** Each measure of a result's activities, by name. */
export function measuresOf(
  raters: Map<string, Rater>,
  activities: Activity[],
): Record<string, number> {
  return Object.fromEntries(
    [...raters].map(([name, rate]) => [name, total(sumsOf(rate, activities))]),
  );
}
