/** `check`: every problem in a case, and then what was understood of it. */
import type { Command } from "commander";
import process from "node:process";
import { readCase } from "../../case/load.ts";
import { Problems } from "../../case/problems.ts";
import type { Table } from "../../case/tables/table.ts";
import type { Case } from "../../case/types.ts";
import { amount, counted, listed } from "../../core/format.ts";
import { total } from "../../core/sums.ts";
import { plantAt } from "../../model/facilities.ts";
import { estimateWaste } from "../../model/waste.ts";
import { print, textTable } from "../output.ts";

function describeTable({ options, grid, rows, columns, headers, filteredIds }: Table) {
  const used = [...columns.values()];
  return {
    table: options.table,
    file: grid.file,
    rows: rows.length,
    rows_not_kept: filteredIds.length,
    columns: used.map(({ name, header, factor }) => ({ name, header, factor })),
    ignored_columns: headers.filter((text, i) => text && used.every(({ index }) => index !== i)),
  };
}

/** Totals only: a lack of roads can make a case infeasible that has capacity to spare. */
function balances(region: Case) {
  const usable = region.sites.filter(({ status }) => status !== "closed");
  const capacity = (kind: string) =>
    total(
      usable.filter((site) => site.kind === kind).map((site) => plantAt(region, site)!.capacityKg),
    );
  const [fixed_kg, mobile_kg] = [capacity("fixed"), capacity("mobile")];
  const may_stay_kg = region.rules === "paper"
    ? total(usable.map((site) => site.storageKg)) * 24 / region.timeLimitHours
    : 0;
  return region.scenarios.map((scenario) => {
    const waste_kg = total(estimateWaste(region, scenario).map(({ kg }) => kg));
    const spare_kg = fixed_kg + mobile_kg + may_stay_kg - waste_kg;
    return { scenario: scenario.name, waste_kg, fixed_kg, mobile_kg, may_stay_kg, spare_kg };
  });
}

function describeCase(region: Case) {
  const sitesOf = (kind: string) => region.sites.filter((site) => site.kind === kind).length;
  const { name, rules, currency } = region;
  return {
    name,
    rules,
    currency,
    assumptions: [...region.assumptions, ...region.timelineAssumptions],
    counts: {
      sources: region.sources.length,
      fixed_sites: sitesOf("fixed"),
      mobile_sites: sitesOf("mobile"),
      storage_sites: sitesOf("storage"),
      scenarios: region.scenarios.length,
      distances: region.distances.length,
      days: region.timeline.length,
      outlines: region.boundaries?.features.length ?? 0,
    },
    dates: [region.timeline[0], region.timeline.at(-1)].flatMap((day) => day?.date ?? []),
    scenarios: balances(region),
  };
}

function tableText(table: ReturnType<typeof describeTable>): string {
  const used = table.columns.map(({ name, header, factor }) =>
    header === name && factor === 1
      ? name
      : `${name} = ${JSON.stringify(header)}${factor === 1 ? "" : ` × ${+factor.toPrecision(6)}`}`
  );
  const dropped = table.rows_not_kept ? ` kept and ${amount(table.rows_not_kept)} not` : "";
  const ignored = table.ignored_columns.map((text) => text.replace(/\s+/g, " "));
  return `${table.table}: ${table.file}, ${counted(table.rows, "row")}${dropped}\n` +
    `  used: ${used.join(", ")}` + (ignored.length ? `\n  ignored: ${ignored.join(", ")}` : "");
}

function caseText(summary: ReturnType<typeof describeCase>): string[] {
  const { name, rules, currency, counts, dates, scenarios } = summary;
  const parts = Object.entries(counts).filter(([, n]) => n > 0)
    .map(([what, n]) => counted(n, what.slice(0, -1).replace("_", " ")));
  const short = scenarios.filter((s) => s.spare_kg < -1e-9 * s.waste_kg).map((s) => s.scenario);
  const kg = (...values: number[]) => values.map((value) => amount(value, 1));
  const stays = rules === "paper";
  return [
    `${name}: ${listed(parts)}.\nRules: ${rules}. Costs are in ${currency}.` +
    (dates.length ? ` The timeline runs from ${dates.join(" to ")}.` : ""),
    "Waste against capacity, in kg a day, with max_units at every mobile site:\n" + textTable(
      ["scenario", "waste", "fixed", "mobile", ...stays ? ["may stay"] : [], "spare"],
      scenarios.map((s) => [
        s.scenario,
        ...kg(s.waste_kg, s.fixed_kg, s.mobile_kg, ...stays ? [s.may_stay_kg] : [], s.spare_kg),
      ]),
    ),
    short.length
      ? `There is more waste than capacity in ${listed(short, 10)}, so no plan exists.`
      : "",
  ];
}

async function check(path: string, { json }: { json?: boolean }): Promise<void> {
  const problems = new Problems();
  const reading = await readCase(path, problems);
  const { errors, warnings } = problems;
  for (const text of warnings.paragraphs()) console.error(`warning: ${text}\n`);
  for (const text of errors.paragraphs()) console.error(`error: ${text}\n`);
  const ok = errors.count === 0;
  const tables = reading?.tables.map(describeTable) ?? [];
  const summary = ok ? describeCase(reading!.region) : undefined;
  print(json, { ok, errors: errors.list(), warnings: warnings.list(), tables, ...summary }, () => [
    `${counted(errors.count, "error")}, ${counted(warnings.count, "warning")}.`,
    tables.map(tableText).join("\n"),
    ...summary ? caseText(summary) : [],
  ], summary?.assumptions);
  if (!ok) process.exitCode = 2;
}

export function define(command: Command): void {
  command
    .description("list every problem in a case, and say what was understood")
    .argument("<case>", "a case's folder, its case.toml, or a workbook")
    .option("--json", "print the problems and the summary as JSON")
    .action(check);
}
