/** Plans that are nearly as good as the optimum, and as unlike it and each other as can be. */
import type { Case } from "../../case/types.ts";
import { counted, percent } from "../../core/format.ts";
import { expectNumber, expectWhole } from "../../core/options.ts";
import { aimText, type Constraints } from "../../model/aim_text.ts";
import { type PlanOptions, solvePlan } from "../../model/network/solve.ts";
import type { Plan } from "../../model/network/types.ts";
import { type Network, run } from "../../model/network/view.ts";
import { snapshot } from "../../model/origin.ts";
import type { ScenarioChoice } from "../../model/waste.ts";
import { type Linear, sum, times } from "../../solver/linear.ts";
import { minimize } from "../../solver/minimize.ts";
import { tracked } from "../../solver/pool/calls.ts";
import {
  aimsOf,
  constraintsOf,
  modelOf,
  type Question,
  questionOf,
  type Status,
  statusOf,
  within,
} from "./question.ts";
import { rangesOf, type SiteRange } from "./ranges.ts";

export interface AlternativesOptions extends PlanOptions {
  /** How far above the optimum a plan may be, as a share of it. 0.01 by default. */
  slack?: number;
  /** The most plans to give, the optimum included. 5 by default. */
  count?: number;
}

export interface AlternativesRows {
  /** The optimum first. */
  plans: Plan[];
  minimize: string;
  constraints: Constraints;
  slack: number;
  /** `time_limit` if any solve was stopped. A range then holds the true one, and may be wider. */
  status: Status;
  sites: SiteRange[];
}

type Openings = Pick<Network, "milp" | "storageOpen" | "plantOpen">;

/** Makes a plan do without `count` or more of the centres and plants of each earlier one. */
function addDistance(
  { milp, storageOpen, plantOpen }: Openings,
  plans: Plan[],
  count: Linear,
): void {
  plans.forEach(({ sites }, k) => {
    const open = sites.flatMap(({ id, storage_open, plant_open }) => [
      ...storage_open ? [storageOpen.get(id)!] : [],
      ...plant_open ? [plantOpen.get(id)!] : [],
    ]);
    milp.atMost(`unlike_plan[${k}]`, sum(open, count), open.length);
  });
}

function solveWith(
  { region, scenario, options }: Question,
  add: (network: Network) => void,
): Promise<Plan> {
  const extend = (network: Network): void => {
    if (options.extend) run("extend", options.extend, network);
    add(network);
  };
  return solvePlan(region, scenario, { ...options, extend });
}

/**
 * The best of the plans that are farthest from their nearest earlier one. Distance counts only
 * what a plan shuts, so it gains nothing by opening a site that it has no use for.
 */
async function farthestFrom(
  question: Question,
  plans: Plan[],
): Promise<{ plan?: Plan; status: Status }> {
  const model = modelOf(question);
  const distance = model.milp.integer("distance", { upper: 2 * question.region.sites.length });
  addDistance({ milp: model.milp, ...model.day }, plans, distance);
  const { objectives, status } = await minimize(
    model.milp,
    times(-1, distance),
    aimsOf(question, model),
  );
  const count = Math.round(-objectives[0]);
  if (count === 0) return { status };
  return {
    status,
    plan: await solveWith(question, (network) => addDistance(network, plans, count)),
  };
}

export async function alternativesRows(
  region: Case,
  scenario: ScenarioChoice = "baseline",
  options: AlternativesOptions = {},
): Promise<AlternativesRows> {
  region = snapshot(region);
  const asked = questionOf("alternativePlans", region, scenario, options, ["slack", "count"]);
  const { slack = 0.01, count = 5 } = options;
  expectNumber("slack", slack, "a share of 0 or more, such as 0.01 for 1%", (share) => share >= 0);
  expectWhole("count", count, 1);
  const { minimize: name } = asked.options;
  return await tracked("Alternatives", async () => {
    const plans = [await solvePlan(region, scenario, asked.options)];
    const optimum = plans[0].measures[name];
    const question = within(asked, { [name]: optimum + slack * Math.abs(optimum) });
    const searches: { status: Status }[] = [];
    const spread = async (): Promise<void> => {
      while (plans.length < count) {
        const found = await farthestFrom(question, plans);
        searches.push(found);
        if (!found.plan) break;
        plans.push(found.plan);
      }
    };
    const [ranges] = await Promise.all([rangesOf(question), spread()]);

    // With nothing left to shut, a plan can still differ by a plant that none has used yet.
    for (const { id, max_kg, plant } of ranges.sites.toSorted((a, b) => b.max_kg - a.max_kg)) {
      const isNew = plans.every(({ sites }) => !sites.find((site) => site.id === id)!.plant_open);
      if (plans.length >= count || plant !== "optional" || !isNew || ranges.status !== "optimal") {
        continue;
      }
      const load = ({ milp, treatedKg }: Network): void =>
        milp.atLeast(`most_load[${id}]`, treatedKg.get(id)!, max_kg * (1 - 1e-6));
      plans.push(await solveWith(question, load));
    }
    return {
      plans,
      minimize: name,
      constraints: constraintsOf(asked),
      slack,
      status: statusOf([...plans, ...searches, ranges]),
      sites: ranges.sites.map(({ min_kg, max_kg, ...site }, i) => (
        { ...site, optimal_kg: plans[0].sites[i].treated_kg, min_kg, max_kg }
      )),
    };
  });
}

/** Which plans are meant, as in "within 1.0% of the least cost", with any constraints. */
export function scopeText(found: Omit<AlternativesRows, "sites">, currency?: string): string {
  return `within ${percent(found.slack)} of ${aimText(found, currency)}`;
}

/** Plans are picked, and never counted, even where fewer come than were asked for. */
export function shownNote(plans: Plan[]): string {
  return `Showing ${counted(plans.length, "plan")}. There may be others within the slack.`;
}

/** The centres and plants that `plan` opens and `other` does not, as in "plant F1", plants first. */
export function openOnlyIn(plan: Plan, other: Plan): string[] {
  return plan.sites.flatMap(({ id, plant_open, storage_open }, i) => [
    ...plant_open && !other.sites[i].plant_open ? [`plant ${id}`] : [],
    ...storage_open && !other.sites[i].storage_open ? [`centre ${id}`] : [],
  ]).sort((a, b) => b[0].localeCompare(a[0]));
}
