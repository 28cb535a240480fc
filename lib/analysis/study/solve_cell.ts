/** One solve of a study, and what is kept of its plan. */
import { InfeasibleError, InputError, TimeLimitError } from "../../core/errors.ts";
import { solvePlan } from "../../model/network/solve.ts";
import type { Plan } from "../../model/network/types.ts";
import { type Row, unitsIn } from "../rows.ts";
import { isValue, setUp } from "../sweep_cells.ts";
import type { Study, SweepOptions } from "./study.ts";

export const RESULTS = ["status", "gap", "waste_kg", "cost", "risk", "untreated_kg", "units"];

/** Without a plan, it has only `row`. */
export interface Solved {
  /** The columns of `RESULTS`, and those of the option `measure`. */
  row: Row;
  measures?: Record<string, number>;
  /** The ids of the sites whose centre is open, and of those whose plant is. */
  open?: { storage: string[]; plant: string[] };
}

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

export async function solveCell(
  study: Study,
  index: number,
  signal?: AbortSignal,
): Promise<Solved> {
  const { plan: findPlan = solvePlan, measure, ...solving } = { ...study.options, signal };
  const cell = study.cells.at(index);
  const { region, scenario, wasteKg } = setUp(study.region, cell);
  const row: Row = Object.fromEntries(
    RESULTS.map((column) => [column, column === "waste_kg" ? wasteKg : null]),
  );
  try {
    const plan = await findPlan(region, scenario, solving);
    expectPassedOn(plan, study.options);
    const measured = measure ? await measure(plan, region, solving) : {};
    expectColumns(measured, [...cell.map(({ column }) => column), ...RESULTS]);
    const { status, gap, cost, risk, untreated_kg, sites, measures } = plan;
    const openAs = (role: "storage" | "plant"): string[] =>
      sites.filter((site) => site[`${role}_open`]).map(({ id }) => id);
    return {
      row: { ...row, status, gap, cost, risk, untreated_kg, units: unitsIn(sites), ...measured },
      measures,
      open: { storage: openAs("storage"), plant: openAs("plant") },
    };
  } catch (error) {
    if (error instanceof InfeasibleError) return { row: { ...row, status: "infeasible" } };
    if (error instanceof TimeLimitError) return { row: { ...row, status: "time_limit" } };
    throw error;
  }
}
