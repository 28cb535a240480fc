/**
 * Adds up what a result does, for the checkers. Cost, risk and emissions come from the formulas
 * that `Prices` restates. Any other measure has only its own definition to go by.
 */
import type { Case, Site } from "../../case/types.ts";
import { total } from "../../core/sums.ts";
import type { Rates } from "../activities.ts";
import type { Flow, SiteUse } from "../blocks/read_day.ts";
import { type Measures, ratesOf } from "../measure_options.ts";
import type { Faults } from "./faults.ts";
import { type Charge, Prices } from "./prices.ts";

export interface CheckOptions {
  /** Your own measures. Those that are rates are recomputed too. */
  measures?: Measures;
}

/** The figures that a result gives of itself. Those in format version 1 have no `measures`. */
interface Stated {
  cost: number;
  risk: number;
  measures?: Record<string, number>;
  cost_breakdown: object;
  risk_breakdown?: object;
}

const NOTHING: Charge = { cost: 0, risk: 0, emissions: 0 };

export class Ledger {
  readonly prices: Prices;
  readonly entries: { term: string; values: Record<string, number> }[] = [];
  #others: [string, Rates][];

  constructor(readonly region: Case, { measures }: CheckOptions, prices = new Prices(region)) {
    this.prices = prices;
    this.#others = [...ratesOf(measures)].filter(([name]) => !Object.hasOwn(NOTHING, name));
  }

  get names(): string[] {
    return [...Object.keys(NOTHING), ...this.#others.map(([name]) => name)];
  }

  #enter(term: string, amount: number, charge: Charge, kind?: keyof Rates, subject?: object): void {
    const own = this.#others.map(([name, rates]): [string, number] => {
      const rate = (kind && rates[kind]) ?? 0;
      return [name, typeof rate === "number" ? rate : rate(subject as never, this.prices.region)];
    });
    const { cost, risk, emissions } = charge;
    const rates = [...Object.entries({ cost, risk, emissions }), ...own];
    const values = Object.fromEntries(rates.map(([name, rate]) => [name, amount * rate]));
    this.entries.push({ term, values });
  }

  /** Enters a day's flows, each of which must follow a road and fit its leg. */
  flows(faults: Faults, flows: Flow[], when = ""): void {
    const kinds = new Map(this.region.sites.map(({ id, kind }) => [id, kind]));
    for (const { from, to, leg, kg } of flows) {
      const name = `the flow from ${from} to ${to}${when}`;
      const haul = this.prices.haul(from, to);
      const fitsLeg = leg === "collect"
        ? !kinds.has(from) && kinds.has(to)
        : leg === "deliver" && kinds.has(from) && kinds.has(to) && kinds.get(to) !== "storage";
      faults.require(haul !== undefined, `${name} has no road`);
      faults.require(fitsLeg, `${name} cannot be a "${leg}" leg`);
      faults.require(kg >= 0, `${name} is ${kg} kg`);
      if (!haul) continue;
      const road = { from, to, leg, km: haul.km, exposed: haul.exposed };
      this.#enter(leg === "collect" ? "collection" : "delivery", kg, haul, "haul", road);
    }
  }

  /** Enters a site's day. It may be open and idle, but is then paid for. */
  site(faults: Faults, site: Site, use: Omit<SiteUse, "id">, receives: boolean, when = ""): void {
    const { id, kind, status } = site;
    const roles = [
      ["storage", `storage at ${id}`, use.storage_open, use.stored_kg, receives],
      [kind, `the plant at ${id}`, use.plant_open, use.treated_kg, false],
    ] as const;
    for (const [i, [role, name, isOpen, kg, isUsed]] of roles.entries()) {
      const exists = i === 0 || kind !== "storage";
      const mustOpen = kg > 0 || isUsed || (exists && status === "open");
      const mayOpen = exists && status !== "closed";
      faults.require(isOpen === true || !mustOpen, `${name}${when} is needed, but is not open`);
      faults.require(isOpen === false || mayOpen, `${name}${when} cannot be open`);
      faults.require(
        typeof isOpen === "boolean" && kg >= 0,
        `${name}${when} is ${isOpen}, ${kg} kg`,
      );
      if (!exists || !(isOpen || kg)) continue;
      const price = this.prices.at(site, role);
      if (kg && i) this.#enter(`${role}_treatment`, kg, price, "treat", price.subject);
      else if (kg) this.#enter("storage", kg, price, "store", price.subject);
      if (!isOpen) continue;
      this.#enter(`${role}_opening`, 1, { ...NOTHING, cost: price.daily }, "open", price.subject);
    }
  }

  pay(term: string, cost: number): void {
    this.#enter(term, 1, { ...NOTHING, cost });
  }

  /** `terms` are those that the breakdowns must list. */
  compare(
    faults: Faults,
    stated: Stated,
    terms: Partial<Record<"cost" | "risk", readonly string[]>>,
    when = "",
  ): void {
    for (const name of this.names) {
      const slack = 1e-9 * total(this.entries, ({ values }) => Math.abs(values[name]));
      const sum = (only?: string): number =>
        total(this.entries, ({ term, values }) => !only || term === only ? values[name] : 0);
      if (stated.measures) {
        faults.equal(`measures.${name}${when}`, stated.measures[name], sum(), slack);
      }
      if (name !== "cost" && name !== "risk") continue;
      faults.equal(name + when, stated[name], sum(), slack);
      const breakdown: Record<string, number> = { ...stated[`${name}_breakdown`] };
      for (const term of new Set([...terms[name] ?? [], ...Object.keys(breakdown)])) {
        faults.equal(`${name} of ${term}${when}`, breakdown[term], sum(term), slack);
      }
    }
  }
}
