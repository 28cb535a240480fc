/** What every chapter of a case's report starts from: each scenario's waste and frontier. */
import type { Case } from "../../case/types.ts";
import { InfeasibleError, InputError } from "../../core/errors.ts";
import { inTurns } from "../../core/in_turns.ts";
import { kneePlan } from "../../model/network/plan.ts";
import { type FrontierOptions, paretoFront } from "../../model/network/solve.ts";
import type { Frontier, Plan } from "../../model/network/types.ts";
import { modelsAtOnce } from "../../model/size.ts";
import { estimateWaste, scenarioOf } from "../../model/waste.ts";
import { countSteps, tracked } from "../../solver/pool/calls.ts";

export interface CaseReportOptions extends Omit<FrontierOptions, "objectives"> {
  /** In the order that mobile units meet them. By default all, in the case's order. */
  scenarios?: string[];
}

interface Situation {
  name: string;
  wasteKg: number;
}

export interface Solved extends Situation {
  front: Frontier;
  knee: Plan;
  /** The ends and the knee, cheapest first. One plan may be more than one of the three. */
  marked: { label: string; plan: Plan }[];
}

export interface Study {
  region: Case;
  options: CaseReportOptions;
  situations: Situation[];
  solved: Solved[];
  infeasible: (Situation & { explanation: string })[];
  /** The scenarios that get maps and tables of their own: the first, and those with most waste. */
  detailed: Solved[];
  /** Of those that have a plan, the scenario with most waste. */
  heaviest: Solved;
}

const MOST_DETAILED = 6;

function markedPlans({ points }: Frontier, knee: Plan): Solved["marked"] {
  if (points.length === 1) return [{ label: "Cheapest and safest", plan: knee }];
  // With no plan below the line between the ends, there is no knee to speak of.
  const middle = knee === points[0] ? [] : [{ label: "Knee", plan: knee }];
  return [{ label: "Cheapest", plan: points[0] }, ...middle, {
    label: "Safest",
    plan: points.at(-1)!,
  }];
}

/** An infeasible scenario is kept with its explanation, unless all are infeasible. */
export async function studyOf(region: Case, options: CaseReportOptions): Promise<Study> {
  if ("objectives" in options) {
    throw new InputError("A case's report trades cost against risk, and takes no objectives.");
  }
  const { scenarios, ...solving } = options;
  const names = new Set(scenarios ?? region.scenarios.map(({ name }) => name));
  if (names.size === 0) throw new InputError("scenarios: expected at least one name");
  const situations = [...names].map((choice) => ({
    name: scenarioOf(region, choice).name,
    wasteKg: estimateWaste(region, choice).reduce((total, { kg }) => total + kg, 0),
  }));
  const solve = async (situation: typeof situations[number]) => {
    try {
      const front = await paretoFront(region, situation.name, solving);
      const knee = kneePlan(front);
      return { ...situation, front, knee, marked: markedPlans(front, knee) };
    } catch (error) {
      if (!(error instanceof InfeasibleError)) throw error;
      return { ...situation, explanation: error.message };
    }
  };
  const results = await tracked("Frontiers", () => {
    const step = countSteps(situations.length, "scenario");
    return inTurns(
      situations,
      modelsAtOnce(region),
      (one) => solve(one).then((found) => (step(), found)),
    );
  });
  const solved = results.filter((result): result is Solved => "front" in result);
  const infeasible = results.filter((result) => "explanation" in result);
  if (solved.length === 0) {
    throw new InfeasibleError(infeasible.map(({ explanation }) => explanation).join("\n"));
  }
  const byWaste = solved.toSorted((a, b) => b.wasteKg - a.wasteKg);
  const kept = [...new Set([solved[0], ...byWaste])].slice(0, MOST_DETAILED);
  const detailed = solved.filter((one) => kept.includes(one));
  return { region, options, situations, solved, infeasible, detailed, heaviest: byWaste[0] };
}
