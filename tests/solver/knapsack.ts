import { randomLcg } from "d3-random";
import { Milp, sum, times } from "../../lib/solver/mod.ts";

/** Maximises two profits under some weight limits. The objectives are the negated profits. */
export function knapsack(profits: number[][], weights: number[][], limits: number[]) {
  const milp = new Milp();
  const taken = profits[0].map((_, i) => milp.binary(`take[${i}]`));
  const total = (row: number[]) => sum(taken.map((x, i) => times(row[i], x)));
  weights.forEach((row, k) => milp.atMost(`weight[${k}]`, total(row), limits[k]));
  const objectives = profits.map((row) => times(-1, total(row)));
  return { milp, taken, objectives: objectives as [typeof objectives[0], typeof objectives[0]] };
}

/** Small profits make many ties, and so many weakly dominated points. */
export function randomKnapsack(seed: number, items: number, mostProfit: number) {
  const random = randomLcg(seed);
  const row = (most: number) =>
    Array.from({ length: items }, () => 1 + Math.floor(random() * most));
  const [profits, weights] = [[row(mostProfit), row(mostProfit)], row(30)];
  return { profits, weights, limit: Math.floor(weights.reduce((a, b) => a + b) / 2) };
}

/** The front by trying every subset, as negated profits in order of the first. */
export function enumerateFront({ profits, weights, limit }: ReturnType<typeof randomKnapsack>) {
  const points: number[][] = [];
  for (let set = 0; set < 2 ** weights.length; set++) {
    const total = (row: number[]) => row.reduce((all, value, i) => all + (set >> i & 1) * value, 0);
    if (total(weights) <= limit) points.push(profits.map((row) => 0 - total(row)));
  }
  let least = Infinity;
  return points.sort((a, b) => a[0] - b[0] || a[1] - b[1])
    .filter(([, second]) => second < least && (least = second, true));
}

/** Splitting numbers evenly in several ways at once: rounding is easy, and proof is out of reach. */
export function marketSplit() {
  const random = randomLcg(7);
  const milp = new Milp();
  const taken = Array.from({ length: 50 }, (_, i) => milp.binary(`take[${i}]`));
  const misses = Array.from({ length: 6 }, (_, k) => {
    const row = taken.map(() => Math.floor(random() * 100));
    const miss = milp.integer(`miss[${k}]`, { upper: 1e5 });
    const half = Math.floor(row.reduce((a, b) => a + b) / 2);
    milp.equal(`split[${k}]`, sum(taken.map((x, i) => times(row[i], x)), miss), half);
    return { miss, half };
  });
  return {
    milp,
    objective: sum(1, misses.map(({ miss }) => miss)),
    start: misses.map(({ miss, half }) => [miss, half] as [typeof miss, number]),
    misses,
  };
}
