/** Recounts the units and the cost of a relocation. It shares no code with the MILP. */
import type { Case } from "../../case/types.ts";
import { Faults } from "../check/faults.ts";
import { Prices } from "../check/prices.ts";
import type { Relocation } from "../network/types.ts";

export function checkRelocation(region: Case, step: Relocation): string[] {
  const faults = new Faults();
  const prices = new Prices(region);
  const { maxUnits, unitPrice, moveCostPerKm } = region.mobile;
  const count = (rows: { units: number }[]): number => rows.reduce((n, row) => n + row.units, 0);
  for (const { id, before, needed, after } of step.sites) {
    const sent = count(step.moves.filter(({ from }) => from === id));
    const gained = count(step.moves.filter(({ to }) => to === id)) +
      count(step.purchases.filter(({ site }) => site === id));
    faults.atMost(`units sent from ${id}`, sent, before, 0);
    faults.equal(`units at ${id}`, after, before - sent + gained, 0);
    faults.atMost(`units needed at ${id}`, needed, after, 0);
    faults.atMost(`units at ${id}`, after, maxUnits, 0);
  }
  const cost = step.moves.reduce(
    (total, { from, to, units }) =>
      total + units * moveCostPerKm * (prices.haul(from, to)?.km ?? NaN),
    count(step.purchases) * unitPrice,
  );
  faults.equal("cost", step.cost, cost, 0);
  return faults.list;
}
