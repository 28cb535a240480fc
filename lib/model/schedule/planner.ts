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
import {
  idlePlan,
  type ModelOptions,
  type ScheduleModel,
  scheduleModel,
  unitCounts,
} from "./model.ts";
import { type DraftDay, readDays } from "./read_days.ts";
import type { FleetActions } from "./types.ts";

/** Shortfall comes first, so it is not traded within the gap that is allowed on cost. */
export const SHORTFALL_GAP = 1e-6;
/** Cost climbs steeply at the very least risk, so a limit is kept this share above the least. */
const ABOVE_LEAST = 0.001;

/** How long past the time limit the LPs may run that make a schedule of what was found. */
const RESCUE_SECONDS = 3;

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

function ifOutOfTime(error: unknown): undefined {
  if (!(error instanceof TimeLimitError)) throw error;
}

const startOf = (values: Solution["values"]): MinimizeOptions["start"] =>
  [...values].map(([column, value]) => [{ column }, value]);

export class Planner {
  ranOutOfTime = false;
  #deadline: number;
  /** The `open` rates of the limited measures. Any but 0 rules out opening every site. */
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
      const least = await this.#leastShortfall(fallback);
      let start = least.solution;
      const [shortKg] = start.objectives;
      shortfallBoundKg = start.bound;
      if (this.#isOver) {
        this.ranOutOfTime = true;
        return { ...least, solution: { ...start, bound: 0 } };
      }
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
    const [costBound, least] = await Promise.all([
      this.#cheapest(limits, shortKg || undefined).then(
        ({ solution }) => solution.bound,
        (error) => {
          if (!isUnsolved(error)) throw error;
          // `shortKg` carries rounding error, and a looser limit keeps the bound valid.
          const model = this.#model("whole", limits, shortKg * (1 + 1e-7) + 1e-4);
          return this.#relaxedBound(model, model.measures.get("cost")!);
        },
      ),
      shortKg > 0 ? this.#leastShortfall(settled) : undefined,
    ]);
    return { costBound, shortfallBoundKg: least?.solution.bound ?? 0 };
  }

  async #leastShortfall(fallback: FleetActions): Promise<Solved> {
    const model = this.#model("all", this.horizon.limits, Infinity);
    const solution = !this.#isOver &&
      await this.#minimize(model, model.shortfall, undefined, SHORTFALL_GAP).catch(ifOutOfTime);
    if (solution) return { model, solution };
    this.ranOutOfTime = true;
    const bound = await this.#relaxedBound(model, model.shortfall);
    const units = this.horizon.days.map(({ day }) => unitsOn(this.region, fallback, day));
    const count = (id: string, t: number): number => units[t].get(id)!;
    const idle = idlePlan(model, count);
    return {
      model,
      solution: { ...await this.#withUnits(model, model.shortfall, count, idle), bound },
    };
  }

  async #cheapest(limits: Limits, maxShortKg?: number, start?: Solution): Promise<Solved> {
    const model = this.#model("whole", limits, maxShortKg);
    const cost = model.measures.get("cost")!;
    const found = await this.#minimize(model, cost, start);
    if (!start || found.status === "optimal" || this.#isOver || this.#openRates.length > 0) {
      return { model, solution: found };
    }
    // The best solution may still be the start, whose flows took no account of cost.
    const count = (id: string, t: number): number => valueOf(found, model.fleet.units[t].get(id)!);
    const better = await this.#withUnits(model, cost, count, found.values);
    return { model, solution: { ...better, bound: found.bound } };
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
        timeLimitSeconds: this.#secondsTo(0),
        start: start && startOf(start.values),
      });
      this.ranOutOfTime ||= solution.status === "time_limit";
      return solution;
    } catch (error) {
      this.ranOutOfTime ||= error instanceof TimeLimitError;
      throw error;
    }
  }

  /**
   * Fixes the units in `model`. That leaves an LP, or else sites of which any choice will do. If
   * `start` is no plan, as when there is stock to clear, the solve takes as long as it must.
   */
  async #withUnits(
    model: Posed,
    objective: Linear,
    count: (id: string, t: number) => number,
    start: Solution["values"],
  ): Promise<Solution> {
    for (const { name, units, value } of unitCounts(model, count)) {
      model.milp.equal(name, units, value);
    }
    const effort = { gap: this.#openRates.length > 0 ? 0.999 : 0.01, start: startOf(start) };
    return await this.#rescue(model, objective, effort).catch(ifOutOfTime) ??
      await this.#rescue(model, objective, { ...effort, timeLimitSeconds: Infinity });
  }

  /** Neither cost nor shortfall is ever negative, so that is their bound if time runs out. */
  async #relaxedBound(model: Posed, objective: Linear): Promise<number> {
    if (this.#isOver) return 0;
    return (await this.#rescue(model, objective, { relax: true }).catch(ifOutOfTime))?.bound ?? 0;
  }

  #rescue({ milp, limits }: Posed, objective: Linear, effort: MinimizeOptions): Promise<Solution> {
    const [timeLimitSeconds, { signal }] = [this.#secondsTo(RESCUE_SECONDS), this.options];
    return minimize(milp, objective, {
      limits,
      conflict: false,
      signal,
      timeLimitSeconds,
      ...effort,
    });
  }

  /** The time left until so many seconds past the limit, or next to none. */
  #secondsTo(past: number): number {
    return Math.max((this.#deadline - Date.now()) / 1000 + past, 1e-3);
  }

  get #isOver(): boolean {
    return Date.now() > this.#deadline + 1000 * RESCUE_SECONDS;
  }
}
