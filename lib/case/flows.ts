/** Reads a network that the user gives: flows between a case's places, or assignments. */
import { basename, dirname } from "node:path";
import { fileURLToPath } from "node:url";
import { listed } from "../core/format.ts";
import { Folder } from "./formats/files.ts";
import type { TableInput } from "./formats/frames.ts";
import type { Grid } from "./formats/grid.ts";
import { MOST_ROWS } from "./limits.ts";
import {
  nearest,
  Problems,
  quote,
  recordUnreadable,
  Unreadable,
  type WarningOptions,
  type Where,
} from "./problems.ts";
import { FLOW_COLUMNS } from "./tables/columns.ts";
import { readTable } from "./tables/read_table.ts";
import type { Table } from "./tables/table.ts";
import { tableOptions } from "./tables/table_options.ts";
import type { Case, Place } from "./types.ts";

/** A DataFrame, an array of rows, or a file in any format that a case's table may have. */
export type FlowsInput = TableInput | string | URL;

export interface GivenFlow {
  from: string;
  to: string;
  /** Without it, the flow takes all that `from` has and sends nowhere else. */
  kg?: number;
  /** Where `to` passes this flow on to. */
  plant?: string;
}

export interface GivenFlows {
  flows: GivenFlow[];
  /** Whether the table lists what sites deliver to their own plants, as a plan's flows do. */
  listsTreatment: boolean;
}

/** No section of case.toml speaks of this table, so advice to set a key there would mislead. */
class FlowProblems extends Problems {
  #remedy(remedy: string): string {
    return !/case\.toml/.test(remedy) ? remedy : "Give one sheet with the columns from, to and, " +
      "unless each place sends all that it has, kg. Write plain numbers, with any other unit in " +
      'the header, as in "waste (t/week)".';
  }

  override error(where: Where, message: string, remedy: string): void {
    super.error(where, message, this.#remedy(remedy));
  }

  override warn(where: Where, message: string, remedy: string): void {
    super.warn(where, message, this.#remedy(remedy));
  }
}

/** The id of the place that a cell names, by its id or by a name that no other has. */
function placeIn(table: Table, row: number, column: string, places: Place[], what: string): string {
  const text = table.text(row, column);
  const named = places.filter(({ name }) => name === text);
  // A site whose id a source has too was renamed when the case was read.
  const found = places.find(({ id }) => id === text) ??
    places.find(({ id }) => id === `site-${text}`) ?? (named.length === 1 ? named[0] : undefined);
  if (found || !text) return found?.id ?? "";
  const near = nearest(
    text,
    places.flatMap(({ id, name }) => [id, name]),
    Math.ceil(text.length / 3),
  );
  const fault = named.length ? "is the name of several places." : `is no ${what} of the case.`;
  table.error(
    row,
    column,
    fault,
    near && !named.length ? `Did you mean ${quote(near)}?` : "Use an id from the case.",
  );
  return "";
}

/** The rows of one day of `scenario`. Those of several would otherwise be added together. */
function rowsFor(scenario: string, table: Table): number[] {
  const valuesOf = (column: string, rows: number[]): string[] => [
    ...new Set(rows.map((row) => table.text(row, column))),
  ];
  const names = valuesOf("scenario", table.rows).filter(Boolean);
  const rows = table.rows.filter((row) => {
    const name = table.text(row, "scenario");
    if (names.length && !name) table.lacks(row, "scenario", "Name the scenario in every row.");
    return !names.length || name === scenario;
  });
  if (rows.length === 0) {
    throw new Unreadable(
      `has no rows for the scenario ${quote(scenario)}, only for ${
        listed(names.map((name) => quote(name)), 5)
      }.`,
      "Ask for one of those, or drop the column to use the same flows in any scenario.",
    );
  }
  const days = valuesOf("day", rows);
  if (days.length > 1) {
    throw new Unreadable(
      `has flows of several days: ${listed(days.map((day) => quote(day)), 5)}.`,
      "Give the rows of one day, or one row for each flow with its mean kg a day.",
    );
  }
  return rows;
}

function flowsIn(region: Case, scenario: string, table: Table): GivenFlows {
  const places = [...region.sources, ...region.sites];
  const sources = new Set(region.sources.map(({ id }) => id));
  const [routes, rests] = [new Map<string, number>(), new Map<string, number>()];
  // With no other column for `to`, the one headed plant serves as that.
  const hasPlant = table.columns.get("plant")?.index !== table.columns.get("to")?.index;
  const flows = rowsFor(scenario, table).map((row): GivenFlow => {
    const leg = table.text(row, "leg");
    const from = placeIn(
      table,
      row,
      "from",
      leg === "deliver" ? region.sites : places,
      leg === "deliver" ? "site" : "source or site",
    );
    const to = placeIn(table, row, "to", region.sites, "site");
    const plant = hasPlant && placeIn(table, row, "plant", region.sites, "site") || undefined;
    const kg = table.number(row, "kg");
    if (kg === undefined && table.where(row, "kg").value) {
      table.lacks(row, "kg", "Give a number, or leave it empty to send all that is left.");
    }
    if (!from || !to) return { from, to };
    const expected = sources.has(from) ? "collect" : "deliver";
    if (leg && leg !== expected) {
      table.error(
        row,
        "leg",
        `is not the leg of a flow from ${from}.`,
        `Write ${expected}, or drop the column.`,
      );
    }
    const route = [from, to, plant].join("\n");
    if (routes.has(route)) {
      const remedy = "Give one day of one scenario, with one row for each flow.";
      table.error(row, "to", `repeats the flow in row ${routes.get(route)}.`, remedy);
    } else if (kg === undefined && rests.has(from)) {
      const remedy = "Give the kg a day of each flow, or of all but one, which takes the rest.";
      table.error(row, "from", `sends all that it has in row ${rests.get(from)} already.`, remedy);
    }
    routes.set(route, table.rowNumber(row));
    if (kg === undefined) rests.set(from, table.rowNumber(row));
    return { from, to, kg, plant };
  });
  return { flows, listsTreatment: table.has("leg") || flows.some(({ from, to }) => from === to) };
}

async function gridOf(
  input: FlowsInput,
  path: string | undefined,
  problems: Problems,
): Promise<Grid> {
  if (path === undefined) {
    const { frameGrid } = await import("./formats/frames.ts");
    return frameGrid(input as TableInput, "network", MOST_ROWS.roads);
  }
  const own = { title: "flows", columns: FLOW_COLUMNS };
  return new Folder(dirname(path), problems).grid(basename(path), "roads", new Map(), own);
}

/** Throws for a table that cannot be understood. Whether its flows keep the rules is not asked. */
export async function readFlows(
  region: Case,
  scenario: string,
  input: FlowsInput,
  { onWarning }: WarningOptions = {},
): Promise<GivenFlows> {
  const problems = new FlowProblems();
  const path = input instanceof URL
    ? fileURLToPath(input)
    : typeof input === "string"
    ? input
    : undefined;
  let given: GivenFlows | undefined;
  try {
    const grid = await gridOf(input, path, problems);
    const table = readTable(grid, FLOW_COLUMNS, tableOptions("roads", new Map()), problems);
    if (table?.rows.length && table.has("from") && table.has("to")) {
      given = flowsIn(region, scenario, table);
    } else if (problems.errors.count === 0) {
      throw new Unreadable("has no flows.", "Give a row for each, under the headers from and to.");
    }
  } catch (error) {
    recordUnreadable(error, path ?? "network", problems);
  }
  problems.settle(onWarning);
  return given!;
}
