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
  /** Each measure's sum by term, in the order of `names`. */
  #terms = new Map<string, Float64Array>();
  /** Each measure's sum without regard to sign, which sets how far it may be off. */
  #sizes: Float64Array;
  #others: [string, Rates][];

  constructor(readonly region: Case, { measures }: CheckOptions, prices = new Prices(region)) {
    this.prices = prices;
    this.#others = [...ratesOf(measures)].filter(([name]) => !Object.hasOwn(NOTHING, name));
    this.#sizes = new Float64Array(this.names.length);
  }

  get names(): string[] {
    return [...Object.keys(NOTHING), ...this.#others.map(([name]) => name)];
  }

  #sumsOf(term: string): Float64Array {
    if (!this.#terms.has(term)) this.#terms.set(term, new Float64Array(this.#sizes.length));
    return this.#terms.get(term)!;
  }

  #enter(
    term: string,
    amount: number,
    { cost, risk, emissions }: Charge,
    kind?: keyof Rates,
    subjectOf?: () => object,
  ): void {
    const rates = [cost, risk, emissions];
    for (const [, own] of this.#others) {
      const rate = (kind && own[kind]) ?? 0;
      rates.push(typeof rate === "number" ? rate : rate(subjectOf!() as never, this.prices.region));
    }
    const sums = this.#sumsOf(term);
    for (let m = 0; m < rates.length; m++) {
      sums[m] += amount * rates[m];
      this.#sizes[m] += Math.abs(amount * rates[m]);
    }
  }

  /** Enters all that another ledger of the same measures holds. */
  include(other: Ledger): void {
    for (const [term, sums] of other.#terms) sums.forEach((x, m) => this.#sumsOf(term)[m] += x);
    other.#sizes.forEach((size, m) => this.#sizes[m] += size);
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
      if (!(kg >= 0)) faults.list.push(`${name} is ${kg} kg`);
      if (!haul) continue;
      const road = (): object => ({ from, to, leg, km: haul.km, exposed: haul.exposed });
      this.#enter(leg === "collect" ? "collection" : "delivery", kg, haul, "haul", road);
    }
  }

  /** Enters a site's day. It may be open and idle, but is then paid for. */
  site(faults: Faults, site: Site, use: Omit<SiteUse, "id">, receives: boolean, when = ""): void {
    const { id, kind, status } = site;
    for (let i = 0; i < 2; i++) {
      const role = i ? kind : "storage";
      const name = i ? `the plant at ${id}` : `storage at ${id}`;
      const isOpen = i ? use.plant_open : use.storage_open;
      const kg = i ? use.treated_kg : use.stored_kg;
      const exists = i === 0 || kind !== "storage";
      const mustOpen = kg > 0 || (i === 0 && receives) || (exists && status === "open");
      const mayOpen = exists && status !== "closed";
      faults.require(isOpen === true || !mustOpen, `${name}${when} is needed, but is not open`);
      faults.require(isOpen === false || mayOpen, `${name}${when} cannot be open`);
      if (!(typeof isOpen === "boolean" && kg >= 0)) {
        faults.list.push(`${name}${when} is ${isOpen}, ${kg} kg`);
      }
      if (!exists || !(isOpen || kg)) continue;
      const price = this.prices.at(site, role);
      if (kg && i) this.#enter(`${role}_treatment`, kg, price, "treat", price.subjectOf);
      else if (kg) this.#enter("storage", kg, price, "store", price.subjectOf);
      if (!isOpen) continue;
      this.#enter(`${role}_opening`, 1, { ...NOTHING, cost: price.daily }, "open", price.subjectOf);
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
    for (const [m, name] of this.names.entries()) {
      const slack = 1e-9 * this.#sizes[m];
      const all = total(this.#terms.values(), (sums) => sums[m]);
      if (stated.measures) {
        faults.equal(`measures.${name}${when}`, stated.measures[name], all, slack);
      }
      if (name !== "cost" && name !== "risk") continue;
      faults.equal(name + when, stated[name], all, slack);
      const breakdown: Record<string, number> = { ...stated[`${name}_breakdown`] };
      for (const term of new Set([...terms[name] ?? [], ...Object.keys(breakdown)])) {
        faults.equal(
          `${name} of ${term}${when}`,
          breakdown[term],
          this.#terms.get(term)?.[m] ?? 0,
          slack,
        );
      }
    }
  }
}
