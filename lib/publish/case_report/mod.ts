/** `medwaste/report`: the report of any case, chapter by chapter, as the command writes it. */
export { type CaseReport, openCaseReport } from "./open_case_report.ts";
export type { CaseReportOptions } from "./study.ts";
