/** Files, DataFrames or arrays in; one validated `Case` out. */
export { activeCases, type ActiveCasesOptions } from "./active_cases.ts";
export { buildCase, type CaseInput } from "./build.ts";
export { caseTables } from "./case_tables.ts";
export { loadCase } from "./load.ts";
export { withSettings } from "./settings/settings.ts";
export type {
  Case,
  Distance,
  Outbreak,
  Rules,
  Scenario,
  Site,
  Source,
  TimelineDay,
} from "./types.ts";
