/** Solves a case over a range of parameters. */
import { availableParallelism } from "node:os";
import type { DataFrame } from "nodejs-polars";
import type { Case } from "../case/types.ts";
import { InfeasibleError, InputError, TimeLimitError } from "../core/errors.ts";
import { inTurns } from "../core/in_turns.ts";
import { unexpected } from "../core/options.ts";
import { measureNames } from "../model/measure_options.ts";
import { type PlanOptions, solvePlan } from "../model/network/solve.ts";
import type { Plan } from "../model/network/types.ts";
import type { ScenarioChoice } from "../model/waste.ts";
import type { SolveOptions } from "../solver/options.ts";
import { countSteps, tracked } from "../solver/pool/calls.ts";
import { frameOf } from "./frame.ts";
import { beyondCostAndRisk, type Row, unitsIn, withMeasures } from "./rows.ts";
import { type Cell, cellsOf, isValue, setUp, type SweepGrid } from "./sweep_cells.ts";

/** All but `plan` and `measure` are passed on to those two. */
export interface SweepOptions extends PlanOptions {
  /** Finds a cell's plan: `solvePlan` (the cheapest) by default, or `compromisePlan`, or yours. */
  plan?: (region: Case, scenario: ScenarioChoice, options: SolveOptions) => Promise<Plan>;
  /**
   * More columns, for each cell that has a plan. It may solve too, with the options given. If such
   * a solve is infeasible, so is the cell.
   */
  measure?: (plan: Plan, region: Case, options: SolveOptions) => Row | Promise<Row>;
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

/** A `plan` function of the user's own can drop the options that it is given. */
function expectPassedOn({ measures: found }: Plan, { limits, measures }: SweepOptions): void {
  const lost = Object.keys(measures ?? {}).find((name) => found?.[name] === undefined) ??
    Object.entries(limits ?? {})
      .find(([name, most]) => !(found?.[name] <= most! + 1e-6 * Math.max(1, Math.abs(most!))))?.[0];
  if (lost === undefined) return;
  throw new InputError(
    `plan: its result ignores the measure or limit ${lost}. Pass on its third argument: ` +
      "(region, scenario, options) => solvePlan(region, scenario, options).",
  );
}

interface Solved {
  row: Row;
  measures?: Record<string, number>;
}

async function solveCell(base: Case, cell: Cell, options: SweepOptions): Promise<Solved> {
  const { plan: findPlan = solvePlan, measure, ...solving } = options;
  const { region, scenario, wasteKg } = setUp(base, cell);
  const row: Row = Object.fromEntries([
    ...cell.map(({ column, label }) => [column, label]),
    ...RESULTS.map((column) => [column, column === "waste_kg" ? wasteKg : null]),
  ]);
  try {
    const plan = await findPlan(region, scenario, solving);
    expectPassedOn(plan, options);
    const measured = measure ? await measure(plan, region, solving) : {};
    expectColumns(measured, Object.keys(row));
    const { status, gap, cost, risk, untreated_kg, sites, measures } = plan;
    const units = unitsIn(sites);
    return { row: { ...row, status, gap, cost, risk, untreated_kg, units, ...measured }, measures };
  } catch (error) {
    if (error instanceof InfeasibleError) return { row: { ...row, status: "infeasible" } };
    if (error instanceof TimeLimitError) return { row: { ...row, status: "time_limit" } };
    throw error;
  }
}

/**
 * Solves every combination of the parameters, and returns a row for each, with the last parameter
 * changing fastest. A parameter is a key of `case.toml`; or `scenario`, by name or made up; or any
 * other name, with functions of the case as its values. They apply in the order written. To pair
 * values rather than cross them, pass a list of cells.
 *
 * The columns are the parameters; `status`, `gap`, `waste_kg`, `cost`, `risk`, `untreated_kg` and
 * `units`; those of `measure`; and the other measures. A cell without a plan has the status `infeasible` or
 * `time_limit`, and nulls.
 *
 * ```ts
 * import { compromisePlan, drawSiteLayout, loadCase, sweep } from "medwaste";
 *
 * const region = await loadCase("../data/chongqing");
 * await sweep(region, { scenario: ["west", "northeast"], time_limit_hours: [24, 48, 72] });
 * await sweep(region, { layout: { a: (s) => drawSiteLayout(s, 1), b: (s) => drawSiteLayout(s, 2) } });
 * await sweep(region, [
 *   { "mobile.unit_capacity_kg": 1600, "mobile.unit_price": 160_000 },
 *   { "mobile.unit_capacity_kg": 2400, "mobile.unit_price": 240_000 },
 * ], { plan: compromisePlan });
 * ```
 */
export async function sweep(
  region: Case,
  parameters: SweepGrid | readonly SweepGrid[],
  options: SweepOptions = {},
): Promise<DataFrame> {
  for (const name of ["plan", "measure"] as const) {
    if (options[name] === undefined || typeof options[name] === "function") continue;
    throw unexpected(name, "a function", options[name]);
  }
  const names = measureNames(options.measures);
  const cells = cellsOf(parameters);
  const clash = cells[0].find(({ column }) => RESULTS.includes(column));
  if (clash) throw new InputError(`${clash.column} is a column of results. Use another name.`);
  // A mistake in the last cell should not cost the wait for all the others.
  for (const cell of cells) setUp(region, cell);

  const failure = new AbortController();
  const signal = AbortSignal.any([failure.signal, ...options.signal ? [options.signal] : []]);
  // Enough cells are under way to keep every core busy. Only these hold a model in memory.
  const solved = await tracked("Sweep", (stop) => {
    const step = countSteps(cells.length, "combination");
    return inTurns(cells, 2 * availableParallelism(), async (cell) => {
      stop.throwIfAborted();
      signal.throwIfAborted();
      const result = await solveCell(region, cell, { ...options, signal });
      step();
      return result;
    });
  }).catch((error: unknown) => {
    failure.abort(error);
    throw signal.reason;
  });
  signal.throwIfAborted();
  const blank = (keys: string[]) => Object.fromEntries(keys.map((key) => [key, null]));
  const columns = blank([...new Set(solved.flatMap(({ row }) => Object.keys(row)))]);
  return frameOf(
    solved.map(({ row, measures }) =>
      withMeasures({ ...columns, ...row }, beyondCostAndRisk({ ...blank(names), ...measures }))
    ),
  );
}
