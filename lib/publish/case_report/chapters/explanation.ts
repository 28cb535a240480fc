/** Why the knee plan of the scenario with most waste is as it is: its prices, and its sites' worth. */
import {
  dearestToLose,
  explained,
  type ExplanationRows,
  PRICES_NOTE,
  STOPPED_NOTE,
} from "../../../analysis/explain/explanation.ts";
import { questionOf } from "../../../analysis/explain/question.ts";
import { frameOf } from "../../../analysis/frame.ts";
import type { Case, Site } from "../../../case/types.ts";
import { listed, readable } from "../../../core/format.ts";
import { marginalCostMap } from "../../../figures/explain/mod.ts";
import { hasCoordinates } from "../../../figures/mod.ts";
import type { Plan } from "../../../model/network/types.ts";
import { tracked } from "../../../solver/pool/calls.ts";
import { md } from "../../save/markdown.ts";
import { type Chapter, cite } from "../chapter.ts";
import type { Study } from "../study.ts";
import { column, isUsed, mapSize, placeName } from "../wording.ts";

/** Each takes a solve of its own. */
const MOST_SITES = 20;

function busiest(region: Case, { sites }: Plan): Site[] {
  const kg = (i: number): number => sites[i].treated_kg + sites[i].stored_kg;
  return [...sites.keys()].filter((i) => isUsed(sites[i])).sort((a, b) => kg(b) - kg(a))
    .slice(0, MOST_SITES).map((i) => region.sites[i]);
}

function wasteSentences({ currency }: Case, { sources }: ExplanationRows): string {
  const priced = sources.filter(({ marginal_cost }) => marginal_cost !== null)
    .sort((a, b) => a.marginal_cost! - b.marginal_cost!);
  if (priced.length === 0) return "The open sites cannot take one more kg from any source.";
  const [low, high] = [priced[0], priced.at(-1)!]
    .map((source) => `${readable(source.marginal_cost!)} ${currency} at ${source.name}`);
  const unserved = sources.filter(({ marginal_cost }) => marginal_cost === null).map(({ name }) =>
    name
  );
  return `One more kg of waste a day adds ${priced.length > 1 ? `from ${low} to ${high}` : low}.` +
    (unserved.length ? ` The open sites cannot take more from ${listed(unserved, 5)}.` : "");
}

export async function explanation(
  chapter: Chapter,
  { region, options, heaviest }: Study,
): Promise<void> {
  const { name, knee, front } = heaviest;
  const { scenarios: _scenarios, points: _points, method: _method, ...solving } = options;
  // A knee is the cheapest plan at its own risk. The cheapest of all needs no such limit.
  const isKnee = knee !== front.points[0];
  const question = questionOf("The report", region, name, {
    ...solving,
    maxRisk: isKnee ? knee.risk : undefined,
  });
  const sites = busiest(region, knee);
  const found = await tracked("Explanation", () => explained(question, knee, sites));
  const { currency } = region;
  const subject = isKnee ? "plan at the knee" : "cheapest plan";
  chapter.say(
    md`## What drives the ${subject} {#sec-explanation}`,
    `This section explains the ${subject} of ${name}, the scenario with most waste that has a plan.` +
      (isKnee
        ? " Its risk is held throughout, so each figure includes what it costs to keep risk from rising." +
          ` Allowing one more person·kg of risk would save ${
            readable(found.limits.risk)
          } ${currency}.`
        : ""),
    `${wasteSentences(region, found)} ${PRICES_NOTE} ${
      found.status === "optimal" ? "" : STOPPED_NOTE
    }`.trim(),
  );
  if (hasCoordinates(region)) {
    const framed = { ...found, sources: frameOf(found.sources), sites: frameOf(found.sites) };
    const map = marginalCostMap(
      region,
      framed,
      mapSize(region.sources.length + region.sites.length),
    );
    chapter.say(md`${cite("fig", "explanation-map")} maps this for every source.`);
    await chapter.figure(
      "explanation-map",
      map,
      `What one more kg a day at each source adds in ${name}.`,
    );
  }
  if (sites.length === 0) return;
  const which = knee.sites.filter(isUsed).length > sites.length
    ? `the ${sites.length} busiest sites`
    : "each open site";
  chapter.say(
    md`${
      cite("tbl", "explanation-sites")
    } gives the worth of ${which}. To price a loss, the site is closed and the plan is solved again, with all other sites free.`,
  );
  const rows = dearestToLose(found.sites).map(({ id, treated_kg, capacity_value, loss_cost }) => ({
    site: placeName(sites.find((site) => site.id === id)!),
    treated_kg,
    capacity_value,
    loss_cost,
  }));
  const noPlan = rows.some(({ loss_cost }) => loss_cost === null)
    ? ` A dash means that without the site there is no plan${isKnee ? " at this risk" : ""}.`
    : "";
  await chapter.table("explanation-sites", rows, {
    caption: `What sites are worth in ${name}, the dearest to lose first.${noPlan}`,
    columns: {
      site: "Site",
      treated_kg: column("Treats (kg a day)"),
      capacity_value: column(`One more kg of capacity saves (${currency})`),
      loss_cost: column(`Losing it adds (${currency} a day)`),
    },
  });
}
