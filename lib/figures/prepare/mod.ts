/** Figures of what `prepare` finds. */
export { fleetChart } from "./fleet_chart.ts";
export { fleetCurvePlot } from "./fleet_curve_plot.ts";
export { fleetMap } from "./fleet_map.ts";
