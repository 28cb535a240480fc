/** The knee and both ends of each frontier: on the map, site by site, and term by term. */
import { unitsIn } from "../../../analysis/rows.ts";
import type { Case } from "../../../case/types.ts";
import { counted, listed, readable } from "../../../core/format.ts";
import { hasCoordinates, networkMap, panels } from "../../../figures/mod.ts";
import type { Plan } from "../../../model/network/types.ts";
import { md } from "../../save/markdown.ts";
import { type Chapter, cite } from "../chapter.ts";
import { explanation } from "./explanation.ts";
import type { Solved, Study } from "../study.ts";
import { column, isUsed, mapSize, placeName } from "../wording.ts";

const TERMS: [label: string, cost: (terms: Plan["cost_breakdown"]) => number][] = [
  ["Collection", (terms) => terms.collection],
  ["Delivery to plants", (terms) => terms.delivery],
  ["Storage", (terms) => terms.storage],
  ["Fixed treatment", (terms) => terms.fixed_treatment],
  ["Mobile treatment", (terms) => terms.mobile_treatment],
  ["Open sites", (terms) => terms.storage_opening + terms.fixed_opening + terms.mobile_opening],
];

const keyOf = (label: string): string => label.toLowerCase().replaceAll(" ", "_");

function describe(region: Case, { marked, knee }: Solved): string {
  const plants = (kind: string): number =>
    knee.sites.filter((use, i) => use.plant_open && region.sites[i].kind === kind).length;
  const parts = [
    plants("fixed") && counted(plants("fixed"), "fixed plant"),
    plants("mobile") &&
    `${counted(unitsIn(knee.sites), "mobile unit")} at ${counted(plants("mobile"), "site")}`,
  ].filter((part) => part !== 0);
  const subject = marked.length === 3 ? "The plan at the knee" : "The cheapest plan";
  const left = knee.untreated_kg > 0 ? `${readable(knee.untreated_kg)} kg a day` : "nothing";
  return `${subject} uses ${listed(parts) || "no plant"}. It leaves ${left} untreated`;
}

async function maps(chapter: Chapter, region: Case, solved: Solved, name: string) {
  const widestKg = solved.marked.flatMap(({ plan }) => plan.flows)
    .reduce((most, { from, to, kg }) => from === to ? most : Math.max(most, kg), 0);
  const large = solved.marked.length === 2 ? undefined : solved.knee;
  const ends = solved.marked.filter(({ plan }) => plan !== large);
  if (large) {
    const caption = `The ${
      ends.length ? "plan at the knee" : "cheapest and safest plan"
    } of ${solved.name}.`;
    const size = mapSize(region.sources.length + region.sites.length);
    await chapter.figure(name, networkMap(region, large, { widestKg, ...size }), caption);
  }
  if (ends.length === 0) return;
  const figure = panels(ends.map(({ label, plan }) => ({
    title: label,
    figure: (width: number) =>
      networkMap(region, plan, { width, widestKg, ...large && { label: "none", inset: false } }),
  })));
  await chapter.figure(`${name}-ends`, figure, `The two ends of the frontier of ${solved.name}.`);
}

async function sitesTable(chapter: Chapter, region: Case, solved: Solved, name: string) {
  const { marked } = solved;
  const hasStock = marked.some(({ plan }) => plan.untreated_kg > 0);
  const fields = ["treated_kg" as const, ...hasStock ? ["stored_kg" as const] : []];
  const cells = fields.flatMap((field) =>
    marked.map(({ label, plan }) => ({ key: `${keyOf(label)}_${field}`, field, label, plan }))
  );
  const rows = region.sites.flatMap((site, i) => {
    if (!marked.some(({ plan }) => isUsed(plan.sites[i]))) return [];
    const values = cells.map((
      { key, field, plan: { sites } },
    ) => [key, isUsed(sites[i]) ? sites[i][field] : null]);
    return [{ i, site: placeName(site), ...Object.fromEntries(values) }];
  });
  const headings = cells.map(({ key, field, label, plan }) => {
    if (field === "stored_kg") return [key, column(`${label} leaves`)];
    const format = (kg: number, { i }: { i: number }): string =>
      (plan.sites[i].units > 0 ? `(${plan.sites[i].units})\u00a0` : "") + readable(kg);
    return [key, { ...column(hasStock ? `${label} treats` : label), format }];
  });
  const hasIdle = marked.some(({ plan }) =>
    plan.sites.some((use) => isUsed(use) && use.treated_kg === 0)
  );
  const hasUnits = marked.some(({ plan }) => unitsIn(plan.sites) > 0);
  await chapter.table(name, rows, {
    caption: `What each site treats${hasStock ? ", and leaves in storage," : ""} in ` +
      `${solved.name}, in kg a day. ${hasUnits ? "Mobile units are in brackets. " : ""}` +
      `A dash marks a closed site${hasIdle ? ", and 0 an open one that treats nothing" : ""}.`,
    columns: { site: "Site", ...Object.fromEntries(headings) },
  });
}

async function costsTable(chapter: Chapter, region: Case, solved: Solved, name: string) {
  const row = (term: string, cost: (plan: Plan) => number) => ({
    term,
    ...Object.fromEntries(solved.marked.map(({ label, plan }) => [keyOf(label), cost(plan)])),
  });
  const rows = TERMS
    .filter(([, cost]) => solved.marked.some(({ plan }) => cost(plan.cost_breakdown) > 0))
    .map(([term, cost]) => row(term, (plan) => cost(plan.cost_breakdown)));
  await chapter.table(name, [...rows, row("Total", (plan) => plan.cost)], {
    caption: `Costs in ${solved.name}, in ${region.currency} a day.`,
    columns: {
      term: "Term",
      ...Object.fromEntries(solved.marked.map(({ label }) => [keyOf(label), column(label)])),
    },
  });
}

export async function plans(chapter: Chapter, study: Study): Promise<void> {
  const { region, detailed } = study;
  for (const [i, solved] of detailed.entries()) {
    const name = `plan-${i + 1}`;
    chapter.say(
      md`## Scenario ${solved.name} {#sec-plan-${i + 1}}`,
      md`${describe(region, solved)} (${cite("tbl", `${name}-sites`)}).`,
    );
    await costsTable(chapter, region, solved, `${name}-costs`);
    if (hasCoordinates(region)) await maps(chapter, region, solved, name);
    await sitesTable(chapter, region, solved, `${name}-sites`);
  }
  await explanation(chapter, study);
}
