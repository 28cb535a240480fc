/** Complete fronts of random knapsacks with 100 items and two objectives: wall time on two cores. */
import assert from "node:assert/strict";
import { textTable } from "../../../lib/cli/output.ts";
import { knapsack, randomKnapsack } from "../../solver/knapsack.ts";
import { isAsked, seconds, shown, usage, verdict } from "../cells.ts";
import { interleaved, peer, PEER_MINUTES, script } from "../measure.ts";
import { asBaseline, speedUp } from "./race.ts";

const SEEDS = [1, 2, 3];

/** Whole numbers, in order. Rounding can leave the peer with repeated or dominated points. */
const rounded = (points) =>
  points.map((point) => point.map(Math.round)).sort((a, b) => a[0] - b[0] || a[1] - b[1]);
const undominated = (sorted) =>
  sorted.filter((point, i) => sorted.slice(0, i).every((earlier) => earlier[1] > point[1]));

/** Profits are whole, so a grid with a step of 1 misses nothing. */
async function peerFront({ profits, weights, limit }, front, scratch) {
  const { milp, objectives } = knapsack(profits, [weights], [limit]);
  const options = { grid_points: front[0][1] - front.at(-1)[1] + 1 };
  const settings = { gap: 0, options, seconds: 60 * PEER_MINUTES };
  const { result, seconds } = await peer([milp.compile(objectives)], settings, scratch);
  return result
    ? { seconds, result: undominated(rounded(result[0])) }
    : { seconds: settings.seconds, isStopped: true, failure: `over ${settings.seconds} s` };
}

export async function knapsacks(scratch) {
  const rows = [];
  for (const seed of SEEDS) {
    const label = `Seed ${seed}`;
    if (!isAsked(label)) continue;
    const items = randomKnapsack(seed, 100, 100);
    const side = (options?) => () => script("complete_front.ts", [JSON.stringify(items)], options);
    const [ours, theirs] = await interleaved(
      [side(), side(await asBaseline(scratch))],
      { by: "seconds" },
    );
    const front = rounded(ours.result);
    console.error(`${label}: ${front.length} points took us ${seconds(ours)}`);
    const rival = await peerFront(items, front, scratch);
    for (const [who, { result }] of Object.entries({ baseline: theirs, peer: rival })) {
      if (result) assert.deepEqual(rounded(result), front, `${label}: the ${who}'s front differs`);
    }
    const [before, ahead] = [theirs, rival].map((run) => speedUp(ours, run, 1, "seconds"));
    rows.push(shown([
      ...[label, `${front.length}`, ...usage(ours)],
      ...[seconds(theirs), before.text, seconds(rival), ahead.text],
      ...["ahead of the peer", verdict(ahead.isMet)],
    ]));
  }
  const rivals = ["Baseline", "Baseline / ours", "Peer", "Peer / ours"];
  return textTable(
    ["Knapsack", "Points", "Our CPU", "Wall", "Memory", ...rivals, "Target", "Met"],
    rows,
  );
}
