/** Turns a solution of the network model into a plan. */
import type { Case } from "../../case/types.ts";
import { valueOf } from "../../solver/linear.ts";
import type { Solution } from "../../solver/problem.ts";
import { plantAt, storageAt, unitsFor } from "../facilities.ts";
import type { Network } from "./network.ts";
import type { CostBreakdown, Flow, Plan, RiskBreakdown, SitePlan } from "./types.ts";

/** Amounts below this are the solver's rounding error. */
const NOISE_KG = 2e-6;

/** A site counts as open only if the plan uses it, or its status forces it open. */
export function readPlan(
  region: Case,
  scenario: string,
  network: Network,
  solution: Solution,
): Plan {
  const risk: RiskBreakdown = {
    collection: 0,
    delivery: 0,
    storage: 0,
    fixed_treatment: 0,
    mobile_treatment: 0,
  };
  const cost: CostBreakdown = { ...risk, storage_opening: 0, fixed_opening: 0, mobile_opening: 0 };
  const flows: Flow[] = [];
  const arrived = { collect: new Map<string, number>(), deliver: new Map<string, number>() };
  // Flows and variables were made in one order, so an arc is found by its column.
  const firstColumn = network.arcs[0]?.kg.column;
  for (const [column, kg] of solution.values) {
    const arc = network.arcs[column - firstColumn];
    if (!arc || kg <= NOISE_KG) continue;
    const { from, to, leg } = arc;
    flows.push({ from, to, leg, kg });
    arrived[leg].set(to, (arrived[leg].get(to) ?? 0) + kg);
    cost[leg === "collect" ? "collection" : "delivery"] += arc.costPerKg * kg;
    risk[leg === "collect" ? "collection" : "delivery"] += arc.riskPerKg * kg;
  }

  const sites = region.sites.map((site): SitePlan => {
    const { id, kind } = site;
    const forced = site.status === "open";
    const stays = valueOf(solution, network.storedKg.get(id) ?? 0);
    const stored = stays > NOISE_KG ? stays : 0;
    const treated = arrived.deliver.get(id) ?? 0;
    const storageOpen = forced || (region.rules === "paper" ? stored > 0 : arrived.collect.has(id));
    const plantOpen = kind !== "storage" && (forced || treated > 0);
    const storage = storageAt(region, site);
    cost.storage_opening += storageOpen ? storage.dailyCost : 0;
    cost.storage += storage.costPerKg * stored;
    risk.storage += storage.riskPerKg * stored;
    if (plantOpen) {
      const plant = plantAt(region, site)!;
      cost[`${kind}_opening`] += plant.dailyCost;
      cost[`${kind}_treatment`] += plant.costPerKg * treated;
      risk[`${kind}_treatment`] += plant.riskPerKg * treated;
    }
    return {
      id,
      storage_open: storageOpen,
      plant_open: plantOpen,
      units: kind === "mobile" ? unitsFor(region, treated) : 0,
      stored_kg: stored,
      treated_kg: treated,
    };
  });

  const total = (parts: number[]): number => parts.reduce((a, b) => a + b, 0);
  return {
    scenario,
    rules: region.rules,
    status: solution.status,
    gap: solution.gap,
    cost: total(Object.values(cost)),
    risk: total(Object.values(risk)),
    untreated_kg: total(sites.map((site) => site.stored_kg)),
    cost_breakdown: cost,
    risk_breakdown: risk,
    sites,
    flows,
  };
}
