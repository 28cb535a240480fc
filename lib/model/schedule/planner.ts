/** Solves one horizon: the least shortfall first, and then the least cost. */
import type { Case } from "../../case/types.ts";
import { total } from "../../core/sums.ts";
import { type Linear, valueOf, type Variable } from "../../solver/linear.ts";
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
import { readDays } from "./read_days.ts";
import { measuresIn, type Steps, stopgap } from "./stopgap.ts";
import { ifOutOfTime, ifUnsolved, type Limited, startOf, TimedSolves } from "./timed_solves.ts";
import type { FleetActions } from "./types.ts";

/** Shortfall comes first, so it is not traded within the gap that is allowed on cost. */
export const SHORTFALL_GAP = 1e-6;
/** Cost climbs steeply at the very least risk, so a limit is kept this share above the least. */
const ABOVE_LEAST = 0.001;

export interface Bounds {
  costBound: number;
  shortfallBoundKg: number;
}

export interface Draft extends Steps, Bounds {
  ranOutOfTime: boolean;
}

export type PlannerOptions = SolveOptions & { gap: number };

type Posed = ScheduleModel & Limited;

interface Solved {
  model: Posed;
  solution: Solution;
}

interface Served extends Solved {
  shortfallBoundKg?: number;
}

const openingsOf = ({ days }: ScheduleModel): Variable[] =>
  days.flatMap(({ storageOpen, plantOpen }) => [...storageOpen.values(), ...plantOpen.values()]);

export class Planner {
  readonly solves: TimedSolves;
  /** The `open` rates of the limited measures. Any but 0 rules out opening every site. */
  #openRates: number[];

  constructor(readonly region: Case, readonly horizon: Horizon, readonly options: PlannerOptions) {
    this.solves = new TimedSolves(options);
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
    const makeDo = (): Steps | undefined => stopgap(this.region, this.horizon, shares);
    const inHaste = (): Draft | undefined => {
      const steps = this.solves.ranOutOfTime || this.solves.isOver ? makeDo() : undefined;
      return steps && { ...steps, costBound: 0, shortfallBoundKg: 0, ranOutOfTime: true };
    };
    // Most timelines can be served in full, and then one solve settles both objectives.
    let solved: Served | undefined = await this.#cheapest(shares).catch(ifUnsolved);
    if (!solved) {
      const early = inHaste();
      if (early) return early;
      const model = this.#model("all", this.horizon.limits, Infinity);
      const shortest = await this.#shortest(model);
      const late = !shortest && inHaste();
      if (late) return late;
      const solution = shortest ?? await this.#withFleet(model, fallback);
      solved = await this.#leavingSome({ model, solution }, shares);
    }
    const found = await this.#read(solved);
    const { ranOutOfTime } = this.solves;
    const rival = ranOutOfTime ? makeDo() : undefined;
    const { solution: { bound: costBound }, shortfallBoundKg = 0 } = solved;
    const better = rival && this.#isBetter(rival, found) ? rival : found;
    return { ...better, costBound, shortfallBoundKg, ranOutOfTime };
  }

  async #leavingSome(least: Solved, shares: Limits): Promise<Served> {
    let start = least.solution;
    const { objectives: [shortKg], bound: shortfallBoundKg } = start;
    if (this.solves.isOver) {
      this.solves.ranOutOfTime = true;
      return { ...least, solution: { ...start, bound: 0 }, shortfallBoundKg };
    }
    const limits = { ...this.horizon.limits };
    for (const name of Object.keys(limits).filter((name) => shares[name] < limits[name])) {
      const model = this.#model("all", limits, shortKg);
      start = await this.solves.minimize(model, model.measures.get(name)!, start);
      const [least] = start.objectives;
      limits[name] = Math.min(
        limits[name],
        Math.max(shares[name], least + ABOVE_LEAST * Math.abs(least)),
      );
    }
    return { ...await this.#cheapest(limits, shortKg, start), shortfallBoundKg };
  }

