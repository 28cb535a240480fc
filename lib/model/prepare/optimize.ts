/** The two-stage stochastic program. */
import { InputError } from "../../core/errors.ts";
import { total } from "../../core/sums.ts";
import { type Linear, sum, times, valueOf } from "../../solver/linear.ts";
import { flowsPerDay } from "../size.ts";
import { assemble, evaluate } from "./evaluate.ts";
import { gapOf, Model } from "./model.ts";
import { addParking } from "./parking.ts";
import { addResponse } from "./response.ts";
import type { Setting } from "./setting.ts";
import type { Preparation } from "./types.ts";

/** The most flows in one model. Building more is cheap, but the solver may need them all at once. */
const MOST_FLOWS = 1_500_000;

const PILOT = { scenarios: 3, among: 12 };

export function expectRoom({ region, spells, scenarios }: Setting): void {
  const most = Math.max(1, Math.floor(MOST_FLOWS / (spells.length * flowsPerDay(region))));
  if (scenarios.length <= most) return;
  throw new InputError(
    `${region.name} is too large to choose a fleet for ${scenarios.length} scenarios at once: ` +
      `the most is ${most}. Use fewer, close some sites, or merge sources.`,
  );
}

/** The mix of mean and CVaR. CVaR is the least of threshold + mean excess / (1 − level). */
function addMix(model: Model, { scenarios, terms }: Setting, costs: Linear[]): Linear {
  const weigh = (values: Linear[]): Linear =>
    sum(values.map((value, s) => times(scenarios[s].probability, value)));
  if (terms.cvar_weight === 0) return weigh(costs);
  const idle = { values: new Map(model.idle.map(([{ column }, value]) => [column, value])) };
  const dearest = Math.max(1, ...costs.map((cost) => valueOf(idle, cost)));
  // Rows of whole costs would dwarf the solver's absolute tolerances, so they are counted in this.
  const unit = dearest / 2 ** 17;
  const threshold = model.continuous("value_at_risk");
  model.idle.push([threshold, dearest / unit]);
  const excesses = costs.map((cost, s) => {
    const excess = model.continuous(`excess[${scenarios[s].name}]`);
    model.atMost(`tail[${scenarios[s].name}]`, times(1 / unit, cost), sum(threshold, excess));
    return excess;
  });
  const cvar = times(unit, sum(threshold, times(1 / (1 - terms.cvar_level), weigh(excesses))));
  return sum(times(1 - terms.cvar_weight, weigh(costs)), times(terms.cvar_weight, cvar));
}

/** Solves all scenarios in one model, for a fleet and a bound on every fleet. */
async function chooseFleet(
  setting: Setting,
  size: number | undefined,
  model: Model,
  guess?: number[],
): Promise<{ units: number[]; bound: number; timedOut: boolean }> {
  const parking = addParking(model, setting, size, guess);
  const costs = setting.scenarios.map((s) => addResponse(model, setting, s, parking).cost);
  const cost = sum(parking.cost, times(setting.outbreaks, addMix(model, setting, costs)));
  const solution = await model.solve(cost, setting.solve);
  return {
    units: parking.parked.map((count) => valueOf(solution, count)),
    bound: Math.max(0, solution.bound),
    timedOut: solution.status === "time_limit",
  };
}

/** The best fleet for the likeliest few of many scenarios. From there, all take far fewer pivots. */
async function pilotFleet(setting: Setting): Promise<number[] | undefined> {
  if (setting.scenarios.length < PILOT.among) return undefined;
  const few = setting.scenarios.toSorted((a, b) => b.probability - a.probability)
    .slice(0, PILOT.scenarios);
  const chance = total(few, ({ probability }) => probability);
  const scenarios = few.map((each) => ({ ...each, probability: each.probability / chance }));
  const model = new Model("fleet", false);
  return (await chooseFleet({ ...setting, scenarios }, undefined, model)).units;
}

/**
 * The best fleet, of `size` units if that is given. It is first chosen with only the parked units
 * whole, and then costed exactly. Less is relaxed only if that leaves the gap unproven. `step` is
 * called after each scenario of the first round, and at the end.
 */
export async function optimize(
  setting: Setting,
  size?: number,
  step?: () => void,
): Promise<Preparation> {
  expectRoom(setting);
  const guess = size === undefined ? await pilotFleet(setting) : undefined;
  let best: Preparation | undefined;
  let [bound, timedOut] = [0, false];
  for (
    const [level, keepsLazyRows] of [["fleet", false], ["fleet", true], ["all", true]] as const
  ) {
    const chosen = await chooseFleet(setting, size, new Model(level, keepsLazyRows), guess);
    const plan = await evaluate(setting, chosen.units, best ? undefined : step);
    if (!best || plan.objective < best.objective) best = plan;
    bound = Math.max(bound, chosen.bound);
    timedOut = chosen.timedOut || plan.status === "time_limit";
    if (timedOut || gapOf(best.objective, bound) <= setting.solve.gap) break;
  }
  step?.();
  return assemble(setting, best!.parking, best!.responses, bound, timedOut);
}
