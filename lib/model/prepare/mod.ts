/** How many mobile units to own, and where to park them, before an outbreak's place is known. */
export { checkPreparation } from "./check.ts";
export { drawOutbreaks } from "./draw.ts";
export { type FleetTest, testFleet } from "./out_of_sample.ts";
export {
  evaluateFleet,
  fleetCurve,
  oneUnitASite,
  prepare,
  type PrepareOptions,
} from "./prepare.ts";
export type { Fleet, Preparation } from "./types.ts";
