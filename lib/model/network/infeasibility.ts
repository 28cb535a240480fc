/** Says why a scenario has no plan, in a planner's terms, and what would give it one. */
import type { Case } from "../../case/types.ts";
import { InfeasibleError, TimeLimitError } from "../../core/errors.ts";
import { listed, roundedUp } from "../../core/format.ts";
import { noiseKg } from "../../core/tolerances.ts";
import { conflictOf, deadlineForCause } from "../../solver/conflict.ts";
import { sum, valueOf, type Variable } from "../../solver/linear.ts";
import { Milp } from "../../solver/milp.ts";
import { minimize } from "../../solver/minimize.ts";
import { secondsUntil, type SolveOptions } from "../../solver/options.ts";
import { addDay, type Day, dayMeasure } from "../blocks/day.ts";
import { type Limits, limitsOn, ratersOf } from "../measure_options.ts";
import { type ScenarioChoice, scenarioOf, wasteBySource } from "../waste.ts";
import type { NetworkModel } from "./network.ts";

export interface Diagnosis {
  scenario: string;
  /** The least that must be left uncollected, in kg a day. 0 if a limit or an added row is at fault. */
  short_kg: number;
  /** Sources with waste and no road to any site that could store it or pass it on to a plant. */
  sources_without_road: string[];
  /** The smallest addition of treatment capacity that serves every source with a road to a plant. */
  additions: { site: string; kg: number }[];
  /** A small set of added rows and limits that cannot all hold. */
  conflict: string[];
  /** The least of each limited measure in any plan, where plans exist but none meets the limits. */
  least: Record<string, number>;
  /** The same as `least.risk`. */
  least_risk?: number;
}

/** An `InfeasibleError` that carries the figures behind its message. */
export class InfeasibleCaseError extends InfeasibleError {
  constructor(message: string, readonly diagnosis: Diagnosis) {
    super(message);
  }
}

type Timing = Pick<SolveOptions, "signal" | "timeLimitSeconds">;

/** The model that failed, if it had more in it than the case. */
interface Posed extends Timing {
  model?: NetworkModel;
  limits?: Limits;
}

export async function explainInfeasible(
  region: Case,
  choice: ScenarioChoice,
  { model, limits = {}, signal, timeLimitSeconds }: Posed = {},
): Promise<InfeasibleCaseError> {
  const scenario = scenarioOf(region, choice).name;
  const milp = new Milp();
  const day = addDay(milp, region, wasteBySource(region, choice), { mayLeave: true });
  const [short] = (await minimize(milp, sum([...day.leftKg.values()]), { signal })).objectives;
  const diagnosis: Diagnosis = {
    scenario,
    short_kg: short,
    sources_without_road: [],
    additions: [],
    conflict: [],
    least: {},
  };
  const lines = short > 0 || !model
    ? await explainShortage(region, day, diagnosis, signal)
    : await explainConflict(model, limits, diagnosis, { signal, timeLimitSeconds }).catch(
      explainLateness,
    );
  const heading = `Scenario ${scenario} has no feasible plan under ${region.rules} rules.`;
  return new InfeasibleCaseError([heading, ...lines].join("\n  "), diagnosis);
}

function explainLateness(error: unknown): string[] {
  if (!(error instanceof TimeLimitError)) throw error;
  return [
    "It has plans, but none meets all that was asked of it. The time limit came before the cause " +
    "was found: allow more time to learn it.",
  ];
}

