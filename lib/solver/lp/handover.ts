/** Hands a problem, or rows of it, to a HiGHS model. */
import type { Cut } from "../cuts/cut.ts";
import { type Objective, type Problem, scaleOf, type Sparse } from "../problem.ts";
import type { Highs, Model } from "./highs.ts";
import { capScale } from "./instance.ts";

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

/** Adds the row that keeps `objective` to `cap`. */
export function addCap(model: Model, objective: Objective, cap: number): void {
  const scale = capScale(objective, cap, scaleOf(objective.coefficients));
  const indices = [...objective.coefficients.keys()].filter((j) => objective.coefficients[j] !== 0);
  const values = indices.map((j) => objective.coefficients[j] * scale);
  model.addRow(-Infinity, (cap - objective.constant) * scale, { indices, values });
}

/** Adds cuts to a model that has the columns that `leaving` gives, each at its `placeOf`. */
export function addCutRows(
  model: Model,
  cuts: Cut[],
  leaving: (node: number) => number[],
  placeOf: (column: number) => number,
): void {
  if (cuts.length === 0) return;
  const entries = linesOf(
    cuts,
    (cut, push) => cut.eachEntry(leaving, (column, factor) => push(placeOf(column), factor)),
  );
  model.addRows({
    lower: Float64Array.from(cuts, ({ least }) => least),
    upper: new Float64Array(cuts.length).fill(Infinity),
    matrix: {
      format: "csr",
      numRows: cuts.length,
      numCols: model.getDimensions().numCols,
      ...entries,
    },
  });
}

type Push = (index: number, value: number) => void;

/** A matrix with a line for each item. Entries without a place, and zeros, are left out. */
export function linesOf<T>(items: T[], fill: (item: T, push: Push) => void): Sparse {
  const [starts, indices, values]: number[][] = [[0], [], []];
  const push: Push = (index, value) => {
    if (index < 0 || value === 0) return;
    indices.push(index);
    values.push(value);
  };
  for (const item of items) {
    fill(item, push);
    starts.push(indices.length);
  }
  return {
    starts: new Int32Array(starts),
    indices: new Int32Array(indices),
    values: new Float64Array(values),
  };
}

/** Pushes a line of a matrix, each entry at its `place`. */
export function pushLine(
  { starts, indices, values }: Sparse,
  line: number,
  place: Int32Array,
  push: Push,
): void {
  for (let k = starts[line]; k < starts[line + 1]; k++) push(place[indices[k]], values[k]);
}
