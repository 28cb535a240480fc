/** Figures: results in, standalone SVG out. */
export * as Plot from "@observablehq/plot";
export { caseMap, type CaseMapOptions } from "./maps/case_map.ts";
export type { Figure, FigureOptions } from "./figure.ts";
export { frontierPlot, type FrontierPlotOptions } from "./charts/frontier_plot.ts";
export type { Legend, LegendItem } from "./legend.ts";
export { hasCoordinates, type MapOptions } from "./maps/map.ts";
export { networkMap, type NetworkMapOptions } from "./maps/network_map.ts";
export { type Panel, panels } from "./panels.ts";
export { plotFigure, type PlotFigureOptions } from "./charts/plot_figure.ts";
export { pointLabels } from "./charts/point_labels.ts";
export { relocationMap } from "./maps/relocation_map.ts";
export { sweepPlot, type SweepPlotOptions } from "./charts/sweep_plot.ts";
export { COLORS } from "./theme.ts";
export { wastePlot, type WastePlotOptions } from "./charts/waste_plot.ts";
