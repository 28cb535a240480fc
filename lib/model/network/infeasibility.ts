/** Says why a scenario has no plan, in a planner's terms, and what would give it one. */
import type { Case } from "../../case/types.ts";
import { InfeasibleError } from "../../core/errors.ts";
import { sum, valueOf, type Variable } from "../../solver/linear.ts";
import type { Milp } from "../../solver/milp.ts";
import { minimize } from "../../solver/minimize.ts";
import type { SolveOptions } from "../../solver/options.ts";
import type { Solution } from "../../solver/problem.ts";
import { estimateWaste, type ScenarioChoice, scenarioOf } from "../waste.ts";
import { loosenedNetwork, type Network, type NetworkOptions } from "./network.ts";

export interface Diagnosis {
  scenario: string;
  /** The least that must be left uncollected, in kg a day. 0 if only the limit on risk is at fault. */
  short_kg: number;
  /** Sources with waste and no road to any site that could store it or pass it on to a plant. */
  sources_without_road: string[];
  /** The smallest addition of treatment capacity that serves every source with a road to a plant. */
  additions: { site: string; kg: number }[];
  /** The least risk of any plan, where plans exist but none meets the limit on risk. */
  least_risk?: number;
}

/** An `InfeasibleError` that carries the figures behind its message. */
export class InfeasibleCaseError extends InfeasibleError {
  constructor(message: string, readonly diagnosis: Diagnosis) {
    super(message);
  }
}

const NOISE_KG = 1e-6;

/** Rounded up, so that the figure, typed back in, is enough. */
function atLeast(value: number): string {
  const decimals = Math.max(1, 5 - Math.floor(Math.log10(value || 1)));
  const rounded = Math.ceil(value * 10 ** decimals * (1 - 1e-12)) / 10 ** decimals;
  return rounded.toLocaleString("en", { maximumFractionDigits: Math.min(decimals, 100) });
}

/** A family of slack variables, by id. */
function slacks(name: string): [Map<string, Variable>, (milp: Milp, id: string) => Variable] {
  const byId = new Map<string, Variable>();
  return [byId, (milp, id) => byId.set(id, milp.continuous(`${name}[${id}]`)).get(id)!];
}

export async function explainInfeasible(
  region: Case,
  choice: ScenarioChoice,
  options: NetworkOptions & SolveOptions & { maxRisk?: number },
): Promise<InfeasibleCaseError> {
  const scenario = scenarioOf(region, choice).name;
  const solving = { signal: options.signal };
  const waste = estimateWaste(region, choice);
  const [left, uncollected] = slacks("uncollected");
  const loose = loosenedNetwork(region, choice, {}, { uncollected });
  const [short] = (await minimize(loose.milp, sum([...left.values()]), solving)).objectives;
  const diagnosis: Diagnosis = { scenario, short_kg: 0, sources_without_road: [], additions: [] };
  const lines: string[] = [];

  if (short > 0) {
    diagnosis.short_kg = short;
    const total = waste.reduce((all, { kg }) => all + kg, 0);
    lines.push(`${atLeast(short)} of its ${atLeast(total)} kg a day have nowhere to go.`);
    const reachable = sourcesWithRoad(region, loose);
    diagnosis.sources_without_road = waste
      .filter(({ source, kg }) => kg > 0 && !reachable.has(source)).map(({ source }) => source);
    if (diagnosis.sources_without_road.length > 0) {
      lines.push(
        `No road leads to a usable site from ${diagnosis.sources_without_road.join(", ")}. ` +
          "Add distances or coordinates, or a plant within reach.",
      );
    }
    lines.push(...await proposeCapacity(region, choice, diagnosis, solving));
  } else {
    const { milp, risk } = loosenedNetwork(region, choice, options, {});
    const safest = await minimize(milp, risk, solving).catch((error: unknown) => {
      if (!(error instanceof InfeasibleError)) throw error;
    });
    diagnosis.least_risk = safest?.objectives[0];
    lines.push(
      safest
        ? `The limit on risk is ${options.maxRisk}, but the least risk reachable is ` +
          `${atLeast(safest.objectives[0])}. Raise the limit to that or more.`
        : "It has plans, but none meets the constraints that were added to the model.",
    );
  }
  const heading = `Scenario ${scenario} has no feasible plan under ${region.rules} rules.`;
  return new InfeasibleCaseError([heading, ...lines].join("\n  "), diagnosis);
}

function sourcesWithRoad(region: Case, { arcs }: Network): Set<string> {
  const usable = new Set(arcs.filter(({ leg }) => leg === "deliver").map(({ from }) => from));
  for (const { id, storageKg } of region.sites) {
    if (region.rules === "paper" && storageKg > 0) usable.add(id);
  }
  return new Set(arcs.filter(({ to }) => usable.has(to)).map(({ from }) => from));
}

/** Finds the least capacity that serves all waste within reach of a plant, placed most cheaply. */
async function proposeCapacity(
  region: Case,
  choice: ScenarioChoice,
  diagnosis: Diagnosis,
  solving: SolveOptions,
): Promise<string[]> {
  const [left, uncollected] = slacks("uncollected");
  const [added, addedCapacity] = slacks("added");
  const { milp, cost } = loosenedNetwork(region, choice, {}, { uncollected, addedCapacity });
  const [allLeft, allAdded] = [left, added].map((family) => sum([...family.values()]));
  const [stranded] = (await minimize(milp, allLeft, solving)).objectives;
  milp.atMost("stranded", allLeft, stranded);
  const solution: Solution = await minimize(milp, allAdded, {
    ...solving,
    tieBreak: cost,
    relax: true,
  });
  diagnosis.additions = [...added].map(([site, kg]) => ({ site, kg: valueOf(solution, kg) }))
    .filter(({ kg }) => kg > NOISE_KG);

  const { unitCapacityKg } = region.mobile;
  const places = diagnosis.additions.map(({ site, kg }) => {
    const isMobile = region.sites.some(({ id, kind }) => id === site && kind === "mobile");
    const units = isMobile && unitCapacityKg > 0
      ? ` (max_units higher by ${Math.ceil(kg / unitCapacityKg - 1e-9)})`
      : "";
    return `${atLeast(kg)} at ${site}${units}`;
  });
  const lines: string[] = [];
  if (places.length > 0) {
    lines.push(
      `The smallest addition of treatment capacity that would do${
        stranded > NOISE_KG ? " for the waste within reach" : ""
      } is ` +
        `${atLeast(solution.objectives[0])} kg a day: ${places.join(", ")}.`,
    );
  }
  if (stranded > NOISE_KG) {
    lines.push(`${atLeast(stranded)} kg a day can reach no plant, whatever its capacity.`);
  }
  return lines;
}
