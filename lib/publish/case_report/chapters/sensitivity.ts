/** How the cheapest plan answers to the inputs, and to the loss of a plant. */
import { sweep } from "../../../analysis/sweep.ts";
import { withSettings } from "../../../case/settings/settings.ts";
import type { Case, Site } from "../../../case/types.ts";
import { InputError } from "../../../core/errors.ts";
import { counted, listed, percent, readable } from "../../../core/format.ts";
import { sweepPlot } from "../../../figures/mod.ts";
import { estimateWaste } from "../../../model/waste.ts";
import { md } from "../../save/markdown.ts";
import type { Chapter } from "../chapter.ts";
import type { Study } from "../study.ts";
import { hasMobileSites, placeName, planColumns } from "../wording.ts";

type Change = (region: Case) => Case;

interface Result {
  status: string;
  cost: number | null;
}

const MOST_PLANTS = 8;

const withSites = (region: Case, change: (site: Site) => Partial<Site>): Case => (
  { ...region, sites: region.sites.map((site) => ({ ...site, ...change(site) })) }
);

/** The inputs that matter in this case, each as a way to multiply it. */
function inputsOf(region: Case, scenario: string): [string, (factor: number) => Case][] {
  const setting = (key: string, value: number) => (factor: number) =>
    withSettings(region, { [key]: value * factor });
  const waste = estimateWaste(region, scenario);
  const inputs = {
    "Waste": (factor: number) => ({
      ...region,
      sources: region.sources.map((source, i) => ({ ...source, wasteKg: waste[i].kg * factor })),
      scenarios: region.scenarios.map(({ name }) => ({ name, outbreaks: [] })),
    }),
    "Transport price": setting("transport.cost_per_kg_km", region.transport.costPerKgKm),
    ...region.sites.some(({ kind }) => kind === "fixed") && {
      "Fixed capacity": (factor: number) =>
        withSites(region, ({ capacityKg }) => ({ capacityKg: capacityKg && capacityKg * factor })),
    },
    ...hasMobileSites(region) &&
      { "Unit capacity": setting("mobile.unit_capacity_kg", region.mobile.unitCapacityKg) },
    // Under strict rules nothing stays in storage, so the limit has no effect.
    ...region.rules === "paper" &&
      { "Time limit": setting("time_limit_hours", region.timeLimitHours) },
  };
  return Object.entries(inputs);
}

async function resultsOf({ region, heaviest, options }: Study, changes: Change[]) {
  const { gap, timeLimitSeconds, signal, extend, measures, limits } = options;
  const cells = changes.map((change, i) => ({ scenario: heaviest.name, change: { [i]: change } }));
  const solving = { gap, timeLimitSeconds, signal, extend, measures, limits };
  return (await sweep(region, cells, solving)).toRecords() as unknown as Result[];
}

async function scaledInputs(chapter: Chapter, study: Study, factors: number[]): Promise<void> {
  const { region, heaviest } = study;
  const cells = inputsOf(region, heaviest.name).flatMap(([input, scale]) =>
    factors.map((factor) => ({ input, factor, change: () => scale(factor) }))
  );
  const rows = (await resultsOf(study, cells.map(({ change }) => change)))
    .map((result, i) => ({ ...result, input: cells[i].input, factor: cells[i].factor }));
  const range = `from ${readable(Math.min(...factors))} to ${readable(Math.max(...factors))}`;
  const failing = [...Map.groupBy(rows.filter((r) => r.status === "infeasible"), (r) => r.input)]
    .map(([input, own]) => `${input.toLowerCase()} × ${own.map((r) => r.factor).join(" or ")}`);
  const verdict = failing.length ? ` No plan exists with ${failing.join("; or with ")}.` : "";
  chapter.say(
    md`@fig-sensitivity follows the cheapest plan of **${heaviest.name}** as each input in turn is
      multiplied by factors ${range}.${verdict}`,
  );
  const labels = { factor: "Factor on the input", input: "Input" };
  const figure = sweepPlot(rows, {
    ...region,
    x: "factor",
    y: ["cost", "risk"],
    series: "input",
    labels,
  });
  const caption = `Cost and risk of the cheapest plan of ${heaviest.name}. Lines may coincide.`;
  await chapter.figure("sensitivity", figure, caption);
  const given = { ...rows.find(({ factor }) => factor === 1), input: "As given" };
  await chapter.table("sensitivities", [given, ...rows.filter(({ factor }) => factor !== 1)], {
    caption: md`The plans behind @fig-sensitivity.`,
    columns: {
      input: "Input",
      factor: { label: "Factor", format: String },
      status: { label: "Status", format: statusText },
      ...planColumns(region),
    },
  });
}

const statusText = (status: string): string => status.replace("_", " ");

async function lostPlants(chapter: Chapter, study: Study): Promise<void> {
  const { region, heaviest: { name, front: { points: [cheapest] } } } = study;
  const plants = cheapest.sites.map(({ treated_kg }, i) => ({ treated_kg, site: region.sites[i] }))
    .filter(({ treated_kg }) => treated_kg > 0).sort((a, b) => b.treated_kg - a.treated_kg)
    .slice(0, MOST_PLANTS);
  if (plants.length === 0) return;
  const closing = plants.map(({ site: lost }): Change => () =>
    withSites(region, (site) => site === lost ? { status: "closed" } : {})
  );
  const rows = (await resultsOf(study, closing)).map((result, i) => ({
    ...result,
    site: placeName(plants[i].site),
    change: result.cost === null || cheapest.cost === 0 ? null : result.cost / cheapest.cost - 1,
  }));
  const vital = rows.filter(({ status }) => status === "infeasible").map(({ site }) => site);
  const verdict = vital.length
    ? ` No plan exists without ${vital.length > 1 ? "any one of " : ""}${listed(vital)}.`
    : "";
  const which = plants.length > 1
    ? `each of the ${counted(plants.length, "site")} that treat most in the cheapest plan`
    : "the one site that treats waste in the cheapest plan";
  chapter.say(md`@tbl-losses closes ${which}, and plans again.${verdict}`);
  await chapter.table("losses", rows, {
    caption: `The cheapest plan of ${name} with one site closed.`,
    columns: {
      site: "Closed",
      status: { label: "Status", format: statusText },
      change: { label: "Rise in cost", format: (share: number) => percent(+share.toFixed(6)) },
      ...planColumns(region),
    },
  });
}

export async function sensitivity(chapter: Chapter, study: Study, factors = [0.5, 1, 1.5]) {
  if (!factors.length || !factors.every((factor) => Number.isFinite(factor) && factor > 0)) {
    throw new InputError(`factors: expected numbers above 0, but found [${factors}]`);
  }
  await scaledInputs(chapter, study, [...new Set([...factors, 1])].sort((a, b) => a - b));
  await lostPlants(chapter, study);
}
