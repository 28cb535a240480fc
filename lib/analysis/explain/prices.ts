/** What one more kg of waste or of capacity, or one more unit of a limit, does to a plan's optimum. */
import { noiseKg } from "../../core/tolerances.ts";
import type { Plan } from "../../model/network/types.ts";
import { minimize } from "../../solver/minimize.ts";
import { slopesAt } from "../../solver/slopes.ts";
import { aimsOf, type Question, roomyModelOf, type Status } from "./question.ts";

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

export async function pricesOf(question: Question, plan: Plan): Promise<Prices> {
  const model = roomyModelOf(question);
  const { milp, day, measures, firstOwn } = model;
  for (const { id, storage_open, plant_open } of plan.sites) {
    const [centre, plant] = [day.storageOpen.get(id), day.plantOpen.get(id)];
    if (centre) milp.equal(`held_centre[${id}]`, centre, Number(storage_open));
    if (plant) milp.equal(`held_plant[${id}]`, plant, Number(plant_open));
  }
  const [objective, aims] = [measures.get(question.options.minimize)!, aimsOf(question, model)];
  // A plan may pass a limit by rounding error, and its sites must still do.
  for (const limit of aims.limits) limit.most = Math.max(limit.most, plan.measures[limit.name]);
  // The plan is optimal within its gap. Prices need the very optimum for its sites.
  const { values, status } = await minimize(milp, objective, { ...aims, gap: 0 });

  const rowOf = new Map(milp.rowNames.slice(0, firstOwn.row).map((name, row) => [name, row]));
  const waste = [...day.wasteKg.keys()].map((id) => [id, rowOf.get(`collected[${id}]`)!] as const);
  const capacity = plan.sites.filter(({ plant_open }) => plant_open)
    .map(({ id }) => [id, rowOf.get(`capacity[${id}]`)!] as const);
  const limits = aims.limits.map(({ name, amount, most }) => {
    milp.atMost(name, amount, most);
    return [name, milp.rowNames.length - 1] as const;
  });
  const slopes = await slopesAt(
    milp.compile([objective]),
    values,
    [...waste, ...capacity, ...limits].map(([, row]) => row),
    (column) => column < firstOwn.column ? noiseKg(question.wasteKg) : OWN_NOISE,
    aims,
  );
  const saving = (
    [name, row]: readonly [string, number],
  ): [string, number] => [name, Math.max(0, -slopes.get(row)!)];
  return {
    status,
    waste: new Map(waste.map(([id, row]) => [id, slopes.get(row) ?? null])),
    capacity: new Map(capacity.map(saving)),
    limits: Object.fromEntries(limits.map(saving)),
  };
}
