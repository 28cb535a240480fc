/** Rows that add up other rows, wherever they stand. */
import { fold } from "../cells/unit_words.ts";
import { type Cell, type Grid, textOf } from "../formats/grid.ts";
import { type Problems, quote } from "../problems.ts";
import type { FoundColumn } from "./match_columns.ts";
import type { TableOptions } from "./table_options.ts";

const TOTALS = fold(
  "(?:grand |sub-? ?|sous-)?total(?:s|e|es|t|i)?(?: g[ée]n[ée]ral| geral)?|summe|zwischensumme|gesamt(?:summe)?|" +
    "insgesamt|totaal|razem|ogółem|celkem|toplam|yhteensä|összesen|jumlah|итого|всего|" +
    "合计|总计|小计|合計|總計|総計|総数|小計|합계|총계|소계",
);
/** Suma is a ward of Kobe too, so a row in the middle needs more than that word. */
const CLOSING = new RegExp(`^(?:${TOTALS}|suma?):?$`);
const SURE = new RegExp(`^(?:${TOTALS}):?$`);
const LIKELY = new RegExp(
  `(?<![a-z])(?:${TOTALS}|suma?|all|alle|overall|tous|todos)(?![a-z])|全[市省国县区部]|전체`,
);

export const isTotalWord = (text: string): boolean => text.length < 30 && CLOSING.test(fold(text));

/** Whether each value is the sum of all the others, or of the run that ends or starts beside it. */
function sumTests(values: number[], isMarked: boolean[]) {
  const near = (a: number, b: number) => a > 0 && Math.abs(a - b) <= 1e-3 * a;
  const all = values.reduce((sum, value, i) => isMarked[i] ? sum : sum + value, 0);
  const run = (i: number, step: number) => {
    let [sum, length] = [0, 0];
    for (let at = i + step; at in values && !isMarked[at]; at += step, length++) sum += values[at];
    return length >= 2 ? sum : NaN;
  };
  const others = values.filter((value) => value > 0).length - 1;
  return (i: number): boolean =>
    isMarked[i]
      ? others >= 2 && [all, run(i, -1), run(i, 1)].some((sum) => near(values[i], sum))
      : others >= 3 && near(values[i], all - values[i]);
}

/** `rows` without the totals among them. A row that only its amount gives away is kept, and told. */
export function withoutTotals(
  grid: Grid,
  rows: number[],
  found: Map<string, FoundColumn>,
  options: TableOptions,
  problems: Problems,
): number[] {
  const { table } = options;
  const cells = (at: number, names: string[]): Cell[] =>
    names.map((name) => grid.rows[at][found.get(name)?.index ?? -1]);
  const says = (pattern: RegExp, cells: Cell[]) =>
    cells.map(textOf).find((text) =>
      text.length > 1 && text.length < 80 && pattern.test(fold(text))
    );
  const keys = {
    sources: ["id"],
    sites: ["id"],
    scenarios: ["source"],
    timeline: ["source", "day"],
  }[table as string];
  if (!keys) return rows;
  // Where rows are summed, a total may stand in any column, such as that of the kind of waste.
  const sure = rows.map((at) =>
    says(
      SURE,
      options.sumRows
        ? grid.rows[at]
        : cells(at, found.has("id") && !textOf(cells(at, keys)[0]) ? ["name"] : keys),
    )
  );
  const amount = ["waste_kg", "beds", "population", "capacity_kg"].find((name) => found.has(name));
  const isPlaces = found.has("id") && !!amount;
  const likely = rows.map((at, i) =>
    sure[i] ??
      (isPlaces
        ? says(LIKELY, options.sumRows ? grid.rows[at] : cells(at, ["id", "name"]))
        : undefined)
  );
  // Only the digits are compared where marks are in the way, which is enough for a suspicion.
  const number = (cell: Cell) =>
    Number(
      textOf(cell).replace(/[ ,.](?=\d{3}(?!\d))/g, (mark) => typeof cell === "number" ? mark : "")
        .replace(",", "."),
    ) || 0;
  const isSum = isPlaces
    ? sumTests(rows.map((at) => number(cells(at, [amount])[0])), likely.map(Boolean))
    : () => false;
  return rows.filter((at, i) => {
    if (!sure[i] && !isSum(i)) return true;
    const where = { file: grid.file, row: grid.origins?.rows[at] ?? at + (grid.framed ? 0 : 1) };
    const id = found.get("id");
    const value = likely[i] ?? textOf(cells(at, ["id"])[0]);
    const named = id && [...options.keep.values()].flat().includes(textOf(cells(at, ["id"])[0]));
    if (named) return true;
    if (likely[i]) {
      problems.warn(
        { ...where, value },
        "was taken for a total, and the row left out.",
        "Delete the row if it is not data, and rename it if it is.",
      );
    } else if (table === "sources" && !options.trustsAmounts) {
      problems.warn(
        { ...where, value },
        `has as much ${amount} as all other rows together, and may be their total.`,
        `If it is, set drop.${quote(id!.header)} = [${
          quote(value)
        }] under [sources] in case.toml. ` +
          "If not, set trust_amounts = true under [input].",
      );
    }
    return !likely[i];
  });
}
