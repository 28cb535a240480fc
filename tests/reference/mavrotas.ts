import { knapsack } from "../solver/knapsack.ts";
import { csvRows, pathTo } from "../support.ts";

/** A knapsack of Mavrotas and Florios (2013), and its published front as profits. */
export function mavrotas(name: string) {
  const [a, b, c, front] = ["a", "b", "c", "pareto_sols"].map((file) =>
    csvRows(pathTo(`../shared/reference/fronts/mavrotas/${name}/${file}.csv`))
      .map((row) => row.slice(1).map(Number))
  );
  return { ...knapsack(c, a, b.flat()), front };
}
