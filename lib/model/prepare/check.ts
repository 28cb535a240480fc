/** Recounts a fleet's units and costs, stage by stage. */
import type { Case, Scenario } from "../../case/types.ts";
import { expectOnly } from "../../core/options.ts";
import { total } from "../../core/sums.ts";
import type { PricedMove } from "../blocks/moves.ts";
import { Faults } from "../check/faults.ts";
import type { CheckOptions } from "../check/ledger.ts";
import { Prices } from "../check/prices.ts";
import { checkMove } from "../check/units.ts";
import { checkPlan } from "../network/check.ts";
import { estimateWaste } from "../waste.ts";
import type { InformationValues, Preparation, Response, Spell } from "./types.ts";

type Counts = Map<string, number>;

/** Every way in which a fleet's plan breaks the rules or misstates its figures. None if sound. */
export function checkPreparation(
  region: Case,
  plan: Preparation,
  options: CheckOptions = {},
): string[] {
  expectOnly("checkPreparation", options, ["measures"]);
  const checker = new Checker(region, plan, options);
  checker.totals(checker.parking(), plan.responses.map((response) => checker.response(response)));
  if (plan.information) checker.information(plan.information);
  return checker.faults.list;
}

class Checker {
  readonly faults: Faults;
  #prices: Prices;
  #parked: Counts;

  constructor(readonly region: Case, readonly plan: Preparation, readonly options: CheckOptions) {
    const wasteKg = ({ scenario: name, outbreaks }: Response): number =>
      total(estimateWaste(region, { name, outbreaks }), ({ kg }) => kg);
    this.faults = new Faults(plan.responses.reduce((most, r) => Math.max(most, wasteKg(r)), 0));
    this.#prices = new Prices(region);
    this.#parked = new Map(Object.entries(plan.fleet));
  }

