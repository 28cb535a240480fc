/** Recomputes a plan from its flows alone. It shares no code with the MILP. */
import type { Case } from "../../case/types.ts";
import { Faults } from "../check/faults.ts";
import { type Charge, Prices } from "../check/prices.ts";
import { estimateWaste, type ScenarioChoice } from "../waste.ts";
import type { Plan } from "./types.ts";

/**
 * Every way in which a plan breaks the case's rules or misstates its own figures. An empty list
 * means that it is sound. Give `scenario` if the plan's is not one of the case's.
 */
export function checkPlan(
  region: Case,
  plan: Plan,
  scenario: ScenarioChoice = plan.scenario,
): string[] {
  const faults = new Faults();
  const prices = new Prices(region);
  const charges: Record<string, Charge> = {};
  const charge = (term: string, cost: number, risk: number): void => {
    charges[term] ??= { cost: 0, risk: 0 };
    charges[term].cost += cost;
    charges[term].risk += risk;
  };
  const kinds = new Map(region.sites.map(({ id, kind }) => [id, kind]));
  const [sent, received, delivered] = [0, 1, 2].map(() => new Map<string, number>());

  for (const { from, to, leg, kg } of plan.flows) {
    const name = `the flow from ${from} to ${to}`;
    const haul = prices.haul(from, to);
    const fitsLeg = leg === "collect"
      ? !kinds.has(from) && kinds.has(to)
      : leg === "deliver" && kinds.has(from) && kinds.has(to) && kinds.get(to) !== "storage";
    faults.require(haul !== undefined, `${name} has no road`);
    faults.require(fitsLeg, `${name} cannot be a "${leg}" leg`);
    faults.require(kg >= 0, `${name} is ${kg} kg`);
    const arrivals = leg === "collect" ? received : delivered;
    arrivals.set(to, (arrivals.get(to) ?? 0) + kg);
    sent.set(from, (sent.get(from) ?? 0) + kg);
    if (haul) charge(leg === "collect" ? "collection" : "delivery", kg * haul.cost, kg * haul.risk);
  }
  for (const { source, kg } of estimateWaste(region, scenario)) {
    faults.equal(`kg collected from ${source}`, sent.get(source) ?? 0, kg);
  }

  const reported = new Map(plan.sites.map((site) => [site.id, site]));
  faults.equal("sites listed", plan.sites.length, region.sites.length, 0);
  let untreated = 0;
  for (const site of region.sites) {
    const { id, kind, status } = site;
    const state = reported.get(id);
    faults.require(state !== undefined, `${id} is missing`);
    if (!state) continue;
    const [inflow, treated] = [received.get(id) ?? 0, delivered.get(id) ?? 0];
    const stays = inflow - (sent.get(id) ?? 0);
    const isPaper = region.rules === "paper";
    faults.atMost(`kg leaving ${id}`, sent.get(id) ?? 0, inflow);
    faults.equal(`kg stored at ${id}`, state.stored_kg, stays);
    faults.equal(`kg treated at ${id}`, state.treated_kg, treated);
    const room = isPaper && state.storage_open ? site.storageKg : 0;
    faults.atMost(`kg held at ${id}`, isPaper ? stays * region.timeLimitHours / 24 : stays, room);
    faults.require(status !== "closed" || inflow + treated === 0, `${id} is used, but is closed`);

    const storageInUse = isPaper ? state.stored_kg > 0 : inflow > 0;
    faults.require(
      state.storage_open === (storageInUse || status === "open"),
      `storage at ${id} must be open exactly if it is used or forced open`,
    );
    faults.require(
      state.plant_open === (kind !== "storage" && (treated > 0 || status === "open")),
      `the plant at ${id} must be open exactly if it is used or forced open`,
    );
    const { unitCapacityKg, maxUnits } = region.mobile;
    const capacity = kind === "mobile" ? state.units * unitCapacityKg : site.capacityKg ?? 0;
    faults.atMost(`kg treated at ${id}`, treated, capacity);
    faults.atMost(`units at ${id}`, state.units, kind === "mobile" ? maxUnits : 0, 0);
    faults.require(
      Number.isInteger(state.units) &&
        (state.units === 0 || treated > (state.units - 1) * unitCapacityKg),
      `${id} has ${state.units} units, which is not the fewest that carry its load`,
    );

    const storage = prices.at(site, "storage");
    charge("storage", state.stored_kg * storage.cost, state.stored_kg * storage.risk);
    if (state.storage_open) charge("storage_opening", storage.daily, 0);
    if (state.plant_open) {
      const plant = prices.at(site, kind);
      charge(`${kind}_treatment`, treated * plant.cost, treated * plant.risk);
      charge(`${kind}_opening`, plant.daily, 0);
    }
    untreated += stays;
  }

  faults.equal("untreated kg", plan.untreated_kg, untreated);
  for (const measure of ["cost", "risk"] as const) {
    const total = Object.values(charges).reduce((sum, part) => sum + part[measure], 0);
    faults.equal(measure, plan[measure], total, 0);
    for (const [term, value] of Object.entries(plan[`${measure}_breakdown`] ?? {})) {
      faults.equal(`${measure} of ${term}`, value, charges[term]?.[measure] ?? 0, 1e-9 * total);
    }
  }
  return faults.list;
}
