/**
 * A schedule that needs no solver, for when time has run out. Nothing stays overnight, no unit moves,
 * and opening costs are ignored.
 */
import type { Case } from "../../case/types.ts";
import { total } from "../../core/sums.ts";
import type { Rater } from "../activities.ts";
import type { Limits } from "../measure_options.ts";
import { Dispatch, type Policy } from "./dispatch.ts";
import { extendFleet } from "./fleet_plan.ts";
import type { Horizon } from "./horizon.ts";
import { type DraftDay, figuresOf } from "./read_days.ts";
import type { FleetActions } from "./types.ts";

/** Days, and the moves and purchases that they call for beyond those that are settled. */
export interface Steps {
  days: DraftDay[];
  fleet: FleetActions;
}

/** How much a measure that is over its limit may count beside the cost, the two being of a size. */
const PULLS = { mild: [1 / 16, 1 / 4, 1, 4], most: 64 };
/** The share of a limit that is rationed, so that rounding cannot break it. */
const RATIONED = 1 - 1e-9;

export function measuresIn(
  region: Case,
  { raters, settled }: Horizon,
  { days, fleet }: Steps,
): Record<string, number> {
  return figuresOf(region, raters, days, extendFleet(settled, fleet)).measures;
}

/**
 * A measure that is over its limit is given a price, and if that is not enough, waste is left behind.
 * Nothing if a limit is broken even so, or if the inherited stock cannot be treated on the first day.
 */
export function stopgap(region: Case, horizon: Horizon, limits: Limits): Steps | undefined {
  const rateOf = (name: string): Rater => horizon.raters.get(name)!;
  const plain = dispatched(region, horizon, rateOf("cost"));
  if (!plain) return undefined;
  const sizes = measuresIn(region, horizon, plain);
  const broken = Object.keys(limits).filter((name) => sizes[name] > limits[name]);
  if (broken.length === 0) return plain;

  const attempt = (pull: number, rationed: Limits = {}): Steps | undefined => {
    const weights = broken.map((name) => pull * (sizes.cost || 1) / Math.abs(sizes[name] || 1));
    const price: Rater = (activity) =>
      broken.reduce(
        (all, name, k) => all + weights[k] * rateOf(name)(activity),
        rateOf("cost")(activity),
      );
    const steps = dispatched(region, horizon, price, rationed);
    const measures = steps && measuresIn(region, horizon, steps);
    const fits = measures && Object.keys(limits).every((name) => measures[name] <= limits[name]);
    return fits ? steps : undefined;
  };
  const safest = attempt(PULLS.most);
  if (!safest) return attempt(PULLS.most, limits);
  return PULLS.mild.values().map((pull) => attempt(pull)).find(Boolean) ?? safest;
}

/** Each day gets a share of what is `rationed` by its waste, and what the days before it saved. */
function dispatched(
  region: Case,
  horizon: Horizon,
  price: Rater,
  rationed: Limits = {},
): Steps | undefined {
  const names = Object.keys(rationed);
  const budgets = names.map((name) => ({ rate: horizon.raters.get(name)!, left: 0 }));
  const policy: Policy = { price, budgets, purchases: [] };
  const dailyKg = horizon.days.map(({ wasteKg }) => total(wasteKg.values()));
  const allKg = total(dailyKg) || 1;
  const days: DraftDay[] = [];
  for (const [t, kg] of dailyKg.entries()) {
    names.forEach((name, k) => budgets[k].left += RATIONED * rationed[name] * kg / allKg);
    const dispatch = new Dispatch(region, horizon, t, policy);
    for (const [centre, byAgeKg] of t === 0 ? horizon.stockByAgeKg : []) {
      if (!dispatch.clear(centre, total(byAgeKg))) return undefined;
    }
    days.push(dispatch.collectAll());
  }
  return { days, fleet: { moves: [], purchases: policy.purchases } };
}
