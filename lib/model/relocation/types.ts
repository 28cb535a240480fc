import type { PricedMove, PricedPurchase } from "../blocks/moves.ts";

/** How the mobile units get from one scenario's positions to the next one's. It is also the JSON. */
export interface Relocation {
  from: string;
  to: string;
  status: "optimal" | "time_limit";
  /** Proven on this step's cost. */
  gap: number;
  moves: PricedMove[];
  purchases: PricedPurchase[];
  /** Units at each mobile site: before, the least that the plan needs, and after. */
  sites: { id: string; before: number; needed: number; after: number }[];
  cost: number;
}
