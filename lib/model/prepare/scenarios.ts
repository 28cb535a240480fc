/** Settles which scenarios are planned for, and how likely each is. */
import type { Case, Scenario } from "../../case/types.ts";
import { InputError } from "../../core/errors.ts";
import { expectNumber } from "../../core/options.ts";
import { estimateWaste, type ScenarioChoice, scenarioOf } from "../waste.ts";
import { describeDraw, drawOf, type DrawOptions, drawOutbreaks } from "./draw.ts";
import type { Draw } from "./types.ts";

export type Weighted = Required<Scenario>;

/** With neither option: the case's scenarios if they have probabilities, and else 40 drawn. */
export interface ScenarioOptions {
  /** Names or scenarios, equally likely unless they have probabilities; or names with theirs. */
  scenarios?: ScenarioChoice[] | Record<string, number>;
  draw?: DrawOptions;
}

/** Thirds and sixths typed to a few decimals miss 1 by less than this. */
const ROUNDING = 0.005;

const short = (value: number): number => Number(value.toPrecision(6));

export function chooseScenarios(
  region: Case,
  { scenarios, draw }: ScenarioOptions,
): { scenarios: Weighted[]; draw?: Draw; notes: string[] } {
  if (scenarios && draw) {
    throw new InputError("Give scenarios, or say how to draw them, but not both.");
  }
  const own = region.scenarios.filter(({ probability }) => probability !== undefined);
  if (!scenarios && (draw || own.length === 0)) {
    const drawn = drawOf(region, draw ?? {});
    const notes = [describeDraw(region, drawn)];
    return { scenarios: drawOutbreaks(region, drawn) as Weighted[], draw: drawn, notes };
  }
  if (typeof (scenarios ?? own) !== "object") {
    throw new InputError(
      `scenarios: expected a list, or names with probabilities, but found ${scenarios}. ` +
        "To draw some, write draw: { count: 40 }.",
    );
  }
  return weigh(
    region,
    Array.isArray(scenarios)
      ? scenarios.map((choice) => scenarioOf(region, choice))
      : scenarios
      ? Object.entries(scenarios).map(([name, p]) => ({
        ...scenarioOf(region, name),
        probability: p,
      }))
      : own,
  );
}

function weigh(region: Case, list: Scenario[]): { scenarios: Weighted[]; notes: string[] } {
  if (list.length === 0) throw new InputError("scenarios: expected at least one, but found none");
  const names = new Set<string>();
  for (const scenario of list) {
    if (names.has(scenario.name)) throw new InputError(`scenario ${scenario.name} is listed twice`);
    names.add(scenario.name);
    estimateWaste(region, scenario);
  }
  if (list.every(({ probability }) => probability === undefined)) {
    return {
      scenarios: list.map((scenario) => ({ ...scenario, probability: 1 / list.length })),
      notes: list.length > 1 ? [`The ${list.length} scenarios are equally likely.`] : [],
    };
  }
  const weighted = list.map((scenario): Weighted => ({
    ...scenario,
    probability: expectNumber(
      `the probability of scenario ${scenario.name}`,
      scenario.probability ?? "none",
      "a number from 0 to 1 (give one for every scenario, or for none)",
      (p) => p >= 0 && p <= 1,
    ),
  }));
  const total = weighted.reduce((sum, { probability }) => sum + probability, 0);
  const hasRest = total < 1 - ROUNDING;
  if (total > 1 + ROUNDING || (hasRest && names.has("baseline"))) {
    throw new InputError(`The scenarios' probabilities sum to ${short(total)}, and not to 1.`);
  }
  const all = hasRest
    ? [{ ...scenarioOf(region, "baseline"), probability: 1 - total }, ...weighted]
    : weighted.map((scenario) => ({ ...scenario, probability: scenario.probability / total }));
  return {
    scenarios: all.filter(({ probability }) => probability > 0),
    notes: hasRest
      ? [`The probabilities sum to ${short(total)}. The rest goes to the scenario baseline.`]
      : [],
  };
}
