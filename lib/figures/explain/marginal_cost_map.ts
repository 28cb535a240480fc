/** What one more kg at each source adds, on the map. */
import * as Plot from "@observablehq/plot";
import { PRICES_NOTE, type SourcePrice, STOPPED_NOTE } from "../../analysis/explain/explanation.ts";
import type { Explanation } from "../../analysis/explain/frames.ts";
import type { Case } from "../../case/types.ts";
import { counted, readable, withUnit } from "../../core/format.ts";
import { measureAssumptions, perKgUnit } from "../../model/measure_labels.ts";
import { placeFinder } from "../../model/place_finder.ts";
import type { Figure } from "../figure.ts";
import { drawMap, labelOf, type MapOptions, mapOptions } from "../maps/map.ts";
import { type Marker, markerKey } from "../maps/markers.ts";
import { COLORS, SITE_STYLE } from "../theme.ts";
import { rowsOf } from "./rows.ts";

const UNSERVED = "The open sites cannot take more";
/** Of more sources than the first number, only the second are named: the dearest. */
const [FEW, NAMED] = [12, 5];

/** Maps each source's marginal cost as its colour, among the plants that are open. */
export function marginalCostMap(
  region: Case,
  explanation: Explanation,
  given: MapOptions = {},
): Figure {
  const rows = rowsOf<SourcePrice>(
    "marginalCostMap",
    "explainPlan",
    explanation?.sources,
    "marginal_cost",
  );
  const options = mapOptions("marginalCostMap", given);
  const { plan, minimize, status } = explanation;
  const [sourceOf, siteOf] = [
    placeFinder(region, region.sources),
    placeFinder(region, region.sites),
  ];
  const priced = rows.flatMap(({ id, marginal_cost: price }) =>
    price === null ? [] : [{ ...sourceOf(id), price }]
  )
    .sort((a, b) => a.price - b.price);

  const plants = plan.sites.filter(({ plant_open }) => plant_open).map(({ id }): Marker => {
    const place = siteOf(id);
    return { ...SITE_STYLE[place.kind], place, radius: 3.4, label: labelOf(place, options) };
  });
  const unserved = rows.filter(({ marginal_cost }) => marginal_cost === null).map((
    { id },
  ): Marker => (
    { place: sourceOf(id), series: UNSERVED, shape: "cross", color: COLORS.ink, radius: 3.4 }
  ));
  // The dots below cover these, which keep labels clear of them.
  const sources = priced.map((place, i): Marker => ({
    place,
    shape: "circle",
    color: "none",
    radius: 4.2,
    label: priced.length <= FEW || i >= priced.length - NAMED
      ? labelOf(place, options, ` ${readable(place.price)}`)
      : undefined,
  }));
  const keys = [...Map.groupBy([...plants, ...unserved], ({ series }) => series!)]
    .map(([label, [first]]) => markerKey(label, first));
  const unit = perKgUnit(minimize, region.currency);
  const what = `Marginal ${minimize.replaceAll("_", " ")}`;
  const ends = priced.length
    ? [priced[0], priced.at(-1)!].map(({ name, price }) => `${readable(price)} at ${name}`).join(
      " to ",
    )
    : undefined;
  const dots = Plot.dot(priced, {
    x: "lon",
    y: "lat",
    fill: "price",
    r: 4.2,
    stroke: COLORS.muted,
    strokeWidth: 0.5,
  });
  return drawMap(
    region,
    {
      markers: [...plants, ...unserved, ...sources],
      focus: [...region.sources, ...region.sites],
      legends: [{ items: keys }],
      notes: [PRICES_NOTE, status === "optimal" ? "" : STOPPED_NOTE],
      assumptions: [...region.assumptions, ...measureAssumptions(region, [minimize])],
      alt: `Map of ${region.name}, scenario ${plan.scenario}.` +
        (ends ? ` ${withUnit(what, unit)} runs from ${ends}.` : "") +
        (unserved.length ? ` ${UNSERVED} from ${counted(unserved.length, "source")}.` : ""),
    },
    !ends ? options : {
      ...options,
      color: { scheme: "YlOrRd", label: withUnit(what, unit), ...options.color },
      marks: [dots, options.marks],
    },
  );
}