  /** Returns the first stage's cost. */
  parking(): number {
    const { faults, region, plan: { parking, terms, units } } = this;
    const mobile = region.sites.filter(({ kind }) => kind === "mobile");
    const { sent, arrived, cost: moving } = this.#moves("parking", parking.moves, false);
    let cost = moving;
    faults.equal("mobile sites listed", parking.sites.length, mobile.length, 0);
    faults.equal("sites in the fleet", this.#parked.size, mobile.length, 0);
    for (const { id, units: owned, status } of mobile) {
      const site = parking.sites.find((site) => site.id === id);
      faults.require(site !== undefined, `${id} is missing`);
      if (!site) continue;
      const counts = [site.bought, site.retired, site.units];
      faults.require(counts.every(isCount), `${id} has units that are not whole: ${counts}`);
      faults.require(status !== "closed" || site.bought === 0, `${id} buys units, but is closed`);
      const lost = (sent.get(id) ?? 0) + site.retired;
      const after = owned - lost + (arrived.get(id) ?? 0) + site.bought;
      faults.equal(`units owned at ${id}`, site.owned, owned, 0);
      faults.atMost(`units that leave ${id}`, lost, owned, 0);
      faults.equal(`units parked at ${id}`, site.units, after, 0);
      faults.equal(`the fleet's units at ${id}`, this.#parked.get(id) ?? NaN, after, 0);
      faults.atMost(`units parked at ${id}`, after, this.#room(id), 0);
      cost += site.bought * region.mobile.unitPrice;
    }
    faults.equal("the fleet's size", units, total([...this.#parked], ([, count]) => count), 0);
    faults.require(
      terms.everyday_use === (parking.everyday !== undefined),
      "the days between outbreaks must be planned exactly if units work on them",
    );
    if (parking.everyday) {
      const days = terms.planning_years * (365 - terms.chance_per_year * terms.outbreak_days);
      const quiet = { name: "baseline", outbreaks: [] };
      cost += this.#spell("between outbreaks", quiet, parking.everyday, days, this.#parked);
    }
    faults.equal("the first stage's cost", parking.cost, cost);
    this.#measures("the first stage", parking, parking.everyday ? [parking.everyday] : [], cost);
    return cost;
  }

  /** Returns the outbreak's cost. */
  response(response: Response): number {
    const { faults, region } = this;
    const { scenario: name, outbreaks, spells } = response;
    const { sent, arrived, cost: moving } = this.#moves(name, response.moves, true);
    const [staying, after]: Counts[] = [new Map(), new Map()];
    for (const [id, parked] of this.#parked) {
      faults.atMost(`${name}: units that leave ${id}`, sent.get(id) ?? 0, parked, 0);
      staying.set(id, parked - (sent.get(id) ?? 0));
      after.set(id, staying.get(id)! + (arrived.get(id) ?? 0));
      faults.atMost(`${name}: units at ${id}`, after.get(id)!, this.#room(id), 0);
    }
    const length = this.plan.terms.outbreak_days;
    const settled = Math.max(0, length - region.mobile.setupDays);
    const due = [
      { when: "during set-up", days: length - settled, units: staying },
      { when: "after set-up", days: settled, units: after },
    ].filter(({ days }) => days > 0);
    faults.equal(`${name}: spells`, spells.length, due.length, 0);
    let cost = moving;
    due.slice(0, spells.length).forEach(({ when, days, units }, k) => {
      cost += this.#spell(`${name}, ${when}`, { name, outbreaks }, spells[k], days, units);
    });
    const shortKg = total(spells, ({ days, shortfall }) => days * total(shortfall, ({ kg }) => kg));
    const storedKg = total(spells, ({ days, plan }) => days * plan.untreated_kg);
    faults.equal(`${name}: shortfall`, response.shortfall_kg, shortKg, 0);
    faults.equal(`${name}: untreated kg`, response.untreated_kg, storedKg);
    faults.equal(`${name}: cost`, response.cost, cost);
    this.#measures(name, response, spells, cost);
    return cost;
  }

  totals(firstCost: number, costs: number[]): void {
    const { faults, plan } = this;
    const { responses, terms } = plan;
    const mean = (value: (response: Response, s: number) => number): number =>
      total([...responses.keys()], (s) => responses[s].probability * value(responses[s], s));
    faults.proof(plan, ["optimal", "time_limit"]);
    faults.require(plan.rules === this.region.rules, `the plan is for ${plan.rules} rules`);
    faults.require(responses.every((r) => r.probability >= 0), "a probability is negative");
    faults.equal("the sum of the probabilities", mean(() => 1), 1, 0);

    // CVaR as the mean of the dearest scenarios, cutting the last one where the tail ends.
    let [cvar, left] = [0, 1 - terms.cvar_level];
    for (const s of [...costs.keys()].sort((a, b) => costs[b] - costs[a])) {
      const share = Math.min(left, responses[s].probability);
      cvar += share * costs[s] / (1 - terms.cvar_level);
      left -= share;
    }
    const meanCost = mean((_, s) => costs[s]);
    const outbreaks = terms.planning_years * terms.chance_per_year;
    const objective = firstCost + outbreaks * (meanCost + terms.cvar_weight * (cvar - meanCost));
    faults.equal("an outbreak's mean cost", plan.mean_outbreak_cost, meanCost);
    faults.equal("CVaR", plan.cvar_outbreak_cost, cvar);
    faults.equal("the expected cost", plan.expected_cost, firstCost + outbreaks * meanCost);
    for (const name of plan.measures ? this.#names() : []) {
      const expected = plan.parking.measures?.[name] + outbreaks * mean((r) => r.measures?.[name]);
      faults.equal(`the expected ${name}`, plan.measures[name], expected);
    }
    faults.equal("the objective", plan.objective, objective);
    faults.atMost("the bound", plan.bound, objective);
    faults.equal("the gap", plan.gap * objective, objective - plan.bound, 1e-4 + 1e-7 * objective);
    const chance = mean(({ shortfall_kg }) => Math.sign(shortfall_kg));
    faults.equal("the chance of shortfall", plan.shortfall_chance, chance, 0);
    faults.equal("the mean shortfall", plan.mean_shortfall_kg, mean((r) => r.shortfall_kg));
    faults.equal("the mean untreated kg", plan.mean_untreated_kg, mean((r) => r.untreated_kg));
  }

  information(values: InformationValues): void {
    const { perfect_information: perfect, stochastic, mean_value: mean, vss, evpi } = values;
    const { faults } = this;
    faults.equal("the stochastic plan's value", stochastic.value, this.plan.objective, 0);
    faults.require(
      perfect.value <= stochastic.value && stochastic.value <= mean.value,
      "perfect information, the stochastic plan and the mean-value plan are out of order",
    );
    faults.equal("VSS", vss.value, mean.value - stochastic.value);
    faults.equal("EVPI", evpi.value, stochastic.value - perfect.value);
    for (const [name, range] of Object.entries({ perfect, stochastic, mean, vss, evpi })) {
      const { low, value, high } = range;
      faults.require(0 <= low && low <= value && value <= high, `${name} is outside its range`);
    }
  }

  #room(id: string): number {
    return this.region.sites.find((site) => site.id === id)?.maxUnits ??
      this.region.mobile.maxUnits;
  }

  /** The measures that the days' plans have, and that `checkPlan` has therefore judged. */
  #names(): string[] {
    return Object.keys(this.plan.responses[0]?.spells[0]?.plan.measures ?? {});
  }

  #measures(where: string, stage: Pick<Response, "measures">, spells: Spell[], cost: number): void {
    for (const name of this.#names()) {
      const sum = total(spells, ({ days, plan }) => days * plan.measures?.[name]);
      this.faults.equal(
        `${where}: measures.${name}`,
        stage.measures?.[name],
        name === "cost" ? cost : sum,
      );
    }
  }

  #moves(
    where: string,
    moves: PricedMove[],
    andBack: boolean,
  ): { sent: Counts; arrived: Counts; cost: number } {
    const [sent, arrived]: Counts[] = [new Map(), new Map()];
    for (const { from, to, units } of moves) {
      sent.set(from, (sent.get(from) ?? 0) + units);
      arrived.set(to, (arrived.get(to) ?? 0) + units);
    }
    const cost = total(
      moves,
      (move) => checkMove(this.faults, this.#prices, move, ` in ${where}`, andBack),
    );
    return { sent, arrived, cost };
  }

  /** Checks the day's plan against the waste that is not left behind, and returns the cost. */
  #spell(where: string, scenario: Scenario, spell: Spell, days: number, units: Counts): number {
    const { faults, region } = this;
    faults.equal(`${where}: days`, spell.days, days);
    const collected = new Map(estimateWaste(region, scenario).map((row) => [row.source, row.kg]));
    for (const { source, kg } of spell.shortfall) {
      faults.require(kg > 0, `${where}: the shortfall at ${source} is ${kg} kg`);
      faults.atMost(`${where}: the shortfall at ${source}`, kg, collected.get(source) ?? 0);
      if (collected.has(source) && kg > 0) collected.set(source, collected.get(source)! - kg);
    }
    const outbreaks = [...collected].map(([source, kg]) => ({ source, wasteKg: Math.max(0, kg) }));
    for (
      const fault of checkPlan(region, spell.plan, { name: scenario.name, outbreaks }, this.options)
    ) {
      faults.list.push(`${where}: ${fault}`);
    }
    for (const { id, units: needed } of spell.plan.sites) {
      faults.atMost(`${where}: units needed at ${id}`, needed, units.get(id) ?? 0, 0);
    }
    for (const [id, count] of units) {
      faults.equal(`${where}: units at ${id}`, spell.units[id], count, 0);
    }
    const penalty = this.plan.terms.shortfall_penalty * total(spell.shortfall, ({ kg }) => kg);
    const cost = days * (spell.plan.cost + penalty);
    faults.equal(`${where}: cost`, spell.cost, cost);
    return cost;
  }
}

function isCount(value: number): boolean {
  return Number.isInteger(value) && value >= 0;
}
