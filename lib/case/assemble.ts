/** Grids and settings to a case, with every check between its tables. */
import type { FeatureCollection } from "geojson";
import { amount } from "../core/format.ts";
import type { Grid } from "./formats/grid.ts";
import { MOST_ROUTES } from "./limits.ts";
import { type Problems, recordUnreadable } from "./problems.ts";
import { TABLE_NAMES, type TableName } from "./settings/setting_keys.ts";
import { applyKeys, type Keys } from "./settings/settings.ts";
import { type Column, COLUMNS, CUMULATIVE_COLUMNS } from "./tables/columns.ts";
import { readDistances } from "./tables/distances.ts";
import { checkGeography } from "./tables/geography.ts";
import { Ids } from "./tables/ids.ts";
import { readSites, readSources } from "./tables/places.ts";
import { readTable } from "./tables/read_table.ts";
import { readScenarios } from "./tables/scenarios.ts";
import type { Table } from "./tables/table.ts";
import { tableOptions } from "./tables/table_options.ts";
import { readTimeline } from "./tables/timeline.ts";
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
  return name === "timeline" && keys.get("timeline.cumulative")
    ? CUMULATIVE_COLUMNS
    : COLUMNS[name];
}

function tableOf(name: TableName, { keys, grids }: Parts, problems: Problems): Table | undefined {
  const grid = grids.get(name);
  if (!grid) return undefined;
  try {
    const errorsBefore = problems.errors.count;
    const table = readTable(grid, columnsOf(name, keys), tableOptions(name, keys), problems);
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
  const tables = TABLE_NAMES.map((name) => tableOf(name, parts, problems));
  const [sourceTable, siteTable, scenarioTable, distanceTable, timelineTable] = tables;
  const settings = applyKeys({}, keys);
  const hasDistances = !!distanceTable || (grids.has("distances") && problems.errors.count > 0);
  const context = { keys, settings, hasDistances };

  const sources = sourceTable ? readSources(sourceTable, context) : [];
  if (sourceTable && sources.length === 0) {
    const remedy = "Give the waste of at least one source.";
    problems.error({ file: sourceTable.grid.file }, "has no source left.", remedy);
  }
  // Totals that leave some sources out must say so in a report too, not only in a warning.
  const leftOut = (sourceTable?.rows.length ?? 0) - sources.length;
  if (leftOut > 0) {
    settings.assumptions.push(
      `Left out for unknown waste: ${amount(leftOut)} of ${
        amount(sourceTable!.rows.length)
      } sources.`,
    );
  }
  const sites = siteTable ? readSites(siteTable, context) : [];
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
  checkGeography(sources, sites, !!keys.get("input.trust_coordinates"));

  const region: Case = {
    ...settings,
    sources: sources.map(({ place }) => place),
    sites: sites.map(({ place }) => place),
    scenarios: readScenarios(scenarioTable, ids),
    distances: distanceTable ? readDistances(distanceTable, ids, places) : [],
    timeline: timelineTable ? readTimeline(timelineTable, ids, keys) : [],
    timelineAssumptions: [keys.get("timeline.assumptions") ?? []].flat() as string[],
    ...(boundaries && { boundaries }),
  };
  return { region, tables: tables.flatMap((table) => table ?? []), problems };
}
