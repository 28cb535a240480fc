/** A network that the user gives, judged like a plan and set beside the best ones. */
import { type FlowsInput, type GivenFlows, readFlows } from "../../case/flows.ts";
import type { WarningOptions } from "../../case/problems.ts";
import type { Case } from "../../case/types.ts";
import { InfeasibleError } from "../../core/errors.ts";
import { listed, precise } from "../../core/format.ts";
import { RELATIVE_SLACK, slackKg } from "../../core/tolerances.ts";
import { bestIn } from "../../model/measure_labels.ts";
import { measureNames, ratersOf } from "../../model/measure_options.ts";
import { planOf } from "../../model/network/plan.ts";
import {
  type FrontierOptions,
  objectivesIn,
  paretoFront,
  type PlanOptions,
  solvePlan,
} from "../../model/network/solve.ts";
import type { Frontier, Plan } from "../../model/network/types.ts";
import { madeFor, snapshot } from "../../model/origin.ts";
import { type ScenarioChoice, scenarioOf, wasteBySource } from "../../model/waste.ts";
import { tracked } from "../../solver/pool/calls.ts";
import { type Row, withMeasures } from "../rows.ts";
import { type BrokenRule, givenDay } from "./given_day.ts";
import { underOwnRules } from "./own_rules.ts";
import { nullIfInfeasible, type Question, questionOf, within } from "./question.ts";

export interface EvaluateOptions
  extends PlanOptions, WarningOptions, Pick<FrontierOptions, "objectives" | "points"> {}

/** An amount that the optimal plan changes: `open plant`, `open centre`, `treat`, `store` or `haul`. */
export type Change = {
  activity: string;
  from: string | null;
  place: string;
  /** Kg a day, or 1 for what is open. */
  given: number;
  optimal: number;
  change: number;
};

export interface EvaluationRows {
  /** The network as a plan, whose status is `given`. */
  plan: Plan;
  broken: BrokenRule[];
  /** It is null, as the frontier is, if no plan keeps the rules. `infeasible` then says why. */
  optimal: Plan | null;
  frontier: Frontier | null;
  infeasible: string | null;
  /** By objective: the plan with least of it that is no worse than the network in the others. */
  matched: Record<string, Plan | null>;
  /** The measures of the network, of the optimal plan and of the matched ones. */
  comparison: Row[];
  changes: Change[];
}

export const UNFAIR_NOTE =
  "The network breaks rules that the plans keep, so it may look better than any of them.";

async function judged(
  question: Question,
  flows: GivenFlows,
): Promise<Pick<EvaluationRows, "plan" | "broken">> {
  const { region, scenario, options } = question;
  const { day, broken } = givenDay(region, wasteBySource(region, scenario), flows);
  const own = await underOwnRules(question, day);
  const raters = ratersOf(region, options.measures);
  const plan = planOf(region, scenarioOf(region, scenario).name, day, raters, {
    status: "given",
    gap: 0,
  });
  const all = { ...plan.measures, ...own.measures };
  plan.measures = Object.fromEntries(
    measureNames(options.measures).map((name) => [name, all[name]]),
  );
  for (const [name, most] of Object.entries(options.limits)) {
    const excess = all[name] - most;
    if (!(excess > RELATIVE_SLACK * Math.abs(most))) continue;
    const message = `Its ${name} is ${precise(all[name])}, but the limit is ${precise(most)}.`;
    broken.push({ rule: "limit", subject: name, excess, message });
  }
  return { plan: madeFor(region, plan), broken: [...broken, ...own.broken] };
}

/** Openings first, then the sites' loads, then the roads, each with its largest changes first. */
function changesFrom(given: Plan, optimal: Plan, slack: number): Change[] {
  const rows = new Map<string, Change>();
  for (const [side, { sites, flows }] of [["given", given], ["optimal", optimal]] as const) {
    const enter = (
      activity: string,
      place: string,
      amount: number,
      from: string | null = null,
    ): void => {
      const key = [activity, from, place].join("\n");
      const row = rows.get(key) ?? { activity, from, place, given: 0, optimal: 0, change: 0 };
      row[side] = amount;
      rows.set(key, { ...row, change: row.optimal - row.given });
    };
    for (const site of sites) {
      enter("open plant", site.id, Number(site.plant_open));
      enter("open centre", site.id, Number(site.storage_open));
      enter("treat", site.id, site.treated_kg);
      enter("store", site.id, site.stored_kg);
    }
    for (const { from, to, kg } of flows) if (from !== to) enter("haul", to, kg, from);
  }
  const changed = [...rows.values()].filter(({ change }) =>
    Math.abs(change) > Math.min(slack, 0.5)
  );
  return ["open plant", "open centre", "treat", "store", "haul"].flatMap((kind) =>
    changed.filter(({ activity }) => activity === kind).sort((a, b) =>
      Math.abs(b.change) - Math.abs(a.change)
    )
  );
}

export async function evaluationRows(
  region: Case,
  scenario: ScenarioChoice,
  network: FlowsInput,
  options: EvaluateOptions = {},
): Promise<EvaluationRows> {
  region = snapshot(region);
  const own = ["objectives", "points", "onWarning"];
  const question = questionOf("evaluateNetwork", region, scenario, options, own);
  const objectives = objectivesIn(options);
  const { minimize, ...shared } = question.options;
  return await tracked("Evaluation", async () => {
    const flows = await readFlows(region, scenarioOf(region, scenario).name, network, options);
    const { plan, broken } = await judged(question, flows);
    let infeasible: string | null = null;
    const optimal = await solvePlan(region, scenario, question.options).catch((error: unknown) => {
      if (error instanceof InfeasibleError) infeasible = error.message;
      return nullIfInfeasible(error);
    });
    const othersThan = (name: string): string[] => objectives.filter((other) => other !== name);
    const match = async (name: string): Promise<Plan | null> => {
      const limits = othersThan(name).map((other) => [other, plan.measures[other]] as const);
      if (!optimal || limits.some(([, most]) => Number.isNaN(most))) return null;
      const posed = { ...within(question, Object.fromEntries(limits)).options, minimize: name };
      return await solvePlan(region, scenario, posed).catch(nullIfInfeasible);
    };
    const [frontier, ...matches] = await Promise.all([
      optimal && paretoFront(region, scenario, { ...shared, objectives, points: options.points }),
      ...objectives.map(match),
    ]);
    const labelled: [string, Plan | null][] = [
      ["Given", plan],
      [bestIn(minimize), optimal],
      ...objectives.map((
        name,
        k,
      ): [string, Plan | null] => [
        `${bestIn(name)} at no more ${listed(othersThan(name))}`,
        matches[k],
      ]),
    ];
    return {
      plan,
      broken,
      optimal,
      frontier,
      infeasible,
      matched: Object.fromEntries(objectives.map((name, k) => [name, matches[k]])),
      comparison: labelled.flatMap(([label, one]) =>
        one
          ? [
            withMeasures(
              { plan: label, status: one.status, untreated_kg: one.untreated_kg },
              one.measures,
            ),
          ]
          : []
      ),
      changes: optimal ? changesFrom(plan, optimal, slackKg(question.wasteKg)) : [],
    };
  });
}
