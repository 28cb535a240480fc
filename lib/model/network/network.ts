/** Stage one as a MILP: one day's flows, their measures, and whatever the user adds. */
import type { Case } from "../../case/types.ts";
import { expectOneOf, expectOnly } from "../../core/options.ts";
import { type Linear, sum, times, type Variable } from "../../solver/linear.ts";
import { Milp } from "../../solver/milp.ts";
import { solveOptionsOf } from "../../solver/options.ts";
import type { Rates } from "../activities.ts";
import { addDay, dayMeasure } from "../blocks/day.ts";
import { maxUnitsAt } from "../facilities.ts";
import { measureNames, ratersOf } from "../measure_options.ts";
import { type ScenarioChoice, wasteBySource } from "../waste.ts";
import { expectLinear, lend, type Network, type Parts, run, viewOf } from "./view.ts";

/** Rates on activities, or any linear expression of the network, with variables of its own. */
export type Measure = Rates | ((network: Network) => Linear);

export interface NetworkOptions {
  /** `big-m` counts mobile units with the paper's Eqs. 16 to 20. The optima are the same. */
  formulation?: "compact" | "big-m";
  /** Measures of your own, by name. */
  measures?: Record<string, Measure>;
  /** Adds variables and constraints before the model is solved. */
  extend?: (network: Network) => void;
}

export const NETWORK_OPTIONS = ["formulation", "measures", "extend"];

export interface NetworkModel extends Parts {
  /** The user's variables and rows come last, from here on. */
  firstOwn: { column: number; row: number };
}

/** The model of one scenario, unsolved. */
export function networkModel(
  region: Case,
  scenario: ScenarioChoice = "baseline",
  options: NetworkOptions = {},
): Network {
  const { extend, ...rest } = options;
  // Options for a solve are often shared with this call. They change nothing in the model.
  expectOnly("networkModel", options, [...NETWORK_OPTIONS, ...Object.keys(solveOptionsOf({}))]);
  const network = viewOf(buildNetwork(region, scenario, rest));
  if (extend !== undefined) run("extend", extend, network);
  return network;
}

export function buildNetwork(
  region: Case,
  scenario: ScenarioChoice,
  { formulation = "compact", measures: own = {}, extend }: NetworkOptions,
  headroomKg = 0,
): NetworkModel {
  const isCompact = expectOneOf("formulation", formulation, ["compact", "big-m"]) === "compact";
  const [milp, raters] = [new Milp(), ratersOf(region, own)];
  const day = addDay(milp, region, wasteBySource(region, scenario), {
    headroomKg,
    capacityKg: (plant, isOpen, usual) =>
      isCompact || plant.kind !== "mobile" ? usual : times(
        region.mobile.unitCapacityKg,
        unitsAtWork(milp, plant.id, isOpen, maxUnitsAt(region, plant)),
      ),
  });
  const measures = new Map(
    [...raters].map(([name, rate]) => [name, dayMeasure(rate, day)]),
  );
  const firstOwn = { column: milp.columnCount, row: milp.rowCount };
  const model = { milp, day, raters, measures, firstOwn };
  for (const [name, measure] of Object.entries(own)) {
    if (typeof measure !== "function") continue;
    measures.set(name, expectLinear(name, lend(`The measure ${name}`, measure, model)));
  }
  if (extend !== undefined) lend("extend", extend, model);
  return { ...model, measures: new Map(measureNames(own).map((n) => [n, measures.get(n)!])) };
}

/** Eqs. 16 to 20: the product of "the site is open" and its number of units. */
function unitsAtWork(milp: Milp, id: string, isOpen: Variable, maxUnits: number): Variable {
  const bigM = Math.max(1000, maxUnits);
  const units = milp.integer(`units[${id}]`, { upper: maxUnits });
  const atWork = milp.integer(`units_at_work[${id}]`);
  const ifShut = times(bigM, sum(1, times(-1, isOpen)));
  milp.atLeast(`at_work_least[${id}]`, sum(atWork, ifShut), units);
  milp.atMost(`at_work_most[${id}]`, atWork, sum(units, ifShut));
  milp.atMost(`at_work_if_open[${id}]`, atWork, times(bigM, isOpen));
  return atWork;
}
