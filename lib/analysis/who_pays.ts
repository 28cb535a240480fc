/** A plan's cost and risk, split among the paper's four participants. */
import { sum } from "d3-array";
import * as pl from "nodejs-polars";
import { InputError } from "../core/errors.ts";
import { significant } from "../core/format.ts";
import { expectNumber, expectOnly } from "../core/options.ts";
import {
  type CostBreakdown,
  expectPlan,
  type Plan,
  type RiskBreakdown,
} from "../model/network/types.ts";

const PARTICIPANTS = ["hospitals", "logistics", "disposal", "government"] as const;
type Participant = typeof PARTICIPANTS[number];

/** One participant, or shares that add up to 1. */
type Bearer = Participant | Partial<Record<Participant, number>>;

/** Who bears each term of a plan's `cost_breakdown` and `risk_breakdown`. */
export interface Assignment {
  cost?: Partial<Record<keyof CostBreakdown, Bearer>>;
  risk?: Partial<Record<keyof RiskBreakdown, Bearer>>;
}

const BY_ACTIVITY = {
  collection: "logistics",
  delivery: "logistics",
  storage: "hospitals",
  fixed_treatment: "disposal",
  mobile_treatment: "disposal",
} as const;

/**
 * Our reading of the roles that the paper describes; it gives no shares. Each participant bears
 * its own activity, before any fee or subsidy, and the government keeps the plants open.
 */
export const DEFAULT_ASSIGNMENT: Readonly<Required<Assignment>> = Object.freeze({
  cost: Object.freeze({
    ...BY_ACTIVITY,
    storage_opening: "hospitals",
    fixed_opening: "government",
    mobile_opening: "government",
  }),
  risk: Object.freeze({ ...BY_ACTIVITY }),
});

/** Each participant's share of one term, in the order of `PARTICIPANTS`. */
function sharesOf(bearer: Bearer, where: string): number[] {
  const given: Record<string, number> = typeof bearer === "string" ? { [bearer]: 1 } : bearer;
  expectOnly(where, given, PARTICIPANTS);
  for (const [name, share] of Object.entries(given)) {
    expectNumber(
      `${where}.${name}`,
      share,
      "a share from 0 to 1",
      (part) => part >= 0 && part <= 1,
    );
  }
  const total = sum(Object.values(given));
  if (Math.abs(total - 1) > 1e-9) {
    throw new InputError(`${where}: the shares add up to ${significant(total, 10)}, not to 1.`);
  }
  return PARTICIPANTS.map((name) => given[name] ?? 0);
}

function split(plan: Plan, measure: keyof Assignment, changes: Assignment["cost"] = {}): number[] {
  expectOnly(measure, changes, Object.keys(DEFAULT_ASSIGNMENT[measure]));
  const amounts: Record<string, number> = { ...plan[`${measure}_breakdown`] };
  const terms = Object.entries({ ...DEFAULT_ASSIGNMENT[measure], ...changes }).map((
    [term, bearer],
  ) => sharesOf(bearer, `${measure}.${term}`).map((share) => share * amounts[term]));
  const borne = PARTICIPANTS.map((_, i) => terms.reduce((total, term) => total + term[i], 0));
  const total = borne.reduce((a, b) => a + b);
  if (Math.abs(total - plan[measure]) <= 1e-8 * Math.abs(plan[measure])) return borne;
  throw new InputError(
    `The plan's ${measure} is ${plan[measure]}, but its ${measure}_breakdown adds up to ${total}.`,
  );
}

/**
 * A row for each participant: `scenario`, `participant`, `cost`, `cost_share`, `risk` and
 * `risk_share`. The rows add up to the plan's totals. `changes` replace terms of the default:
 *
 * `whoPays(plan, { cost: { collection: { government: 0.6, logistics: 0.4 } } })`
 */
export function whoPays(plan: Plan, changes: Assignment = {}): pl.DataFrame {
  expectPlan(plan, "whoPays");
  expectOnly("The assignment", changes, ["cost", "risk"]);
  const [cost, risk] = [split(plan, "cost", changes.cost), split(plan, "risk", changes.risk)];
  return pl.DataFrame(PARTICIPANTS.map((participant, i) => ({
    scenario: plan.scenario,
    participant,
    cost: cost[i],
    cost_share: plan.cost && cost[i] / plan.cost,
    risk: risk[i],
    risk_share: plan.risk && risk[i] / plan.risk,
  })));
}
