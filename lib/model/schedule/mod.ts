/** The day-by-day schedule. */
export { checkSchedule } from "./check.ts";
export { type ScheduleOptions, solveSchedule } from "./solve.ts";
export type { FleetActions, Schedule, ScheduleDay } from "./types.ts";
