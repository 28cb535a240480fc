/** Grids and settings to a case, with every check between its tables. */
import type { FeatureCollection } from "geojson";
import { amount } from "../core/format.ts";
import type { Grid } from "./formats/grid.ts";
import { MOST_ROUTES, MOST_ROWS } from "./limits.ts";
import { type Problems, recordUnreadable } from "./problems.ts";
import { type TableName } from "./settings/setting_keys.ts";
import { applyKeys, type Keys } from "./settings/settings.ts";
import {
  type Column,
  COLUMNS,
  CUMULATIVE_COLUMNS,
  NEW_CASE_COLUMNS,
  PLANAR_COLUMNS,
} from "./tables/columns.ts";
import { readDistances } from "./contents/distances.ts";
import { checkGeography } from "./contents/geography.ts";
import { Ids } from "./contents/ids.ts";
import { placedRows, sumRows } from "./contents/place_rows.ts";
import { readSites, readSources } from "./contents/places.ts";
import { convertCoordinates, crsOf } from "./contents/coordinates.ts";
import { checkAmounts } from "./contents/plausibility.ts";
import { readRoads } from "./contents/roads.ts";
import { LOCAL_GRIDS, systemOf } from "./gis/crs.ts";
import type { IsPlace } from "./tables/wide.ts";
import { readTable } from "./tables/read_table.ts";
import { readScenarios } from "./contents/scenarios.ts";
import type { Table } from "./tables/table.ts";
import { tableOptions } from "./tables/table_options.ts";
import { readTimeline } from "./contents/timeline.ts";
import type { Case } from "./types.ts";

export interface Parts {
  keys: Keys;
  /** `undefined` for a table that is there but could not be read. */
  grids: Map<TableName, Grid | undefined>;
  boundaries?: FeatureCollection;
}

/** The case is sound only if no error was recorded. */
export interface Reading {
  region: Case;
  tables: Table[];
  problems: Problems;
}

export function columnsOf(name: TableName, keys: Keys): Column[] {
  if (name !== "timeline") return COLUMNS[name];
  if (keys.get("timeline.cumulative")) return CUMULATIVE_COLUMNS;
  return keys.has("timeline.active_days") ? NEW_CASE_COLUMNS : COLUMNS.timeline;
}

function tableOf(
  name: TableName,
  { keys, grids }: Parts,
  problems: Problems,
  isPlace?: IsPlace,
): Table | undefined {
  const grid = grids.get(name);
  if (!grid) return undefined;
  try {
    const errorsBefore = problems.errors.count;
    const options = tableOptions(name, keys);
    const crs = crsOf({ options, grid });
    const planar = crs && (LOCAL_GRIDS.has(crs) || systemOf(crs).isPlanar) ? PLANAR_COLUMNS : [];
    const columns = columnsOf(name, keys).map((column) =>
      planar.find(({ name }) => name === column.name) ?? column
    );
    const table = readTable(grid, columns, options, problems, isPlace);
    if (table?.rows.length) return table;
    if (problems.errors.count > errorsBefore) return undefined;
    if (name === "sources" || name === "sites") {
      problems.error(
        { file: grid.file },
        "has no rows.",
        `A case needs ${name}: add at least one.`,
      );
    } else if (!grid.framed) {
      problems.warn({ file: grid.file }, "has no rows.", `The case goes without a ${name} table.`);
    }
  } catch (error) {
    recordUnreadable(error, grid.file, problems);
  }
}

export function assemble(parts: Parts, problems: Problems): Reading {
  const { keys, grids, boundaries } = parts;
  const [sourceTable, siteTable] = [
    tableOf("sources", parts, problems),
    tableOf("sites", parts, problems),
  ];
  const settings = applyKeys({}, keys);
  const trusted = !!keys.get("input.trust_coordinates");
  settings.assumptions.push(
    ...convertCoordinates([sourceTable ?? [], siteTable ?? []].flat(), trusted),
  );
  const hasRows = (name: TableName) =>
    grids.has(name) &&
    (grids.get(name)?.rows.filter((row) => row.some((cell) => cell !== "")).length ?? 2) > 1;
  const context = { keys, settings, hasDistances: hasRows("distances") || hasRows("roads") };

  // Totals that leave some places out must say so in a report too, not only in a warning.
  const tellLeftOut = (reason: string, before: number, after: number, what: string) => {
    if (after < before) {
      settings.assumptions.push(
        `Left out for ${reason}: ${amount(before - after)} of ${amount(before)} ${what}.`,
      );
    }
  };
  const [sourceRows, siteRows] = [sourceTable, siteTable].map((table) => {
    if (!table) return [];
    const [all, placed] = [table.rows, placedRows(table, keys)];
    const count = (rows: number[]) => new Set(rows.map((row) => table.text(row, "id"))).size;
    tellLeftOut("lack of coordinates", count(all), count(placed), table.options.table);
    return table.options.sumRows ? sumRows(table, placed) : placed;
  });
  const sources = sourceTable ? readSources(sourceTable, sourceRows, context) : [];
  tellLeftOut("unknown waste", sourceRows.length, sources.length, "sources");
  const sites = siteTable ? readSites(siteTable, siteRows, context) : [];
  for (
    const [table, { length }, what] of [[sourceTable, sources, "source"], [
      siteTable,
      sites,
      "site",
    ]] as const
  ) {
    if (!table) continue;
    const [where, most] = [{ file: table.grid.file }, MOST_ROWS[table.options.table]];
    if (length === 0) {
      problems.error(where, `has no ${what} left.`, `Give at least one ${what} in full.`);
    } else if (length > most) {
      problems.error(
        where,
        `has ${amount(length)} ${what}s, and the limit is ${amount(most)}.`,
        "Split the region.",
      );
    }
  }
  const plants = sites.filter(({ place }) => place.kind !== "storage").length;
  const routes = sites.length * (sources.length + plants);
  if (routes > MOST_ROUTES) {
    problems.error(
      { file: siteTable!.grid.file },
      `makes ${amount(routes)} routes with the sources, and the limit is ${amount(MOST_ROUTES)}.`,
      "Merge neighbouring sources, list fewer sites, or split the region.",
    );
  }
  const places = [...sources, ...sites];
  const placeTables = [sourceTable, siteTable].flatMap((table) => table?.has("id") ? table : []);
  const ids = new Ids(places, placeTables, placeTables.length === 2);
  checkGeography(sources, sites, trusted);
  if (!keys.get("input.trust_amounts")) checkAmounts(sources, sites, settings, problems);

  const isPlace = (text: string) => !!ids.find(text) || ids.isLeftOut(text);
  const others = (["scenarios", "distances", "timeline", "roads"] as const).map((name) =>
    tableOf(name, parts, problems, isPlace)
  );
  const [scenarioTable, distanceTable, timelineTable, roadTable] = others;
  const region: Case = {
    ...settings,
    sources: sources.map(({ place }) => place),
    sites: sites.map(({ place }) => place),
    scenarios: readScenarios(scenarioTable, ids, !!keys.get("scenarios.skip_unknown_sources")),
    ...distanceTable
      ? readDistances(distanceTable, ids, places, keys, !!roadTable)
      : { distances: [] },
    ...roadTable && { roads: readRoads(roadTable, ids, places) },
    timeline: timelineTable ? readTimeline(timelineTable, ids, keys) : [],
    timelineAssumptions: [keys.get("timeline.assumptions") ?? []].flat() as string[],
    ...(boundaries && { boundaries }),
  };
  return {
    region,
    tables: [sourceTable, siteTable, ...others].flatMap((table) => table ?? []),
    problems,
  };
}
