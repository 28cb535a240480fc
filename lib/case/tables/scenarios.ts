/** The `scenarios` table, and the outbreak rows that it shares with the timeline. */
import type { Outbreak, Scenario } from "../types.ts";
import type { Ids } from "./ids.ts";
import type { Table } from "./table.ts";

/** Whether the table has the columns that outbreaks need. */
export function hasOutbreakColumns(table: Table): boolean {
  const map = (name: string) =>
    `Add it, or name it: columns.${name} = "…" under [${table.options.table}] in case.toml.`;
  const hasAmount = table.has("cases") || table.has("waste_kg") || table.has("confirmed");
  if (!table.has("source")) table.lacksColumn("source", map("source"));
  if (!hasAmount) {
    const totals = table.options.table === "timeline"
      ? " For running totals of confirmed cases, set cumulative = true there."
      : "";
    table.lacksColumn("cases or waste_kg", map("cases") + totals);
  }
  return hasAmount && table.has("source");
}

/** Reads rows into outbreaks, allowing a source once in each scenario or day. */
export function outbreakReader(table: Table, ids: Ids, period: "scenario" | "day") {
  const rowOf = new Map<string, number>();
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
    if (earlier !== undefined) {
      const message = `is also in row ${table.rowNumber(earlier)}, for the same ${period}.`;
      table.error(row, "source", message, `Give a source one row in each ${period}.`);
    } else rowOf.set(`${group}\n${source}`, row);
    return [cases === undefined ? { source, wasteKg } : { source, cases }];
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

export function readScenarios(table: Table | undefined, ids: Ids): Scenario[] {
  const scenarios = new Map<string, Scenario>([["baseline", { name: "baseline", outbreaks: [] }]]);
  if (!table || !hasOutbreakColumns(table)) return [...scenarios.values()];
  const outbreaksOf = outbreakReader(table, ids, "scenario");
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
      scenario.outbreaks.push(...outbreaksOf(row, key));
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
