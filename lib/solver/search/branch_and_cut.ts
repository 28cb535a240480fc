/** HiGHS's own MIP solver on the full model, for whatever a short search does not settle. */
import { SolverError } from "../../core/errors.ts";
import { mustStop } from "../pool/stop_flag.ts";
import { evaluate, type Problem, scaleOf } from "../problem.ts";
import { expectStatus, type Highs, type Model } from "./highs.ts";
import { capScale, type Instance, type Progress, type Target, type Values } from "./instance.ts";

/** The bindings take only finite options. */
const NO_TIME_LIMIT = 1e30;

/** A HiGHS model of all of a problem's rows and columns. The caller disposes of it. */
export function fullModel(highs: Highs, problem: Problem, costs: Float64Array, offset = 0): Model {
  const size = { numCols: problem.lower.length, numRows: problem.rowLower.length };
  const model = highs.createModel();
  model.options.set({ output_flag: false });
  model.passModel({
    ...size,
    offset,
    colCost: costs,
    colLower: problem.lower,
    colUpper: problem.upper,
    rowLower: problem.rowLower,
    rowUpper: problem.rowUpper,
    matrix: { format: "csr", ...size, ...problem.rows },
    integrality: new Int32Array(problem.integer),
  });
  return model;
}

export function branchAndCut(
  highs: Highs,
  instance: Instance,
  { objective, caps }: Target,
  { gap, deadline, nodeLimit }: { gap: number; deadline: number; nodeLimit?: number },
  known: Progress,
): Progress {
  const { problem } = instance;
  const scale = 16 * scaleOf(objective.coefficients);
  const costs = objective.coefficients.map((cost) => cost * scale);
  const model = fullModel(highs, problem, costs, objective.constant * scale);
  try {
    caps.forEach((cap, index) => cap < Infinity && addCap(model, problem, index, cap));
    model.options.set({
      mip_rel_gap: gap,
      mip_abs_gap: 0,
      mip_feasibility_tolerance: 1e-7,
      time_limit: Math.min(Math.max((deadline - Date.now()) / 1000, 0), NO_TIME_LIMIT),
      // These search for a first solution, at several times the cost of the rest of the solve.
      mip_heuristic_run_feasibility_jump: !known.best,
      mip_heuristic_run_rins: !known.best,
      mip_heuristic_run_rens: !known.best,
      mip_heuristic_run_root_reduced_cost: !known.best,
      mip_allow_restart: false,
    });
    if (nodeLimit) model.options.set({ mip_max_nodes: nodeLimit });
    if (known.best) {
      const colValue = new Float64Array(costs.length);
      for (const [column, value] of known.best.values) colValue[column] = value;
      model.setSolution({ colValue });
    }
    model.run({
      [highs.constants.callbackType.mipInterrupt]: (event) =>
        void (mustStop() && event.interrupt()),
    });
    const status = expectStatus(highs, model.getModelStatus(), [
      "optimal",
      "infeasible",
      "timeLimit",
      "solutionLimit",
    ]);
    if (status === "infeasible") {
      if (known.best) throw new SolverError("HiGHS called a model infeasible that has a solution.");
      return { bound: Infinity, finished: true };
    }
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
      // Where the gap depends on HiGHS's solution, it stands on HiGHS's tolerances, if not on ours.
      const isNeeded = !best || value < best.value - Math.max(gap, 1e-9) * Math.abs(best.value);
      if (isNeeded || (value < best!.value && instance.isFeasible(values, caps))) {
        best = { values, value };
      }
    }
    return { best, bound, finished: status === "optimal" };
  } finally {
    model.dispose();
  }
}

function addCap(model: Model, problem: Problem, index: number, cap: number): void {
  const objective = problem.objectives[index];
  const scale = capScale(objective, cap, scaleOf(objective.coefficients));
  const indices = [...objective.coefficients.keys()].filter((j) => objective.coefficients[j] !== 0);
  const values = indices.map((j) => objective.coefficients[j] * scale);
  model.addRow(-Infinity, (cap - objective.constant) * scale, { indices, values });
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
