/** Figures: results in, standalone SVG out. */
export * as Plot from "@observablehq/plot";
export { caseMap, type CaseMapOptions } from "./case_map.ts";
export type { Figure, FigureOptions } from "./figure.ts";
export { frontierPlot, type FrontierPlotOptions } from "./frontier_plot.ts";
export type { Legend, LegendItem } from "./legend.ts";
export { hasCoordinates, type MapOptions } from "./map.ts";
export { networkMap, type NetworkMapOptions } from "./network_map.ts";
export { type Panel, panels } from "./panels.ts";
export { plotFigure, type PlotFigureOptions } from "./plot_figure.ts";
export { pointLabels } from "./point_labels.ts";
export { relocationMap } from "./relocation_map.ts";
export { sweepPlot, type SweepPlotOptions } from "./sweep_plot.ts";
export { COLORS } from "./theme.ts";
export { wastePlot, type WastePlotOptions } from "./waste_plot.ts";
