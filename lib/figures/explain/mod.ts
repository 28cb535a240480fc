/** Figures of explanations, of alternatives, and of a network that the user gives. */
export { evaluationPlot } from "./evaluation_plot.ts";
export { marginalCostMap } from "./marginal_cost_map.ts";
export { lossPlot, rangePlot } from "./site_plots.ts";
