/** Recounts the units and the cost of a relocation. */
import type { Case } from "../../case/types.ts";
import { total } from "../../core/sums.ts";
import { Faults } from "../check/faults.ts";
import { Prices } from "../check/prices.ts";
import { checkMove, checkPurchase } from "../check/units.ts";
import type { Relocation } from "./types.ts";

export function checkRelocation(region: Case, step: Relocation): string[] {
  const [faults, prices] = [new Faults(), new Prices(region)];
  const count = (rows: { units: number }[]): number => total(rows, ({ units }) => units);
  for (const { id, before, needed, after } of step.sites) {
    const sent = count(step.moves.filter(({ from }) => from === id));
    const gained = count(step.moves.filter(({ to }) => to === id)) +
      count(step.purchases.filter(({ site }) => site === id));
    const room = region.sites.find((site) => site.id === id)?.maxUnits ?? region.mobile.maxUnits;
    faults.atMost(`units sent from ${id}`, sent, before, 0);
    faults.equal(`units at ${id}`, after, before - sent + gained, 0);
    faults.atMost(`units needed at ${id}`, needed, after, 0);
    faults.atMost(`units at ${id}`, after, room, 0);
  }
  const cost = total(step.moves, (move) => checkMove(faults, prices, move)) +
    total(step.purchases, (purchase) => checkPurchase(faults, prices, purchase));
  faults.equal("cost", step.cost, cost, 0);
  return faults.list;
}
