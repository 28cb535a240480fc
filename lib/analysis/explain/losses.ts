/** What it costs to lose a site: the plan is solved again without it, with every other site free. */
import type { Site } from "../../case/types.ts";
import { inTurns } from "../../core/in_turns.ts";
import type { Plan } from "../../model/network/types.ts";
import { modelsAtOnce } from "../../model/size.ts";
import { Aims } from "../../solver/aims.ts";
import { sum } from "../../solver/linear.ts";
import { countSteps } from "../../solver/pool/calls.ts";
import type { Solution } from "../../solver/problem.ts";
import { aimsOf, modelOf, type Question, type Status, statusOf } from "./question.ts";

/** So many sites share a job, in which each solve starts where the last one ended. */
const SITES_A_JOB = 8;

/** Sites are closed by a cap, and stay in the model, since a user's own rows may name them. */
async function solveWithout(
  question: Question,
  ids: string[],
  onSolved: () => void,
): Promise<(Solution | undefined)[]> {
  const model = modelOf(question);
  const { collect, deliver, storageOpen, plantOpen } = model.day;
  const uses = ids.map((id) =>
    sum(storageOpen.get(id)!, plantOpen.get(id) ?? 0, collect.arriving(id), deliver.arriving(id))
  );
  const objective = model.measures.get(question.options.minimize)!;
  const goals = ids.map((_, k) => ({
    weights: [1],
    caps: [Infinity, ...ids.map((_, other) => other === k ? 0 : Infinity)],
  }));
  return await new Aims(model.milp, [objective, ...uses], aimsOf(question, model)).attempt(
    goals,
    onSolved,
  );
}

/** By site, for those that the plan opens or passes waste through. It is null if no plan is left. */
export async function lossesOf(
  question: Question,
  plan: Plan,
  among: Site[],
): Promise<{ status: Status; losses: Map<string, number | null> }> {
  const { region } = question;
  const used = new Set([
    ...plan.flows.map(({ to }) => to),
    ...plan.sites.filter((site) => site.storage_open || site.plant_open).map(({ id }) => id),
  ]);
  const free = among.filter(({ id, status }) => used.has(id) && status !== "open");
  const jobs = [...Map.groupBy(free, (_, i) => i % Math.ceil(free.length / SITES_A_JOB)).values()]
    .map((sites) => ({ region, ids: sites.map(({ id }) => id) }));
  for (const site of among.filter(({ status }) => status === "open")) {
    const sites = region.sites.with(region.sites.indexOf(site), { ...site, status: "candidate" });
    jobs.push({ region: { ...region, sites }, ids: [site.id] });
  }
  const step = countSteps(among.filter(({ id }) => used.has(id)).length, "site");
  const solutions = (await inTurns(
    jobs,
    modelsAtOnce(region),
    ({ region, ids }) => solveWithout({ ...question, region }, ids, step),
  )).flat().map((solution) => solution ?? null);

  const optimum = plan.measures[question.options.minimize];
  const losses = jobs.flatMap(({ ids }) => ids).map((id, k): [string, number | null] => {
    if (!solutions[k]) return [id, null];
    const loss = solutions[k].objectives[0] - optimum;
    // Only a site that was forced open can be a gain to lose. Any other gain lies within the gap.
    const counts = k < free.length ? loss : Math.abs(loss);
    return [id, counts > 1e-12 * Math.abs(optimum) ? loss : 0];
  });
  return { status: statusOf(solutions), losses: new Map(losses) };
}
