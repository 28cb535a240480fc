/** Solves one horizon: the least shortfall first, and then the least cost. */
import type { Case } from "../../case/types.ts";
import { InfeasibleError, TimeLimitError } from "../../core/errors.ts";
import { type Linear, valueOf } from "../../solver/linear.ts";
import { minimize } from "../../solver/minimize.ts";
import type { SolveOptions } from "../../solver/options.ts";
import type { Solution } from "../../solver/problem.ts";
import { unitsFor } from "../facilities.ts";
import { cheapestFleet } from "./fleet.ts";
import { unitsOn } from "./fleet_plan.ts";
import type { Horizon } from "./horizon.ts";
import { type ModelOptions, type ScheduleModel, scheduleModel } from "./model.ts";
import { readDays } from "./read_days.ts";
import type { FleetActions, ScheduleDay } from "./types.ts";

/** Shortfall comes first, so it is not traded within the gap that is allowed on cost. */
export const SHORTFALL_GAP = 1e-6;
/** Cost climbs steeply at the very least risk, so a cap is kept this far above it. */
const ABOVE_LEAST_RISK = 1.001;

export interface Bounds {
  costBound: number;
  shortfallBoundKg: number;
}

/** Days that lack their units, the moves and purchases that they call for, and what is proven. */
export interface Draft extends Bounds {
  days: ScheduleDay[];
  fleet: FleetActions;
  ranOutOfTime: boolean;
}

export type PlannerOptions = SolveOptions & { gap: number };

interface Solved {
  model: ScheduleModel;
  solution: Solution;
}

const isUnsolved = (error: unknown): boolean =>
  error instanceof InfeasibleError || error instanceof TimeLimitError;

export class Planner {
  ranOutOfTime = false;
  #deadline: number;

  constructor(readonly region: Case, readonly horizon: Horizon, readonly options: PlannerOptions) {
    this.#deadline = Date.now() + 1000 * (options.timeLimitSeconds ?? Infinity);
  }

