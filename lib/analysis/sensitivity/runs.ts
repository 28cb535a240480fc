/** The results of a sensitivity run's solves, as columns of numbers. No plan is held. */
import type { Case } from "../../case/types.ts";
import { InputError } from "../../core/errors.ts";
import { measureNames } from "../../model/measure_options.ts";
import { beyondCostAndRisk, type Row, withMeasures } from "../rows.ts";
import { RESULTS, type Solved } from "../study/solve_cell.ts";
import type { Study } from "../study/study.ts";

/** It is 1 where a solve has a plan, and 0 where it has none. */
export const HAS_PLAN = "has_plan";

const STATUSES = ["optimal", "time_limit", "infeasible"] as const;

/** How often a site opens, as shares of the solves that have a plan. */
export interface SiteShares {
  id: string;
  name: string;
  kind: string | null;
  /** As a centre, as a plant, or as both. */
  open: number | null;
  storage_open: number | null;
  plant_open: number | null;
}

type Columns = Map<string, Float64Array>;

export class Runs {
  readonly hasPlan: Float64Array;
  #statuses: Uint8Array;
  #results: Columns = new Map();
  #measures: Columns = new Map();
  #measured: Columns = new Map();
  #opened = new Map<string, [either: number, storage: number, plant: number]>();

  constructor(readonly study: Study) {
    this.hasPlan = new Float64Array(study.cells.count);
    this.#statuses = new Uint8Array(study.cells.count);
    for (const name of measureNames(study.options.measures)) this.#column(this.#measures, name);
    if (this.#measures.has(HAS_PLAN)) {
      throw new InputError(`measures: the name ${HAS_PLAN} is taken.`);
    }
  }

  #column(columns: Columns, name: string): Float64Array {
    if (!columns.has(name)) columns.set(name, new Float64Array(this.hasPlan.length).fill(NaN));
    return columns.get(name)!;
  }

  add(index: number, { row: { status, ...row }, measures, open }: Solved): void {
    this.#statuses[index] = STATUSES.indexOf(status as typeof STATUSES[number]);
    for (const [name, value] of Object.entries(row)) {
      const isOwn = !RESULTS.includes(name);
      if (isOwn && (this.#measures.has(name) || name === HAS_PLAN)) {
        throw new InputError(`measure: there is a column ${name} already`);
      }
      if (isOwn && (typeof value === "string" || !Number.isFinite(Number(value ?? NaN)))) {
        throw new InputError(
          `measure: ${name} must be a finite number, true or false, not ${value}`,
        );
      }
      this.#column(isOwn ? this.#measured : this.#results, name)[index] = Number(value ?? NaN);
    }
    if (!open) return;
    this.hasPlan[index] = 1;
    for (const [name, column] of this.#measures) column[index] = measures?.[name] ?? NaN;
    [new Set([...open.storage, ...open.plant]), open.storage, open.plant].forEach((ids, role) => {
      for (const id of ids) {
        if (!this.#opened.has(id)) this.#opened.set(id, [0, 0, 0]);
        this.#opened.get(id)![role]++;
      }
    });
  }

  /** Every measure, and each column of the option `measure`. NaN stands for no plan. */
  get outputs(): Columns {
    return new Map([...this.#measures, ...this.#measured]);
  }

  count(status: typeof STATUSES[number]): number {
    return this.#statuses.filter((one) => STATUSES[one] === status).length;
  }

  sites({ sites }: Case, plans: number): SiteShares[] {
    const known = new Map(sites.map((site) => [site.id, site]));
    // A function of the case may have added some.
    return [...new Set([...known.keys(), ...[...this.#opened.keys()].sort()])].map((id) => {
      const [open, storage_open, plant_open] = (this.#opened.get(id) ?? [0, 0, 0])
        .map((times) => plans ? times / plans : null);
      const { name = id, kind = null } = known.get(id) ?? {};
      return { id, name, kind, open, storage_open, plant_open };
    });
  }

  /** One solve, with the columns of a sweep. */
  row(index: number): Row {
    const valuesOf = (columns: Columns) =>
      Object.fromEntries(
        [...columns].map((
          [name, { [index]: value }],
        ) => [name, Number.isNaN(value) ? null : value]),
      );
    return withMeasures({
      ...Object.fromEntries(this.study.cells.at(index).map(({ column, label }) => [column, label])),
      status: STATUSES[this.#statuses[index]],
      ...valuesOf(this.#results),
      ...valuesOf(this.#measured),
    }, beyondCostAndRisk(valuesOf(this.#measures)));
  }
}
