/** A plan on the map: its flows, and which sites it opens. */
import type { SiteRow } from "../../analysis/rows.ts";
import { flowTable, siteTable } from "../../analysis/tables.ts";
import type { Case, Place, SiteKind } from "../../case/types.ts";
import { counted, listed, readable, significant } from "../../core/format.ts";
import { expectNumber } from "../../core/options.ts";
import { expectPlan, type Plan } from "../../model/network/types.ts";
import { placeFinder } from "../../model/place_finder.ts";
import type { Figure } from "../figure.ts";
import { type LegendItem, roundSteps } from "../legend.ts";
import { COLORS, SITE_STYLE } from "../theme.ts";
import { drawMap, labelOf, type MapOptions, mapOptions } from "./map.ts";
import { type Link, type Marker, markerKey, type MarkerStyle } from "./markers.ts";

export interface NetworkMapOptions extends MapOptions {
  /** The flow that gets the widest line. Set it to give several maps one scale. */
  widestKg?: number;
}

const LEGS = {
  collect: { series: "Collection", color: COLORS.orange },
  deliver: { series: "Delivery to a plant", color: COLORS.ink },
};
const SOURCE: MarkerStyle = { series: "Source", shape: "circle", color: COLORS.muted, radius: 2.1 };
const OUTBREAK: MarkerStyle = {
  series: "Outbreak",
  shape: "star",
  color: COLORS.vermilion,
  radius: 4.2,
};
const KINDS: SiteKind[] = ["storage", "mobile", "fixed"];

const openStyle = (kind: SiteKind): MarkerStyle => ({
  ...SITE_STYLE[kind],
  radius: kind === "storage" ? 3.8 : 4.6,
});
const closedStyle = (kind: SiteKind): MarkerStyle => ({
  ...SITE_STYLE[kind],
  color: COLORS.muted,
  radius: 2.8,
  hollow: true,
});
const kilograms = (kg: number): string => `${readable(kg)} kg/day`;

/** What a site is open as. A fixed or mobile site with its plant closed may still store waste. */
function roleOf(use: SiteRow): SiteKind | undefined {
  return use.plant_open ? use.kind : use.storage_open ? "storage" : undefined;
}

