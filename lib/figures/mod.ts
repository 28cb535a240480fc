/** Figures: results in, standalone SVG out. */
export * as Plot from "@observablehq/plot";
export type { Figure, FigureOptions } from "./figure.ts";
export type { Legend, LegendItem } from "./legend.ts";
export { type Panel, panels } from "./panels.ts";
export { plotFigure, type PlotFigureOptions } from "./plot_figure.ts";
export { pointLabels } from "./point_labels.ts";
export { COLORS } from "./theme.ts";
