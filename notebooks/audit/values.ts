/** Each value of the paper's Tables 5 to 10, and how to compute ours. */
import { sum } from "d3-array";
import type { Plan } from "../../lib/mod.ts";
import { stageTwoCost, unitsBought, unitsMoved, unitTypes } from "./experiments.ts";
import { numbersIn, type Objectives, paper } from "./published.ts";
import { ifFeasible, type Runs, unitsOf } from "./runs.ts";

export interface Quantity {
  table: number;
  name: string;
  published: number;
  decimals: number;
  measure(runs: Runs): Promise<number>;
}

const count = (
  table: number,
  name: string,
  published: number,
  measure: Quantity["measure"],
): Quantity => ({ table, name, published, decimals: 0, measure });

const millions = (
  table: number,
  name: string,
  published: number,
  measure: Quantity["measure"],
): Quantity => ({
  table,
  name,
  published,
  decimals: 3,
  measure: async (runs) => await measure(runs) / 1e6,
});

function objectives(
  table: number,
  row: Objectives,
  variant = (runs: Runs): Runs => runs,
): Quantity[] {
  const columns: [string, number, "cheapest" | "safest" | "compromise", "cost" | "risk"][] = [
    ["least cost", row.z1_min, "cheapest", "cost"],
    ["cost of the safest plan", row.z1_max, "safest", "cost"],
    ["least risk", row.z2_min, "safest", "risk"],
    ["risk of the cheapest plan", row.z2_max, "cheapest", "risk"],
    ["cost of the compromise", row.z1, "compromise", "cost"],
    ["risk of the compromise", row.z2, "compromise", "risk"],
  ];
  return columns.filter(([, published]) => !Number.isNaN(published)).map((
    [name, published, plan, objective],
  ) =>
    millions(
      table,
      `t = ${row.t}, ${name}`,
      published,
      async (runs) => (await variant(runs)[plan](row.t))[objective],
    )
  );
}

const storageOpen = (plan: Plan): number => plan.sites.filter((site) => site.storage_open).length;
const periods = [2, 3].map((t) => ({ t, name: `t = ${t - 1} to ${t}` }));

export const quantities: Quantity[] = [
  ...paper.table5.flatMap((row, i) => [
    count(
      5,
      `t = ${i + 1}, storage centres open`,
      numbersIn(row.storage_centres).length,
      async (runs) => storageOpen(await runs.compromise(i + 1)),
    ),
    count(
      5,
      `t = ${i + 1}, fixed centres open`,
      numbersIn(row.fixed_centres).length,
      async (runs) => runs.open(await runs.compromise(i + 1), "fixed").length,
    ),
    count(
      5,
      `t = ${i + 1}, mobile units at work`,
      sum(numbersIn(row.mobile_units)),
      async (runs) => unitsOf(await runs.compromise(i + 1)),
    ),
  ]),
  ...paper.table6.flatMap((row) => objectives(6, row)),
  ...paper.table7.flatMap((row) => objectives(7, row, (runs) => runs.without("units"))),
  ...periods.flatMap(({ t, name }) => [
    count(
      8,
      `${name}, units moved`,
      sum(paper.table8, (row) => row[`sent_t${t}`]),
      async (runs) => unitsMoved(await runs.stepTo(t)),
    ),
    count(
      8,
      `${name}, units bought`,
      sum(paper.table8, (row) => t === 3 ? row.bought_t3 : 0),
      async (runs) => unitsBought(await runs.stepTo(t)),
    ),
  ]),
  ...periods.flatMap(({ t, name }) => [
    millions(
      9,
      `${name}, cost with moves`,
      paper.table9[t - 2].with_moves / 1e3,
      async (runs) => stageTwoCost(await runs.stepTo(t)),
    ),
    millions(
      9,
      `${name}, cost without moves`,
      paper.table9[t - 2].without_moves / 1e3,
      async (runs) => stageTwoCost(await runs.stepTo(t, "buy")),
    ),
  ]),
  ...[0, unitTypes.length - 1].flatMap((i) => {
    const [row, type] = [paper.table10[i], unitTypes[i]];
    const name = `${row.unit_capacity_kg.toLocaleString("en")} kg units`;
    return [
      millions(
        10,
        `${name}, cost at t = 2`,
        row.z1,
        async (runs) => (await runs.with(type).compromise(2)).cost,
      ),
      millions(
        10,
        `${name}, risk at t = 2`,
        row.z2,
        async (runs) => (await runs.with(type).compromise(2)).risk,
      ),
      millions(
        10,
        `${name}, stage two from t = 1 to 3`,
        row.z3_t1_t2 + row.z3_t2_t3,
        async (runs) => stageTwoCost(await runs.with(type).steps("move")),
      ),
    ];
  }),
];

/** One value for each quantity, in order, or null where there is no plan. */
export const measureValues = (runs: Runs): Promise<(number | null)[]> =>
  Promise.all(quantities.map(async ({ measure }) => await ifFeasible(() => measure(runs)) ?? null));

/** Where a published value stands among those of our layouts. */
export function standing(published: number, ours: (number | null)[]): string {
  const values = ours.filter((value) => value !== null);
  if (values.length === 0) return "No plan";
  if (published > Math.max(...values)) return "Above ours";
  return published < Math.min(...values) ? "Below ours" : "In range";
}
