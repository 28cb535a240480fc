/** OR-Library's `capb`, of 100 sites and 1,000 customers, on one worker. */
import assert from "node:assert/strict";
import { textTable } from "../../../lib/cli/output.ts";
import { writeOrlibCase } from "../../reference/orlib.ts";
import { assertProven, assertProvenOrTimedOut } from "../answers.ts";
import { isAsked, provenGap, shown, usage, verdict } from "../cells.ts";
import { command, interleaved } from "../measure.ts";
import { asBaseline } from "./race.ts";

/** Beasley (1990). */
const INSTANCES = [
  { name: "own capacity", optimum: 13_656_379.578 },
  { name: "capacity 8,000", capacityKg: 8000, optimum: 13_082_516.496 },
];
/** The optima are published to three decimals, of costs that are rounded too. */
const ROUNDING = 0.01;
/** How far a whole process may overrun its time limit, reading the case included. */
const GRACE_SECONDS = 3;

const WORK = [
  {
    work: "10 s",
    limitSeconds: 10,
    gap: 1e-6,
    target: "2% above, limit kept",
    isMet: ({ seconds }, above) => above <= 0.02 && seconds <= 10 + GRACE_SECONDS,
  },
  { work: "gap 1%", gap: 0.01, target: "60 s", isMet: ({ cpuSeconds }) => cpuSeconds <= 60 },
  {
    work: "optimum",
    limitSeconds: 300,
    gap: 1e-6,
    target: "the optimum, proven, in 300 s",
    isMet: ({ result, seconds }, above) =>
      result.status === "optimal" && above === 0 && seconds <= 300 + GRACE_SECONDS,
  },
  { work: "baseline, 60 s", limitSeconds: 60, gap: 1e-6, isBaseline: true },
];

/** No plan beats the optimum, and no proven bound lies above it. */
function assertBrackets({ cost, gap }, optimum, label) {
  assert.ok(cost >= optimum - ROUNDING, `${label}: ${cost} is below the optimum`);
  const bound = cost * (1 - (gap ?? 1));
  assert.ok(bound <= optimum + ROUNDING, `${label}: the bound ${bound} is above the optimum`);
}

export async function capb(scratch) {
  const rows = [];
  for (const { name, capacityKg, optimum } of INSTANCES) {
    const folder = Deno.makeTempDirSync({ dir: scratch });
    writeOrlibCase(folder, "orlib-large/capb", capacityKg);
    for (const { work, limitSeconds, gap, target, isMet, isBaseline } of WORK) {
      const label = `${name}, ${work}`;
      if (!isAsked(label)) continue;
      const limit = limitSeconds ? ["--time-limit", `${limitSeconds}`] : [];
      const options = isBaseline ? await asBaseline(scratch) : {};
      const solve = async () => {
        const run = await command(["solve", folder, "--gap", `${gap}`, ...limit], options);
        if (run.failure) return run;
        (limitSeconds ? assertProvenOrTimedOut : assertProven)(run.result, gap, label);
        assertBrackets(run.result, optimum, label);
        return run;
      };
      const [run] = isBaseline ? [await solve()] : await interleaved([solve]);
      const { result: plan } = run;
      const above = plan && (plan.cost <= optimum + ROUNDING ? 0 : plan.cost / optimum - 1);
      const answer = plan
        ? [
          above ? `${+(100 * above).toPrecision(3)}%` : "the optimum",
          provenGap(plan),
          plan.status,
        ]
        : ["", "", ""];
      const goal = isBaseline ? ["", ""] : [target, verdict(isMet(run, above))];
      rows.push(shown([label, ...usage(run), ...answer, ...goal]));
    }
  }
  const answer = ["Above the optimum", "Proven gap", "Status"];
  return textTable(["capb", "CPU", "Wall", "Memory", ...answer, "Target", "Met"], rows);
}
