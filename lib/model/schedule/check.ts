/** Replays a schedule, following each day's waste, oldest first. It shares no code with the MILP. */
import type { Case, Site, TimelineDay } from "../../case/types.ts";
import { Faults } from "../check/faults.ts";
import { Prices } from "../check/prices.ts";
import { estimateWaste } from "../waste.ts";
import type { Schedule, ScheduleDay } from "./types.ts";

/** Waste at a site, by the day on which it was collected. */
interface Batch {
  day: number;
  kg: number;
}

const totalKg = (parts: { kg: number }[]): number => parts.reduce((sum, { kg }) => sum + kg, 0);

/**
 * Every way in which a schedule breaks the case's rules or misstates its own figures. An empty
 * list means that it is sound.
 */
export function checkSchedule(region: Case, schedule: Schedule): string[] {
  const [wanted, found] = [region.timeline, schedule.days].map((all) => all.map(({ day }) => day));
  if (wanted.join() !== found.join()) {
    return [`days: expected ${wanted[0]} to ${wanted.at(-1)} in order, but found ${found}`];
  }
  const replay = new Replay(region, schedule);
  const { faults } = replay;
  for (const { day } of [...schedule.moves, ...schedule.purchases]) {
    faults.require(
      wanted.includes(day),
      `a unit is moved or bought on day ${day}, which is no day`,
    );
  }
  for (const [i, today] of schedule.days.entries()) replay.run(region.timeline[i], today);
  for (const [id, batches] of replay.stock) {
    faults.atMost(`kg at ${id} after the last day`, totalKg(batches), 0);
  }
  replay.total.compare(faults, "in all", schedule);
  return faults.list;
}

/** The cost, risk and shortfall of a day, or of all days. */
class Account {
  costs: Record<string, number> = {};
  risk = 0;
  shortKg = 0;

  compare(faults: Faults, when: string, stated: Schedule | ScheduleDay): void {
    const cost = Object.values(this.costs).reduce((sum, part) => sum + part, 0);
    faults.equal(`cost ${when}`, stated.cost, cost);
    faults.equal(`risk ${when}`, stated.risk, this.risk);
    faults.equal(`kg of shortfall ${when}`, stated.shortfall_kg, this.shortKg);
    for (const [term, value] of Object.entries(stated.cost_breakdown ?? {})) {
      faults.equal(`cost of ${term} ${when}`, value, this.costs[term] ?? 0, 1e-4 + 1e-9 * cost);
    }
  }
}

class Replay {
  readonly faults = new Faults();
  readonly total = new Account();
  /** Oldest first. */
  readonly stock: Map<string, Batch[]>;
  #today = new Account();
  #prices: Prices;
  #sites: Map<string, Site>;
  #units: Map<string, number>;
  #underWay: { to: string; units: number; readyDay: number }[] = [];

  constructor(readonly region: Case, readonly schedule: Schedule) {
    this.#prices = new Prices(region);
    this.#sites = new Map(region.sites.map((site) => [site.id, site]));
    this.#units = new Map(region.sites.map(({ id, units }) => [id, units]));
    this.stock = new Map(region.sites.map(({ id }) => [id, []]));
  }

