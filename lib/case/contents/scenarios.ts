/** The `scenarios` table, and the outbreak rows that it shares with the timeline. */
import { quote } from "../problems.ts";
import { squash } from "../tables/header.ts";
import type { Outbreak, Scenario } from "../types.ts";
import type { Ids } from "./ids.ts";
import type { Table } from "../tables/table.ts";

/** Whether a column only counts the rows, from 0 or 1. */
export function countsRows(table: Table, column: string): boolean {
  const start = Number(table.text(0, column));
  return table.rows.length > 1 && start <= 1 &&
    table.rows.every((row) => Number(table.text(row, column)) === start + row);
}

/** A column headed "id" may be the rows' own, and yet match the ids of sources. */
function checkRowNumbers(table: Table, ids: Ids): void {
  const { header, index } = table.columns.get("source")!;
  if (squash(header) !== "id" || table.options.columns.has("source")) return;
  const placeIn = (row: number, at: number) => ids.find(table.raw(row, at));
  const used = [...table.columns.values()].map(({ index }) => index);
  const rival = table.headers.findIndex((_, at) =>
    !used.includes(at) && table.rows.every((row) => placeIn(row, at)) &&
    table.rows.some((row) => placeIn(row, at) !== placeIn(row, index))
  );
  const where = { file: table.grid.file, column: header };
  const naming = (text: string) =>
    `Name the column of sources: columns.source = ${
      quote(text)
    } under [${table.options.table}] in case.toml.`;
  const counts = countsRows(table, "source");
  if (rival >= 0) {
    const message = `${counts ? "only numbers the rows" : "was read as the source"}, while ${
      quote(table.headers[rival])
    } names other sources.`;
    // Numbers in a spare column may match the ids by chance.
    const isSure = counts && table.rows.some((row) => Number.isNaN(Number(table.raw(row, rival))));
    table.problems[isSure ? "error" : "warn"](where, message, naming(table.headers[rival]));
  } else if (
    counts && table.rows.length > 2 &&
    table.headers.some((text, at) =>
      text && !used.includes(at) && !table.rows.every((row) => placeIn(row, at))
    )
  ) {
    table.problems.warn(
      where,
      "was read as the source, but may only number the rows.",
      naming("…"),
    );
  }
}

/** Whether the table has the columns that outbreaks need. */
export function hasOutbreakColumns(table: Table, ids: Ids, wantsNew = false): boolean {
  const map = (name: string) =>
    `Add it, or name it: columns.${name} = "…" under [${table.options.table}] in case.toml.`;
  const hasAmount = table.has("cases") || table.has("waste_kg") || table.has("confirmed") ||
    table.has("new_cases");
  if (!table.has("source")) table.lacksColumn("source", map("source"));
  if (!hasAmount && wantsNew) {
    table.lacksColumn(
      "new_cases",
      `${
        map("new_cases")
      } active_days is for new cases, or for running totals: for those, set cumulative = true there.`,
    );
  } else if (!hasAmount) {
    const totals = table.options.table === "timeline"
      ? " For running totals of confirmed cases, set cumulative = true there. For each day's new cases, set active_days there, and name the column with columns.new_cases."
      : "";
    table.lacksColumn("cases or waste_kg", map("cases") + totals);
  }
  if (table.has("source")) checkRowNumbers(table, ids);
  if (table.grid.origins && table.has("cases") && !table.options.cells) {
    const remedy = `Set cells = "cases" or "waste_kg" under [${table.options.table}] in case.toml.`;
    table.problems.warn(
      { file: table.grid.file },
      "does not say what its cells hold, and they were read as active cases.",
      remedy,
    );
  }
  return hasAmount && table.has("source");
}