  /**
   * `fallback` is a fleet that is known to clear the stock, for when time runs out before another
   * is found. Risk is kept to `riskShare`, unless that would leave more waste behind.
   */
  async plan(fallback: FleetActions, riskShare = this.horizon.maxRisk): Promise<Draft> {
    const { region, horizon } = this;
    let shortfallBoundKg = 0;
    // Most timelines can be served in full, and then one solve settles both objectives.
    const { model, solution } = await this.#cheapest(0, riskShare).catch(async (error: unknown) => {
      if (!isUnsolved(error)) throw error;
      let start = await this.#leastShortfall(fallback);
      const [shortKg] = start.objectives;
      shortfallBoundKg = start.bound;
      let maxRisk = horizon.maxRisk;
      if (riskShare < maxRisk) {
        const model = this.#model({ maxShortKg: shortKg, opening: "all" });
        start = await this.#minimize(model, model.risk, start);
        maxRisk = Math.min(maxRisk, Math.max(riskShare, ABOVE_LEAST_RISK * start.objectives[0]));
      }
      return this.#cheapest(shortKg, maxRisk, start);
    });

    const days = readDays(region, horizon, model, solution);
    const needed = days.map(({ sites }, t) => {
      const { units } = model.fleet;
      return new Map(
        sites.filter(({ id }) => units[t].has(id)).map(({ id, treated_kg }) => [
          id,
          Math.min(unitsFor(region, treated_kg), Math.round(valueOf(solution, units[t].get(id)!))),
        ]),
      );
    });
    // A gap of 1% leaves room for moves and purchases that serve nothing. This drops them.
    const fleet = await cheapestFleet(region, horizon, needed, this.options.signal);
    const { ranOutOfTime } = this;
    return { days, fleet, costBound: solution.bound, shortfallBoundKg, ranOutOfTime };
  }

  /** What holds for every schedule of the horizon, given one that leaves `shortKg` behind. */
  async bounds(shortKg: number): Promise<Bounds> {
    const { maxRisk, settled } = this.horizon;
    const [{ bound: costBound }, least] = await Promise.all([
      this.#cheapest(shortKg, maxRisk).then(({ solution }) => solution, (error: unknown) => {
        if (!isUnsolved(error)) throw error;
        // `shortKg` carries rounding error, and a looser limit keeps the bound valid.
        const maxShortKg = shortKg * (1 + 1e-7) + 1e-4;
        const { milp, cost } = this.#model({ maxShortKg, opening: "partial" });
        return minimize(milp, cost, this.#untimed());
      }),
      shortKg > 0 ? this.#leastShortfall(settled) : undefined,
    ]);
    return { costBound, shortfallBoundKg: least?.bound ?? 0 };
  }

  async #leastShortfall(fallback: FleetActions): Promise<Solution> {
    const model = this.#model({ maxShortKg: Infinity, opening: "all" });
    try {
      return await this.#minimize(model, model.shortfall, undefined, SHORTFALL_GAP);
    } catch (error) {
      if (!(error instanceof TimeLimitError)) throw error;
      const { bound } = await minimize(model.milp, model.shortfall, this.#untimed());
      const units = this.horizon.days.map(({ day }) => unitsOn(this.region, fallback, day));
      const solution = await this.#withUnits(model, model.shortfall, (id, t) => units[t].get(id)!);
      return { ...solution, bound };
    }
  }

  /**
   * Sites cost little to open beside what hauling costs. So the first solve lets them be partly
   * open, which bounds the true cost, and rounding them up usually lands within the gap.
   */
  async #cheapest(maxShortKg: number, maxRisk: number, start?: Solution): Promise<Solved> {
    let model = this.#model({ maxShortKg, opening: "partial" }, maxRisk);
    let solution = await this.#minimize(model, model.cost, start);
    const { bound, status } = solution;
    if (status === "time_limit") {
      // The best solution may still be the start, whose flows took no account of cost.
      const [found, { units }] = [solution, model.fleet];
      const count = (id: string, t: number): number => valueOf(found, units[t].get(id)!);
      solution = await this.#withUnits(model, model.cost, count);
    }
    for (const { column } of model.openings) {
      if (solution.values.has(column)) solution.values.set(column, 1);
    }
    const cost = valueOf(solution, model.cost);
    if (status === "time_limit" || cost - bound <= this.options.gap * cost) {
      return { model, solution: { ...solution, bound } };
    }
    model = this.#model({ maxShortKg, opening: "whole" }, maxRisk);
    solution = await this.#minimize(model, model.cost, solution);
    return { model, solution: { ...solution, bound: Math.max(bound, solution.bound) } };
  }

  #model(options: ModelOptions, maxRisk = this.horizon.maxRisk): ScheduleModel {
    return scheduleModel(this.region, { ...this.horizon, maxRisk }, options);
  }

  async #minimize(
    { milp }: ScheduleModel,
    objective: Linear,
    start?: Solution,
    gap = this.options.gap,
  ): Promise<Solution> {
    try {
      const solution = await minimize(milp, objective, {
        ...this.options,
        gap,
        timeLimitSeconds: Math.max((this.#deadline - Date.now()) / 1000, 1e-3),
        start: start && [...start.values].map(([column, value]) => [{ column }, value]),
      });
      this.ranOutOfTime ||= solution.status === "time_limit";
      return solution;
    } catch (error) {
      this.ranOutOfTime ||= error instanceof TimeLimitError;
      throw error;
    }
  }

  /** Fixes the units in `model`, which leaves an LP. */
  async #withUnits(
    model: ScheduleModel,
    objective: Linear,
    count: (id: string, t: number) => number,
  ): Promise<Solution> {
    const fixed = model.fleet.units.flatMap((today, t) =>
      [...today].flatMap(([id, units]) =>
        typeof units === "number" ? [] : [{ name: `fixed[${id},${t}]`, units, value: count(id, t) }]
      )
    );
    for (const { name, units, value } of fixed) model.milp.equal(name, units, value);
    const solution = await minimize(model.milp, objective, this.#untimed());
    // An LP's values carry rounding error, and a start must be whole.
    for (const { units, value } of fixed) solution.values.set(units.column, value);
    return solution;
  }

  #untimed(): SolveOptions & { relax: true } {
    return { relax: true, signal: this.options.signal };
  }
}
