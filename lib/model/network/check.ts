/** Recomputes a plan from its flows alone. `check/faults.ts` says what it shares with the model. */
import type { Case } from "../../case/types.ts";
import { expectOnly } from "../../core/options.ts";
import { total } from "../../core/sums.ts";
import { DAY_TERMS, KG_TERMS } from "../activities.ts";
import { Faults } from "../check/faults.ts";
import { type CheckOptions, Ledger } from "../check/ledger.ts";
import { estimateWaste, type ScenarioChoice } from "../waste.ts";
import { expectPlan, type Plan } from "./types.ts";

/**
 * Every way in which a plan breaks the case's rules or misstates its own figures. An empty list
 * means that it is sound. Give `scenario` if the plan's is not one of the case's.
 */
export function checkPlan(
  region: Case,
  plan: Plan,
  scenario?: ScenarioChoice,
  options: CheckOptions = {},
): string[] {
  expectPlan(plan, "checkPlan");
  expectOnly("checkPlan", options, ["measures"]);
  const waste = estimateWaste(region, scenario ?? plan.scenario);
  const faults = new Faults(total(waste, ({ kg }) => kg));
  const ledger = new Ledger(region, options);
  faults.oneOf("rules", plan.rules, [region.rules]);
  faults.proof(plan, ["optimal", "time_limit", "given"]);

  ledger.flows(faults, plan.flows);
  const [sent, received, delivered] = [0, 1, 2].map(() => new Map<string, number>());
  for (const { from, to, leg, kg } of plan.flows) {
    const arrivals = leg === "collect" ? received : delivered;
    arrivals.set(to, (arrivals.get(to) ?? 0) + kg);
    sent.set(from, (sent.get(from) ?? 0) + kg);
  }
  for (const { source, kg } of waste) {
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
    faults.atMost(`kg held at ${id}`, stays, room * 24 / region.timeLimitHours);
    faults.require(status !== "closed" || inflow + treated === 0, `${id} is used, but is closed`);

    const { unitCapacityKg, maxUnits } = region.mobile;
    const capacity = kind === "mobile" ? state.units * unitCapacityKg : site.capacityKg ?? 0;
    const mostUnits = kind === "mobile" ? site.maxUnits ?? maxUnits : 0;
    faults.atMost(`kg treated at ${id}`, treated, capacity);
    faults.atMost(`units at ${id}`, state.units, mostUnits, 0);
    faults.require(
      Number.isInteger(state.units) &&
        (state.units === 0 || (state.units > 0 && treated > (state.units - 1) * unitCapacityKg)),
      `${id} has ${state.units} units, which is not the fewest that carry its load`,
    );
    ledger.site(faults, site, { ...state, treated_kg: treated }, !isPaper && inflow > 0);
    untreated += stays;
  }
  faults.equal("untreated kg", plan.untreated_kg, untreated);
  ledger.compare(faults, plan, { cost: DAY_TERMS, risk: KG_TERMS });
  return faults.list;
}
