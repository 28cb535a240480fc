/** Moves of whole units between mobile sites, as both stages make them. */
import { type Linear, sum, times, valueOf } from "../../solver/linear.ts";
import type { Model, Part } from "./model.ts";
import type { Setting } from "./setting.ts";
import type { UnitMove } from "./types.ts";

export interface Moves extends Part<UnitMove[]> {
  leaving: Linear[];
  arriving: Linear[];
}

export function addMoves(
  model: Model,
  { region, roads, mobile }: Setting,
  trip: "one way" | "there and back",
): Moves {
  const { moveCostPerKm, maxUnits } = region.mobile;
  const moves = mobile.flatMap((from) =>
    mobile.flatMap((to) => {
      const road = from !== to && to.status !== "closed" && roads(from, to);
      if (!road) return [];
      const km = road.km + (trip === "one way" ? 0 : roads(to, from)!.km);
      const units = model.move(`moved[${from.id},${to.id}]`, { upper: maxUnits });
      return [{ from: from.id, to: to.id, km, units }];
    })
  );
  const totals = (end: "from" | "to"): Linear[] => {
    const groups = Map.groupBy(moves, (move) => move[end]);
    return mobile.map(({ id }) => sum((groups.get(id) ?? []).map(({ units }) => units)));
  };
  return {
    leaving: totals("from"),
    arriving: totals("to"),
    cost: sum(moves.map(({ km, units }) => times(moveCostPerKm * km, units))),
    read: (solution) =>
      moves.flatMap(({ from, to, km, units: variable }) => {
        const units = valueOf(solution, variable);
        return units ? [{ from, to, units, km, cost: units * km * moveCostPerKm }] : [];
      }),
  };
}

export const totalCost = (items: { cost: number }[]): number =>
  items.reduce((total, { cost }) => total + cost, 0);
