/** The second stage: moving units once the outbreak is known, and treating its waste. */
import { sum } from "../../solver/linear.ts";
import type { Model, Part } from "./model.ts";
import { addMoves, totalCost } from "./moves.ts";
import type { Parked } from "./parking.ts";
import type { Weighted } from "./scenarios.ts";
import type { Setting } from "./setting.ts";
import { addSpell } from "./spell.ts";
import type { Response, Spell } from "./types.ts";

export function addResponse(
  model: Model,
  setting: Setting,
  scenario: Weighted,
  { parked, idle }: Parked,
): Part<Response> {
  const { region, mobile, terms } = setting;
  const upper = region.mobile.maxUnits;
  const moves = addMoves(model, setting, "there and back");
  const sites = mobile.map(({ id }, j) => {
    const staying = model.count("units", `staying[${id}]`, { upper });
    const after = model.count("units", `after[${id}]`, { upper });
    model.equal(`stay_or_leave[${id}]`, sum(staying, moves.leaving[j]), parked[j]);
    model.equal(`stay_or_arrive[${id}]`, sum(staying, moves.arriving[j]), after);
    model.idle.push([staying, idle[j]], [after, idle[j]]);
    return { staying, after };
  });
  const setupDays = Math.min(region.mobile.setupDays, terms.outbreak_days);
  const spells = ([["staying", setupDays], ["after", terms.outbreak_days - setupDays]] as const)
    .filter(([, days]) => days > 0)
    .map(([who, days]) => addSpell(model, setting, scenario, days, sites.map((site) => site[who])));

  return {
    cost: sum(moves.cost, spells.map(({ cost }) => cost)),
    read(solution) {
      const [made, lived] = [moves.read(solution), spells.map((spell) => spell.read(solution))];
      const overDays = (kg: (spell: Spell) => number): number =>
        lived.reduce((total, spell) => total + spell.days * kg(spell), 0);
      return {
        scenario: scenario.name,
        probability: scenario.probability,
        outbreaks: scenario.outbreaks,
        moves: made,
        spells: lived,
        cost: totalCost(made) + totalCost(lived),
        shortfall_kg: overDays(({ shortfall }) => shortfall.reduce((all, { kg }) => all + kg, 0)),
        untreated_kg: overDays(({ plan }) => plan.untreated_kg),
      };
    },
  };
}
