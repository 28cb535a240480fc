/** Turns the audits of our layout and of the others into the rows of the report's tables. */
import { range } from "d3-array";
import type { Case, Rules } from "../../lib/mod.ts";
import { amount, counted, span } from "../words.ts";
import { claims, type Outcome } from "./claims.ts";
import { agrees, inputCells, WASTE_TOLERANCE_KG } from "./inputs.ts";
import type { LayoutAudit } from "./layouts.ts";
import { quantities, standing } from "./values.ts";

export interface ClaimRow extends Outcome {
  no: number;
  says: string;
  main: boolean;
  test: string;
  published: string | null;
  /** The other layouts in which the claim holds, and those in which it could be tested. */
  holdsIn: number;
  testedIn: number;
  support: "general" | "mixed" | "rare" | "untested";
}

/** A claim is general if it holds in at least this share of layouts, and rare if it fails in it. */
export const MOST = 0.9;

export function supportOf(holdsIn: number, testedIn: number): ClaimRow["support"] {
  if (testedIn === 0) return "untested";
  if (holdsIn / testedIn >= MOST) return "general";
  return (testedIn - holdsIn) / testedIn >= MOST ? "rare" : "mixed";
}

export const claimRows = (ours: LayoutAudit, others: LayoutAudit[], rules: Rules): ClaimRow[] =>
  claims.map(({ says, main = false, test, published, show }, i) => {
    const verdicts = others.map((layout) => layout[rules].claims[i].verdict);
    const holdsIn = verdicts.filter((verdict) => verdict === "Holds").length;
    const testedIn = verdicts.filter((verdict) => verdict !== "No plan").length;
    return {
      no: i + 1,
      says,
      main,
      test,
      published: published ? show(published) : null,
      ...ours[rules].claims[i],
      holdsIn,
      testedIn,
      support: supportOf(holdsIn, testedIn),
    };
  });

export interface ValueRow {
  table: number;
  name: string;
  decimals: number;
  published: number;
  ours: number | null;
  /** The least and the greatest over all layouts, ours included. */
  range: string | null;
  verdict: string;
}

export const valueRows = (ours: LayoutAudit, others: LayoutAudit[]): ValueRow[] =>
  quantities.map(({ table, name, published, decimals }, i) => {
    const values = [ours, ...others].flatMap((layout) => layout.paper.values[i] ?? []);
    return {
      table,
      name,
      decimals,
      published,
      ours: ours.paper.values[i],
      range: values.length ? span(values, (value) => amount(value, decimals)) : null,
      verdict: standing(published, values),
    };
  });

export interface TableRow {
  table: number;
  subject: string;
  compared: number;
  agreeing: number;
  test: string;
  verdict: string;
}

const SUBJECTS = [
  "Districts",
  "Costs",
  "Capacities",
  "Waste",
  "Open centres",
  "Cost and risk",
  "Without mobile centres",
  "Moves of units",
  "Cost of stage two",
  "Unit capacity and price",
];

const INPUT_TESTS = [
  "Equal, to the digits printed",
  "Equal",
  "Equal",
  `Within ${WASTE_TOLERANCE_KG} kg a day`,
];

/** A verdict on each of the paper's ten tables. */
export function tableRows(study: Case, values: ValueRow[]): TableRow[] {
  const inputs = inputCells(study).map((cells, i) => {
    const differing = cells.filter((cell) => !agrees(cell)).length;
    return {
      compared: cells.length,
      agreeing: cells.length - differing,
      test: INPUT_TESTS[i],
      verdict: differing
        ? `Differs in ${counted(differing, "value")}`
        : i < 3
        ? "Same input"
        : "Reproduced, with inferred rates",
    };
  });
  const results = range(inputs.length + 1, SUBJECTS.length + 1).map((table) => {
    const rows = values.filter((row) => row.table === table);
    const agreeing = rows.filter(({ verdict }) => verdict === "In range").length;
    return {
      compared: rows.length,
      agreeing,
      test: "Within the range of our layouts",
      verdict: agreeing === rows.length
        ? "In range"
        : agreeing
        ? "Partly in range"
        : "Out of range",
    };
  });
  return [...inputs, ...results].map((row, i) => ({ table: i + 1, subject: SUBJECTS[i], ...row }));
}
