/** Where a case's sources and sites are. */
import type { Case, SiteKind } from "../../case/types.ts";
import { InputError } from "../../core/errors.ts";
import { counted, listed, significant } from "../../core/format.ts";
import { placeFinder } from "../../model/place_finder.ts";
import { estimateWaste } from "../../model/waste.ts";
import type { Figure } from "../figure.ts";
import { type Legend, roundSteps } from "../legend.ts";
import { COLORS, SITE_STYLE } from "../theme.ts";
import { drawMap, labelOf, type MapOptions, mapOptions } from "./map.ts";
import { type Marker, markerKey } from "./markers.ts";

type Layer = "sources" | "sites" | SiteKind;

export interface CaseMapOptions extends MapOptions {
  /**
   * What to show; sources and sites by default. Every site is a storage centre, so `storage` shows
   * all sites, as the paper's Fig. 4 does.
   */
  show?: Layer | Layer[];
  /** The scenario whose waste sizes the sources; `baseline` by default. */
  scenario?: string;
}

const LAYERS: Layer[] = ["sources", "sites", "storage", "fixed", "mobile"];
const KINDS: SiteKind[] = ["storage", "mobile", "fixed"];

/** Markers with areas in proportion to amounts, smallest first, and their legend. */
function sized(
  items: (Omit<Marker, "radius"> & { kg: number })[],
  largestRadius: number,
  title: string,
): { markers: Marker[]; legend: Legend } {
  const largest = items.reduce((most, { kg }) => Math.max(most, kg), 0);
  const radius = (kg: number) => Math.max(1.8, largestRadius * Math.sqrt(kg / largest) || 0);
  const amounts = [...new Set(items.map(({ kg }) => kg))].sort((a, b) => a - b);
  const steps = amounts.length <= 3 && amounts.every(Number.isInteger)
    ? amounts
    : roundSteps(largest);
  return {
    markers: items.toSorted((a, b) => a.kg - b.kg).map((one) => ({
      ...one,
      radius: radius(one.kg),
    })),
    legend: {
      title,
      items: steps.map((value) =>
        markerKey(significant(value, 15), { ...items[0], radius: radius(value) })
      ),
    },
  };
}

/** Maps a case's places, with labels. Sources are sized by waste, and plants alone by capacity. */
export function caseMap(region: Case, given: CaseMapOptions = {}): Figure {
  const options = mapOptions("caseMap", given, ["show", "scenario", "label"]);
  const layers = [options.show ?? ["sources", "sites"] as Layer[]].flat();
  if (!layers.length || layers.some((layer) => !LAYERS.includes(layer))) {
    throw new InputError(`\`show\` takes any of ${LAYERS.join(", ")}; found "${layers}".`);
  }
  const showsAll = layers.includes("sites") || layers.includes("storage");
  const kinds = KINDS.filter((kind) => showsAll || layers.includes(kind));
  const [markers, legends, counts]: [Marker[], Legend[], string[]] = [[], [], []];

  if (layers.includes("sources")) {
    const { scenario = "baseline" } = options;
    const sourceOf = placeFinder(region, region.sources);
    // Beside the sites' labels, many sources' names would bury the map.
    const isNamed = options.label || !kinds.length || region.sources.length <= 20;
    const sources = estimateWaste(region, scenario).map(({ source, kg }) => ({
      place: sourceOf(source),
      label: isNamed ? labelOf(sourceOf(source), options) : undefined,
      series: "Source",
      shape: "circle" as const,
      color: kinds.length ? COLORS.grey : COLORS.vermilion,
      kg,
    }));
    const { markers: own, legend } = sized(sources, 6, `Source, ${scenario} waste (kg/day)`);
    markers.push(...own);
    legends.push(legend);
    counts.push(
      `${counted(sources.length, "source")}, of which ${own.at(-1)!.place.name} is largest`,
    );
  }

  const keys = [];
  for (const kind of kinds) {
    const { label, ...look } = SITE_STYLE[kind];
    const sites = region.sites.filter((site) => site.kind === kind)
      .sort((a, b) => (a.capacityKg ?? a.storageKg) - (b.capacityKg ?? b.storageKg))
      .map((place) => ({ ...look, place, label: labelOf(place, options), radius: 4.4 }));
    if (sites.length || kinds.length === 1) counts.push(counted(sites.length, label.toLowerCase()));
    if (!sites.length) continue;
    if (kind === "fixed" && kinds.length === 1) {
      const plants = sites.map((site) => ({ ...site, kg: site.place.capacityKg ?? 0 }));
      const { markers: own, legend } = sized(plants, 6.5, "Fixed plant, capacity (kg/day)");
      markers.push(...own);
      legends.push(legend);
    } else {
      markers.push(...sites);
      keys.unshift(markerKey(showsAll && kind === "storage" ? "Storage only" : label, sites[0]));
    }
  }

  return drawMap(region, {
    markers,
    focus: markers.map(({ place }) => place),
    legends: [{ items: keys }, ...legends],
    notes: layers.includes("storage")
      ? ["Every fixed and mobile site is a storage centre too."]
      : [],
    alt: `Map of ${region.name} with ${listed(counts.toReversed())}.`,
  }, options);
}
