/** Two other ways to the optimum of a small schedule. Each returns `[shortfall, cost]`. */
import { Prices } from "../../lib/model/check/prices.ts";
import { Milp, minimize, sum, times } from "../../lib/solver/mod.ts";

const upTo = (most) => Array.from({ length: most + 1 }, (_, i) => i);
const total = (values) => values.reduce((a, b) => a + b, 0);

/**
 * Tries every decision of every day, without a solver. Waste comes in lots, all through one store.
 * Each of two mobile sites takes one unit, which treats one lot, and a fixed plant treats one more.
 */
export function enumerate({ lots, storeLots, maxAge, setup, lead, prices }) {
  const known = new Map();
  // `stock` holds the ages of the lots. A unit is [site, the days until it works].
  function best(t, stock, units) {
    if (t === lots.length) return stock.length ? [Infinity, Infinity] : [0, 0];
    const key = JSON.stringify([t, stock, units]);
    if (known.has(key)) return known.get(key);
    let fleets = [{ units: [], cost: 0 }];
    const choose = (options) =>
      fleets = fleets.flatMap((fleet) =>
        options.map(([more, cost]) => ({
          units: [...fleet.units, ...more],
          cost: fleet.cost + cost,
        }))
      );
    for (const [site, wait] of units) {
      choose([[[[site, wait]], 0], ...wait ? [] : [[[[1 - site, setup]], prices.move]]]);
    }
    for (const site of [0, 1]) choose([[[], 0], [[[site, lead]], prices.unit]]);
    let result = [Infinity, Infinity];
    for (const fleet of fleets) {
      const ready = fleet.units.filter(([, wait]) => wait === 0).map(([site]) => site);
      if (fleet.units.length > 2 || new Set(ready).size < ready.length) continue;
      const plants = [prices.fixed, ...ready.map((site) => prices.mobile[site])].sort((a, b) =>
        a - b
      );
      const next = fleet.units.map(([site, wait]) => [site, Math.max(0, wait - 1)]).sort();
      for (const collected of upTo(lots[t])) {
        const held = [...stock, ...Array(collected).fill(0)];
        for (const treated of upTo(Math.min(plants.length, held.length))) {
          const kept = held.slice(treated).map((age) => age + 1);
          if (kept.length > storeLots || kept[0] > maxAge) continue;
          const [short, cost] = best(t + 1, kept, next);
          const today = fleet.cost + collected * prices.collect + kept.length * prices.night +
            total(plants.slice(0, treated)) + (collected + kept.length ? prices.open : 0);
          const both = [short + lots[t] - collected, cost + today];
          if (both[0] < result[0] || (both[0] === result[0] && both[1] < result[1])) result = both;
        }
      }
    }
    known.set(key, result);
    return result;
  }
  return best(0, [], [[0, 0]]);
}

/** A MILP with one variable for each whole path: source, day, site, plant, and day of treatment. */
export async function byPaths(region, maxRisk = Infinity) {
  const milp = new Milp();
  const prices = new Prices(region);
  const { maxUnits, unitCapacityKg, setupDays, leadDays, unitPrice, moveCostPerKm } = region.mobile;
  const days = region.timeline.map(({ day }) => day);
  const sites = region.sites.filter(({ status }) => status !== "closed");
  const [paths, actions, cost, risk, left] = [[], [], [], [], []];
  const kg = (test) => sum(paths.filter(test).map((path) => path.kg));
  for (const { day, outbreaks } of region.timeline) {
    for (const { source, wasteKg } of outbreaks) {
      for (const site of sites) {
        for (const plant of sites.filter(({ kind }) => kind !== "storage")) {
          for (
            const end of days.filter((d) => d >= day && 24 * (d - day) <= region.timeLimitHours)
          ) {
            const legs = [prices.haul(source, site.id), prices.haul(site.id, plant.id)];
            if (legs.includes(undefined)) continue;
            const nights = Array(end - day).fill(prices.at(site, "storage"));
            const charges = [...legs, ...nights, prices.at(plant, plant.kind)];
            const path = { source, day, site, plant, end, kg: milp.continuous("path") };
            paths.push(path);
            cost.push(times(total(charges.map((part) => part.cost)), path.kg));
            risk.push(times(total(charges.map((part) => part.risk)), path.kg));
          }
        }
      }
      left.push(milp.continuous("left"));
      milp.equal(
        "made",
        sum(kg((p) => p.source === source && p.day === day), left.at(-1)),
        wasteKg,
      );
    }
    for (const to of sites.filter(({ kind }) => kind === "mobile")) {
      for (const from of region.sites.filter(({ kind }) => kind === "mobile")) {
        const price = from === to ? unitPrice : moveCostPerKm * prices.haul(from.id, to.id)?.km;
        if (Number.isNaN(price)) continue;
        const units = milp.integer("action", { upper: 2 * maxUnits });
        actions.push({ at: to, day: day + (from === to ? leadDays : setupDays), units });
        if (from !== to) actions.push({ at: from, day, units: times(-1, units) });
        cost.push(times(price, units));
      }
    }
  }
  for (const day of days) {
    for (const site of region.sites) {
      const open = (role, used) => {
        const isOpen = milp.integer("open", { lower: Number(site.status === "open"), upper: 1 });
        milp.atMost("open", used, times(2000, isOpen));
        cost.push(times(prices.at(site, role).daily, isOpen));
      };
      open("storage", kg((p) => p.site === site && (p.day === day || p.day < day && day < p.end)));
      milp.atMost(
        "store",
        kg((p) => p.site === site && p.day <= day && day < p.end),
        site.storageKg,
      );
      if (site.kind === "storage") continue;
      const treated = kg((p) => p.plant === site && p.end === day);
      open(site.kind, treated);
      const units = sum(
        site.units,
        actions.filter((a) => a.at === site && a.day <= day).map((a) => a.units),
      );
      milp.atMost("plant", treated, site.capacityKg ?? times(unitCapacityKg, units));
      milp.atMost("units", units, maxUnits);
    }
  }
  if (maxRisk < Infinity) milp.atMost("risk", sum(risk), maxRisk);
  const [shortKg] = (await minimize(milp, sum(left), { gap: 0, nodeBudget: 0 })).objectives;
  // A side of 1e-8 alone would ask for the last digits of the waste that is collected.
  milp.atMost("shortfall", sum(left), shortKg && shortKg + 1e-8);
  return [shortKg, (await minimize(milp, sum(cost), { gap: 0, nodeBudget: 0 })).objectives[0]];
}
