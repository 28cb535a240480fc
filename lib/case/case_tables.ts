/** A case's tables, given back for notebooks. */
import * as pl from "nodejs-polars";
import { camelCase } from "../core/format.ts";
import { ORIGIN, type Origin } from "./build.ts";
import type { TableName } from "./settings/setting_keys.ts";
import { COLUMNS } from "./tables/columns.ts";
import type { Case } from "./types.ts";

function frameOf(table: TableName, rows: object[]): pl.DataFrame {
  return pl.DataFrame(COLUMNS[table].map(({ name, quantity }) => {
    const field = name === "density" ? "densityPerKm2" : camelCase(name);
    const values = rows.map((row) => (row as Record<string, unknown>)[field] ?? null);
    const numeric = quantity || typeof values[0] === "number";
    return pl.Series(name, values, numeric ? pl.Float64 : pl.String);
  }));
}

/**
 * The tables of a case as Polars DataFrames, with the columns of its files. `buildCase` takes them
 * back, so a notebook can change a table and check the result. The settings and outlines travel
 * with them, also through `{ ...tables, sources }`.
 */
export function caseTables(region: Case): Record<TableName, pl.DataFrame> {
  const scenarios = region.scenarios.flatMap(({ name: scenario, outbreaks, probability }) =>
    (outbreaks.length === 0 && probability !== undefined ? [{}] : outbreaks)
      .map((outbreak) => ({ scenario, probability, ...outbreak }))
  );
  // A row of no cases keeps a quiet first or last day in the timeline.
  const quiet = [{ source: region.sources[0].id, cases: 0 }];
  const timeline = region.timeline.flatMap(({ day, date, outbreaks }, i, all) =>
    (outbreaks.length === 0 && (i === 0 || i === all.length - 1) ? quiet : outbreaks)
      .map((outbreak) => ({ day: date ?? day, ...outbreak }))
  );
  const tables = {
    sources: frameOf("sources", region.sources),
    sites: frameOf("sites", region.sites),
    scenarios: frameOf("scenarios", scenarios),
    distances: frameOf("distances", [
      ...region.distances,
      ...(region.noRoads ?? []).map((pair) => ({ ...pair, km: Infinity })),
    ]),
    timeline: frameOf("timeline", timeline),
    roads: frameOf(
      "roads",
      (region.roads ?? []).map((link) => ({ ...link, oneWay: link.oneWay ? "yes" : "no" })),
    ),
  };
  const origin: Origin = { region, tables };
  return { ...tables, ...{ [ORIGIN]: origin } };
}
