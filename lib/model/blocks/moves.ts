/** Moves and purchases of mobile units (Eqs. 3 and 11). A closed site is sent none, and buys none. */
import type { Case, Site } from "../../case/types.ts";
import { type Linear, sum, valueOf, type Variable } from "../../solver/linear.ts";
import type { Solution } from "../../solver/problem.ts";
import { type Activity, expressionOf, type Move, type Rater, raterOf } from "../activities.ts";
import { mobileSites } from "../facilities.ts";
import { BUILT_IN } from "../measures.ts";
import { roadsOf } from "../roads.ts";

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
  units: Variable[];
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
type AddCount = (name: string, to: Site) => Variable;

type Transfer<Amount> = Extract<Activity<Amount>, { kind: "move" | "buy" }>;

const priceOf = (region: Case): Rater => raterOf(region, "cost", BUILT_IN.cost.rates);

export function pricedMove(region: Case, { from, to, km }: Move, units: number): PricedMove {
  const price = priceOf(region)({ kind: "move", from, to, km, amount: units });
  return { from, to, units, km, cost: units * price };
}

export function pricedPurchase(region: Case, site: string, units: number): PricedPurchase {
  return { site, units, cost: units * priceOf(region)({ kind: "buy", to: site, amount: units }) };
}

function transfers<T extends Transfer<Variable>, Result>(
  region: Case,
  all: T[],
  priced: (transfer: T, units: number) => Result,
): Transfers<Result> {
  return {
    units: all.map(({ amount }) => amount),
    cost: expressionOf(priceOf(region), all),
    read: (solution) =>
      all.flatMap((transfer) => {
        const units = valueOf(solution, transfer.amount);
        return units ? [priced(transfer, units)] : [];
      }),
  };
}

/** Eq. 11 as printed forces every move to zero, so moves are directed, and never negative. */
export function addMoves(
  region: Case,
  add: AddCount,
  trip: "one way" | "there and back" = "one way",
): Moves {
  const [roads, mobile] = [roadsOf(region), mobileSites(region)];
  const moves = mobile.flatMap((from) =>
    mobile.flatMap((to) => {
      const road = from !== to && to.status !== "closed" && roads(from, to);
      if (!road) return [];
      const km = road.km + (trip === "one way" ? 0 : roads(to, from)!.km);
      const amount = add(`moved[${from.id},${to.id}]`, to);
      return [{ kind: "move" as const, from: from.id, to: to.id, km, amount }];
    })
  );
  const unitsBy = (end: "from" | "to") => {
    const groups = Map.groupBy(moves, (move) => move[end]);
    return (site: string): Linear => sum(groups.get(site)?.map(({ amount }) => amount) ?? []);
  };
  return {
    ...transfers(region, moves, (move, units) => pricedMove(region, move, units)),
    leaving: unitsBy("from"),
    arriving: unitsBy("to"),
  };
}

export function addPurchases(region: Case, add: AddCount): Purchases {
  const purchases = mobileSites(region).filter(({ status }) => status !== "closed")
    .map((site) => ({
      kind: "buy" as const,
      to: site.id,
      amount: add(`bought[${site.id}]`, site),
    }));
  return {
    ...transfers(region, purchases, ({ to }, units) => pricedPurchase(region, to, units)),
    at: (site) => purchases.find(({ to }) => to === site)?.amount,
  };
}
