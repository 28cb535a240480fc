/** Truck trips as DataFrames. */
import type * as pl from "nodejs-polars";
import type { Case } from "../case/types.ts";
import { expectRoutes, type Routes } from "../model/routes/types.ts";
import { frameOf } from "./frame.ts";
import { BLANK_STOP, BLANK_TRIP, stopRows, tripRows } from "./route_rows.ts";

/** A row for each trip, numbered from 1. */
export function tripTable(_region: Case, routes: Routes): pl.DataFrame {
  expectRoutes(routes, "tripTable(region, routes)");
  return frameOf(tripRows(routes), BLANK_TRIP);
}

/**
 * A row for each stop, with the road that leads to it and what is on board along that road. A
 * trip's last row is its return to its site, so that the rows add up to the totals.
 */
export function stopTable(region: Case, routes: Routes): pl.DataFrame {
  expectRoutes(routes, "stopTable(region, routes)");
  return frameOf(stopRows(region, routes), BLANK_STOP);
}