/** Reads rows into outbreaks, allowing a source once in each scenario or day. */
export function outbreakReader(table: Table, ids: Ids, period: "scenario" | "day") {
  const rowOf = new Map<string, { row: number; outbreak: Outbreak }>();
  return (row: number, group: string | number): Outbreak[] => {
    if (table.cell(row, "source") === "") table.lacks(row, "source", "Give a source's id.");
    const source = ids.resolve(table, row, "source", "source");
    const [cases, wasteKg] = [table.number(row, "cases"), table.number(row, "waste_kg")];
    if (cases !== undefined && wasteKg !== undefined) {
      const remedy = "Give cases, or the source's whole waste_kg, and leave the other empty.";
      table.error(row, "waste_kg", "stands beside a number of cases.", remedy);
    } else if (cases === undefined && wasteKg === undefined) {
      const remedy = "Give cases or waste_kg, or delete the row.";
      table.lacks(row, table.has("cases") ? "cases" : "waste_kg", remedy);
    }
    if (source === undefined) return [];
    const earlier = rowOf.get(`${group}\n${source}`);
    const outbreak = cases === undefined ? { source, wasteKg } : { source, cases };
    if (!earlier) {
      rowOf.set(`${group}\n${source}`, { row, outbreak });
      return [outbreak];
    }
    const field = cases === undefined ? "wasteKg" : "cases";
    if (table.options.sumRows && field in earlier.outbreak) {
      earlier.outbreak[field]! += cases ?? wasteKg!;
    } else {
      const message = `is also in row ${table.rowNumber(earlier.row)}, for the same ${period}.`;
      const sum =
        `To add up rows of one kind, set sum_rows = true under [${table.options.table}] in case.toml.`;
      table.error(row, "source", message, `Give a source one row in each ${period}. ${sum}`);
    }
    return [];
  };
}

function checkProbabilities(table: Table, scenarios: Scenario[]): void {
  const given = scenarios.flatMap(({ probability }) => probability ?? []);
  if (given.length === 0) return;
  const where = { file: table.grid.file, column: table.columns.get("probability")!.header };
  for (const { name, probability } of scenarios.slice(1)) {
    if (probability !== undefined) continue;
    const remedy = "Give a probability for every scenario, or for none.";
    table.problems.error(where, `is empty for the scenario ${name}.`, remedy);
  }
  // Thirds and sixths typed to a few decimals may overshoot a little.
  const total = given.reduce((sum, probability) => sum + probability, 0);
  if (total > 1.005 && given.every((probability) => probability <= 1)) {
    const message = `sums to ${Number(total.toPrecision(6))} over the scenarios.`;
    table.problems.error(where, message, "Probabilities must sum to 1 at most.");
  }
}

export function readScenarios(
  table: Table | undefined,
  ids: Ids,
  skipsUnknown: boolean,
): Scenario[] {
  const scenarios = new Map<string, Scenario>([["baseline", { name: "baseline", outbreaks: [] }]]);
  if (!table || !hasOutbreakColumns(table, ids)) return [...scenarios.values()];
  const outbreaksOf = outbreakReader(table, ids, "scenario");
  const known = new Set(skipsUnknown ? ids.knownRows(table, ["source"]) : table.rows);
  for (const row of table.rows) {
    const name = table.text(row, "scenario");
    const key = name.normalize("NFKC").toLowerCase().replace(/\s|\.$/g, "");
    if (!name) continue;
    const scenario = scenarios.get(key) ?? { name, outbreaks: [] };
    scenarios.set(key, scenario);
    if (key !== "baseline") {
      if (name !== scenario.name) {
        const message = `is another spelling of the scenario ${scenario.name}.`;
        table.error(row, "scenario", message, "Spell a scenario's name one way.");
      }
      if (known.has(row)) scenario.outbreaks.push(...outbreaksOf(row, key));
    } else if (table.number(row, "cases") || table.number(row, "waste_kg") !== undefined) {
      const remedy = "Give this scenario another name. Everyday waste goes in the sources table.";
      table.error(row, "scenario", "is the name of the scenario without an outbreak.", remedy);
    }
    const probability = table.number(row, "probability");
    if (probability === undefined) continue;
    if (probability > 1) {
      table.error(row, "probability", "is more than 1.", "Write 25% or 0.25, not 25.");
    } else if (Math.abs(probability - (scenario.probability ?? probability)) > 0) {
      const message = `differs from ${scenario.probability}, given earlier for ${name}.`;
      table.error(row, "probability", message, "Give one probability for each scenario.");
    }
    scenario.probability ??= probability;
  }
  checkProbabilities(table, [...scenarios.values()]);
  return [...scenarios.values()];
}
