import assert from "node:assert/strict";
import { join } from "node:path";
import { startHighs } from "../../lib/solver/lp/highs.ts";
import { lexicographic } from "../../lib/solver/aims.ts";
import {
  cancelSolves,
  configureSolver,
  epsilonConstraint,
  minimize,
} from "../../lib/solver/mod.ts";
import { Pool } from "../../lib/solver/pool/pool.ts";
import { runJob } from "../../lib/solver/search/run_job.ts";
import "../support.ts";
import { enumerateFront, knapsack, marketSplit, randomKnapsack } from "./knapsack.ts";

const items = randomKnapsack(2, 8, 90);
const [best] = enumerateFront(items);
const { milp, objectives } = knapsack(items.profits, [items.weights], [items.limit]);
const job = {
  problem: milp.compile(objectives),
  goals: [{ ...lexicographic([0, 1]), weights: [1, 0] }],
  effort: { gap: 0, timeLimitSeconds: Infinity, nodeBudget: 100, relax: false },
};

Deno.test("a crashed worker fails its own job, and the next job runs", async () => {
  const pool = new Pool(1, new URL("./crashing_worker.ts", import.meta.url));
  const [thrown, exited, next] = await Promise.allSettled(
    ["throw", "exit", undefined].map((crash) => pool.run({ ...job, crash })),
  );
  assert.match(thrown.reason.message, /worker crashed: .*out of memory/);
  assert.match(exited.reason.message, /worker crashed: it exited/);
  assert.deepEqual(next.value[0].objectives, best);
});

Deno.test("cancelling ends solves that would never finish, and later ones run", async () => {
  configureSolver({ workers: 1 });
  const hard = marketSplit();
  const controller = new AbortController();
  const { signal } = controller;
  const aborted = [0, 1].map(() => minimize(hard.milp, hard.objective, { signal }));
  const innocent = minimize(milp, objectives[0]);
  setTimeout(() => controller.abort(), 300);
  for (const { reason } of await Promise.allSettled(aborted)) {
    assert.equal(reason.name, "AbortError");
  }
  assert.equal((await innocent).objectives[0], best[0]);

  setTimeout(cancelSolves, 100);
  await assert.rejects(minimize(hard.milp, hard.objective), /cancelled/);
  assert.equal((await minimize(milp, objectives[0])).objectives[0], best[0]);
});

Deno.test("the solver's memory is the same after 1,000 solves as after 50", async () => {
  const highs = await startHighs();
  const wide = knapsack(items.profits, [items.weights], [items.limit]);
  for (let i = 0; i < 50; i++) wide.milp.atMost(`spare[${i}]`, wide.milp.continuous(`s${i}`), 1);
  const problem = wide.milp.compile(wide.objectives);
  const solve = (i: number) =>
    runJob(highs, {
      problem,
      goals: [{ weights: [1, 0] }],
      effort: { ...job.effort, gap: 0.5, nodeBudget: i % 25 ? 100 : 0 },
    });
  for (let i = 0; i < 50; i++) solve(i);
  const settled = highs.memoryBytes;
  for (let i = 50; i < 1000; i++) solve(i);
  assert.equal(highs.memoryBytes, settled);
});

Deno.test("the cache spares solved jobs, and solves a corrupt or changed one again", async () => {
  const cacheDir = Deno.makeTempDirSync();
  let solves = 0;
  configureSolver({ cacheDir, progress: () => solves++ });
  const run = async (options = {}) => {
    solves = 0;
    return [await epsilonConstraint(milp, objectives, { points: 5, ...options }), solves];
  };
  try {
    const [cold, count] = await run();
    assert.equal(count, 5);
    assert.deepEqual(await run(), [cold, 0]);
    for (const damage of [(text) => text.slice(0, -9), (text) => text.replace(/\[-\d/, "[-99")]) {
      for (const { name } of Deno.readDirSync(join(cacheDir, "solves"))) {
        const path = join(cacheDir, "solves", name);
        Deno.writeTextFileSync(path, damage(Deno.readTextFileSync(path)));
      }
      assert.deepEqual(await run(), [cold, 5]);
    }
    assert.equal((await run({ gap: 1e-5 }))[1], 5);
  } finally {
    configureSolver({ cacheDir: null, progress: false });
    Deno.removeSync(cacheDir, { recursive: true });
  }
});
