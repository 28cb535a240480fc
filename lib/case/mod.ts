/** Files, DataFrames or arrays in; one validated `Case` out. */
export { buildCase, loadCase } from "./load.ts";
export { withSettings } from "./settings.ts";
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
