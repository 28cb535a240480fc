/** A network that the user gives, beside the frontier. */
import { UNFAIR_NOTE } from "../../analysis/explain/evaluation.ts";
import type { Evaluation } from "../../analysis/explain/frames.ts";
import type { Case } from "../../case/types.ts";
import { InputError } from "../../core/errors.ts";
import { listed, significant } from "../../core/format.ts";
import { objectivesOf } from "../../model/network/plan.ts";
import { frontierPlot, type FrontierPlotOptions } from "../charts/frontier_plot.ts";
import type { Figure } from "../figure.ts";
import { CHART_KEYS, settled } from "../options.ts";
import { dataOf } from "../plot/render.ts";
import { rowsOf } from "./rows.ts";

type Options = Omit<FrontierPlotOptions, "labels" | "layout" | "currency">;

/** Plots the frontier, with a ring for the given network and for each plan that matches it. */
export function evaluationPlot(
  region: Case,
  evaluation: Evaluation,
  options: Options = {},
): Figure {
  rowsOf<{ plan: string }>("evaluationPlot", "evaluateNetwork", evaluation?.comparison, "plan");
  settled("evaluationPlot", options, ["highlight", "objectives", "ends", ...CHART_KEYS]);
  const { plan, frontier, matched, broken, infeasible } = evaluation;
  if (!frontier) throw new InputError(`evaluationPlot has no frontier to draw. ${infeasible}`);
  const objectives = objectivesOf(frontier);
  const matches = Object.entries(matched).flatMap(([name, one]) =>
    one ? [[`No more ${listed(objectives.filter((other) => other !== name))}`, one]] : []
  );
  const isBroken = (dataOf(broken) as unknown[]).length > 0;
  const drawn = {
    ...region,
    ...options,
    highlight: { "Given network": plan, ...Object.fromEntries(matches), ...options.highlight },
    note: [isBroken && UNFAIR_NOTE, options.note].filter(Boolean).join(" "),
  };
  const at = listed(objectives.map((name) => `${name} ${significant(plan.measures[name], 4)}`));
  const alt = options.alt ?? `The given network has ${at}. ${frontierPlot(frontier, drawn).alt}`;
  return frontierPlot(frontier, { ...drawn, alt });
}
