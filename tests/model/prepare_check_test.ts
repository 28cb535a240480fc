import assert from "node:assert/strict";
import { checkPreparation, prepare } from "../../lib/model/prepare/mod.ts";
import { configureSolver } from "../../lib/solver/mod.ts";
import { eitherTown, twoTowns } from "./prepare_cases.ts";
import { mobile } from "./schedule_cases.ts";

configureSolver({ progress: false });

// The owned unit parks at MA, and moves back to MB in the second scenario.
const region = twoTowns({}, [mobile("MA", 0), mobile("MB", 1)]);
const options = { ...eitherTown, cvarWeight: 0.1, cvarLevel: 0.5, everydayUse: true };

const MUTATIONS = [
  [(p) => p.parking.moves.pop(), /units parked at MA/],
  [(p) => p.parking.moves[0].units = 2, /units that leave MB/],
  [(p) => p.parking.moves[0].to = "A", /does not end at a mobile site/],
  [(p) => p.parking.sites[0].bought = 0.5, /not whole/],
  [(p) => p.parking.sites[0].bought = 2, /units parked at MA: expected at most 2/],
  [(p) => p.parking.sites[0].owned = 1, /units owned at MA/],
  [(p) => p.parking.sites.pop(), /MB is missing/],
  [(p) => p.parking.cost = 0, /first stage's cost/],
  [(p) => p.parking.everyday.days = 730, /between outbreaks: days/],
  [(p) => delete p.parking.everyday, /days between outbreaks must be planned/],
  [(p) => p.fleet.MB = 1, /the fleet's units at MB/],
  [(p) => p.units = 2, /fleet's size/],
  [(p) => p.responses[1].moves = [], /b, after set-up: units needed at MB/],
  [(p) => p.responses[1].moves[0].units = 2, /b: units that leave MA/],
  [(p) => p.responses[1].moves[0].units = 3, /b: units at MB: expected at most 2/],
  [(p) => p.responses[1].moves[0].km = 10, /km of the move/],
  [(p) => p.responses[1].moves[0].cost = 50, /cost of the move/],
  [(p) => p.responses[1].spells.shift(), /b: spells/],
  [(p) => p.responses[1].spells[0].plan = p.responses[1].spells[1].plan, /set-up: units needed/],
  [(p) => p.responses[1].spells[0].units.MB = 1, /during set-up: units at MB/],
  [(p) => p.responses[1].spells[0].shortfall = [], /kg collected from B/],
  [(p) => p.responses[1].spells[0].shortfall[0].kg = 101, /the shortfall at B/],
  [(p) => p.responses[1].spells[1].days = 10, /after set-up: days/],
  [(p) => p.responses[1].spells[1].plan.flows[0].kg = 99, /kg collected from B/],
  [(p) => p.responses[1].spells[1].cost = 1, /after set-up: cost/],
  [(p) => p.responses[1].shortfall_kg = 0, /b: shortfall/],
  [(p) => p.responses[1].untreated_kg = 1, /b: untreated/],
  [(p) => p.responses[1].cost = 5900, /b: cost/],
  [(p) => p.responses.pop(), /sum of the probabilities/],
  [(p) => p.terms.shortfall_penalty = 49, /during set-up: cost/],
  [(p) => p.terms.cvar_weight = 0, /the objective/],
  [(p) => p.cvar_outbreak_cost = 6000, /CVaR/],
  [(p) => p.mean_outbreak_cost = NaN, /mean cost/],
  [(p) => p.expected_cost = p.objective, /expected cost/],
  [(p) => p.bound += 1, /the bound/],
  [(p) => p.bound -= 1, /the gap/],
  [(p) => p.shortfall_chance = 0, /chance of shortfall/],
  [(p) => p.mean_shortfall_kg = 100, /mean shortfall/],
  [(p) => p.rules = "paper", /for paper rules/],
  [(p) => p.information.mean_value.value -= 1, /out of order/],
  [(p) => p.information.evpi.value += 1, /EVPI/],
  [(p) => p.information.vss.low = -1, /vss is outside its range/],
];

Deno.test("the checker passes a sound plan read back from JSON, and names each fault put into it", async () => {
  const json = JSON.stringify(await prepare(region, options));
  assert.deepEqual(checkPreparation(region, JSON.parse(json)), []);
  for (const [mutate, fault] of MUTATIONS) {
    const plan = JSON.parse(json);
    mutate(plan);
    assert.match(checkPreparation(region, plan).join("\n"), fault, `${mutate}`);
  }
});
