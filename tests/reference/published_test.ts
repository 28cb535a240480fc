/** Published instances, read in place from `../shared/reference`. */
import assert from "node:assert/strict";
import { completeFront, loadCase, Milp, solvePlan, sum, times } from "../../lib/mod.ts";
import { knapsack } from "../solver/knapsack.ts";
import { csvRows, pathTo } from "../support.ts";
import { mavrotas } from "./mavrotas.ts";
import { writeOrlibCase } from "./orlib.ts";

const reference = (file: string) => pathTo(`../shared/reference/${file}`);

/** Hands out a file's numbers, so many at a time. */
function reader(file: string) {
  const numbers = Deno.readTextFileSync(reference(file)).replace(/#.*|[[\],]/g, " ").trim().split(
    /\s+/,
  )
    .map(Number);
  return (count = numbers.length) => numbers.splice(0, count);
}

Deno.test("all 37 OR-Library optima are met within 0.01, as ordinary cases", async () => {
  const optima = csvRows(reference("orlib-cap/optima.csv"));
  assert.equal(optima.length, 37);
  await Promise.all(optima.map(async ([instance, optimum]) => {
    const folder = Deno.makeTempDirSync();
    try {
      writeOrlibCase(folder, `orlib-cap/${instance}`);
      const { cost, status } = await solvePlan(await loadCase(folder), "baseline", { gap: 0 });
      assert.equal(status, "optimal");
      assert.ok(Math.abs(cost - Number(optimum)) <= 0.01, `${instance}: ${cost}, not ${optimum}`);
    } finally {
      Deno.removeSync(folder, { recursive: true });
    }
  }));
});

async function assertFront(
  { milp, objectives },
  published: number[][],
  sign: number,
  size: number,
  options = {},
) {
  const found = await completeFront(milp, objectives, options);
  assert.equal(published.length, size);
  assert.deepEqual(
    found.map(({ objectives }) => objectives.map((value) => sign * value)),
    published.toSorted((a, b) => sign * (a[0] - b[0] || a[1] - b[1])),
  );
}

for (const [name, size] of [["2kp50", 35], ["3kp40", 389]]) {
  Deno.test(`Mavrotas and Florios's knapsack ${name} has its published front`, async () => {
    const { front, ...model } = mavrotas(name);
    await assertFront(model, front, -1, size);
  });
}

for (const [name, size] of [["2KP50-11", 43], ["2KP50-92", 2]]) {
  Deno.test(`Gandibleux and Fréville's knapsack ${name} has its published front`, async () => {
    const take = reader(`fronts/ukp/${name}.dat`);
    const [n] = take(3);
    const model = knapsack([take(n), take(n)], [take(n)], take(1));
    const values = reader(`fronts/ukp/${name}.min`)();
    const front = values.flatMap((value, i) => i % 2 ? [] : [[value, values[i + 1]]]);
    await assertFront(model, front, -1, size);
  });
}

for (const [name, size] of [["n-20_ins-1", 35], ["n-20_ins-2", 35], ["n-30_ins-1", 88]]) {
  Deno.test(`Kirlik and Sayın's knapsack ${name} has its published front`, async () => {
    const take = reader(`fronts/kirlik/KP_p-3_${name}.dat`);
    const [, n, capacity] = take(3);
    const model = knapsack([take(n), take(n), take(n)], [take(n)], [capacity]);
    const values = reader(`fronts/kirlik/KP_p-3_${name}.front`)();
    const front = values.flatMap((_, i) => i % 3 ? [] : [values.slice(i, i + 3)]);
    await assertFront(model, front, 1, size);
    // A node budget sends the solves down the path that larger models take.
    await assertFront(model, front, 1, size, { nodeBudget: 2000 });
  });
}

for (const [name, size] of [["didactic1", 14], ["F55-56", 5]]) {
  Deno.test(`the location problem ${name} has its published front`, async () => {
    const take = reader(`fronts/uflp/${name}.txt`);
    const [users, sites] = take(2);
    const milp = new Milp();
    const open = Array.from({ length: sites }, (_, j) => milp.binary(`open[${j}]`));
    const served = Array.from({ length: users }, (_, i) => {
      const row = open.map((_, j) => milp.binary(`served[${i},${j}]`));
      milp.equal(`once[${i}]`, sum(row), 1);
      row.forEach((x, j) => milp.atMost(`if_open[${i},${j}]`, x, open[j], { lazy: true }));
      return row;
    }).flat();
    const priced = (xs) => sum(take(xs.length).map((price, k) => times(price, xs[k])));
    const [first, second] = [priced(served), priced(served)];
    const objectives = [sum(first, priced(open)), sum(second, priced(open))];
    const front = csvRows(reference(`fronts/uflp/${name}-front.csv`)).map((row) => row.map(Number));
    await assertFront({ milp, objectives }, front, 1, size);
  });
}
