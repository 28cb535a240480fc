/** Plans as GeoJSON (RFC 7946): a point for each source and site, and a line for each flow. */
import type { Feature, Geometry, Position } from "geojson";
import type { Row } from "../../analysis/rows.ts";
import type { Case } from "../../case/types.ts";
import { estimateWaste } from "../../model/waste.ts";
import type { PlanTables } from "./sheets.ts";

/** The RFC asks that a line be cut where it crosses the antimeridian. */
export function pathThrough(path: Position[]): Geometry {
  const parts = [[path[0]]];
  for (const [i, to] of path.slice(1).entries()) {
    const from = path[i];
    const east = to[0] - from[0];
    if (Math.abs(east) > 180) {
      const edge = east < 0 ? 180 : -180;
      const share = (edge - from[0]) / (east + 2 * edge) || 0;
      const lat = from[1] + share * (to[1] - from[1]);
      parts.at(-1)!.push([edge, lat]);
      parts.push([[-edge, lat]]);
    }
    parts.at(-1)!.push(to);
  }
  return parts.length > 1
    ? { type: "MultiLineString", coordinates: parts }
    : { type: "LineString", coordinates: parts[0] };
}

/** By id, for the places that have coordinates. */
export function positionsOf(region: Case): Map<unknown, Position> {
  const positions = new Map<unknown, Position>();
  for (const { id, lon, lat } of [...region.sources, ...region.sites]) {
    if (lon !== undefined && lat !== undefined) positions.set(id, [lon, lat]);
  }
  return positions;
}

/** What has no coordinates keeps its properties, with a null geometry. */
export function geojsonText(region: Case, { plans, sites, flows, about }: PlanTables): string {
  const positions = positionsOf(region);
  // A GIS drops the collection's own members, so each feature says what it rests on.
  const assumptions = about.rows.filter(({ key }) => key === "assumption").map(({ value }) => value)
    .join(" ");
  const untreated = new Map(plans.rows.map((row) => [keyOf(row), row.untreated_kg]));
  const feature = (
    layer: string,
    row: Row,
    geometry: Geometry | null,
  ): Feature<Geometry | null> => {
    const plan_untreated_kg = untreated.get(keyOf(row));
    return {
      type: "Feature",
      geometry,
      properties: { layer, ...row, plan_untreated_kg, assumptions },
    };
  };
  const point = (id: unknown): Geometry | null =>
    positions.has(id) ? { type: "Point", coordinates: positions.get(id)! } : null;

  const sources = plans.rows.flatMap(({ scenario, point }) =>
    estimateWaste(region, String(scenario)).map(({ source, kg }, i) => (
      { scenario, point, id: source, name: region.sources[i].name, waste_kg: kg }
    ))
  );
  const features = [
    ...sources.map((row) => feature("source", row, point(row.id))),
    ...sites.rows.map(({ lon: _lon, lat: _lat, ...row }) => feature("site", row, point(row.id))),
    // A site's delivery to its own plant has no length.
    ...flows.rows.filter(({ from, to }) => from !== to).map((row) => {
      const [from, to] = [positions.get(row.from), positions.get(row.to)];
      return feature("flow", row, from && to ? pathThrough([from, to]) : null);
    }),
  ];
  const collection = { type: "FeatureCollection", about: about.rows, plans: plans.rows, features };
  return `${JSON.stringify(collection)}\n`;
}

const keyOf = ({ scenario, point }: Row): string => JSON.stringify([scenario, point]);
