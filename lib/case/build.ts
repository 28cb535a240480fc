/** A case from values in memory. */
import type { GeoJSON } from "geojson";
import { assemble, type Parts } from "./assemble.ts";
import { readBoundaries } from "./gis/boundaries.ts";
import { readGeoJson } from "./gis/features.ts";
import { frameGrid, type TableInput } from "./formats/frames.ts";
import { MOST_ROWS } from "./limits.ts";
import { nearest, Problems, recordUnreadable, type WarningOptions } from "./problems.ts";
import { MODEL_KEYS, TABLE_NAMES } from "./settings/setting_keys.ts";
import { checkKeys, type SettingValues, valueAt } from "./settings/settings.ts";
import type { Case } from "./types.ts";

export interface CaseInput {
  /** As in `case.toml`. With the tables of `caseTables`, they change the settings of its case. */
  settings?: SettingValues;
  sources: TableInput;
  sites: TableInput;
  scenarios?: TableInput;
  distances?: TableInput;
  timeline?: TableInput;
  roads?: TableInput;
  boundaries?: GeoJSON;
}

/** A symbol, so that it is spread with the tables, and yet is not listed among them. */
export const ORIGIN = Symbol.for("medwaste.origin");

/** The case that some tables were taken from, and those tables. */
export interface Origin {
  region: Case;
  tables: Pick<CaseInput, "sources" | "sites" | "timeline">;
}

function inheritedKeys({ region, tables }: Origin, input: CaseInput): SettingValues {
  return {
    ...Object.fromEntries(Object.keys(MODEL_KEYS).map((key) => [key, valueAt(region, key)])),
    "timeline.assumptions": region.timelineAssumptions,
    // These places have been judged already.
    "input.trust_coordinates": input.sources === tables.sources && input.sites === tables.sites,
    "input.trust_amounts": input.sources === tables.sources && input.timeline === tables.timeline,
  };
}

/** Builds a case from DataFrames or arrays of rows, with the checks that files get. */
export function buildCase(input: CaseInput, { onWarning }: WarningOptions = {}): Case {
  const problems = new Problems();
  const known = ["settings", ...TABLE_NAMES, "boundaries"];
  for (const name of Object.keys(input).filter((name) => !known.includes(name))) {
    const near = nearest(name, known, 3);
    const remedy = near ? `Did you mean ${near}?` : "Keys of case.toml go inside settings.";
    problems.error({ file: "buildCase", value: name }, "is not a part of a case.", remedy);
  }
  const origin = (input as { [ORIGIN]?: Origin })[ORIGIN];
  const keys = new Map(
    [origin && inheritedKeys(origin, input), input.settings]
      .flatMap((values) => [...checkKeys(values ?? {}, "settings", problems)]),
  );
  const parts: Parts = { keys, grids: new Map() };
  if (!("boundaries" in input)) parts.boundaries = origin?.region.boundaries;
  for (const name of TABLE_NAMES) {
    if (!input[name] && name !== "sources" && name !== "sites") continue;
    try {
      parts.grids.set(name, frameGrid(input[name]!, name, MOST_ROWS[name]));
    } catch (error) {
      parts.grids.set(name, recordUnreadable(error, name, problems));
    }
  }
  try {
    if (input.boundaries) {
      parts.boundaries = readBoundaries(
        readGeoJson(input.boundaries),
        keys.get("boundaries.crs")?.toString(),
      );
    }
  } catch (error) {
    recordUnreadable(error, "boundaries", problems);
  }
  const { region } = assemble(parts, problems);
  problems.settle(onWarning);
  return region;
}
