import assert from "node:assert/strict";
import { randomInt, randomLcg } from "d3-random";
import { prepare } from "../../lib/model/prepare/mod.ts";
import { configureSolver } from "../../lib/solver/mod.ts";
import { fleetCase, strike } from "./prepare_cases.ts";
import { mobile, near } from "./schedule_cases.ts";

configureSolver({ progress: false });

const SITES = [0, 1, 2];
const DAYS = 6;
const PENALTY = 40;

/** Three sites and four towns along one road. Each scenario strikes one town. */
function instance(seed) {
  const draw = randomInt.source(randomLcg(seed / 41));
  return {
    sites: SITES.map(() => ({ at: draw(30)(), owned: draw(2)(), daily: draw(400)() })),
    towns: [0.1, 0.2, 0.3, 0.4].map((p) => ({ p, at: draw(30)(), kg: draw(20, 450)() })),
    price: draw(500, 6000)(),
    perKm: draw(5, 150)(),
    setup: draw(3)(),
    outbreaks: draw(1, 5)() / 2,
    weight: [0, 0.5, 1][seed % 3],
    level: [0.5, 0.75][seed % 2],
  };
}

/** Every list of `length` numbers from 0 to 2. */
const tuples = (length) =>
  length ? tuples(length - 1).flatMap((rest) => SITES.map((n) => [...rest, n])) : [[]];

/** Every way to send each unit to some site. */
function dispatches({ sites }, counts) {
  const homes = SITES.flatMap((j) => Array(counts[j]).fill(j));
  return tuples(homes.length).map((ends) => ({
    km: ends.reduce((km, end, k) => km + Math.abs(sites[end].at - sites[homes[k]].at), 0),
    stayed: SITES.map((j) => ends.filter((end, k) => end === j && homes[k] === j).length),
    after: SITES.map((j) => ends.filter((end) => end === j).length),
  })).filter(({ after }) => after.every((units) => units <= 2));
}

/** Tries each set of open plants, and fills the nearest first. */
function dayCost({ sites }, town, units) {
  const km = (j) => Math.abs(sites[j].at - town.at);
  const nearest = SITES.toSorted((a, b) => km(a) - km(b));
  return Math.min(...Array.from({ length: 8 }, (_, open) => {
    let [left, cost] = [town.kg, 0];
    for (const j of nearest.filter((j) => open >> j & 1)) {
      const kg = Math.min(left, 100 * units[j]);
      cost += sites[j].daily + kg * km(j);
      left -= kg;
    }
    return cost + PENALTY * left;
  }));
}

/** CVaR by its definition as a minimum, which one of the costs attains. */
function mix({ towns, weight, level }, costs) {
  const mean = (f) => towns.reduce((sum, { p }, s) => sum + p * f(costs[s]), 0);
  const cvar = Math.min(...costs.map((t) => t + mean((c) => Math.max(0, c - t)) / (1 - level)));
  return (1 - weight) * mean((cost) => cost) + weight * cvar;
}

/** For each fleet, its whole cost if every outbreak were that of each town. */
function enumerate(it) {
  const starts = dispatches(it, it.sites.map(({ owned }) => owned));
  return new Map(
    tuples(3).map((fleet) => {
      const first = Math.min(
        ...starts.filter(({ after }) => SITES.every((j) => after[j] <= fleet[j])).map((
          { km, after },
        ) =>
          it.perKm * km + it.price * SITES.reduce((bought, j) => bought + fleet[j] - after[j], 0)
        ),
      );
      const ways = dispatches(it, fleet);
      const costs = it.towns.map((town) =>
        first +
        it.outbreaks * Math.min(...ways.map(({ km, stayed, after }) =>
            2 * it.perKm * km + it.setup * dayCost(it, town, stayed) +
            (DAYS - it.setup) * dayCost(it, town, after)
          ))
      );
      return [fleet.join(), costs];
    }).filter(([, costs]) => costs[0] < Infinity),
  );
}

function solve({ sites, towns, price, perKm, setup, outbreaks, weight, level }, gap) {
  const places = [...sites.map((s, j) => [`M${j}`, s.at]), ...towns.map((t, i) => [`T${i}`, t.at])];
  const roads = places.flatMap(([from, at], i) =>
    places.slice(0, Math.min(i, 3)).map(([to, other]) => [`${from}-${to}`, Math.abs(at - other)])
  );
  const region = fleetCase(
    towns.map((_, i) => ({ id: `T${i}`, waste_kg: 0 })),
    sites.map(({ owned, daily }, j) => mobile(`M${j}`, owned, { daily_cost: daily })),
    Object.fromEntries(roads),
    { mobile: { unit_price: price, move_cost_per_km: perKm, setup_days: setup } },
  );
  return prepare(region, {
    scenarios: towns.map(({ p, kg }, i) => strike(`s${i}`, p, { [`T${i}`]: kg })),
    ...{ outbreakDays: DAYS, chancePerYear: 0.5, planningYears: 2 * outbreaks },
    ...{ shortfallPenalty: PENALTY, cvarWeight: weight, cvarLevel: level, gap },
  });
}

Deno.test("small random cases match the enumeration of every fleet, move and open plant", async () => {
  let [withMoves, withVss] = [0, 0];
  for (let seed = 1; seed <= 9; seed++) {
    const it = instance(seed);
    const fleets = enumerate(it);
    const best = Math.min(...fleets.values().map((costs) => mix(it, costs)));
    const foreseen = mix(it, it.towns.map((_, s) => Math.min(...fleets.values().map((c) => c[s]))));
    const valueOf = (fleet) => mix(it, fleets.get(Object.values(fleet).join()));

    const { objective, fleet, information, responses } = await solve(it, 0);
    near(objective, best, `seed ${seed}`);
    near(valueOf(fleet), best, `seed ${seed}, the fleet`);
    near(information.perfect_information.value, foreseen, `seed ${seed}, with foresight`);
    near(information.mean_value.value, valueOf(information.mean_value_fleet), `seed ${seed}, mean`);
    withMoves += responses.some(({ moves }) => moves.length);
    withVss += information.vss.low > 0;

    const rough = (await solve(it, 0.3)).information;
    const exact = {
      stochastic: best,
      evpi: best - foreseen,
      vss: valueOf(rough.mean_value_fleet) - best,
    };
    for (const [name, value] of Object.entries(exact)) {
      const { low, high } = rough[name];
      assert.ok(low - 1e-4 <= value && value <= high + 1e-4, `seed ${seed}: the range of ${name}`);
    }
  }
  assert.ok(withMoves >= 2 && withVss >= 2, "the cases are too easy to tell the plans apart");
});

Deno.test("many scenarios match the enumeration, though the search starts from a few", async () => {
  let misled = 0;
  for (let seed = 1; seed <= 6; seed++) {
    const it = instance(seed);
    const fleets = enumerate(it);
    const bestBy = (value) => [...fleets.values()].toSorted((a, b) => value(a) - value(b))[0];
    const best = mix(it, bestBy((costs) => mix(it, costs)));
    // Each town's chance is split in three, so the likeliest three all strike the last town.
    const thirds = it.towns.flatMap((town) => Array(3).fill({ ...town, p: town.p / 3 }));
    near((await solve({ ...it, towns: thirds }, 0)).objective, best, `seed ${seed}`);
    misled += mix(it, bestBy((costs) => costs[3])) > best + 1;
  }
  assert.ok(misled >= 2, "the last town's own fleet is too often the best");
});
