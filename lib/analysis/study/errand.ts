/** What a worker does for a study: it builds, solves and checks one cell. */
import { solveCell, type Solved } from "./solve_cell.ts";
import { type Study, unpacked } from "./study.ts";

export interface CellErrand {
  /** Is new for each run, which so reads its measures file anew. */
  run: string;
  /** The study, as `packed` gives it. */
  text: string;
  index: number;
}

/** The same case objects serve every cell, so the paths of a road network are found once. */
let last: { run: string; study: Study } | undefined;

export default async function solve({ run, text, index }: CellErrand): Promise<Solved> {
  if (last?.run !== run) last = { run, study: await unpacked(text) };
  return await solveCell(last.study, index);
}
