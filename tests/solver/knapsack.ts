import { randomLcg } from "d3-random";
import { Milp, sum, times } from "../../lib/solver/mod.ts";

/** Maximises some profits under some weight limits. The objectives are the negated profits. */
export function knapsack(profits: number[][], weights: number[][], limits: number[]) {
  const milp = new Milp();
  const taken = profits[0].map((_, i) => milp.binary(`take[${i}]`));
  const total = (row: number[]) => sum(taken.map((x, i) => times(row[i], x)));
  weights.forEach((row, k) => milp.atMost(`weight[${k}]`, total(row), limits[k]));
  const objectives = profits.map((row) => times(-1, total(row)));
  return { milp, taken, objectives };
}

/** Small profits make many ties, and so many weakly dominated points. */
export function randomKnapsack(seed: number, items: number, mostProfit: number, count = 2) {
  const random = randomLcg(seed);
  const row = (most: number) =>
    Array.from({ length: items }, () => 1 + Math.floor(random() * most));
  const [profits, weights] = [Array.from({ length: count }, () => row(mostProfit)), row(30)];
  return { profits, weights, limit: Math.floor(weights.reduce((a, b) => a + b) / 2) };
}

/** The negated profits of every subset that fits, in lexicographic order. */
export function subsets({ profits, weights, limit }: ReturnType<typeof randomKnapsack>) {
  const points: number[][] = [];
  for (let set = 0; set < 2 ** weights.length; set++) {
    const total = (row: number[]) => row.reduce((all, value, i) => all + (set >> i & 1) * value, 0);
    if (total(weights) <= limit) points.push(profits.map((row) => 0 - total(row)));
  }
  return points.sort((a, b) => a.reduce((order, value, k) => order || value - b[k], 0));
}

/** The front by trying every subset. */
export function enumerateFront(items: ReturnType<typeof randomKnapsack>) {
  const front: number[][] = [];
  for (const point of subsets(items)) {
    if (!front.some((other) => other.every((value, k) => value <= point[k]))) front.push(point);
  }
  return front;
}

export const pointsOf = (front: { objectives: number[] }[]) =>
  front.map(({ objectives }) => objectives.map((value) => value + 0));

/** Choose exactly one of the points. */
export function choice(points: number[][]) {
  const milp = new Milp();
  const chosen = points.map((_, i) => milp.binary(`chosen[${i}]`));
  milp.equal("one", sum(chosen), 1);
  return [
    milp,
    points[0].map((_, k) => sum(chosen.map((x, i) => times(points[i][k], x)))),
  ] as const;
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
