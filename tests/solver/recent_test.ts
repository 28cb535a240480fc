// This file leaves out `support.ts`, which turns the memory of solves off.
import assert from "node:assert/strict";
import { configureSolver, minimize } from "../../lib/solver/mod.ts";
import { Pool } from "../../lib/solver/pool/pool.ts";
import { recall, remember } from "../../lib/solver/pool/recent.ts";
import { enumerateFront, knapsack, randomKnapsack } from "./knapsack.ts";

const items = randomKnapsack(2, 8, 90);
const [[best]] = enumerateFront(items);

function solve(options = {}, limit = items.limit) {
  const { milp, objectives } = knapsack(items.profits, [items.weights], [limit]);
  return minimize(milp, objectives[0], options);
}

/** How many solves the workers do for `work`, from an empty memory. */
async function solvesOf(work) {
  const { run } = Pool.prototype;
  let count = 0;
  Pool.prototype.run = function (...args) {
    count++;
    return run.apply(this, args);
  };
  configureSolver({ workers: 2, progress: false });
  await work().finally(() => Pool.prototype.run = run);
  return count;
}

Deno.test("a model that is asked for again is solved once, and each caller gets a copy", async () => {
  const count = await solvesOf(async () => {
    const twins = await Promise.all([solve(), solve()]);
    const whole = structuredClone(twins[0]);
    assert.equal(whole.objectives[0], best);
    twins[0].values.clear();
    assert.deepEqual(twins[1], whole);
    twins[1].values.clear();
    assert.deepEqual(await solve(), whole);
  });
  assert.equal(count, 1);
});

Deno.test("another number, another gap or a time limit is solved anew", async () => {
  const count = await solvesOf(async () => {
    await solve();
    assert.equal((await solve({}, 0)).values.size, 0);
    await solve({ gap: 0.1 });
    await solve({ timeLimitSeconds: 60 });
    await solve({ timeLimitSeconds: 60 });
  });
  assert.equal(count, 5);
});

Deno.test("cancelling one of two callers of a model leaves the other its answer", async () => {
  for (const cancelled of [0, 1]) {
    configureSolver({ workers: 2, progress: false });
    const stop = new AbortController();
    const twins = [0, 1].map((k) => solve(k === cancelled ? { signal: stop.signal } : {}));
    stop.abort();
    const ends = await Promise.allSettled(twins);
    assert.equal(ends[cancelled].reason.name, "AbortError");
    assert.equal(ends[1 - cancelled].value.objectives[0], best);
  }
});

Deno.test("the oldest solves make room for new ones", async () => {
  const { signal } = new AbortController();
  const values = new Map(Array.from({ length: 90_000 }, (_, j) => [j, 1]));
  for (const key of "abc") {
    remember(key, Promise.resolve([{ status: "optimal", values }]), false);
    await recall(key, signal);
  }
  assert.deepEqual([..."abc"].map((key) => recall(key, signal) !== undefined), [false, true, true]);
});

Deno.test("a cacheDir of null keeps nothing", async () => {
  configureSolver({ cacheDir: null });
  assert.equal(await solvesOf(() => solve().then(() => solve())), 2);
});
