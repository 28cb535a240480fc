/** Solves one horizon: the least shortfall first, and then the least cost. */
import type { Case } from "../../case/types.ts";
import { InfeasibleError, TimeLimitError } from "../../core/errors.ts";
import { type Linear, valueOf, type Variable } from "../../solver/linear.ts";
import { minimize, type MinimizeOptions } from "../../solver/minimize.ts";
import type { SolveOptions } from "../../solver/options.ts";
import type { Solution } from "../../solver/problem.ts";
import { plantAt, storageAt, unitsFor } from "../facilities.ts";
import { type Limits, limitsOn } from "../measure_options.ts";
import { cheapestFleet } from "./fleet.ts";
import { unitsOn } from "./fleet_plan.ts";
import type { Horizon } from "./horizon.ts";
import { type ModelOptions, type ScheduleModel, scheduleModel } from "./model.ts";
import { type DraftDay, readDays } from "./read_days.ts";
import type { FleetActions } from "./types.ts";

/** Shortfall comes first, so it is not traded within the gap that is allowed on cost. */
export const SHORTFALL_GAP = 1e-6;
/** Cost climbs steeply at the very least risk, so a limit is kept this share above the least. */
const ABOVE_LEAST = 0.001;

export interface Bounds {
  costBound: number;
  shortfallBoundKg: number;
}

/** Days, the moves and purchases that they call for, and what is proven. */
export interface Draft extends Bounds {
  days: DraftDay[];
  fleet: FleetActions;
  ranOutOfTime: boolean;
}

export type PlannerOptions = SolveOptions & { gap: number };

/** A model, and the limits that its solves keep to. */
interface Posed extends ScheduleModel {
  limits: MinimizeOptions["limits"];
}

interface Solved {
  model: Posed;
  solution: Solution;
}

const openingsOf = ({ days }: ScheduleModel): Variable[] =>
  days.flatMap(({ storageOpen, plantOpen }) => [...storageOpen.values(), ...plantOpen.values()]);

const isUnsolved = (error: unknown): boolean =>
  error instanceof InfeasibleError || error instanceof TimeLimitError;

export class Planner {
  ranOutOfTime = false;
  #deadline: number;
  /** The `open` rates of the limited measures. Any but 0 rules out sites that are partly open. */
  #openRates: number[];

  constructor(readonly region: Case, readonly horizon: Horizon, readonly options: PlannerOptions) {
    this.#deadline = Date.now() + 1000 * (options.timeLimitSeconds ?? Infinity);
    const roles = region.sites.flatMap((site) =>
      [storageAt(region, site), plantAt(region, site) ?? []].flat()
    );
    this.#openRates = Object.keys(horizon.limits)
      .flatMap((name) =>
        roles.map((site) => horizon.raters.get(name)!({ kind: "open", site, amount: 1 }))
      )
      .filter((rate) => rate !== 0);
  }

