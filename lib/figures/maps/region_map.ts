/** A map of a region with marks of one's own. */
import type * as Plot from "@observablehq/plot";
import type { Case } from "../../case/types.ts";
import { placeFinder } from "../../model/place_finder.ts";
import type { Figure } from "../figure.ts";
import { expectColumn } from "../plot/render.ts";
import { drawMap, type MapOptions, mapOptions } from "./map.ts";

/** A case's outlines, inset and scale bar, under `marks` in longitude and latitude. */
export function regionMap(region: Case, options: Omit<MapOptions, "label"> = {}): Figure {
  return drawMap(region, {
    markers: [],
    focus: [...region.sources, ...region.sites],
    legends: [],
    alt: `Map of ${region.name}${options?.title ? `: ${options.title}` : "."}`,
  }, mapOptions("regionMap", options, []));
}

/**
 * Plot's position channels for rows that name a case's places by id: `x` and `y` of one column, or
 * `x1`, `y1`, `x2` and `y2` of two.
 *
 * ```ts
 * import { estimateWaste, flowTable, loadCase, lonLat, Plot, solvePlan } from "medwaste";
 *
 * const region = await loadCase("../data/chongqing");
 * const plan = await solvePlan(region, "west");
 * Plot.dot(estimateWaste(region, "west"), { ...lonLat(region, "source"), r: "kg" });
 * Plot.arrow(flowTable(region, plan), lonLat(region, "from", "to"));
 * ```
 */
export function lonLat(
  region: Case,
  column = "id",
  to?: string,
): Record<string, Plot.ChannelValue> {
  const placeOf = placeFinder(region, [...region.sources, ...region.sites], "table");
  const channel = (name: string, axis: "lon" | "lat") => (row: Record<string, unknown>) => {
    expectColumn(name, Object.keys(row));
    return row[name] === null ? null : placeOf(String(row[name]))[axis];
  };
  const [x, y] = [channel(column, "lon"), channel(column, "lat")];
  return to ? { x1: x, y1: y, x2: channel(to, "lon"), y2: channel(to, "lat") } : { x, y };
}