/** Maps a plan: flows by leg, open and closed sites, mobile units and the scenario's outbreaks. */
export function networkMap(region: Case, plan: Plan, given: NetworkMapOptions = {}): Figure {
  expectPlan(plan, "networkMap");
  const options = mapOptions("networkMap", given, ["widestKg", "label"]);
  const places = [...region.sources, ...region.sites];
  const [placeOf, siteOf] = [placeFinder(region, places), placeFinder(region, region.sites)];
  const hit = new Set(
    region.scenarios.find(({ name }) => name === plan.scenario)?.outbreaks
      .filter(({ cases }) => cases !== 0).map(({ source }) => source),
  );
  const sites = (siteTable(region, plan).toRecords() as unknown as SiteRow[])
    .map((use) => ({ use, site: siteOf(use.id), role: roleOf(use) }))
    .sort((a, b) => a.use.treated_kg - b.use.treated_kg || a.use.stored_kg - b.use.stored_kg);

  const markers: Marker[] = [];
  const [openKeys, closedKeys, sourceKeys]: LegendItem[][] = [[], [], []];
  const add = (keys: LegendItem[], label: string, own: Marker[]): void => {
    markers.push(...own);
    if (own.length) keys.unshift(markerKey(label, own[0]));
  };
  const [calm, outbreaks] = [false, true].map((is) =>
    region.sources.filter(({ id }) => hit.has(id) === is)
  );
  // Lesser places are named only on request.
  const onRequest = (place: Place) => options.label && labelOf(place, options);
  add(sourceKeys, "Source", calm.map((place) => ({ ...SOURCE, place, label: onRequest(place) })));
  for (const kind of KINDS) {
    const closed = sites.filter(({ site, role }) => !role && site.kind === kind);
    const own = closed.map(({ site }) => ({
      ...closedStyle(kind),
      place: site,
      label: onRequest(site),
    }));
    add(closedKeys, SITE_STYLE[kind].label, own);
  }
  const addOpen = (kind: SiteKind): void => {
    const own = sites.filter(({ role }) => role === kind).map(({ site, use }) => ({
      ...openStyle(kind),
      place: site,
      label: labelOf(site, options, kind === "mobile" ? ` ×${use.units}` : ""),
    }));
    const names = { fixed: "Fixed plant", mobile: "Mobile site × units", storage: "Storage only" };
    add(openKeys, names[kind], own);
  };
  addOpen("storage");
  add(
    sourceKeys,
    "Outbreak",
    outbreaks.map((place) => ({
      ...OUTBREAK,
      place,
      tintsLabel: true,
      label: outbreaks.length <= 20 ? labelOf(place, options) : onRequest(place),
    })),
  );
  addOpen("mobile");
  addOpen("fixed");

  // A site's delivery to its own plant has no length.
  const flows = (flowTable(region, plan).toRecords() as unknown as Plan["flows"])
    .filter(({ from, to, kg }) => from !== to && kg > 0);
  const { widestKg = flows.reduce((most, { kg }) => Math.max(most, kg), 0) } = options;
  if (flows.length) expectNumber("widestKg", widestKg, "more than 0", (kg) => kg > 0);
  const widthOf = (kg: number) => Math.max(0.4, 5 * Math.sqrt(kg / widestKg));
  const legs = (["collect", "deliver"] as const).filter((leg) => flows.some((f) => f.leg === leg));
  const links = legs.flatMap((leg) =>
    flows.filter((flow) => flow.leg === leg).map(({ from, to, kg }): Link => ({
      from: placeOf(from),
      to: placeOf(to),
      ...LEGS[leg],
      width: widthOf(kg),
      arrow: leg === "deliver",
    }))
  );
  const widthKeys = roundSteps(widestKg).map((kg): LegendItem => (
    { label: significant(kg), shape: "line", color: COLORS.grey, size: widthOf(kg) }
  ));

  const storing = sites.filter(({ use }) => use.stored_kg > 0).length;
  const untreated = plan.untreated_kg > 0
    ? `Untreated: ${kilograms(plan.untreated_kg)}, left in storage at ${counted(storing, "site")}.`
    : "No waste is left untreated.";
  const opened = KINDS.toReversed().flatMap((kind) => {
    const count = sites.filter(({ role }) => role === kind).length;
    const noun = kind === "storage" ? "storage-only site" : SITE_STYLE[kind].label;
    return count ? [counted(count, noun)] : [];
  });
  const collectedKg = plan.flows.reduce((sum, f) => sum + (f.leg === "collect" ? f.kg : 0), 0);
  const where = listed(outbreaks.map(({ name }) => name), 5);
  return drawMap(region, {
    markers,
    links,
    focus: places,
    legends: [
      { title: "Open", items: openKeys },
      { title: "Closed", items: closedKeys },
      {
        items: [
          ...sourceKeys.toReversed(),
          ...legs.map((leg) => ({
            ...LEGS[leg],
            label: LEGS[leg].series,
            shape: "line" as const,
            size: 2.2,
          })),
        ],
      },
      { title: "Flow (kg/day)", items: widthKeys },
    ],
    notes: [
      untreated,
      plan.status === "time_limit"
        ? `Stopped at the time limit, with a gap of ${significant(plan.gap * 100, 2)}%.`
        : "",
    ],
    alt: `Map of a plan for ${region.name}, scenario ${plan.scenario}` +
      `${where && `, with outbreaks in ${where}`}. It collects ${kilograms(collectedKg)} from ` +
      `${counted(region.sources.length, "source")} and opens ${
        listed(opened).toLowerCase() || "no site"
      }. ` +
      untreated,
  }, options);
}
