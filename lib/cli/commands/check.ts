/** `check`: every problem in a case, and then what was understood of it. */
import type { Command } from "commander";
import process from "node:process";
import { EXPECTED_UNIT } from "../../case/cells/units.ts";
import { crsOf } from "../../case/contents/coordinates.ts";
import { LOCAL_GRIDS, systemOf } from "../../case/gis/crs.ts";
import { readCase } from "../../case/load.ts";
import { Problems } from "../../case/problems.ts";
import type { FoundColumn } from "../../case/tables/match_columns.ts";
import type { Table } from "../../case/tables/table.ts";
import type { Case } from "../../case/types.ts";
import { amount, counted, listed, significant } from "../../core/format.ts";
import { total } from "../../core/sums.ts";
import { plantAt } from "../../model/facilities.ts";
import { estimateWaste } from "../../model/waste.ts";
import { print, textTable } from "../output.ts";

function describeColumn(
  table: Table,
  { name, header, index, factor, quantity, unitColumns }: FoundColumn,
) {
  const row = table.rows.find((row) => table.cell(row, name) !== "");
  const shown = row === undefined ? [] : [
    table.raw(row, index),
    table.grid.units?.[table.positions[row]]?.[index]?.text,
    ...unitColumns.map(({ index }) => table.raw(row, index)),
  ];
  const value = row === undefined
    ? undefined
    : quantity
    ? table.number(row, name)
    : table.text(row, name);
  return {
    name,
    header,
    factor,
    unit: quantity === "planar"
      ? "degrees"
      : quantity && quantity !== "count"
      ? EXPECTED_UNIT[quantity]
      : null,
    unit_columns: unitColumns.map(({ header }) => header),
    sample: row === undefined
      ? null
      : { row: table.rowNumber(row), cell: shown.filter(Boolean).join(" "), value: value ?? null },
  };
}

function describeTable(table: Table) {
  const { options, grid, rows, columns, headers, filtered } = table;
  const used = [...columns.values()].flatMap((column) => [column, ...column.unitColumns]);
  const crs = crsOf(table);
  return {
    table: options.table,
    file: grid.file,
    rows: rows.length,
    rows_not_kept: filtered.length,
    wide: !!grid.origins,
    crs: !crs ? null : LOCAL_GRIDS.has(crs) ? crs : systemOf(crs).name,
    columns: [...columns.values()].map((column) => describeColumn(table, column)),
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
      closed_pairs: region.noRoads?.length ?? 0,
      road_links: region.roads?.length ?? 0,
      days: region.timeline.length,
      outlines: region.boundaries?.features.length ?? 0,
    },
    dates: [region.timeline[0], region.timeline.at(-1)].flatMap((day) => day?.date ?? []),
    scenarios: balances(region),
  };
}

function tableText(table: ReturnType<typeof describeTable>): string {
  const dropped = table.rows_not_kept ? ` kept and ${amount(table.rows_not_kept)} not` : "";
  const oneLine = (text: string) => text.replace(/\s+/g, " ");
  const lines = table.columns.map(({ name, header, factor, unit, unit_columns, sample }) => {
    const times = [
      ...factor === 1 ? [] : [+factor.toPrecision(6)],
      ...unit_columns.map((text) => JSON.stringify(text)),
    ];
    const { value, cell } = sample ?? {};
    const read = typeof value !== "number"
      ? ""
      : value === Infinity
      ? " → no road"
      : Number.isNaN(value)
      ? " → refused"
      : ` → ${significant(value, 8)} ${unit ?? ""}`;
    return [
      [
        name,
        ...header === name ? [] : ["=", JSON.stringify(header)],
        ...times.map((by) => `× ${by}`),
      ].join(" "),
      sample ? `${JSON.stringify(oneLine(cell || String(value)).slice(0, 40))}${read}` : "empty",
    ];
  });
  const width = Math.max(...lines.map(([column]) => column.length));
  const ignored = table.ignored_columns.map(oneLine);
  return [
    `${table.table}: ${table.file}, ${counted(table.rows, table.wide ? "cell" : "row")}${dropped}${
      table.crs ? `, in ${table.crs}` : ""
    }`,
    ...lines.map(([column, sample]) => `  ${column.padEnd(width)}  ${sample}`.trimEnd()),
    ...ignored.length ? [`  ignored: ${ignored.join(", ")}`] : [],
  ].join("\n");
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
  const unread = reading?.unread ?? [];
  const summary = ok ? describeCase(reading!.region) : undefined;
  print(json, {
    ok,
    errors: errors.list(),
    warnings: warnings.list(),
    tables,
    unread_files: unread,
    ...summary,
  }, () => [
    `${counted(errors.count, "error")}, ${counted(warnings.count, "warning")}.`,
    tables.map(tableText).join("\n"),
    unread.length ? `Files that are not read: ${listed(unread, 20)}.` : "",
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
