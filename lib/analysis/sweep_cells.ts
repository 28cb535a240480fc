/** Expands a sweep's parameters into cells, and gives each cell its case and scenario. */
import { bisectRight } from "d3-array";
import { withSettings } from "../case/settings/settings.ts";
import type { Case } from "../case/types.ts";
import { InputError } from "../core/errors.ts";
import { estimateWaste, type ScenarioChoice } from "../model/waste.ts";

export type Value = number | string | boolean;

/** Changes to a case that no setting can make, by name. Each returns a changed copy. */
export type Variants = Record<string, (region: Case) => Case>;

/** The values of each parameter. A lone value stands for a list of one. */
export type SweepGrid = Record<
  string,
  Value | ScenarioChoice | readonly (Value | ScenarioChoice)[] | Variants
>;

export interface Setup {
  region: Case;
  scenario: ScenarioChoice;
}

/** One value of one parameter: how it shows in the table, and what it does. */
export interface Level {
  column: string;
  label: Value;
  apply(setup: Setup): Setup;
}

export type Cell = Level[];

/** Each is made when it is asked for, so that a million take no room. */
export interface Cells {
  count: number;
  at(index: number): Cell;
}

export const MOST_CELLS = 1_000_000;

export function isValue(value: unknown): value is Value {
  return ["number", "string", "boolean"].includes(typeof value);
}

function scenarioLevel(value: unknown): Level {
  const scenario = value as ScenarioChoice;
  const label = typeof scenario === "string" ? scenario : scenario?.outbreaks && scenario.name;
  if (typeof label !== "string") {
    throw new InputError(
      `scenario: expected a name, or { name, outbreaks }, but found ${JSON.stringify(value)}`,
    );
  }
  return { column: "scenario", label, apply: (setup) => ({ ...setup, scenario }) };
}

export function settingLevel(column: string, label: unknown): Level {
  if (!isValue(label)) {
    throw new InputError(
      `${column}: expected numbers or text, or functions of the case by name, as in ` +
        `{ small: (region) => ... }. Write a setting's key with dots, as in "mobile.max_units".`,
    );
  }
  return {
    column,
    label,
    apply: (setup) => ({ ...setup, region: withSettings(setup.region, { [column]: label }) }),
  };
}

function variantLevel(column: string, label: string, change: Variants[string]): Level {
  const apply = (setup: Setup): Setup => {
    const region = change(setup.region);
    if (Array.isArray(region?.sources) && Array.isArray(region.sites)) return { ...setup, region };
    throw new InputError(`${column}: the function for "${label}" must return a case`);
  };
  return { column, label, apply };
}

export function levelsOf(column: string, values: SweepGrid[string]): Level[] {
  const named = typeof values === "object" && values && !Array.isArray(values) &&
    Object.entries(values);
  const levels = column === "scenario"
    ? [values].flat().map(scenarioLevel)
    : named && named.every(([, change]) => typeof change === "function")
    ? named.map(([label, change]) => variantLevel(column, label, change))
    : [values].flat().map((value) => settingLevel(column, value));
  if (levels.length === 0) throw new InputError(`${column}: expected at least one value`);
  return levels;
}

/** Every combination of each grid in turn. The last parameter changes fastest. */
export function cellsOf(parameters: SweepGrid | readonly SweepGrid[]): Cells {
  const grids: SweepGrid[] = [parameters].flat();
  if (grids.length === 0 || grids.some((grid) => typeof grid !== "object" || !grid)) {
    throw new InputError("sweep: expected parameters, such as { time_limit_hours: [24, 48] }");
  }
  const [first, ...others] = grids.map((grid) => Object.keys(grid).sort().join(", "));
  const odd = others.find((names) => names !== first);
  if (odd !== undefined) {
    throw new InputError(`sweep: one cell sets [${first}] and another [${odd}]. Set all in each.`);
  }
  const axes = grids.map((grid) => Object.entries(grid).map((entry) => levelsOf(...entry)));
  const starts = [0];
  for (const grid of axes) {
    starts.push(starts.at(-1)! + grid.reduce((n, axis) => n * axis.length, 1));
  }
  const count = starts.at(-1)!;
  if (count > MOST_CELLS) {
    throw new InputError(`sweep: expected at most ${MOST_CELLS} cells, but found ${count}`);
  }
  const at = (index: number): Cell => {
    const grid = bisectRight(starts, index) - 1;
    let stride = starts[grid + 1] - starts[grid];
    return axes[grid].map((levels) => {
      stride /= levels.length;
      return levels[Math.floor((index - starts[grid]) / stride) % levels.length];
    });
  };
  return { count, at };
}

/** Applies a cell's parameters in the order written. Throws if any is not valid for the case. */
export function setUp(region: Case, cell: Cell): Setup & { wasteKg: number } {
  const start: Setup = { region, scenario: "baseline" };
  const setup = cell.reduce((changed, level) => level.apply(changed), start);
  const waste = estimateWaste(setup.region, setup.scenario);
  return { ...setup, wasteKg: waste.reduce((total, { kg }) => total + kg, 0) };
}
