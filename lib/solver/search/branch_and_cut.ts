/** HiGHS's own MIP solver on the full model, for whatever a short search does not settle. */
import type { Cut } from "../cuts/cut.ts";
import { mustStop } from "../pool/stop_flag.ts";
import { evaluate } from "../problem.ts";
import { type Highs, type Model, statusName } from "../lp/highs.ts";
import type { Instance, Progress, Target, Values } from "../lp/instance.ts";
import { addCap, addCutRows, fullModel } from "../lp/handover.ts";
import { WIDE_GAP } from "./heuristics.ts";

/** The bindings take only finite options. */
const NO_TIME_LIMIT = 1e30;

/** HiGHS's tolerance on rows and integers, and so the least gap that it can be held to. */
const TOLERANCE = 1e-7;

interface Limits {
  gap: number;
  deadline: number;
  nodeLimit?: number;
  /** Those that our own search found worth keeping. */
  cuts: Cut[];
}

/**
 * HiGHS lets a row or an integer be a tolerance off, and a big M can turn that into anything. So
 * its solution is taken only if it passes our tests, and it has finished only if that meets the gap.
 * With a big M its presolve also cuts off solutions, which no test can show, so it is not asked.
 */
export function branchAndCut(
  highs: Highs,
  instance: Instance,
  { objective, scale, caps }: Target,
  { gap, deadline, nodeLimit, cuts }: Limits,
  known: Progress,
): Progress {
  const { problem, bigMs } = instance;
  if (bigMs.size > 0) return known;
  const needsSolutions = !known.best ||
    (deadline < Infinity && known.best.value - known.bound > WIDE_GAP * Math.abs(known.bound));
  const costs = objective.coefficients.map((cost) => cost * scale);
  const model = fullModel(highs, problem, costs, objective.constant * scale);
  try {
    caps.forEach((cap, k) => cap < Infinity && addCap(model, problem.objectives[k], cap));
    addCutRows(model, cuts, (node) => instance.flows.arcsAt(node, "tail"), (j) => j);
    model.options.set({
      mip_rel_gap: gap,
      mip_abs_gap: 0,
      mip_feasibility_tolerance: TOLERANCE,
      time_limit: Math.min(Math.max((deadline - Date.now()) / 1000, 0), NO_TIME_LIMIT),
      // These search for solutions, at several times the cost of the rest of the solve.
      mip_heuristic_run_feasibility_jump: !known.best,
      mip_heuristic_run_rins: needsSolutions,
      mip_heuristic_run_rens: needsSolutions,
      mip_heuristic_run_root_reduced_cost: needsSolutions,
      mip_allow_restart: false,
    });
    if (nodeLimit) model.options.set({ mip_max_nodes: nodeLimit });
    if (known.best) {
      const colValue = new Float64Array(costs.length);
      for (const [column, value] of known.best.values) colValue[column] = value;
      model.setSolution({ colValue });
    }
    try {
      model.run({
        [highs.constants.callbackType.mipInterrupt]: (event) =>
          void (mustStop() && event.interrupt()),
      });
    } catch (error) {
      if (!(error instanceof highs.errors.HighsError)) throw error;
      return known;
    }
    const status = statusName(highs, model.getModelStatus());
    if (status === "infeasible" && !known.best) return { bound: Infinity, finished: true };
    if (!["optimal", "timeLimit", "solutionLimit"].includes(status)) return known;
    const proven = instance.integers.length > 0
      ? Number(model.info.get("mip_dual_bound"))
      : status === "optimal"
      ? model.getObjectiveValue()
      : -Infinity;
    const bound = Math.max(known.bound, proven / scale);
    let best = known.best;
    if (model.info.get("primal_solution_status") === highs.constants.solutionStatus.feasible) {
      const values = withWholeIntegers(highs, model, instance);
      const value = evaluate(objective, values);
      if (value < (best?.value ?? Infinity) && instance.isFeasible(values, caps)) {
        best = { values, value };
      }
    }
    if (!best) return { bound, finished: false };
    const allowed = (gap + TOLERANCE) * Math.abs(best.value) +
      instance.roundingOf(objective, best.values);
    // A bound above a solution is no bound.
    if (bound > best.value + allowed) return { ...known, best };
    return { best, bound, finished: status === "optimal" && best.value - bound <= allowed };
  } finally {
    model.dispose();
  }
}

/** HiGHS accepts 1e-7 as zero, which lets flow leak through. So fix the integers and re-solve. */
function withWholeIntegers(highs: Highs, model: Model, { integers }: Instance): Values {
  let { colValue } = model.getSolution();
  const whole = integers.map((j) => Math.round(colValue[j]));
  if (integers.length < colValue.length) {
    model.clearIntegrality();
    model.changeColsBounds({ kind: "set", indices: integers }, whole, whole);
    model.options.set({ time_limit: NO_TIME_LIMIT, dual_feasibility_tolerance: 1e-9 });
    model.raw.run();
    if (model.getModelStatus() === highs.constants.modelStatus.optimal) {
      colValue = model.getSolution().colValue;
    }
  }
  integers.forEach((j, i) => colValue[j] = whole[i]);
  return new Map(colValue.entries().filter(([, value]) => Math.abs(value) > 1e-13));
}
