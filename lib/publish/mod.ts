/** Saving results for a report. The notebook runner and the renderers load only in a build. */
export { type Markdown, md, type Prose } from "./markdown.ts";
export { type Numbers, openReport, type Report } from "./open_report.ts";
export { show } from "./show.ts";
export type { ColumnOptions, TableData, TableOptions } from "./table.ts";
