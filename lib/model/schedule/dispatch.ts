/** One day of a stopgap: each source in turn takes the cheapest way that still has room. */
import type { Case } from "../../case/types.ts";
import { total } from "../../core/sums.ts";
import { noiseKg } from "../../core/tolerances.ts";
import type { Rater } from "../activities.ts";
import type { Links } from "../blocks/links.ts";
import type { Flow } from "../blocks/read_day.ts";
import { maxUnitsAt, mobileSites, type Role } from "../facilities.ts";
import { unitsOn } from "./fleet_plan.ts";
import type { Horizon } from "./horizon.ts";
import type { DraftDay } from "./read_days.ts";
import type { ScheduleSite, UnitPurchase } from "./types.ts";

/** What the days of one stopgap share. Each day adds its orders, and spends from the budgets. */
export interface Policy {
  /** What a way is judged by. */
  price: Rater;
  /** What is left of each measure that is rationed. Only hauling and treating draw on it. */
  budgets: { rate: Rater; left: number }[];
  purchases: UnitPurchase[];
}

/** A link, its end, and what a kg costs by way of it. */
interface Way {
  link: number;
  to: string;
  price: number;
}

function cheapest(links: Links, from: string, priceOf: (link: number) => number): Way | undefined {
  let [best, price] = [-1, Infinity];
  for (const k of links.leaving(from)) {
    const own = priceOf(k);
    if (own < price) [best, price] = [k, own];
  }
  return best < 0 ? undefined : { link: best, to: links.to(best), price };
}

export class Dispatch {
  #flows = new Map<string, Flow>();
  /** By plant: what it can still treat today, and its price for a kg. */
  #plants = new Map<string, { site: Role; roomKg: number; price: number }>();
  /** By mobile site: how many more units could be ordered to work from today on. */
  #spare = new Map<string, number>();
  /** By centre: its best plant, as long as that has room. */
  #onward = new Map<string, Way | undefined>();
  /** By delivery: what hauling a kg costs. */
  #rates: Float64Array;
  #noise: number;

