/** The paper's tables and quoted values, from data/paper. No model reads them. */
import { readFileSync } from "node:fs";
import { parse } from "csv-parse/sync";

function read<Row>(name: string): Row[] {
  const file = new URL(`../../data/paper/${name}.csv`, import.meta.url);
  // A cell that the paper leaves empty is NaN, so that no sum can take it for zero.
  const cast = (text: string): number | string =>
    text === "" ? NaN : Number.isNaN(Number(text)) ? text : Number(text);
  return parse(readFileSync(file, "utf8"), { columns: true, cast }) as Row[];
}

type Numbers<Column extends string> = Record<Column, number>;
type List = number | string;

/** The numbers in a cell such as "1 4 7". */
export const numbersIn = (cell: List): number[] =>
  Number.isNaN(cell) ? [] : String(cell).split(" ").map(Number);

export type Objectives = Numbers<"t" | "z1_min" | "z1_max" | "z2_min" | "z2_max" | "z1" | "z2">;

const text = new Map(read<{ key: string; value: List }>("text").map((row) => [row.key, row.value]));

/** A list from the paper's text, by its key in text.csv. */
export function quotedList(key: string): number[] {
  if (!text.has(key)) throw new Error(`data/paper/text.csv has no row for ${key}.`);
  return numbersIn(text.get(key)!);
}

export const quoted = (key: string): number => quotedList(key)[0];

export const paper = {
  table1: read<Numbers<"no" | "population_10k" | "density_per_km2" | "medical_staff">>("table1"),
  table2: read<
    & { kind: "fixed" | "mobile" | "storage" }
    & Numbers<"daily_cost" | "cost_per_kg" | "cost_per_kg_km">
  >("table2"),
  table3: read<{ kind: string } & Numbers<"no" | "capacity_kg" | "storage_kg">>("table3"),
  table4: read<{ name: string } & Numbers<"no" | `t${number}_kg_per_day`>>("table4"),
  table5: read<
    Record<
      | "outbreak_districts"
      | "storage_centres"
      | "fixed_centres"
      | "mobile_centres"
      | "mobile_units",
      List
    >
  >("table5"),
  table6: read<Objectives>("table6"),
  table7: read<Objectives>("table7"),
  table8: read<
    Numbers<"centre" | "bought_t3" | `${"units" | "sent" | "sent_to"}_t${number}`>
  >("table8"),
  table9: read<Numbers<"with_moves" | "without_moves">>("table9"),
  table10: read<
    Numbers<
      "unit_capacity_kg" | "unit_price" | "z1" | "z2" | "z3_t1_t2" | "z3_t2_t3" | "units_bought"
    >
  >("table10"),
};

export type Paper = typeof paper;

/** Table 4's column for situation `t`, in kg a day. */
export const publishedWaste = (t: number, { table4 }: Paper = paper): number[] =>
  table4.map((row) => row[`t${t}_kg_per_day`]);
