/** Where a fleet parks, and where the outbreaks that it is planned for strike. */
import type { Case } from "../../case/types.ts";
import { InputError } from "../../core/errors.ts";
import { counted, listed, significant } from "../../core/format.ts";
import { placeFinder } from "../../model/place_finder.ts";
import type { Preparation } from "../../model/prepare/types.ts";
import type { Figure } from "../figure.ts";
import { roundSteps } from "../legend.ts";
import { drawMap, labelOf, type MapOptions, mapOptions } from "../maps/map.ts";
import { type Marker, markerKey, type MarkerStyle } from "../maps/markers.ts";
import { COLORS, SITE_STYLE } from "../theme.ts";
import { assumptionsOf } from "./assumptions.ts";

const { fixed, mobile } = SITE_STYLE;
const FIXED: MarkerStyle = { ...fixed, radius: 3 };
const MOVE = { series: "Move", color: COLORS.ink };

/** Maps the units at each mobile site, over each source's chance of being struck. */
export function fleetMap(region: Case, plan: Preparation, given: MapOptions = {}): Figure {
  const options = mapOptions("fleetMap", given);
  if (!plan?.parking) throw new InputError("fleetMap needs the plan that `prepare` gives.");
  const siteOf = placeFinder(region, region.sites);
  const sourceOf = placeFinder(region, region.sources);
  const chances = new Map<string, number>();
  for (const { probability, outbreaks } of plan.responses) {
    for (const { source, cases } of outbreaks) {
      if (cases !== 0) chances.set(source, (chances.get(source) ?? 0) + 100 * probability);
    }
  }
  const likeliest = Math.max(0, ...chances.values());
  const struck = (chance: number): MarkerStyle => (
    {
      series: "Source",
      shape: "circle",
      color: COLORS.orange,
      radius: 7 * Math.sqrt(chance / likeliest),
    }
  );
  const fullest = Math.max(1, ...Object.values(plan.fleet));
  const parked = (units: number): MarkerStyle => ({
    ...mobile,
    radius: units ? 2.5 + 3.5 * units / fullest : 3.5,
    hollow: !units,
  });

  const { sites, moves } = plan.parking;
  const plants = region.sites.filter(({ kind, status }) => kind === "fixed" && status !== "closed");
  const markers: Marker[] = [
    ...[...chances].sort((a, b) => b[1] - a[1])
      .map(([id, chance]) => ({ ...struck(chance), place: sourceOf(id) })),
    ...plants.map((place) => ({
      ...FIXED,
      place,
      label: options.label && labelOf(place, options),
    })),
    ...sites.map(({ id, units }) => (
      { ...parked(units), place: siteOf(id), label: labelOf(siteOf(id), options, `: ${units}`) }
    )),
  ];
  const counts = [...new Set(sites.map(({ units }) => units))].sort((a, b) => a - b);
  const held = sites.filter(({ units }) => units).map(({ id, units }) => `${units} at ${id}`);
  return drawMap(region, {
    markers,
    links: moves.map(({ from, to }) => (
      { ...MOVE, from: siteOf(from), to: siteOf(to), width: 1, arrow: true }
    )),
    focus: [...region.sources, ...sites.map(({ id }) => siteOf(id))],
    legends: [
      { title: "Units parked", items: counts.map((units) => markerKey(`${units}`, parked(units))) },
      {
        title: "Source's chance of being struck",
        items: roundSteps(likeliest * (1 + 1e-9)).slice(1)
          .map((value) => markerKey(`${significant(value)}%`, struck(value))),
      },
      {
        items: [
          ...plants.length ? [markerKey(fixed.label, FIXED)] : [],
          ...moves.length
            ? [{ ...MOVE, label: "Move to a parking site", shape: "line", size: 1 } as const]
            : [],
        ],
      },
    ],
    alt: `Map of ${region.name} with a fleet of ${counted(plan.units, "unit")}` +
      `${held.length ? `: ${listed(held, 14)}` : ""}.`,
    assumptions: assumptionsOf(region, plan),
  }, options);
}
