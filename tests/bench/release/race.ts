/** Today's code against the baseline, and targets for the two. */
import { assertAgree, assertProven } from "../answers.ts";
import { factor } from "../cells.ts";
import { command, interleaved } from "../measure.ts";
import { baseline } from "./checkouts.ts";

export const BASELINE_SECONDS = Number(Deno.env.get("BASELINE_SECONDS") ?? 150);

/** How the baseline is run: it may refuse, and is stopped in the end. */
export const asBaseline = async (scratch) => (
  { root: await baseline(scratch), stopSeconds: BASELINE_SECONDS, mayDecline: true }
);

/** The median runs of both sides. Every answer is proven to `gap`, and the two sides agree. */
export async function race(scratch, { label, args, baselineArgs = args, gap, workers }, pace?) {
  const side = (who, args, options) => async () => {
    const run = await command([...args, "--gap", `${gap}`], { workers, ...options });
    if (!run.failure) assertProven(run.result, gap, `${label}, ${who}`);
    return run;
  };
  const [ours, theirs] = await interleaved(
    [side("today", args), side("baseline", baselineArgs, await asBaseline(scratch))],
    pace,
  );
  if (!theirs.failure) assertAgree(ours.result, theirs.result, gap, label);
  return [ours, theirs];
}

/**
 * How many times faster we are, and whether that is the `least` wanted. A rival that was stopped
 * gives a floor, in wall time, and a floor below the target settles nothing.
 */
export function speedUp(ours, theirs, least, by = "cpuSeconds") {
  if (theirs.isStopped) {
    const floor = theirs.seconds / ours.seconds;
    return { text: `over ${factor(floor)}`, isMet: floor >= least || undefined };
  }
  if (theirs.failure) return { text: "", isMet: true };
  return { text: factor(theirs[by] / ours[by]), isMet: theirs[by] / ours[by] >= least };
}
