/** Figures: results in, standalone SVG out. */
export * as Plot from "@observablehq/plot";
export { plotFigure, type PlotFigureOptions } from "./charts/chart.ts";
export { frontierPlot, type FrontierPlotOptions } from "./charts/frontier_plot.ts";
export { sensitivityPlot, type SensitivityPlotOptions } from "./charts/sensitivity_plot.ts";
export { sweepPlot, type SweepPlotOptions } from "./charts/sweep_plot.ts";
export { wastePlot, type WastePlotOptions } from "./charts/waste_plot.ts";
export type { Figure } from "./figure.ts";
export type { Legend, LegendItem } from "./legend.ts";
export { caseMap, type CaseMapOptions } from "./maps/case_map.ts";
export { hasCoordinates, type MapOptions } from "./maps/map.ts";
export { networkMap, type NetworkMapOptions } from "./maps/network_map.ts";
export { lonLat, regionMap } from "./maps/region_map.ts";
export { relocationMap } from "./maps/relocation_map.ts";
export { routeMap } from "./maps/route_map.ts";
export type { FigureOptions } from "./options.ts";
export { type Panel, panels } from "./panels.ts";
export { pointLabels } from "./plot/point_labels.ts";
export { COLORS } from "./theme.ts";
