/** Figures of a day-by-day schedule. */
export { loadPlot } from "./load_plot.ts";
export { stockPlot } from "./stock_plot.ts";
export { unitsPlot } from "./units_plot.ts";
