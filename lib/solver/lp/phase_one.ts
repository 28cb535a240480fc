/** Settles whether an LP is feasible, when HiGHS's dual simplex stalls instead of saying so. */
import { expectStatus, FINE_LP, type Highs, type Model } from "./highs.ts";

/**
 * Minimises the rows' total violation on a copy of `model`. That LP always has a solution, and if
 * its optimum is above zero, its duals are a Farkas ray. Returns nothing if `model` is feasible.
 */
export function farkasRay(highs: Highs, model: Model): Float64Array | undefined {
  const lp = model.getLp();
  const copy = highs.createModel();
  try {
    copy.options.set({ output_flag: false, ...FINE_LP });
    copy.passModel({ ...lp, colCost: lp.colCost.fill(0), integrality: undefined });
    const count = 2 * lp.numRows;
    copy.addCols({
      cost: new Float64Array(count).fill(1),
      lower: new Float64Array(count),
      upper: new Float64Array(count).fill(Infinity),
      matrix: {
        format: "csc",
        numRows: lp.numRows,
        numCols: count,
        starts: Int32Array.from({ length: count + 1 }, (_, k) => k),
        indices: Int32Array.from({ length: count }, (_, k) => k >> 1),
        values: Float64Array.from({ length: count }, (_, k) => k % 2 ? 1 : -1),
      },
    });
    // A run that ended in an error has left no basis to start from.
    if (model.getModelStatus() === highs.constants.modelStatus.unknown) {
      const { colStatus, rowStatus } = model.getBasis();
      const atLower = new Int32Array(lp.numCols + count).fill(highs.constants.basisStatus.lower);
      atLower.set(colStatus);
      copy.raw.setBasis({ colStatus: atLower, rowStatus });
      copy.raw.run();
    }
    if (copy.getModelStatus() !== highs.constants.modelStatus.optimal) {
      copy.clearSolver();
      copy.raw.run();
    }
    expectStatus(highs, copy.getModelStatus(), ["optimal"]);
    return copy.getObjectiveValue() > 1e-7 ? copy.getSolution().rowDual : undefined;
  } finally {
    copy.dispose();
  }
}
