/** How many mobile units to own, and where to park them, before an outbreak's place is known. */
import type { Case } from "../../case/types.ts";
import { InputError } from "../../core/errors.ts";
import { inTurns } from "../../core/in_turns.ts";
import { expectOneOf, expectWhole } from "../../core/options.ts";
import { total } from "../../core/sums.ts";
import { countSteps, tracked } from "../../solver/pool/calls.ts";
import { expectNoFaults } from "../check/faults.ts";
import { maxUnitsAt, mobileSites } from "../facilities.ts";
import { snapshot } from "../origin.ts";
import { modelsAtOnce } from "../size.ts";
import { checkPreparation } from "./check.ts";
import { evaluate, unitsOf } from "./evaluate.ts";
import { solveYardsticks, withInformation } from "./information.ts";
import { expectRoom, optimize } from "./optimize.ts";
import { roomOf } from "./parking.ts";
import { type FleetOptions, type Setting, settingOf } from "./setting.ts";
import type { Fleet, Preparation } from "./types.ts";

export interface PrepareOptions extends FleetOptions {
  /** Fixes the fleet's size, and chooses only where it parks. */
  units?: number;
  /** With `false`, the values of the stochastic solution and of perfect information are skipped. */
  information?: boolean;
}

export interface FleetCurveOptions extends FleetOptions {
  /** By default up to eight sizes, from the units owned to all that the sites have room for. */
  sizes?: number[];
}

const expectSize = (setting: Setting, size: unknown): number =>
  expectWhole("the fleet's size", size, 0, total(roomOf(setting)));

/** The fleet and parking sites that cost least over the planning period, and each response. */
export async function prepare(region: Case, options: PrepareOptions = {}): Promise<Preparation> {
  region = snapshot(region);
  const setting = settingOf(region, options, ["units", "information"]);
  const size = options.units === undefined ? undefined : expectSize(setting, options.units);
  expectRoom(setting);
  const informs = expectOneOf("information", options.information ?? true, [true, false]);
  const count = setting.scenarios.length;
  const [found, yardsticks] = await tracked("Fleet", () => {
    const step = countSteps(informs ? 3 * count + 2 : count + 1, "step");
    return Promise.all([
      optimize(setting, size, step),
      informs ? solveYardsticks(setting, size, step) : undefined,
    ]);
  });
  if (!yardsticks) return found;
  const plan = withInformation(setting, found, yardsticks);
  expectNoFaults(
    "The fleet's plan",
    checkPreparation(region, plan, { measures: options.measures }),
  );
  return plan;
}

/** The cost of a fleet of your own, with its best response to each scenario. */
export async function evaluateFleet(
  region: Case,
  fleet: Fleet,
  options: FleetOptions = {},
): Promise<Preparation> {
  region = snapshot(region);
  const setting = settingOf(region, options);
  const units = unitsOf(setting, fleet);
  return await tracked(
    "Fleet",
    () => evaluate(setting, units, countSteps(setting.scenarios.length, "scenario")),
  );
}

/** The best-parked fleet of each size, smallest first. */
export async function fleetCurve(
  region: Case,
  options: FleetCurveOptions = {},
): Promise<Preparation[]> {
  region = snapshot(region);
  const setting = settingOf(region, options, ["sizes"]);
  const [owned, most] = [setting.mobile.map(({ units }) => units), roomOf(setting)].map((counts) =>
    total(counts)
  );
  const {
    sizes = Array.from({ length: 8 }, (_, i) => Math.round(owned + (most - owned) * i / 7)),
  } = options;
  if (!Array.isArray(sizes) || sizes.length === 0) {
    throw new InputError("sizes: expected a list of fleet sizes, such as [10, 20, 30]");
  }
  const sorted = [...new Set(sizes)].map((size) => expectSize(setting, size)).sort((a, b) => a - b);
  return await tracked("Fleet sizes", async () => {
    const step = countSteps(sorted.length * (setting.scenarios.length + 1), "step");
    return await inTurns(
      sorted,
      modelsAtOnce(region, setting.spells.length * setting.scenarios.length),
      (size) => optimize(setting, size, step),
    );
  });
}

/** The paper's fleet: one unit at every mobile site that may open. */
export function oneUnitASite(region: Case): Fleet {
  return Object.fromEntries(
    mobileSites(region).map((
      site,
    ) => [site.id, site.status === "closed" ? 0 : Math.min(1, maxUnitsAt(region, site))]),
  );
}
