/** A case from values in memory. */
import type { GeoJSON } from "geojson";
import { assemble, type Parts } from "./assemble.ts";
import { readBoundaries } from "./formats/boundaries.ts";
import { frameGrid, type TableInput } from "./formats/frames.ts";
import { MOST_ROWS } from "./limits.ts";
import { nearest, Problems, recordUnreadable, type WarningOptions } from "./problems.ts";
import { TABLE_NAMES } from "./settings/setting_keys.ts";
import { checkKeys, type SettingValues } from "./settings/settings.ts";
import type { Case } from "./types.ts";

export interface CaseInput {
  /** As in `case.toml`. */
  settings?: SettingValues;
  sources: TableInput;
  sites: TableInput;
  scenarios?: TableInput;
  distances?: TableInput;
  timeline?: TableInput;
  boundaries?: GeoJSON;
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
  const keys = checkKeys(input.settings ?? {}, "settings", problems);
  const parts: Parts = { keys, grids: new Map() };
  for (const name of TABLE_NAMES) {
    if (!input[name] && name !== "sources" && name !== "sites") continue;
    try {
      parts.grids.set(name, frameGrid(input[name]!, name, MOST_ROWS[name]));
    } catch (error) {
      parts.grids.set(name, recordUnreadable(error, name, problems));
    }
  }
  try {
    if (input.boundaries) parts.boundaries = readBoundaries(input.boundaries);
  } catch (error) {
    recordUnreadable(error, "boundaries", problems);
  }
  const { study } = assemble(parts, problems);
  problems.settle(onWarning);
  return study;
}
