/**
 * Turns a solution into a plan. A solve leaves loose whatever it was not asked to minimise: sites
 * that stand open for nothing, and the variables of users' own measures. Both are settled here,
 * with the flows held.
 */
import type { Case } from "../../case/types.ts";
import { SolverError } from "../../core/errors.ts";
import { noiseKg } from "../../core/tolerances.ts";
import type { Variable } from "../../solver/linear.ts";
import type { SolveOptions } from "../../solver/options.ts";
import { evaluate, type Problem, type Solution } from "../../solver/problem.ts";
import { Restricted } from "../../solver/restricted.ts";
import { type DayResult, readDay } from "../blocks/read_day.ts";
import type { Limits } from "../measure_options.ts";
import type { NetworkModel } from "./network.ts";
import { planOf } from "./plan.ts";
import type { Plan } from "./types.ts";

export class PlanReader {
  #names: string[];
  #compiled?: Problem;

  /** `minimized` names the objectives and the tie-breaks. */
  constructor(
    readonly region: Case,
    readonly model: NetworkModel,
    readonly minimized: string[],
    readonly limits: Limits,
    readonly options: SolveOptions,
  ) {
    this.#names = [...model.measures.keys()];
  }

  get #problem(): Problem {
    return this.#compiled ??= this.model.milp.compile([...this.model.measures.values()], "shared");
  }

  #objective(name: string): Problem["objectives"][number] {
    return this.#problem.objectives[this.#names.indexOf(name)];
  }

  /** The model with only the user's own variables free, and `more`. */
  #restricted(point: Solution["values"], more: Variable[] = []): Restricted {
    const { milp, firstOwn } = this.model;
    const own = Array.from(
      { length: milp.columnCount - firstOwn.column },
      (_, j) => firstOwn.column + j,
    );
    return new Restricted(
      this.#problem,
      point,
      [...more.map((x) => x.column), ...own],
      firstOwn.row,
      (column) => milp.columnName(column),
    );
  }

  /** The sites that the solution opens, and that the day's flows do not need. */
  #idle({ sites }: DayResult, { values }: Solution): Variable[] {
    const { storageOpen, plantOpen } = this.model.day;
    return sites.flatMap(({ id, storage_open, plant_open }) => [
      !storage_open && storageOpen.get(id),
      !plant_open && plantOpen.get(id),
    ]).filter((isOpen): isOpen is Variable => !!isOpen && values.has(isOpen.column));
  }

  /** Whether anything of the user's own could be a reason to keep an idle site open. */
  #isPlain(): boolean {
    const { milp, firstOwn, day, raters, measures } = this.model;
    const openings = day.activities.filter(({ kind }) => kind === "open");
    return milp.rowCount === firstOwn.row && raters.size === measures.size &&
      [...raters.values()].every((rate) => openings.every((opening) => rate(opening) >= 0));
  }

  /** Shuts as many idle sites as can be, without breaking a row or a limit, or raising an objective. */
  #shut(point: Solution["values"], idle: Variable[]): ReturnType<Restricted["minimize"]> {
    const rest = this.#restricted(point, idle);
    for (const name of this.minimized) rest.limit(this.#objective(name));
    for (const [name, most] of Object.entries(this.limits)) rest.limit(this.#objective(name), most);
    const coefficients = new Float64Array(this.#problem.lower.length);
    for (const { column } of idle) coefficients[column] = 1;
    return rest.minimize({ coefficients, constant: 0 }, this.options);
  }

  async read(scenario: string, solution: Solution): Promise<Plan> {
    const { region, model: { day, raters, firstOwn } } = this;
    const used = readDay(region, day, solution);
    if (this.#isPlain()) return planOf(region, scenario, used, raters, solution);

    const idle = this.#idle(used, solution);
    const noise = noiseKg(day.mostKg);
    const isKept = ([j, value]: [number, number]): boolean =>
      j >= firstOwn.column || this.#problem.integer[j] === 1 || value > noise;
    const shut = await this.#shut(new Map([...solution.values].filter(isKept)), idle);
    const kept = idle.filter(({ column }) => shut.values.get(column));
    const plan = planOf(region, scenario, readDay(region, day, solution, kept), raters, solution);

    const rest = this.#restricted(shut.values);
    const statuses = [plan.status, shut.status];
    const measures = await Promise.all(this.#names.map(async (name) => {
      if (raters.has(name)) return [name, plan.measures[name]];
      const least = await rest.minimize(this.#objective(name), this.options).catch((error) => {
        if (!(error instanceof SolverError)) throw error;
        throw new SolverError(`The measure ${name} has no least value. ${error.message}`);
      });
      statuses.push(least.status);
      return [name, evaluate(this.#objective(name), least.values)];
    }));
    const status = statuses.includes("time_limit") ? "time_limit" : "optimal";
    return { ...plan, status, measures: Object.fromEntries(measures) };
  }
}
