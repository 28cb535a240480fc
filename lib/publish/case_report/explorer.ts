/** The frontier explorer: a block of raw HTML that holds every plan, its map and its script. */
import { gzipSync } from "node:zlib";
import type { Case } from "../../case/types.ts";
import { RISK_UNIT } from "../../figures/charts/axes.ts";
import { hasCoordinates, networkMap } from "../../figures/mod.ts";
import type { Plan } from "../../model/network/types.ts";
import { readAsset } from "./files.ts";
import type { Solved, Study } from "./study.ts";
import { hasMobileSites, isUsed, number, percent, placeName, rise, unitsOf } from "./wording.ts";

function figuresOf(region: Case, plan: Plan, cheapest: Plan): string[][] {
  const more = `${rise(cheapest.cost, plan.cost, region.currency)} above the cheapest`;
  const less = `${percent(1 - plan.risk / cheapest.risk)} below the cheapest`;
  const plants = plan.sites.filter((site) => site.plant_open).length;
  return [
    [`Cost (${region.currency}/day)`, number(plan.cost), plan === cheapest ? "" : more],
    [`Risk (${RISK_UNIT})`, number(plan.risk), plan === cheapest ? "" : less],
    ["Untreated (kg/day)", number(plan.untreated_kg), ""],
    ["Open plants", number(plants), ""],
    ...hasMobileSites(region) ? [["Mobile units", number(unitsOf(plan)), ""]] : [],
    [
      "Status",
      plan.status.replace("_", " "),
      plan.status === "optimal" ? "" : `gap ${percent(plan.gap)}`,
    ],
  ];
}

function sitesOf(region: Case, plan: Plan): string[][] {
  const received = Map.groupBy(plan.flows.filter(({ leg }) => leg === "collect"), ({ to }) => to);
  return region.sites.flatMap((site, i) => {
    const use = plan.sites[i];
    if (!isUsed(use)) return [];
    const kg = received.get(site.id)?.reduce((total, flow) => total + flow.kg, 0) ?? 0;
    const loads = [kg, use.treated_kg, use.stored_kg].map(number);
    return [[placeName(site), site.kind, ...loads, site.kind === "mobile" ? `${use.units}` : "–"]];
  });
}

/**
 * The data is compressed and in Base64, so nothing in a user's text can close the script or the
 * block, or look to Quarto like a shortcode. The maps share most of their elements, and each
 * distinct one is stored once.
 */
export function explorerBlock({ region, solved, infeasible, heaviest }: Study): string {
  const pieces = new Map<string, number>();
  const packed = (svg: string): number[] =>
    svg.split(/(?=<)/).map((piece) =>
      pieces.get(piece) ?? pieces.set(piece, pieces.size).get(piece)!
    );
  const scenarioOf = ({ name, front: { points }, knee, marked }: Solved) => {
    const widestKg = points.flatMap(({ flows }) => flows)
      .reduce((most, { from, to, kg }) => from === to ? most : Math.max(most, kg), 0);
    return {
      name,
      start: points.indexOf(knee),
      points: points.map((plan) => ({
        cost: plan.cost,
        risk: plan.risk,
        label: marked.find((each) => each.plan === plan)?.label ?? "",
        figures: figuresOf(region, plan, points[0]),
        sites: sitesOf(region, plan),
        map: hasCoordinates(region) ? packed(networkMap(region, plan, { widestKg }).svg) : [],
      })),
    };
  };
  const data = {
    scenarios: solved.map(scenarioOf),
    start: solved.indexOf(heaviest),
    infeasible: infeasible.map(({ name }) => name),
    pieces: [...pieces.keys()],
    // A map prints them itself.
    assumptions: hasCoordinates(region) ? [] : region.assumptions,
  };
  const base64 = gzipSync(JSON.stringify(data)).toString("base64").replace(/.{2000}/g, "$&\n");
  return [
    "```{=html}",
    readAsset("explorer.html"),
    `<style>\n${readAsset("explorer.css")}</style>`,
    `<script type="text/plain" id="explorer-data">${base64}</script>`,
    `<script>\n${readAsset("explorer.js")}</script>`,
    "```\n",
  ].join("\n");
}
