/** Checks of one move or purchase of mobile units. Each returns what it truly costs. */
import type { PricedMove, PricedPurchase } from "../blocks/moves.ts";
import type { Faults } from "./faults.ts";
import type { Prices } from "./prices.ts";

function checkArrival(
  faults: Faults,
  { region }: Prices,
  name: string,
  to: string,
  units: number,
): void {
  const site = region.sites.find(({ id }) => id === to);
  const isUsable = site?.kind === "mobile" && site.status !== "closed";
  faults.require(isUsable, `${name} does not end at a mobile site that may open`);
  faults.require(Number.isInteger(units) && units > 0, `${name} is of ${units} units`);
}

export function checkMove(
  faults: Faults,
  prices: Prices,
  { from, to, units, km, cost }: PricedMove,
  when = "",
  andBack = false,
): number {
  const name = `the move from ${from} to ${to}${when}`;
  const { sites, mobile } = prices.region;
  const starts = from !== to && sites.some(({ id, kind }) => id === from && kind === "mobile");
  faults.require(starts, `${name} does not start at another mobile site`);
  checkArrival(faults, prices, name, to, units);
  const roadKm = (prices.haul(from, to)?.km ?? NaN) +
    (andBack ? prices.haul(to, from)?.km ?? NaN : 0);
  const price = units * roadKm * mobile.moveCostPerKm;
  faults.equal(`km of ${name}`, km, roadKm, 0);
  faults.equal(`cost of ${name}`, cost, price, 0);
  return price;
}

export function checkPurchase(
  faults: Faults,
  prices: Prices,
  { site, units, cost }: PricedPurchase,
  when = "",
): number {
  const name = `the purchase for ${site}${when}`;
  checkArrival(faults, prices, name, site, units);
  faults.equal(`cost of ${name}`, cost, units * prices.region.mobile.unitPrice, 0);
  return units * prices.region.mobile.unitPrice;
}