  /**
   * `fallback` is a fleet that is known to clear the stock, for when time runs out before another
   * is found. Each measure is kept to its share of its limit, unless that would leave more behind.
   */
  async plan(fallback: FleetActions, shares: Limits = this.horizon.limits): Promise<Draft> {
    const { region, horizon } = this;
    let shortfallBoundKg = 0;
    // Most timelines can be served in full, and then one solve settles both objectives.
    const { model, solution } = await this.#cheapest(shares).catch(async (error: unknown) => {
      if (!isUnsolved(error)) throw error;
      let start = await this.#leastShortfall(fallback);
      const [shortKg] = start.objectives;
      shortfallBoundKg = start.bound;
      const limits = { ...horizon.limits };
      for (const name of Object.keys(limits).filter((name) => shares[name] < limits[name])) {
        const model = this.#model("all", limits, shortKg);
        start = await this.#minimize(model, model.measures.get(name)!, start);
        const [least] = start.objectives;
        limits[name] = Math.min(
          limits[name],
          Math.max(shares[name], least + ABOVE_LEAST * Math.abs(least)),
        );
      }
      return this.#cheapest(limits, shortKg, start);
    });

    // An idle site stays open only where that may be what keeps a measure within its limit.
    const keptOpen = this.#openRates.some((rate) => rate < 0)
      ? openingsOf(model).filter(({ column }) => solution.values.has(column))
      : [];
    const days = readDays(region, horizon, model, solution, keptOpen);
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
    const { limits, settled } = this.horizon;
    const [{ bound: costBound }, least] = await Promise.all([
      this.#cheapest(limits, shortKg || undefined).then(({ solution }) => solution, (error) => {
        if (!isUnsolved(error)) throw error;
        // `shortKg` carries rounding error, and a looser limit keeps the bound valid.
        const model = this.#model("partial", limits, shortKg * (1 + 1e-7) + 1e-4);
        return this.#untimed(model, model.measures.get("cost")!, { relax: true });
      }),
      shortKg > 0 ? this.#leastShortfall(settled) : undefined,
    ]);
    return { costBound, shortfallBoundKg: least?.bound ?? 0 };
  }

  async #leastShortfall(fallback: FleetActions): Promise<Solution> {
    const model = this.#model("all", this.horizon.limits, Infinity);
    try {
      return await this.#minimize(model, model.shortfall, undefined, SHORTFALL_GAP);
    } catch (error) {
      if (!(error instanceof TimeLimitError)) throw error;
      const { bound } = await this.#untimed(model, model.shortfall, { relax: true });
      const units = this.horizon.days.map(({ day }) => unitsOn(this.region, fallback, day));
      const solution = await this.#withUnits(model, model.shortfall, (id, t) => units[t].get(id)!);
      return { ...solution, bound };
    }
  }

  /**
   * Sites cost little to open beside what hauling costs. So the first solve lets them be partly
   * open, which bounds the true cost, and rounding them up usually lands within the gap.
   */
  async #cheapest(limits: Limits, maxShortKg?: number, start?: Solution): Promise<Solved> {
    let model = this.#model("partial", limits, maxShortKg);
    let solution = await this.#minimize(model, model.measures.get("cost")!, start);
    if (this.#openRates.length > 0) return { model, solution };
    const { bound, status } = solution;
    if (status === "time_limit") {
      // The best solution may still be the start, whose flows took no account of cost.
      const [found, { units }] = [solution, model.fleet];
      const count = (id: string, t: number): number => valueOf(found, units[t].get(id)!);
      solution = await this.#withUnits(model, model.measures.get("cost")!, count);
    }
    for (const { column } of openingsOf(model)) {
      if (solution.values.has(column)) solution.values.set(column, 1);
    }
    const cost = valueOf(solution, model.measures.get("cost")!);
    if (status === "time_limit" || cost - bound <= this.options.gap * cost) {
      return { model, solution: { ...solution, bound } };
    }
    model = this.#model("whole", limits, maxShortKg);
    solution = await this.#minimize(model, model.measures.get("cost")!, solution);
    return { model, solution: { ...solution, bound: Math.max(bound, solution.bound) } };
  }

  /** Without `maxShortKg`, no waste may be left behind. */
  #model(opening: ModelOptions["opening"], limits: Limits, maxShortKg?: number): Posed {
    const model = scheduleModel(this.region, this.horizon, {
      mayLeave: maxShortKg !== undefined,
      opening: this.#openRates.length > 0 ? "whole" : opening,
    });
    const shortfall = { name: "shortfall", amount: model.shortfall, most: maxShortKg ?? Infinity };
    const all = [...limitsOn(limits, model.measures), shortfall];
    return { ...model, limits: all.filter(({ most }) => most < Infinity) };
  }

  async #minimize(
    { milp, limits }: Posed,
    objective: Linear,
    start?: Solution,
    gap = this.options.gap,
  ): Promise<Solution> {
    try {
      const solution = await minimize(milp, objective, {
        ...this.options,
        gap,
        limits,
        conflict: false,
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

  /** Fixes the units in `model`. That leaves an LP, or else sites of which any choice will do. */
  async #withUnits(
    model: Posed,
    objective: Linear,
    count: (id: string, t: number) => number,
  ): Promise<Solution> {
    const fixed = model.fleet.units.flatMap((today, t) =>
      [...today].flatMap(([id, units]) =>
        typeof units === "number" ? [] : [{ name: `fixed[${id},${t}]`, units, value: count(id, t) }]
      )
    );
    for (const { name, units, value } of fixed) model.milp.equal(name, units, value);
    const effort = this.#openRates.length > 0 ? { gap: 0.999 } : { relax: true };
    const solution = await this.#untimed(model, objective, effort);
    // An LP's values carry rounding error, and a start must be whole.
    for (const { units, value } of fixed) solution.values.set(units.column, value);
    return solution;
  }

  #untimed({ milp, limits }: Posed, objective: Linear, effort: MinimizeOptions): Promise<Solution> {
    return minimize(milp, objective, {
      ...effort,
      limits,
      conflict: false,
      signal: this.options.signal,
    });
  }
}
