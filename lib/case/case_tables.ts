/** A case's tables, given back for notebooks. */
import * as pl from "nodejs-polars";
import type { TableName } from "./settings/setting_keys.ts";
import { COLUMNS } from "./tables/columns.ts";
import type { Case } from "./types.ts";

function frameOf(table: TableName, rows: object[]): pl.DataFrame {
  return pl.DataFrame(COLUMNS[table].map(({ name, quantity }) => {
    const field = name === "density"
      ? "densityPerKm2"
      : name.replace(/_(.)/g, (_, letter: string) => letter.toUpperCase());
    const values = rows.map((row) => (row as Record<string, unknown>)[field] ?? null);
    const numeric = quantity || typeof values[0] === "number";
    return pl.Series(name, values, numeric ? pl.Float64 : pl.String);
  }));
}

/**
 * The tables of a case as Polars DataFrames, with the columns of its files. `buildCase` takes them
 * back, so a notebook can change a table and check the result.
 */
export function caseTables(study: Case): Record<TableName, pl.DataFrame> {
  const scenarios = study.scenarios.flatMap(({ name: scenario, outbreaks, probability }) =>
    (outbreaks.length === 0 && probability !== undefined ? [{}] : outbreaks)
      .map((outbreak) => ({ scenario, probability, ...outbreak }))
  );
  // A row of no cases keeps a quiet first or last day in the timeline.
  const quiet = [{ source: study.sources[0].id, cases: 0 }];
  const timeline = study.timeline.flatMap(({ day, date, outbreaks }, i, all) =>
    (outbreaks.length === 0 && (i === 0 || i === all.length - 1) ? quiet : outbreaks)
      .map((outbreak) => ({ day: date ?? day, ...outbreak }))
  );
  return {
    sources: frameOf("sources", study.sources),
    sites: frameOf("sites", study.sites),
    scenarios: frameOf("scenarios", scenarios),
    distances: frameOf("distances", study.distances),
    timeline: frameOf("timeline", timeline),
  };
}
