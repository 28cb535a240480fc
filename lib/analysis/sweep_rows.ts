/** A sweep as plain rows. The command uses these too, so nothing here loads Polars. */
import type { Case } from "../case/types.ts";
import { measureNames } from "../model/measure_options.ts";
import { snapshot } from "../model/origin.ts";
import { beyondCostAndRisk, type Row, withMeasures } from "./rows.ts";
import { runStudy } from "./study/run.ts";
import type { Solved } from "./study/solve_cell.ts";
import { studyOf, type SweepOptions } from "./study/study.ts";
import { setUp, type SweepGrid } from "./sweep_cells.ts";

const blank = (keys: Iterable<string>) => Object.fromEntries([...keys].map((key) => [key, null]));

export async function sweepRows(
  region: Case,
  parameters: SweepGrid | readonly SweepGrid[],
  options: SweepOptions,
): Promise<Row[]> {
  region = snapshot(region);
  const study = await studyOf(region, { kind: "sweep", parameters }, options);
  const { cells } = study;
  // A mistake in the last cell should not cost the wait for all the others.
  for (let index = 0; index < cells.count; index++) setUp(region, cells.at(index));

  const solved = new Array<Solved>(cells.count);
  await runStudy(study, options, (index, { row, measures }) => {
    const labels = Object.fromEntries(cells.at(index).map(({ column, label }) => [column, label]));
    solved[index] = { row: { ...labels, ...row }, measures };
  });
  const keys = new Set<string>();
  for (const { row } of solved) for (const key of Object.keys(row)) keys.add(key);
  const [columns, names] = [blank(keys), blank(measureNames(study.options.measures))];
  return solved.map(({ row, measures }) =>
    withMeasures({ ...columns, ...row }, beyondCostAndRisk({ ...names, ...measures }))
  );
}
