/** Runs a study: in memory, into a folder, or on a cluster. */
import { range } from "d3-array";
import { InputError, SolverError } from "../../core/errors.ts";
import { countSteps, tracked } from "../../solver/pool/calls.ts";
import { solveOnSlurm } from "../slurm/run.ts";
import { slurmOptionsOf } from "../slurm/submit.ts";
import { StudyFolder } from "./folder.ts";
import { type Receiver, solveCells, solveShares } from "./local.ts";
import { solveCell } from "./solve_cell.ts";
import type { Study, SweepOptions } from "./study.ts";

/** Goes as far as the first solve, so that a wrong option claims no folder and starts no job. */
async function rehearse(study: Study): Promise<void> {
  const signal = AbortSignal.abort();
  await solveCell(study, 0, signal).catch((error: unknown) => {
    if (error !== signal.reason) throw error;
  });
}

/** Hands every cell to `receive` once, in any order. */
export async function runStudy(
  study: Study,
  { out, slurm: cluster, signal: own }: SweepOptions,
  receive: Receiver,
): Promise<void> {
  const slurm = slurmOptionsOf(cluster);
  if (slurm && !out) {
    throw new InputError("Slurm needs a folder that every node can reach. Give it with --out.");
  }
  const [name, unit] = study.design.kind === "sweep"
    ? ["Sweep", "combination"]
    : ["Sensitivity", "solve"];
  const failure = new AbortController();
  await tracked(name, async (stop) => {
    const signal = AbortSignal.any([stop, failure.signal, ...own ? [own] : []]);
    const step = countSteps(study.cells.count, unit);
    signal.throwIfAborted();
    if (!out) {
      return await solveCells(study, range(study.cells.count), signal, (index, solved) => {
        receive(index, solved);
        step();
      });
    }
    await rehearse(study);
    const folder = new StudyFolder(out, study);
    const gather = (share: number): boolean => {
      const [solved, cells] = [folder.read(share), folder.cellsIn(share)];
      solved?.forEach((one, i) => receive(cells[i], one));
      return !!solved;
    };
    const gatherAndCount = (share: number): boolean =>
      gather(share) && (folder.cellsIn(share).forEach(step), true);
    const missing = folder.shares.filter((share) => !gatherAndCount(share));
    if (missing.length === 0) return;
    folder.expectSameCode();
    if (slurm) return await solveOnSlurm(folder, missing, slurm, signal, gatherAndCount);
    await solveShares(study, folder, missing, signal, step);
    if (!missing.every(gather)) throw new SolverError(`${folder.path} was changed during the run.`);
  }).catch((error: unknown) => {
    failure.abort(error);
    own?.throwIfAborted();
    throw error;
  });
  own?.throwIfAborted();
}
