/** The frontier explorer: a block of raw HTML that holds every plan, its map and its script. */
import { gzipSync } from "node:zlib";
import { siteRows, unitsIn } from "../../analysis/rows.ts";
import type { Case } from "../../case/types.ts";
import { percent, readable } from "../../core/format.ts";
import { hasCoordinates, networkMap } from "../../figures/mod.ts";
import { measureTitle } from "../../model/measure_labels.ts";
import type { Plan } from "../../model/network/types.ts";
import { readAsset } from "./files.ts";
import type { Solved, Study } from "./study.ts";
import { hasMobileSites, isUsed, placeName, rise } from "./wording.ts";

function figuresOf(region: Case, plan: Plan, cheapest: Plan): string[][] {
  const more = `${rise(cheapest.cost, plan.cost, region.currency)} above the cheapest`;
  const less = `${percent(1 - plan.risk / cheapest.risk)} below the cheapest`;
  const plants = plan.sites.filter((site) => site.plant_open).length;
  return [
    [`Cost (${region.currency}/day)`, readable(plan.cost), plan === cheapest ? "" : more],
    [measureTitle("risk"), readable(plan.risk), plan === cheapest ? "" : less],
    ["Untreated (kg/day)", readable(plan.untreated_kg), ""],
    ["Open plants", readable(plants), ""],
    ...hasMobileSites(region) ? [["Mobile units", readable(unitsIn(plan.sites)), ""]] : [],
    [
      "Status",
      plan.status.replace("_", " "),
      plan.status === "optimal" ? "" : `gap ${percent(plan.gap)}`,
    ],
  ];
}

function sitesOf(region: Case, plan: Plan): string[][] {
  return siteRows(region, plan).filter(isUsed).map((site) => [
    placeName(site),
    site.kind,
    ...[site.received_kg, site.treated_kg, site.stored_kg].map((kg) => readable(kg)),
    site.kind === "mobile" ? `${site.units}` : "–",
  ]);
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
