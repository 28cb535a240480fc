/** What one more kg of waste or of capacity, or one more unit of a limit, does to a plan's optimum. */
import { SolverError } from "../../core/errors.ts";
import { noiseKg, RELATIVE_SLACK } from "../../core/tolerances.ts";
import type { Plan } from "../../model/network/types.ts";
import type { Linear } from "../../solver/linear.ts";
import type { Milp } from "../../solver/milp.ts";
import { minimize } from "../../solver/minimize.ts";
import type { AimOptions, Limit } from "../../solver/options.ts";
import type { Solution } from "../../solver/problem.ts";
import { crampedAt, slopesAt } from "../../solver/slopes.ts";
import { aimsOf, nullIfInfeasible, type Question, roomyModelOf, type Status } from "./question.ts";

export interface Prices {
  status: Status;
  /** By source. It is null where one more kg cannot be served. */
  waste: Map<string, number | null>;
  /** By open plant. */
  capacity: Map<string, number>;
  limits: Record<string, number>;
}

/** Of a user's own variable, whose unit is not known. */
const OWN_NOISE = 1e-9;

/**
 * A plan is optimal within its gap, but prices need the very optimum for its sites. Those may meet
 * a limit only within rounding error, and the limits then give way by as little as will do.
 */
async function heldOptimum(
  milp: Milp,
  objective: Linear,
  aims: AimOptions,
  plan: Plan,
): Promise<Solution & { limits: Limit[] }> {
  for (const give of [0, 1e-9, 1e-8, RELATIVE_SLACK]) {
    const limits = aims.limits!.map((limit) => {
      const most = Math.max(limit.most, plan.measures[limit.name]);
      return { ...limit, most: most + give * Math.abs(most) };
    });
    const best = await minimize(milp, objective, { ...aims, limits, gap: 0 }).catch(
      nullIfInfeasible,
    );
    if (best) return { ...best, limits };
  }
  throw new SolverError(
    "The plan cannot be priced: with its sites held, and roads from sources without waste, " +
      "the model has no solution. Check that your own rows allow for such roads.",
  );
}

export async function pricesOf(question: Question, plan: Plan): Promise<Prices> {
  const model = roomyModelOf(question);
  const { milp, day, measures, firstOwn } = model;
  for (const { id, storage_open, plant_open } of plan.sites) {
    const [centre, plant] = [day.storageOpen.get(id), day.plantOpen.get(id)];
    if (centre) milp.equal(`held_centre[${id}]`, centre, Number(storage_open));
    if (plant) milp.equal(`held_plant[${id}]`, plant, Number(plant_open));
  }
  const [objective, aims] = [measures.get(question.options.minimize)!, aimsOf(question, model)];
  const { values, status, limits: caps } = await heldOptimum(milp, objective, aims, plan);

  const rowOf = new Map<string, number>();
  for (let row = 0; row < firstOwn.row; row++) {
    const name = milp.rowName(row);
    if (!name.startsWith("receives[")) rowOf.set(name, row);
  }
  const waste = [...day.wasteKg.keys()].map((id) => [id, rowOf.get(`collected[${id}]`)!] as const);
  const capacity = plan.sites.filter(({ plant_open }) => plant_open)
    .map(({ id }) => [id, rowOf.get(`capacity[${id}]`)!] as const);
  const limits = caps.map(({ name, amount, most }) => {
    milp.atMost(name, amount, most);
    return [name, milp.rowCount - 1] as const;
  });
  const noiseOf = (column: number): number =>
    column < firstOwn.column ? noiseKg(question.wasteKg) : OWN_NOISE;
  const apex = { problem: milp.compile([objective], "shared"), point: values, noiseOf };
  const [slopes, cramped] = await Promise.all([
    slopesAt(apex, [...waste, ...capacity, ...limits].map(([, row]) => row), aims),
    crampedAt(apex, waste.map(([, row]) => row), aims),
  ]);
  const saving = (
    [name, row]: readonly [string, number],
  ): [string, number] => [name, Math.max(0, -slopes.get(row)!)];
  return {
    status,
    waste: new Map(
      waste.map(([id, row]) => [id, cramped.has(row) ? null : slopes.get(row) ?? null]),
    ),
    capacity: new Map(capacity.map(saving)),
    limits: Object.fromEntries(limits.map(saving)),
  };
}
