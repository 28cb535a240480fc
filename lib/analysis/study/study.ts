/** A study is many solves of one case. Each is known by its number, and depends on no other. */
import { resolve } from "node:path";
import type { Case } from "../../case/types.ts";
import { InputError } from "../../core/errors.ts";
import { isRecord, unexpected } from "../../core/options.ts";
import { aimText, constraintsText } from "../../model/aim_text.ts";
import { limitsOf, measureNames } from "../../model/measure_options.ts";
import { loadMeasures } from "../../model/measures_file.ts";
import { compromisePlan, type PlanOptions, solvePlan } from "../../model/network/solve.ts";
import type { Plan } from "../../model/network/types.ts";
import type { ScenarioChoice } from "../../model/waste.ts";
import type { SolveOptions } from "../../solver/options.ts";
import type { Row } from "../rows.ts";
import { sampledCells, type Sampling } from "../sensitivity/samples.ts";
import type { SlurmOptions } from "../slurm/submit.ts";
import { type Cells, cellsOf, type SweepGrid } from "../sweep_cells.ts";
import { RESULTS } from "./solve_cell.ts";

/** Those of `solvePlan` are passed on to `plan` and `measure`. */
export interface SweepOptions extends PlanOptions {
  /** Finds a cell's plan: `solvePlan` (the cheapest) by default, or `compromisePlan`, or yours. */
  plan?: (region: Case, scenario: ScenarioChoice, options: SolveOptions) => Promise<Plan>;
  /**
   * More columns, for each cell that has a plan. It may solve too, with the options given. If such
   * a solve is infeasible, so is the cell.
   */
  measure?: (plan: Plan, region: Case, options: SolveOptions) => Row | Promise<Row>;
  /** A module that exports `measures`. Unlike functions, it can go to other threads and machines. */
  measuresFile?: string;
  /** A folder that keeps finished work. The same call goes on from there. */
  out?: string;
  /** Solves on a Slurm cluster, which must see the folder `out`. */
  slurm?: boolean | SlurmOptions;
}

export type Design =
  | { kind: "sweep"; parameters: SweepGrid | readonly SweepGrid[] }
  | { kind: "sensitivity" } & Sampling;

export interface Study {
  region: Case;
  design: Design;
  cells: Cells;
  /** Those that bear on the results, with the measures of `measuresFile`. */
  options: SweepOptions;
  measuresFile?: string;
}

export async function studyOf(region: Case, design: Design, given: SweepOptions): Promise<Study> {
  if (!Array.isArray(region?.sites)) throw unexpected(design.kind, "a case", region);
  if (!isRecord(given as unknown)) throw unexpected(design.kind, "an object of options", given);
  const { out: _out, slurm: _slurm, signal: _signal, measuresFile, ...options } = given;
  const types = { plan: "function", measure: "function", measuresFile: "string", out: "string" };
  for (const [name, type] of Object.entries(types)) {
    const value = given[name as keyof typeof types];
    if (value === undefined || (`${typeof value}` === type && value !== "")) continue;
    throw unexpected(name, type === "string" ? "a path" : "a function", value);
  }
  if (measuresFile && options.measures) {
    throw new InputError("Give either measures or measuresFile, not both.");
  }
  if (measuresFile) options.measures = await loadMeasures(measuresFile);
  measureNames(options.measures);
  const cells = design.kind === "sweep" ? cellsOf(design.parameters) : sampledCells(design);
  const clash = cells.at(0).find(({ column }) => RESULTS.includes(column));
  if (clash) throw new InputError(`${clash.column} is a column of results. Use another name.`);
  return { region, design, cells, options, measuresFile: measuresFile && resolve(measuresFile) };
}

/** Says what every plan of a study was chosen by. */
export function aimNote({ currency }: Case, options: SweepOptions): string {
  const { plan = solvePlan, minimize = "cost", limits, extend } = options;
  // The solves check the names, some of which a measures file may hold.
  const names = Object.keys(limits ?? {});
  const constraints = { limits: limitsOf(options, names), extended: !!extend };
  if (plan === solvePlan) return `Each plan has ${aimText({ minimize, constraints }, currency)}.`;
  const how = plan === compromisePlan ? "is a compromise" : "comes from your own function";
  return `Each plan ${how}${constraintsText(constraints, currency)}.`;
}

const PLANS = { solvePlan, compromisePlan };

/** A study as JSON. Nothing if it holds a function of the user's, which cannot leave its thread. */
export function packed({ region, design, options, measuresFile }: Study): string | undefined {
  const { plan = solvePlan, measures, ...rest } = options;
  const parts = {
    // Outlines are large, and only a measure of the user's own could read them.
    region: { ...region, boundaries: measuresFile && region.boundaries },
    design,
    plan: Object.entries(PLANS).find(([, known]) => known === plan)?.[0] ?? plan,
    options: measuresFile ? { ...rest, measuresFile } : { ...rest, measures },
  };
  let isPlain = true;
  const text = JSON.stringify(parts, (_, value: unknown) => {
    isPlain &&= Object(value) !== value || Array.isArray(value) || isRecord(value);
    return typeof value === "number" && !Number.isFinite(value) ? { $number: `${value}` } : value;
  });
  return isPlain ? text : undefined;
}

export function unpacked(text: string): Promise<Study> {
  const { region, design, plan, options } = JSON.parse(
    text,
    (_, value) => value?.$number ? Number(value.$number) : value,
  );
  return studyOf(region, design, { ...options, plan: PLANS[plan as keyof typeof PLANS] });
}

/** The URL of a module beside `here`. An installed package has `.js` where a clone has `.ts`. */
export function moduleBeside(here: string, name: string): string {
  return new URL(name + here.slice(here.lastIndexOf(".")), here).href;
}