  run({ day, outbreaks }: TimelineDay, today: ScheduleDay): void {
    const { faults } = this;
    this.#today = new Account();
    this.#moveUnits(day);
    for (const { from, to, leg, kg } of today.flows) {
      const name = `the flow from ${from} to ${to} on day ${day}`;
      const [origin, target] = [this.#sites.get(from), this.#sites.get(to)];
      const haul = this.#prices.haul(from, to);
      const fitsLeg = leg === "collect"
        ? !origin && target
        : leg === "deliver" && origin && target && target.kind !== "storage";
      faults.require(haul !== undefined, `${name} has no road`);
      faults.require(Boolean(fitsLeg), `${name} cannot be a "${leg}" leg`);
      faults.require(kg >= 0, `${name} is ${kg} kg`);
      const term = leg === "collect" ? "collection" : "delivery";
      if (haul) this.#charge(term, kg * haul.cost, kg * haul.risk);
    }

    const made = estimateWaste(this.region, { name: `day ${day}`, outbreaks });
    const sent = Map.groupBy(today.flows, ({ from }) => from);
    const left = Map.groupBy(today.shortfalls, ({ source }) => source);
    for (const { source, kg } of made) {
      const shortKg = kg - totalKg(sent.get(source) ?? []);
      faults.atMost(`kg collected from ${source} on day ${day}`, kg - shortKg, kg);
      faults.equal(`kg left at ${source} on day ${day}`, totalKg(left.get(source) ?? []), shortKg);
      this.#today.shortKg += shortKg;
    }
    this.total.shortKg += this.#today.shortKg;
    faults.equal(`kg listed as left on day ${day}`, totalKg(today.shortfalls), this.#today.shortKg);
    faults.equal(`kg of waste on day ${day}`, today.waste_kg, totalKg(made));
    faults.equal(`sites listed on day ${day}`, today.sites.length, this.#sites.size, 0);
    for (const site of this.region.sites) this.#runSite(site, today);
    this.#today.compare(faults, `on day ${day}`, today);
  }

  #charge(term: string, cost: number, risk = 0): void {
    for (const account of [this.#today, this.total]) {
      account.costs[term] = (account.costs[term] ?? 0) + cost;
      account.risk += risk;
    }
  }

  #moveUnits(day: number): void {
    const { setupDays, leadDays, moveCostPerKm, unitPrice } = this.region.mobile;
    const add = (id: string, units: number): unknown =>
      this.#units.set(id, (this.#units.get(id) ?? 0) + units);
    const send = (name: string, to: string, units: number, days: number): void => {
      const site = this.#sites.get(to);
      const isUsable = site?.kind === "mobile" && site.status !== "closed";
      this.faults.require(isUsable, `${name} does not end at a mobile site that may open`);
      this.faults.require(Number.isInteger(units) && units > 0, `${name} is of ${units} units`);
      this.#underWay.push({ to, units, readyDay: day + days });
    };
    for (const { from, to, units, km, cost } of this.schedule.moves.filter((m) => m.day === day)) {
      const name = `the move from ${from} to ${to} on day ${day}`;
      const roadKm = this.#prices.haul(from, to)?.km ?? NaN;
      this.faults.require(this.#sites.get(from)?.kind === "mobile", `${name} has no mobile site`);
      this.faults.equal(`km of ${name}`, km, roadKm);
      this.faults.equal(`cost of ${name}`, cost, units * roadKm * moveCostPerKm);
      add(from, -units);
      send(name, to, units, setupDays);
      this.#charge("moves", units * roadKm * moveCostPerKm);
    }
    for (const { site, units, cost } of this.schedule.purchases.filter((p) => p.day === day)) {
      const name = `the purchase for ${site} on day ${day}`;
      this.faults.equal(`cost of ${name}`, cost, units * unitPrice);
      send(name, site, units, leadDays);
      this.#charge("purchases", units * unitPrice);
    }
    for (const { to, units, readyDay } of this.#underWay) if (readyDay === day) add(to, units);
  }

  /** Adds the day's arrivals to a site's stock, and takes what it sends from the oldest. */
  #followWaste(id: string, day: number, receivedKg: number, sentKg: number): Batch[] {
    const batches = [...this.stock.get(id)!, { day, kg: receivedKg }];
    this.faults.atMost(`kg leaving ${id} on day ${day}`, sentKg, totalKg(batches));
    let restKg = sentKg;
    for (const batch of batches) {
      const takenKg = Math.min(batch.kg, restKg);
      batch.kg -= takenKg;
      restKg -= takenKg;
    }
    this.stock.set(id, batches.filter(({ kg }) => kg > 0));
    return this.stock.get(id)!;
  }

  #runSite(site: Site, { day, sites, flows }: ScheduleDay): void {
    const { faults, region } = this;
    const { id, kind, status } = site;
    const at = `at ${id} on day ${day}`;
    const [receivedKg, treatedKg] = ["collect", "deliver"].map((leg) =>
      totalKg(flows.filter((flow) => flow.to === id && flow.leg === leg))
    );
    const sentKg = totalKg(flows.filter(({ from }) => from === id));
    const batches = this.#followWaste(id, day, receivedKg, sentKg);
    // What stays tonight is treated tomorrow at the earliest.
    const late = batches.filter((batch) => 24 * (day + 1 - batch.day) > region.timeLimitHours);
    faults.atMost(`kg kept past the age limit ${at}`, totalKg(late), 0);
    faults.atMost(`kg in stock ${at}`, totalKg(batches), site.storageKg);
    const units = this.#units.get(id)!;
    const { unitCapacityKg, maxUnits } = region.mobile;
    faults.require(units >= 0, `more units leave than there are ${at}`);
    faults.atMost(`units ${at}`, units, kind === "mobile" ? maxUnits : 0, 0);
    const capacityKg = kind === "mobile" ? units * unitCapacityKg : site.capacityKg ?? 0;
    faults.atMost(`kg treated ${at}`, treatedKg, capacityKg);
    faults.require(
      status !== "closed" || receivedKg + treatedKg === 0,
      `a closed site is used ${at}`,
    );

    const state = sites.find((other) => other.id === id);
    faults.require(state !== undefined, `${id} is missing on day ${day}`);
    if (!state) return;
    faults.equal(`stated stock ${at}`, state.stock_kg, totalKg(batches));
    faults.equal(`stated treatment ${at}`, state.treated_kg, treatedKg);
    faults.equal(`stated units ${at}`, state.units, units, 0);
    for (
      const age of new Set([
        ...state.stock_by_age_kg.keys(),
        ...batches.map((b) => day - b.day),
      ])
    ) {
      const kg = totalKg(batches.filter((batch) => batch.day === day - age));
      faults.equal(`stated stock of age ${age} ${at}`, state.stock_by_age_kg[age] ?? 0, kg);
    }
    faults.require(
      state.storage_open === (receivedKg > 0 || state.stock_kg > 0 || status === "open"),
      `storage ${at} must be open exactly if it is used or forced open`,
    );
    faults.require(
      state.plant_open === (kind !== "storage" && (treatedKg > 0 || status === "open")),
      `the plant ${at} must be open exactly if it is used or forced open`,
    );

    const storage = this.#prices.at(site, "storage");
    this.#charge("storage", state.stock_kg * storage.cost, state.stock_kg * storage.risk);
    if (state.storage_open) this.#charge("storage_opening", storage.daily);
    if (!state.plant_open) return;
    const plant = this.#prices.at(site, kind);
    this.#charge(`${kind}_treatment`, treatedKg * plant.cost, treatedKg * plant.risk);
    this.#charge(`${kind}_opening`, plant.daily);
  }
}
