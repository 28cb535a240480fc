/** Saving results for a report. The notebook runner and the renderers load only in a build. */
export { writeFigure, type WriteFigureOptions } from "./export/write_figure.ts";
export { writeRoutes } from "./export/write_routes.ts";
export { writeTable, type WriteTableOptions } from "./export/write_table.ts";
export { type Markdown, md, type Prose } from "./save/markdown.ts";
export { type Numbers, openReport, type Report } from "./save/open_report.ts";
export { show } from "./save/show.ts";
export type { ColumnOptions, TableData, TableOptions } from "./save/table.ts";
