/** Truck trips on the map. */
import { greatest } from "d3-array";
import type { Case } from "../../case/types.ts";
import { counted, readable } from "../../core/format.ts";
import { placeFinder } from "../../model/place_finder.ts";
import { greatCircleKm } from "../../model/roads.ts";
import { truckAssumptions } from "../../model/routes/driving.ts";
import { expectRoutes, type Routes, SEARCH_NOTE } from "../../model/routes/types.ts";
import type { Figure } from "../figure.ts";
import type { LegendItem } from "../legend.ts";
import { COLORS, SITE_STYLE } from "../theme.ts";
import { drawMap, labelOf, type MapOptions, mapOptions } from "./map.ts";
import { type Link, type Marker, markerKey } from "./markers.ts";

const SOURCE = { series: "Source", shape: "circle", color: COLORS.grey, radius: 1.8 } as const;
const ROUND_COLORS = [COLORS.orange, COLORS.sky, COLORS.green, COLORS.purple, COLORS.vermilion];
const DELIVERY = { series: "Delivery to a plant", color: COLORS.ink, width: 1.5 };

/** Maps each trip as straight lines from stop to stop, with an arrow on the longest. */
export function routeMap(region: Case, routes: Routes, given: MapOptions = {}): Figure {
  expectRoutes(routes, "routeMap");
  const options = mapOptions("routeMap", given);
  const places = [...region.sources, ...region.sites];
  const placeOf = placeFinder(region, places);
  // Full trucks repeat one trip, which is drawn once.
  const distinct = new Map(routes.trips.map(({ site, leg, stops }) => {
    const path = [site, ...stops.map(({ id }) => id), site];
    return [path.join("\n"), { leg, path }];
  }));
  const keys = new Map<string, LegendItem>();
  // A colour that is asked for holds for every round.
  const colors = options.color ? ROUND_COLORS.slice(0, 1) : ROUND_COLORS;
  let rounds = 0;
  const links = [...distinct.values()].flatMap(({ leg, path }) => {
    const style = leg === "deliver"
      ? DELIVERY
      : path.length === 3
      ? { series: "Out and back", color: COLORS.muted, width: 0.8 }
      : { series: "Round", color: colors[rounds++ % colors.length], width: 1.2 };
    const { series, color, width: size } = style;
    if (!keys.has(series)) keys.set(series, { label: series, series, color, shape: "line", size });
    const lines = path.slice(1).map((to, i) => ({ from: placeOf(path[i]), to: placeOf(to) }))
      .slice(path.length === 3 ? 1 : 0);
    const longest = greatest(lines, ({ from, to }) => greatCircleKm(from, to));
    return lines.map((line): Link => ({ ...line, ...style, arrow: line === longest }));
  });

  const visited = new Set([...distinct.values()].flatMap(({ path }) => path));
  const markers: Marker[] = [
    ...region.sources.map((place) => (
      { ...SOURCE, place, label: options.label && labelOf(place, options) }
    )),
    ...region.sites.filter(({ id }) => visited.has(id)).map((place) => (
      { ...SITE_STYLE[place.kind], place, radius: 4.4, label: labelOf(place, options) }
    )),
  ];
  const markerKeys = [...Map.groupBy(markers, ({ series }) => series!)]
    .map(([label, [first]]) => markerKey(label, first));
  const summary = `${counted(routes.trips.length, "trip")} a day by ` +
    `${counted(routes.trucks, "truck")}, ${readable(routes.km)} km in all.`;
  return drawMap(region, {
    markers,
    links,
    focus: places,
    legends: [{ items: markerKeys.toReversed() }, { title: "Trip", items: [...keys.values()] }],
    notes: [
      summary,
      routes.plan.untreated_kg > 0
        ? `Untreated: ${readable(routes.plan.untreated_kg)} kg/day, left in storage.`
        : "",
      rounds > 1 && !options.color ? "Colours only tell rounds apart." : "",
      "Lines join the stops, and are not the roads.",
      SEARCH_NOTE,
    ],
    assumptions: [...region.assumptions, ...truckAssumptions(region)],
    alt: `Map of truck trips in ${region.name}, scenario ${routes.plan.scenario}. ${summary}`,
  }, options);
}