  constructor(
    readonly region: Case,
    readonly horizon: Horizon,
    readonly t: number,
    readonly policy: Policy,
  ) {
    const { days, settled, haulage, isFleetFixed } = horizon;
    const fleet = { ...settled, purchases: [...settled.purchases, ...policy.purchases] };
    const units = days.slice(t).map(({ day }) => unitsOn(region, fleet, day));
    for (const site of haulage.plants) {
      const count = units[0].get(site.id);
      this.#plants.set(site.id, {
        site,
        roomKg: count === undefined ? site.capacityKg : count * region.mobile.unitCapacityKg,
        price: policy.price({ kind: "treat", site, amount: 1 }),
      });
    }
    const mayOrder = !isFleetFixed && t >= region.mobile.leadDays;
    for (const site of mayOrder ? mobileSites(region) : []) {
      const most = units.reduce((most, counts) => Math.max(most, counts.get(site.id)!), 0);
      this.#spare.set(site.id, maxUnitsAt(region, site) - most);
    }
    this.#rates = haulage.deliveries.rates(policy.price);
    this.#noise = noiseKg(total(days[t].wasteKg.values()));
  }

  /** Has the stock of a centre treated, and says whether all of it was. */
  clear(centre: string, kg: number): boolean {
    while (kg > 0 && this.#wayFrom(centre)) kg -= this.#deliver(centre, kg);
    return kg <= 0;
  }

  collectAll(): DraftDay {
    const { days, haulage } = this.horizon;
    const { day, date, wasteKg } = days[this.t];
    const sources = this.region.sources.filter(({ id }) => wasteKg.get(id)! > 0);
    const links = haulage.collections(sources);
    const rates = links.rates(this.policy.price);
    const priceOf = (k: number): number =>
      rates[k] + (this.#wayFrom(links.to(k))?.price ?? Infinity);
    const left = sources.map(({ id }) => ({ source: id, kg: wasteKg.get(id)! }));
    const firstPrice = new Map(
      left.map((one) => [one, cheapest(links, one.source, priceOf)?.price ?? Number.MAX_VALUE]),
    );
    // The cheapest go first, so that a budget stretches furthest.
    for (const one of left.toSorted((a, b) => firstPrice.get(a)! - firstPrice.get(b)!)) {
      for (let way; one.kg > this.#noise && (way = cheapest(links, one.source, priceOf));) {
        const sent = this.#collect(links, way, one.kg);
        if (sent === 0) break;
        one.kg -= sent;
      }
    }
    const shortfalls = left.filter(({ kg }) => kg > this.#noise);
    return {
      day,
      ...date && { date },
      waste_kg: total(wasteKg.values()),
      shortfall_kg: total(shortfalls, ({ kg }) => kg),
      shortfalls,
      sites: this.#sites(),
      flows: [...this.#flows.values()],
    };
  }

  /** Sends up to `kg` one way, as far as the budgets allow, and gives how much that took. */
  #collect(links: Links, { link, to: centre }: Way, kg: number): number {
    const onward = this.#wayFrom(centre)!;
    const { site } = this.#plants.get(onward.to)!;
    const { budgets } = this.policy;
    const rates = budgets.map(({ rate }) =>
      links.rates(rate)[link] + this.horizon.haulage.deliveries.rates(rate)[onward.link] +
      rate({ kind: "treat", site, amount: 1 })
    );
    kg = Math.min(kg, ...budgets.map(({ left }, k) => rates[k] > 0 ? left / rates[k] : Infinity));
    if (kg <= this.#noise) return 0;
    const sent = this.#deliver(centre, kg);
    this.#send({ from: links.from(link), to: centre, leg: "collect", kg: sent });
    budgets.forEach((budget, k) => budget.left -= rates[k] * sent);
    return sent;
  }

  #sites(): ScheduleSite[] {
    const arriving = Map.groupBy(this.#flows.values(), ({ leg, to }) => `${leg} ${to}`);
    return this.region.sites.map(({ id, kind, status }): ScheduleSite => ({
      id,
      storage_open: status === "open" || arriving.has(`collect ${id}`),
      plant_open: (status === "open" && kind !== "storage") || arriving.has(`deliver ${id}`),
      stock_kg: 0,
      stock_by_age_kg: [],
      treated_kg: total(arriving.get(`deliver ${id}`) ?? [], ({ kg }) => kg),
      units: 0,
    }));
  }

  #wayFrom(centre: string): Way | undefined {
    if (!this.#onward.has(centre)) {
      const { deliveries } = this.horizon.haulage;
      const priceOf = (k: number): number => this.#rates[k] + this.#priceAt(deliveries.to(k));
      this.#onward.set(centre, cheapest(deliveries, centre, priceOf));
    }
    return this.#onward.get(centre);
  }

  /** At a site that is full, a kg also bears its share of a new unit that works every day left. */
  #priceAt(plant: string): number {
    const { roomKg, price } = this.#plants.get(plant)!;
    if (roomKg > this.#noise) return price;
    if (!this.#spare.get(plant)) return Infinity;
    const { unitPrice, unitCapacityKg } = this.region.mobile;
    return price + unitPrice / (unitCapacityKg * (this.horizon.days.length - this.t));
  }

  /** Sends up to `kg` from a centre to its best plant, and gives how much that took. */
  #deliver(centre: string, kg: number): number {
    const { to } = this.#wayFrom(centre)!;
    const plant = this.#plants.get(to)!;
    if (plant.roomKg <= this.#noise) this.#order(to);
    const sent = Math.min(kg, plant.roomKg);
    plant.roomKg -= sent;
    this.#send({ from: centre, to, leg: "deliver", kg: sent });
    if (plant.roomKg <= this.#noise) {
      for (const [from, way] of this.#onward) if (way?.to === to) this.#onward.delete(from);
    }
    return sent;
  }

  #order(site: string): void {
    const { day } = this.horizon.days[this.t - this.region.mobile.leadDays];
    const order = this.policy.purchases.find((order) => order.day === day && order.site === site);
    if (order) order.units++;
    else this.policy.purchases.push({ day, site, units: 1 });
    this.#spare.set(site, this.#spare.get(site)! - 1);
    const plant = this.#plants.get(site)!;
    plant.roomKg += this.region.mobile.unitCapacityKg;
    const { deliveries } = this.horizon.haulage;
    for (const k of deliveries.arriving(site)) {
      const [from, price] = [deliveries.from(k), this.#rates[k] + plant.price];
      if (price < this.#wayFrom(from)!.price) this.#onward.set(from, { link: k, to: site, price });
    }
  }

  #send(flow: Flow): void {
    const key = JSON.stringify([flow.leg, flow.from, flow.to]);
    this.#flows.set(key, { ...flow, kg: flow.kg + (this.#flows.get(key)?.kg ?? 0) });
  }
}
