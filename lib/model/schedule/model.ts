/** The schedule as a MILP: each day's flows, joined by stock and by the mobile units. */
import type { Case } from "../../case/types.ts";
import { total } from "../../core/sums.ts";
import { type Linear, sum, times, type Variable } from "../../solver/linear.ts";
import { Milp } from "../../solver/milp.ts";
import { addDay, type Day, dayMeasure, type DayOptions, limitToUnits } from "../blocks/day.ts";
import { addFleet, type Fleet } from "./fleet.ts";
import { type Horizon, maxAgeDays } from "./horizon.ts";

/** Waste that is certain counts for more than waste that is guessed, and so is collected first. */
const GUESS_WEIGHT = 0.5;

export interface ScheduleModel {
  milp: Milp;
  days: Day[];
  fleet: Fleet;
  /** Cost, and each measure that is limited, over all days. */
  measures: Map<string, Linear>;
  shortfall: Linear;
}

export type ModelOptions = Required<Pick<DayOptions, "mayLeave" | "opening">>;

/** `opening` changes no column, so a solution of one model can start another. */
export function scheduleModel(
  region: Case,
  horizon: Horizon,
  options: ModelOptions,
): ScheduleModel {
  const milp = new Milp();
  const maxAge = maxAgeDays(region);
  const inheritedAt = (id: string): number[] => horizon.stockByAgeKg.get(id) ?? [];
  const inheritedKg = total([...horizon.stockByAgeKg.values()].flat());
  const days: Day[] = [];
  for (const [t, { day, wasteKg }] of horizon.days.entries()) {
    const recent = days.slice(Math.max(0, t - maxAge));
    const stock = {
      day,
      lastNightKg: (id: string) => days[t - 1]?.storedKg.get(id) ?? sum(inheritedAt(id)),
      mostKg: inheritedKg + total(recent, (earlier) => total(earlier.wasteKg.values())),
      // Stock is gone after the last day.
      mayStay: maxAge > 0 && t < horizon.days.length - 1,
    };
    days.push(addDay(milp, region, wasteKg, { ...options, stock, haulage: horizon.haulage }));

    // The age limit. Waste leaves a site only to be treated, and the oldest leaves first. So the
    // limit holds exactly if each night's stock is matched by what leaves in the days it has left.
    for (const id of stock.mayStay ? days[t].storedKg.keys() : []) {
      const inherited = inheritedAt(id);
      if (t + inherited.length < maxAge) continue;
      const due = days[t - maxAge]?.storedKg.get(id) ?? sum(inherited.slice(maxAge - 1 - t));
      const since = days.slice(Math.max(0, t - maxAge + 1)).map(({ deliver }) =>
        deliver.leaving(id)
      );
      milp.atMost(`age[${id},${day}]`, due, sum(since), { lazy: true });
    }
  }
  const fleet = addFleet(milp, region, horizon, "counts");
  days.forEach((day, t) => limitToUnits(milp, region, day, fleet.units[t]));

  const measures = new Map(["cost", ...Object.keys(horizon.limits)].map((name) => {
    const daily = days.map((day) => dayMeasure(horizon.raters.get(name)!, day));
    return [name, sum(daily, name === "cost" ? fleet.cost : 0)];
  }));
  const shortfall = sum(
    days.map(({ leftKg }, t) =>
      times(horizon.days[t].isGuess ? GUESS_WEIGHT : 1, sum([...leftKg.values()]))
    ),
  );
  return { milp, days, fleet, measures, shortfall };
}

/** The variables that count units, each with the value that `count` gives its site and day. */
export function unitCounts(
  { fleet }: ScheduleModel,
  count: (id: string, t: number) => number,
): { name: string; units: Variable; value: number }[] {
  return fleet.units.flatMap((today, t) =>
    [...today].flatMap(([id, units]) =>
      typeof units === "number" ? [] : [{ name: `fixed[${id},${t}]`, units, value: count(id, t) }]
    )
  );
}

/** The values that leave all waste where it arises, with every site open and no unit moved. */
export function idlePlan(
  model: ScheduleModel,
  count: (id: string, t: number) => number,
): Map<number, number> {
  const values = new Map(unitCounts(model, count).map(({ units, value }) => [units.column, value]));
  for (const { wasteKg, leftKg, storageOpen, plantOpen } of model.days) {
    for (const [id, { column }] of leftKg) values.set(column, wasteKg.get(id)!);
    for (const { column } of [...storageOpen.values(), ...plantOpen.values()]) {
      values.set(column, 1);
    }
  }
  return values;
}
