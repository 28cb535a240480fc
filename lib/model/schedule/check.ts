/** Replays a schedule, following each day's waste, oldest first. */
import type { Case, Site } from "../../case/types.ts";
import { expectOnly } from "../../core/options.ts";
import { total } from "../../core/sums.ts";
import { ALL_TERMS } from "../activities.ts";
import { Faults } from "../check/faults.ts";
import { type CheckOptions, Ledger } from "../check/ledger.ts";
import { checkMove, checkPurchase } from "../check/units.ts";
import { estimateWaste, type WasteEstimate } from "../waste.ts";
import type { Schedule, ScheduleDay } from "./types.ts";

/** Waste at a site, by the day on which it was collected. */
interface Batch {
  day: number;
  kg: number;
}

const totalKg = (parts: { kg: number }[]): number => total(parts, ({ kg }) => kg);

/**
 * Every way in which a schedule breaks the case's rules or misstates its own figures. An empty
 * list means that it is sound.
 */
export function checkSchedule(
  region: Case,
  schedule: Schedule,
  options: CheckOptions = {},
): string[] {
  expectOnly("checkSchedule", options, ["measures"]);
  const [wanted, found] = [region.timeline, schedule.days].map((all) => all.map(({ day }) => day));
  if (wanted.join() !== found.join()) {
    return [`days: expected ${wanted[0]} to ${wanted.at(-1)} in order, but found ${found}`];
  }
  const replay = new Replay(region, schedule, options);
  const { faults } = replay;
  for (const { day } of [...schedule.moves, ...schedule.purchases]) {
    faults.require(
      wanted.includes(day),
      `a unit is moved or bought on day ${day}, which is no day`,
    );
  }
  for (const [i, today] of schedule.days.entries()) replay.run(i, today);
  for (const [id, batches] of replay.stock) {
    faults.atMost(`kg at ${id} after the last day`, totalKg(batches), 0);
  }
  replay.total.compare(faults, schedule, { cost: ALL_TERMS }, " in all");
  const shortKg = total(schedule.days, (day) => day.shortfall_kg);
  faults.equal("kg of shortfall in all", schedule.shortfall_kg, shortKg);
  faults.proof(schedule, ["optimal", "feasible", "time_limit"]);
  faults.atMost("the bound on cost", schedule.cost_bound, schedule.cost, 0);
  faults.atMost("the bound on shortfall", schedule.shortfall_bound_kg, schedule.shortfall_kg);
  return faults.list;
}

class Replay {
  readonly faults: Faults;
  readonly total: Ledger;
  /** Oldest first. */
  readonly stock: Map<string, Batch[]>;
  #made: WasteEstimate[][];
  #units: Map<string, number>;
  #underWay: { to: string; units: number; readyDay: number }[] = [];

  constructor(readonly region: Case, readonly schedule: Schedule, readonly options: CheckOptions) {
    this.#made = region.timeline.map(({ day, outbreaks }) =>
      estimateWaste(region, { name: `day ${day}`, outbreaks })
    );
    this.faults = new Faults(Math.max(0, ...this.#made.map(totalKg)));
    this.total = new Ledger(region, options);
    this.#units = new Map(region.sites.map(({ id, units }) => [id, units]));
    this.stock = new Map(region.sites.map(({ id }) => [id, []]));
  }

  run(index: number, today: ScheduleDay): void {
    const { faults, region } = this;
    const [made, when] = [this.#made[index], ` on day ${today.day}`];
    const ledger = new Ledger(region, this.options, this.total.prices);
    this.#moveUnits(ledger, today.day);
    ledger.flows(faults, today.flows, when);

    const sent = Map.groupBy(today.flows, ({ from }) => from);
    const left = Map.groupBy(today.shortfalls, ({ source }) => source);
    const shortKg = total(made, ({ source, kg }) => {
      const sentKg = totalKg(sent.get(source) ?? []);
      faults.atMost(`kg collected from ${source}${when}`, sentKg, kg);
      faults.equal(`kg left at ${source}${when}`, totalKg(left.get(source) ?? []), kg - sentKg);
      return kg - sentKg;
    });
    faults.equal(`kg listed as left${when}`, totalKg(today.shortfalls), shortKg);
    faults.equal(`kg of shortfall${when}`, today.shortfall_kg, shortKg);
    faults.equal(`kg of waste${when}`, today.waste_kg, totalKg(made));
    faults.equal(`sites listed${when}`, today.sites.length, region.sites.length, 0);
    for (const site of region.sites) this.#runSite(ledger, site, today);
    ledger.compare(faults, today, { cost: ALL_TERMS }, when);
    this.total.include(ledger);
  }

  #moveUnits(ledger: Ledger, day: number): void {
    const { setupDays, leadDays } = this.region.mobile;
    const add = (id: string, units: number): unknown =>
      this.#units.set(id, (this.#units.get(id) ?? 0) + units);
    for (const move of this.schedule.moves.filter((move) => move.day === day)) {
      ledger.pay("moves", checkMove(this.faults, ledger.prices, move, ` on day ${day}`));
      add(move.from, -move.units);
      this.#underWay.push({ to: move.to, units: move.units, readyDay: day + setupDays });
    }
    for (const order of this.schedule.purchases.filter((order) => order.day === day)) {
      ledger.pay("purchases", checkPurchase(this.faults, ledger.prices, order, ` on day ${day}`));
      this.#underWay.push({ to: order.site, units: order.units, readyDay: day + leadDays });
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

  #runSite(ledger: Ledger, site: Site, { day, sites, flows }: ScheduleDay): void {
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
    faults.atMost(`units ${at}`, units, kind === "mobile" ? site.maxUnits ?? maxUnits : 0, 0);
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
    const use = { ...state, stored_kg: state.stock_kg, treated_kg: treatedKg };
    ledger.site(faults, site, use, receivedKg > 0, ` on day ${day}`);
  }
}
