/** The least and the most that each site does, over all plans that meet a question's limits. */
import { inTurns } from "../../core/in_turns.ts";
import { slackKg } from "../../core/tolerances.ts";
import { roomAt } from "../../model/blocks/day.ts";
import { plantAt } from "../../model/facilities.ts";
import { modelsAtOnce } from "../../model/size.ts";
import { Aims } from "../../solver/aims.ts";
import { type Linear, times, valueOf } from "../../solver/linear.ts";
import { minimize } from "../../solver/minimize.ts";
import { countSteps } from "../../solver/pool/calls.ts";
import type { Solution } from "../../solver/problem.ts";
import { aimsOf, modelOf, type Question, type Status, statusOf } from "./question.ts";

/** Whether every plan uses it, some do, or none does. A time limit may leave that `unproven`. */
export type Need = "needed" | "optional" | "unused" | "unproven";

export type SiteRange = {
  id: string;
  name: string;
  kind: string;
  /** It is null where the site has no plant. */
  plant: Need | null;
  centre: Need;
  /** What its plant treats in the optimal plan, and the least and the most in any of the plans. */
  optimal_kg: number;
  min_kg: number;
  max_kg: number;
};

/** An amount, the values that it was seen to take, and those that it is proven not to pass. */
interface Range {
  amount: Linear;
  /** Whether it matters only if the amount can be 0, and if it can be more. */
  isYesOrNo: boolean;
  seen: [least: number, most: number];
  proven: [least: number, most: number];
}

/** So many ends are sought together. Each plan that they find may spare a later solve. */
const ENDS_A_ROUND = 4;

export async function rangesOf(
  question: Question,
): Promise<{ status: Status; sites: Omit<SiteRange, "optimal_kg">[] }> {
  const { region, wasteKg } = question;
  const model = modelOf(question);
  const { day, milp } = model;
  const aims = aimsOf(question, model);
  const noise = slackKg(wasteKg);
  const rangeOf = (amount: Linear = 0, most: number, isYesOrNo: boolean): Range => (
    { amount, isYesOrNo, seen: [Infinity, 0], proven: [0, amount ? Math.min(most, wasteKg) : 0] }
  );
  const sites = region.sites.map((site) => ({
    site,
    plant: rangeOf(day.treatedKg.get(site.id), plantAt(region, site)?.capacityKg ?? 0, false),
    // Under `paper` rules a centre opens only to keep waste, and else to receive it.
    centre: day.isPaper
      ? rangeOf(day.storedKg.get(site.id), roomAt(region, site, true), true)
      : rangeOf(day.deliver.leaving(site.id), wasteKg, true),
  }));
  const ranges = [...sites.map(({ plant }) => plant), ...sites.map(({ centre }) => centre)];
  const cleaned = (kg: number): number => kg > noise ? kg : 0;
  const see = (solution: Solution): void => {
    for (const range of ranges) {
      const kg = cleaned(valueOf(solution, range.amount));
      range.seen = [Math.min(range.seen[0], kg), Math.max(range.seen[1], kg)];
    }
  };
  const best = await minimize(milp, model.measures.get(question.options.minimize)!, aims);
  see(best);

  const isSettled = ([{ seen, proven, isYesOrNo }, end]: readonly [Range, number]): boolean =>
    Math.abs(seen[end] - proven[end]) <= noise || (isYesOrNo && end === 1 && seen[1] > 0);
  const ends = ranges.flatMap((range) => [1, 0].map((end) => [range, end] as const));
  const step = countSteps(ends.length, "end");
  const solutions: Solution[] = [];
  const stopped = new Set<typeof ends[number]>();
  for (const waiting = [...ends]; waiting.length > 0;) {
    const round: typeof ends = [];
    while (waiting.length > 0 && round.length < ENDS_A_ROUND) {
      const next = waiting.shift()!;
      if (isSettled(next)) step();
      else round.push(next);
    }
    const found = await inTurns(round, modelsAtOnce(region), async (next) => {
      const [range, end] = next;
      const sign = end ? -1 : 1;
      const goal = { weights: [1], start: best.values };
      const [solution] = await new Aims(milp, [times(sign, range.amount)], aims).solve(
        [goal],
        step,
      );
      if (solution.status !== "optimal") stopped.add(next);
      const bound = cleaned(sign * solution.bound);
      range.proven[end] = Math[end ? "min" : "max"](range.proven[end], bound);
      return solution;
    });
    found.forEach(see);
    solutions.push(...found);
  }
  // What a plan reaches stands for an end that is proven within the gap.
  for (const next of ends.filter((next) => !stopped.has(next))) {
    const [range, end] = next;
    range.proven[end] = end ? Math.min(range.seen[1], range.proven[1]) : range.seen[0];
  }

  const needOf = ({ seen, proven }: Range): Need =>
    proven[0] > 0
      ? "needed"
      : proven[1] === 0
      ? "unused"
      : seen[0] === 0 && seen[1] > 0
      ? "optional"
      : "unproven";
  return {
    status: statusOf(solutions),
    sites: sites.map(({ site: { id, name, kind }, plant, centre }) => ({
      id,
      name,
      kind,
      plant: kind === "storage" ? null : needOf(plant),
      centre: needOf(centre),
      min_kg: plant.proven[0],
      max_kg: plant.proven[1],
    })),
  };
}