/** The case has plans, so the user's own rows or limits are at fault. */
async function explainConflict(
  { milp, measures, firstOwn }: NetworkModel,
  limits: Limits,
  diagnosis: Diagnosis,
  { signal, timeLimitSeconds }: Timing,
): Promise<string[]> {
  const deadline = deadlineForCause(timeLimitSeconds);
  // A solve that was cut short has proven nothing.
  const inTime = async <Result>(solve: (timing: Timing) => Promise<Result>): Promise<Result> => {
    const result = await solve({ signal, timeLimitSeconds: secondsUntil(deadline) });
    if (Date.now() >= deadline) throw new TimeLimitError();
    return result;
  };
  const rows = await inTime((timing) => conflictOf(milp, { ...timing, fromRow: firstOwn.row }));
  if (rows.length > 0) {
    diagnosis.conflict = rows;
    return [
      "It has plans, but none meets the constraints that were added to the model. " +
      `${rows.length > 1 ? "These cannot all hold" : "This one cannot hold"}: ${listed(rows, 12)}.`,
    ];
  }
  const all = limitsOn(limits, measures);
  const leastOf = async (name: string, others: typeof all): Promise<number> =>
    (await inTime((timing) => minimize(milp, measures.get(name)!, { ...timing, limits: others })))
      .objectives[0];
  const advice = (name: string, least: number, given = ""): string =>
    `The limit on ${name} is ${limits[name]}, but ${given}the least ${name} reachable is ` +
    `${roundedUp(least)}. Raise the limit to that or more.`;

  for (const { name } of all) diagnosis.least[name] = await leastOf(name, []);
  diagnosis.least_risk = diagnosis.least.risk;
  diagnosis.conflict = Object.keys(limits).filter((name) => diagnosis.least[name] > limits[name]);
  const added = milp.rowCount > firstOwn.row ? "with the rows that were added, " : "";
  if (diagnosis.conflict.length > 0) {
    return diagnosis.conflict.map((name) => advice(name, diagnosis.least[name], added));
  }
  diagnosis.conflict = await inTime((timing) =>
    conflictOf(milp, { ...timing, fromRow: milp.rowCount, limits: all })
  );
  if (diagnosis.conflict.length === 0) {
    return ["Its limits lie at the very edge of what is reachable."];
  }
  const [last, ...rest] = all.filter(({ name }) => diagnosis.conflict.includes(name)).reverse();
  const given = rest.length ? `within the limit on ${listed(rest.map(({ name }) => name))}, ` : "";
  return [advice(last.name, await leastOf(last.name, rest), added + given)];
}

async function explainShortage(
  region: Case,
  { wasteKg, collect: { links }, deliver, mostKg, isPaper }: Day,
  diagnosis: Diagnosis,
  signal?: AbortSignal,
): Promise<string[]> {
  const usable = new Set(
    region.sites.filter(({ id, storageKg }) =>
      deliver.links.leaving(id).length > 0 || (isPaper && storageKg > 0)
    ).map(({ id }) => id),
  );
  const isServed = (id: string): boolean => links.leaving(id).some((k) => usable.has(links.to(k)));
  const cutOff = [...wasteKg].filter(([id, kg]) => kg > 0 && !isServed(id)).map(([id]) => id);
  diagnosis.sources_without_road = cutOff;
  const advice = "Add distances or coordinates, or a plant within reach.";
  return [
    `${roundedUp(diagnosis.short_kg)} of its ${roundedUp(mostKg)} kg a day have nowhere to go.`,
    ...cutOff.length ? [`No road leads to a usable site from ${cutOff.join(", ")}. ${advice}`] : [],
    ...await proposeCapacity(region, wasteKg, diagnosis, signal),
  ];
}

/** Finds the least capacity that serves all waste within reach of a plant, placed most cheaply. */
async function proposeCapacity(
  region: Case,
  wasteKg: Map<string, number>,
  diagnosis: Diagnosis,
  signal?: AbortSignal,
): Promise<string[]> {
  const [milp, added] = [new Milp(), new Map<string, Variable>()];
  const day = addDay(milp, region, wasteKg, {
    mayLeave: true,
    capacityKg: ({ id }, _, usual) =>
      sum(usual, added.set(id, milp.continuous(`added[${id}]`)).get(id)!),
  });
  const [allLeft, allAdded] = [day.leftKg, added].map((family) => sum([...family.values()]));
  const [stranded] = (await minimize(milp, allLeft, { signal })).objectives;
  milp.atMost("stranded", allLeft, stranded);
  const tieBreak = dayMeasure(ratersOf(region).get("cost")!, day);
  const solution = await minimize(milp, allAdded, { signal, tieBreak, relax: true });
  const noise = noiseKg(day.mostKg);
  diagnosis.additions = [...added].map(([site, kg]) => ({ site, kg: valueOf(solution, kg) }))
    .filter(({ kg }) => kg > noise);

  const places = diagnosis.additions.map(({ site, kg }) => {
    const isMobile = region.sites.some(({ id, kind }) => id === site && kind === "mobile");
    const units = Math.ceil(kg / region.mobile.unitCapacityKg - 1e-9);
    return `${roundedUp(kg)} at ${site}${isMobile ? ` (max_units higher by ${units})` : ""}`;
  });
  const lines: string[] = [];
  if (places.length > 0) {
    const reach = stranded > noise ? " for the waste within reach" : "";
    lines.push(
      `The smallest addition of treatment capacity that would do${reach} is ` +
        `${roundedUp(solution.objectives[0])} kg a day: ${places.join(", ")}.`,
    );
  }
  if (stranded > noise) {
    lines.push(`${roundedUp(stranded)} kg a day can reach no plant, whatever its capacity.`);
  }
  return lines;
}
