/** Solves a study on this machine. */
import { availableParallelism } from "node:os";
import { inTurns } from "../../core/in_turns.ts";
import { runErrand, workerCount } from "../../solver/pool/dispatch.ts";
import type { CellErrand } from "./errand.ts";
import type { StudyFolder } from "./folder.ts";
import { solveCell, type Solved } from "./solve_cell.ts";
import { moduleBeside, packed, type Study } from "./study.ts";

export type Receiver = (index: number, solved: Solved) => void;

const ERRAND = moduleBeside(import.meta.url, "errand");

/** Hands each cell to `receive` as it is solved, in any order. */
export async function solveCells(
  study: Study,
  indices: number[],
  signal: AbortSignal,
  receive: Receiver,
): Promise<void> {
  const [run, text] = [crypto.randomUUID(), packed(study)];
  // Enough cells are under way to keep every core busy. Only these hold a model in memory.
  await inTurns(indices, 2 * (text ? workerCount() : availableParallelism()), async (index) => {
    signal.throwIfAborted();
    const solved = text
      ? await runErrand<Solved>(ERRAND, { run, text, index } satisfies CellErrand, signal)
      : await solveCell(study, index, signal);
    receive(index, solved);
  });
}

/** Keeps each share in the folder as soon as its last cell is solved. */
export function solveShares(
  study: Study,
  folder: StudyFolder,
  shares: number[],
  signal: AbortSignal,
  onSolved: () => void = () => {},
): Promise<void> {
  const begun = new Map<number, Map<number, Solved>>();
  const indices = shares.flatMap((share) => folder.cellsIn(share));
  return solveCells(study, indices, signal, (index, solved) => {
    const share = folder.shareOf(index);
    const done = (begun.get(share) ?? new Map<number, Solved>()).set(index, solved);
    const cells = folder.cellsIn(share);
    if (done.size < cells.length) begun.set(share, done);
    else {
      folder.keep(share, cells.map((cell) => done.get(cell)!));
      begun.delete(share);
    }
    onSolved();
  });
}