  #isBetter(one: Steps, other: Steps): boolean {
    const [own, theirs] = [one, other].map(({ days }) => total(days, (day) => day.shortfall_kg));
    const costOf = (steps: Steps): number => measuresIn(this.region, this.horizon, steps).cost;
    return Math.abs(own - theirs) <= SHORTFALL_GAP * theirs
      ? costOf(one) < costOf(other)
      : own < theirs;
  }

  async #read({ model, solution }: Solved): Promise<Steps> {
    const { region, horizon } = this;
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
    return { days, fleet: await cheapestFleet(region, horizon, needed, this.options.signal) };
  }

  /** What holds for every schedule of the horizon, given one that leaves `shortKg` behind. */
  async bounds(shortKg: number): Promise<Bounds> {
    const { limits } = this.horizon;
    const costBound = async (): Promise<number> => {
      const solved = await this.#cheapest(limits, shortKg || undefined).catch(ifUnsolved);
      if (solved || this.solves.isOver) return solved?.solution.bound ?? 0;
      // `shortKg` carries rounding error, and a looser limit keeps the bound valid.
      const model = this.#model("whole", limits, shortKg * (1 + 1e-7) + 1e-4);
      return this.solves.relaxedBound(model, model.measures.get("cost")!);
    };
    const shortfallBoundKg = async (): Promise<number> => {
      if (shortKg === 0) return 0;
      const model = this.#model("all", limits, Infinity);
      return (await this.#shortest(model))?.bound ??
        this.solves.relaxedBound(model, model.shortfall);
    };
    const both = await Promise.all([costBound(), shortfallBoundKg()]);
    return { costBound: both[0], shortfallBoundKg: both[1] };
  }

  /** The solution that leaves least behind, or nothing if time runs out. */
  async #shortest(model: Posed): Promise<Solution | undefined> {
    const solution = this.solves.isOver
      ? undefined
      : await this.solves.minimize(model, model.shortfall, undefined, SHORTFALL_GAP).catch(
        ifOutOfTime,
      );
    this.solves.ranOutOfTime ||= !solution;
    return solution;
  }

  /** The solution that leaves least behind with this fleet, and a bound for any fleet. */
  async #withFleet(model: Posed, fleet: FleetActions): Promise<Solution> {
    const bound = await this.solves.relaxedBound(model, model.shortfall);
    const units = this.horizon.days.map(({ day }) => unitsOn(this.region, fleet, day));
    const count = (id: string, t: number): number => units[t].get(id)!;
    const idle = idlePlan(model, count);
    return { ...await this.#withUnits(model, model.shortfall, count, idle), bound };
  }

  async #cheapest(limits: Limits, maxShortKg?: number, start?: Solution): Promise<Solved> {
    const model = this.#model("whole", limits, maxShortKg);
    const cost = model.measures.get("cost")!;
    const found = await this.solves.minimize(model, cost, start);
    if (!start || found.status === "optimal" || this.solves.isOver || this.#openRates.length > 0) {
      return { model, solution: found };
    }
    // The best solution may still be the start, whose flows took no account of cost.
    const count = (id: string, t: number): number => valueOf(found, model.fleet.units[t].get(id)!);
    const better = await this.#withUnits(model, cost, count, found.values);
    return { model, solution: { ...better, bound: found.bound } };
  }

  /** Without `maxShortKg`, no waste may be left behind. */
  #model(opening: ModelOptions["opening"], limits: Limits, maxShortKg?: number): Posed {
    const model = this.solves.built(() =>
      scheduleModel(this.region, this.horizon, {
        mayLeave: maxShortKg !== undefined,
        opening: this.#openRates.length > 0 ? "whole" : opening,
      })
    );
    const shortfall = { name: "shortfall", amount: model.shortfall, most: maxShortKg ?? Infinity };
    const all = [...limitsOn(limits, model.measures), shortfall];
    return { ...model, limits: all.filter(({ most }) => most < Infinity) };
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
    return await this.solves.rescue(model, objective, effort).catch(ifOutOfTime) ??
      await this.solves.rescue(model, objective, { ...effort, timeLimitSeconds: Infinity });
  }
}
