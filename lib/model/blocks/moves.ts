/** Moves and purchases of mobile units (Eqs. 3 and 11). A closed site is sent none, and buys none. */
import type { Case, Site } from "../../case/types.ts";
import { type Linear, sum, valueOf, type Variable } from "../../solver/linear.ts";
import type { Name } from "../../solver/lists.ts";
import type { Solution } from "../../solver/problem.ts";
import { expressionOf, type Move, type Rater, raterOf } from "../activities.ts";
import { mobileSites } from "../facilities.ts";
import { BUILT_IN } from "../measures.ts";
import { type Roads, roadsOf } from "../roads.ts";
import { Links, Traffic } from "./links.ts";

export interface PricedMove extends Move {
  units: number;
  cost: number;
}

export interface PricedPurchase {
  site: string;
  units: number;
  cost: number;
}

interface Transfers<Result> {
  /** How many in all. */
  units: Linear;
  cost: Linear;
  read(solution: Solution): Result[];
}

export interface Moves extends Transfers<PricedMove> {
  leaving(site: string): Linear;
  arriving(site: string): Linear;
}

export interface Purchases extends Transfers<PricedPurchase> {
  at(site: string): Variable | undefined;
}

/** Adds the variable for a count of units, which `name` describes, that arrive at `to`. */
type AddCount = (name: Name, to: Site) => Variable;

const priceOf = (region: Case): Rater => raterOf(region, "cost", BUILT_IN.cost.rates);

export function pricedMove(region: Case, { from, to, km }: Move, units: number): PricedMove {
  const price = priceOf(region)({ kind: "move", from, to, km, amount: units });
  return { from, to, units, km, cost: units * price };
}

export function pricedPurchase(region: Case, site: string, units: number): PricedPurchase {
  return { site, units, cost: units * priceOf(region)({ kind: "buy", to: site, amount: units }) };
}

/**
 * Eq. 11 as printed forces every move to zero, so moves are directed, and never negative. `tail`
 * ends each name.
 */
export function addMoves(
  region: Case,
  add: AddCount,
  { trip = "one way", tail = "]" }: { trip?: "one way" | "there and back"; tail?: string } = {},
): Moves {
  const [roads, mobile] = [roadsOf(region), mobileSites(region)];
  const trips: Roads = (from, to) => {
    const road = from === to ? undefined : roads(from, to);
    return road && trip !== "one way" ? { ...road, km: road.km + roads(to, from)!.km } : road;
  };
  const links = new Links(
    mobile,
    mobile.filter(({ status }) => status !== "closed"),
    trips,
    ({ from, to, km }) => ({ kind: "move", from, to, km, amount: 1 }),
  );
  const moves = new Traffic(links, "moved", tail, (name, k) => add(name, links.end(k)));
  return {
    units: moves.all,
    cost: moves.measure(priceOf(region)),
    read: ({ values }) =>
      [...values].filter(([column, units]) => units && moves.linkOf(column) !== undefined)
        .sort(([a], [b]) => a - b)
        .map(([column, units]) => pricedMove(region, links.at(moves.linkOf(column)!), units)),
    leaving: (site) => moves.leaving(site),
    arriving: (site) => moves.arriving(site),
  };
}

export function addPurchases(region: Case, add: AddCount, tail = "]"): Purchases {
  const purchases = mobileSites(region).filter(({ status }) => status !== "closed")
    .map((site) => ({
      kind: "buy" as const,
      to: site.id,
      amount: add(`bought[${site.id}${tail}`, site),
    }));
  return {
    units: sum(purchases.map(({ amount }) => amount)),
    cost: expressionOf(priceOf(region), purchases),
    read: (solution) =>
      purchases.flatMap(({ to, amount }) => {
        const units = valueOf(solution, amount);
        return units ? [pricedPurchase(region, to, units)] : [];
      }),
    at: (site) => purchases.find(({ to }) => to === site)?.amount,
  };
}
