/** Truck trips as a workbook, a table of stops, or GeoJSON. */
import {
  BLANK_STOP,
  BLANK_TRIP,
  comparisonRows,
  stopRows,
  tripRows,
} from "../../analysis/route_rows.ts";
import type { Case } from "../../case/types.ts";
import { InputError } from "../../core/errors.ts";
import { measureUnit } from "../../model/measure_labels.ts";
import { BUILT_IN } from "../../model/measures.ts";
import { CIRCLE_NOTE, expectRoutes, type Routes, SEARCH_NOTE } from "../../model/routes/types.ts";
import { pathThrough, positionsOf } from "./geojson.ts";
import { outFile } from "./out_file.ts";
import { type Sheet, sheetOf } from "./sheets.ts";
import { csvText, workbookBytes } from "./spreadsheets.ts";

export const ROUTE_FORMATS = ["xlsx", "csv", "geojson"] as const;

type Sheets = Record<"trips" | "stops" | "comparison" | "about", Sheet>;

function sheetsOf(region: Case, routes: Routes): Sheets {
  const about = [
    ["case", region.name],
    ["scenario", routes.plan.scenario],
    ["trucks", routes.trucks],
    ["seed", routes.search.seed],
    ["amounts", "kg/day"],
    ...Object.keys(BUILT_IN).map((name) => [name, measureUnit(name, region.currency, "day")]),
    ...[SEARCH_NOTE, CIRCLE_NOTE].map((text) => ["note", text]),
    ...routes.assumptions.map((text) => ["assumption", text]),
  ];
  return {
    trips: sheetOf(tripRows(routes), BLANK_TRIP),
    stops: sheetOf(stopRows(region, routes), BLANK_STOP),
    comparison: sheetOf(
      comparisonRows(routes).map(({ risk, ...row }) => ({ ...row, risk_under_circle: risk })),
    ),
    about: sheetOf(about.map(([key, value]) => ({ key, value }))),
  };
}

/** A line for each trip, and a point for each stop. One without coordinates has no geometry. */
function geojsonOf(region: Case, routes: Routes, { trips, stops, about }: Sheets): string {
  const positions = positionsOf(region);
  if (positions.size === 0) {
    throw new InputError(`GeoJSON needs lon and lat, and ${region.name} has none.`);
  }
  const assumptions = routes.assumptions.join(" ");
  const lines = routes.trips.map(({ site, stops }, i) => {
    const path = [site, ...stops.map(({ id }) => id), site].map((id) => positions.get(id)!);
    const geometry = path.every(Boolean) ? pathThrough(path) : null;
    return { geometry, properties: { layer: "trip", ...trips.rows[i], assumptions } };
  });
  const points = stops.rows.map((row) => {
    const coordinates = positions.get(row.id);
    const layer = row.id === row.site ? "site" : "stop";
    const geometry = coordinates ? { type: "Point", coordinates } : null;
    return { geometry, properties: { layer, ...row, assumptions } };
  });
  const features = [...lines, ...points].map((feature) => ({ type: "Feature", ...feature }));
  return `${JSON.stringify({ type: "FeatureCollection", about: about.rows, features })}\n`;
}

/** Writes trips by the path's ending: `.xlsx`, `.geojson`, or `.csv` for the stops alone. */
export async function writeRoutes(path: string | URL, region: Case, routes: Routes): Promise<void> {
  const { format, write } = outFile("writeRoutes", path, ROUTE_FORMATS);
  expectRoutes(routes, "writeRoutes(path, region, routes)");
  const sheets = sheetsOf(region, routes);
  if (format === "xlsx") write(await workbookBytes(sheets));
  else write(format === "csv" ? csvText(sheets.stops) : geojsonOf(region, routes, sheets));
}
