/** Searches several depots' rounds on the worker pool. */
import { total } from "../../core/sums.ts";
import { countSteps, progress } from "../pool/calls.ts";
import { runErrand, workerCount } from "../pool/dispatch.ts";
import type { Rounds, RoutingJob, RoutingProblem } from "./problem.ts";

export interface Depot {
  stops: number;
  /** Called when its turn comes, so that few matrices are held at once. */
  pose(): RoutingProblem;
}

interface Effort {
  seed: number;
  /** For each depot. */
  steps?: number;
  /** For all depots together. */
  seconds?: number;
}

const SEARCH = import.meta.url.replace(/side_by_side(\.\w+)$/, "search$1");

const defaultSteps = (stops: number): number => Math.min(2000 * stops, 300_000);

/** Each worker gets about as many stops, and shares the time among its depots by their stops. */
export async function searchDepots(
  depots: Depot[],
  { seed, steps, seconds }: Effort,
  signal: AbortSignal,
): Promise<Rounds[]> {
  const lanes = Array.from({ length: workerCount() }, (): number[] => []);
  const weightOf = (i: number): number => depots[i].stops - 1;
  for (const i of [...depots.keys()].sort((a, b) => weightOf(b) - weightOf(a))) {
    lanes.reduce((a, b) => total(b, weightOf) < total(a, weightOf) ? b : a).push(i);
  }
  const stepDone = countSteps(depots.length, "depot");
  const found: Rounds[] = [];
  await Promise.all(lanes.map(async (lane) => {
    for (const i of lane) {
      const effort = seconds !== undefined && weightOf(i) > 0
        ? { seconds: seconds * weightOf(i) / total(lane, weightOf) }
        : { steps: steps ?? defaultSteps(depots[i].stops) };
      const job: RoutingJob = { routing: depots[i].pose(), seed, effort };
      const count = progress.ask(1);
      found[i] = await runErrand<Rounds>(SEARCH, job, signal);
      count();
      stepDone();
    }
  }));
  return found;
}
