/** The second stage: moving units once the outbreak is known, and treating its waste. */
import { total } from "../../core/sums.ts";
import { sum } from "../../solver/linear.ts";
import { addMoves } from "../blocks/moves.ts";
import { maxUnitsAt } from "../facilities.ts";
import type { Model, Part } from "./model.ts";
import type { Parked } from "./parking.ts";
import type { Weighted } from "./scenarios.ts";
import type { Setting } from "./setting.ts";
import { addSpell, stageMeasures } from "./spell.ts";
import type { Response } from "./types.ts";

export function addResponse(
  model: Model,
  setting: Setting,
  scenario: Weighted,
  { parked, idle }: Parked,
): Part<Response> {
  const { region, mobile } = setting;
  const moves = addMoves(
    region,
    (name, to) => model.move(name, { upper: maxUnitsAt(region, to) }),
    { trip: "there and back" },
  );
  const sites = mobile.map((site, j) => {
    const [{ id }, upper] = [site, maxUnitsAt(region, site)];
    const staying = model.count("units", `staying[${id}]`, { upper });
    const after = model.count("units", `after[${id}]`, { upper });
    model.equal(`stay_or_leave[${id}]`, sum(staying, moves.leaving(id)), parked[j]);
    model.equal(`stay_or_arrive[${id}]`, sum(staying, moves.arriving(id)), after);
    model.idle.push([staying, idle[j]], [after, idle[j]]);
    return { staying, after };
  });
  const spells = setting.spells
    .map(({ units, days }) =>
      addSpell(model, setting, scenario, days, sites.map((site) => site[units]))
    );

  return {
    cost: sum(moves.cost, spells.map(({ cost }) => cost)),
    read(solution) {
      const [made, lived] = [moves.read(solution), spells.map((spell) => spell.read(solution))];
      const cost = total(made, ({ cost }) => cost) + total(lived, ({ cost }) => cost);
      return {
        scenario: scenario.name,
        probability: scenario.probability,
        outbreaks: scenario.outbreaks,
        moves: made,
        spells: lived,
        cost,
        measures: stageMeasures(setting, lived, cost),
        shortfall_kg: total(
          lived,
          ({ days, shortfall }) => days * total(shortfall, ({ kg }) => kg),
        ),
        untreated_kg: total(lived, ({ days, plan }) => days * plan.untreated_kg),
      };
    },
  };
}
