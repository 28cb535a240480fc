/** The audit's conclusions in words. Each follows its results, whatever they are. */
import { counted, listed } from "../words.ts";
import type { FindingRow } from "./findings.ts";
import type { ClaimRow, TableRow, ValueRow } from "./verdicts.ts";

const numbered = (noun: string, numbers: number[]): string =>
  numbers.length
    ? `${noun}${numbers.length > 1 ? "s" : ""} ${listed(numbers.map(String))}`
    : "none";

const lowered = (text: string): string => text[0].toLowerCase() + text.slice(1);

/** Keeps "t = 2" and "Table 4" on one line in a narrow column. */
export const unbroken = (text: string): string =>
  text.replaceAll(" = ", "\u00a0=\u00a0").replace(/(Table|Eq\.) /g, "$1\u00a0");

export const layoutsOf = ({ holdsIn, testedIn }: ClaimRow): string =>
  testedIn ? `${holdsIn} of ${testedIn}` : "No plan";

export function aboutTables(tables: TableRow[], values: ValueRow[]): string {
  const { compared, agreeing } = tables[3];
  const inRange = values.filter(({ verdict }) => verdict === "In range").length;
  const waste = agreeing === compared
    ? `We reproduce all ${compared} waste estimates of the paper's Table 4, with rates inferred from it.`
    : `With the case's inputs, ${agreeing} of the ${compared} waste estimates of the paper's Table 4 agree.`;
  return `${waste} Its Tables 5 to 10 rest on site positions that it does not give: of ` +
    `${counted(values.length, "value")} compared, the range of our layouts includes ${inRange}.`;
}

export function aboutClaims(rows: ClaimRow[], layouts: number): string {
  const count = (support: string): number => rows.filter((row) => row.support === support).length;
  const untested = count("untested") ? `, and ${count("untested")} in none for want of a plan` : "";
  return `Of ${rows.length} tests of the paper's claims, ${
    rows.filter(({ verdict }) => verdict === "Holds").length
  } ` +
    `pass on our layout. Over ${counted(layouts, "other layout")}, ${
      count("general")
    } pass in nearly all, ` +
    `${count("mixed")} in some, and ${count("rare")} in few or none${untested}.`;
}

/** How often the paper's main conclusions hold. */
export const aboutMainClaims = (rows: ClaimRow[]): string =>
  `Of its main conclusions, ` + listed(
    rows.filter(({ main }) => main).map((row, i) =>
      `“${lowered(row.says)}” ${i ? "" : "holds "}in ${row.holdsIn}${i ? "" : " of these layouts"}`
    ),
  ) + ".";

/** The claims whose verdict on our layout, or whose support over the others, the rules change. */
export const changedByRules = (
  paper: ClaimRow[],
  strict: ClaimRow[],
): Record<string, number | string>[] =>
  paper.flatMap((row, i) =>
    row.verdict === strict[i].verdict && row.support === strict[i].support ? [] : {
      no: row.no,
      claim: row.says,
      paper: row.verdict,
      strict: strict[i].verdict,
      paper_layouts: layoutsOf(row),
      strict_layouts: layoutsOf(strict[i]),
    }
  );

export function aboutFindings(rows: FindingRow[]): string {
  const open = rows.filter(({ verdict }) => verdict !== "Confirmed").map(({ no }) => no);
  return `We note ${rows.length} points in the paper's numbers and equations, most of them places ` +
    `where it differs from itself. Checks in code confirm ` +
    (open.length ? `all but ${numbered("number", open)}.` : "each.");
}
