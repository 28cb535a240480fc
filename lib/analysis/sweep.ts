/** Solves a case over a range of parameters. */
import { availableParallelism } from "node:os";
import * as pl from "nodejs-polars";
import type { Case } from "../case/types.ts";
import { InfeasibleError, InputError, TimeLimitError } from "../core/errors.ts";
import { solvePlan } from "../model/network/solve.ts";
import type { Plan } from "../model/network/types.ts";
import type { ScenarioChoice } from "../model/waste.ts";
import type { SolveOptions } from "../solver/options.ts";
import { type Cell, cellsOf, isValue, setUp, type SweepGrid, type Value } from "./sweep_cells.ts";

type Row = Record<string, Value | null>;

export interface SweepOptions extends SolveOptions {
  /** Finds a cell's plan: `solvePlan` (the cheapest) by default, or `compromisePlan`, or yours. */
  plan?: (study: Case, scenario: ScenarioChoice, options: SolveOptions) => Promise<Plan>;
  /**
   * More columns, for each cell that has a plan. It may solve too, with the options given. If such
   * a solve is infeasible, so is the cell.
   */
  measure?: (plan: Plan, study: Case, options: SolveOptions) => Row | Promise<Row>;
}

const RESULTS = ["status", "gap", "waste_kg", "cost", "risk", "untreated_kg", "units"];

function expectColumns(measured: Row, taken: string[]): void {
  if (typeof measured !== "object" || !measured || Array.isArray(measured)) {
    throw new InputError(`measure: expected values by column name, but found ${measured}`);
  }
  for (const [column, value] of Object.entries(measured)) {
    if (taken.includes(column)) {
      throw new InputError(`measure: there is a column ${column} already`);
    }
    if (value === null || isValue(value)) continue;
    throw new InputError(`measure: ${column} must be a number, text, true, false or null`);
  }
}

async function solveCell(base: Case, cell: Cell, options: SweepOptions): Promise<Row> {
  const { plan: findPlan = solvePlan, measure, ...solving } = options;
  const { study, scenario, wasteKg } = setUp(base, cell);
  const row: Row = Object.fromEntries([
    ...cell.map(({ column, label }) => [column, label]),
    ...RESULTS.map((column) => [column, column === "waste_kg" ? wasteKg : null]),
  ]);
  try {
    const plan = await findPlan(study, scenario, solving);
    const measured = measure ? await measure(plan, study, solving) : {};
    expectColumns(measured, Object.keys(row));
    const { status, gap, cost, risk, untreated_kg } = plan;
    const units = plan.sites.reduce((total, site) => total + site.units, 0);
    return { ...row, status, gap, cost, risk, untreated_kg, units, ...measured };
  } catch (error) {
    if (error instanceof InfeasibleError) return { ...row, status: "infeasible" };
    if (error instanceof TimeLimitError) return { ...row, status: "time_limit" };
    throw error;
  }
}

/** Types come from whole columns: Polars would guess them from the first rows, which may be null. */
function frameOf(rows: Row[]): pl.DataFrame {
  const columns = [...new Set(rows.flatMap((row) => Object.keys(row)))];
  return pl.DataFrame(columns.map((column) => {
    const values = rows.map((row) => row[column] ?? null);
    const holds = (type: string): boolean =>
      values.every((value) => value === null || type === `${typeof value}`);
    if (holds("number")) return pl.Series(column, values, pl.Float64);
    if (holds("boolean")) return pl.Series(column, values, pl.Bool);
    return pl.Series(column, values.map((value) => value === null ? null : `${value}`), pl.String);
  }));
}

/**
 * Solves every combination of the parameters, and returns a row for each, with the last parameter
 * changing fastest. A parameter is a key of `case.toml`; or `scenario`, by name or made up; or any
 * other name, with functions of the case as its values. They apply in the order written. To pair
 * values rather than cross them, pass a list of cells.
 *
 * The columns are the parameters; `status`, `gap`, `waste_kg`, `cost`, `risk`, `untreated_kg` and
 * `units`; and those of `measure`. A cell without a plan has the status `infeasible` or
 * `time_limit`, and nulls.
 *
 * ```ts ignore
 * await sweep(study, { scenario: ["west", "northeast"], time_limit_hours: [24, 48, 72] });
 * await sweep(study, { layout: { a: (s) => drawSiteLayout(s, 1), b: (s) => drawSiteLayout(s, 2) } });
 * await sweep(study, [
 *   { "mobile.unit_capacity_kg": 1600, "mobile.unit_price": 160_000 },
 *   { "mobile.unit_capacity_kg": 2400, "mobile.unit_price": 240_000 },
 * ], { plan: compromisePlan });
 * ```
 */
export async function sweep(
  study: Case,
  parameters: SweepGrid | readonly SweepGrid[],
  options: SweepOptions = {},
): Promise<pl.DataFrame> {
  for (const name of ["plan", "measure"] as const) {
    if (options[name] === undefined || typeof options[name] === "function") continue;
    throw new InputError(`${name}: expected a function, but found ${options[name]}`);
  }
  const cells = cellsOf(parameters);
  const clash = cells[0].find(({ column }) => RESULTS.includes(column));
  if (clash) throw new InputError(`${clash.column} is a column of results. Use another name.`);
  // A mistake in the last cell should not cost the wait for all the others.
  for (const cell of cells) setUp(study, cell);

  const failure = new AbortController();
  const signal = AbortSignal.any([failure.signal, ...options.signal ? [options.signal] : []]);
  const rows = new Array<Row>(cells.length);
  const waiting = cells.entries();
  // Enough cells are under way to keep every core busy. Only these hold a model in memory.
  await Promise.all(Array.from({ length: 2 * availableParallelism() }, async () => {
    try {
      for (const [i, cell] of waiting) {
        signal.throwIfAborted();
        rows[i] = await solveCell(study, cell, { ...options, signal });
      }
    } catch (error) {
      failure.abort(error);
    }
  }));
  signal.throwIfAborted();
  return frameOf(rows);
}
