import { randomLcg } from "d3-random";
import { buildCase } from "../../lib/case/build.ts";
import { generator } from "../../lib/core/seeded.ts";
import { Prices } from "../../lib/model/check/prices.ts";
import { startHighs } from "../../lib/solver/lp/highs.ts";

export const quietCase = (input) => buildCase(input, { onWarning: () => {} });

/** A source of 100 kg, a fixed plant 10 km off for 60 kg, and a mobile site 20 km off. */
export const line = (settings = {}, sites = [{}, {}]) => ({
  settings: { mobile: { unit_capacity_kg: 25 }, ...settings },
  sources: [{ id: "H", density: 100, waste_kg: 100 }],
  sites: [
    { id: "F", kind: "fixed", density: 300, storage_kg: 20, capacity_kg: 60, ...sites[0] },
    { id: "M", kind: "mobile", density: 100, storage_kg: 0, ...sites[1] },
  ],
  distances: [{ from: "H", to: "F", km: 10 }, { from: "H", to: "M", km: 20 }],
});

/** Fixed costs run from negligible to decisive, so that the choice of sites matters. */
export function randomNetwork(
  seed: number,
  sourceCount = 4,
  kinds = ["fixed", "mobile", "storage"],
) {
  const random = randomLcg(seed);
  const between = (low: number, high: number) =>
    Math.round(100 * (low + random() * (high - low))) / 100;
  const place = () => ({
    lon: between(106, 107),
    lat: between(29, 30),
    density: between(50, 3000),
  });
  const dear = 10 ** between(1, 4.3);
  const prices = (perKg: number) => ({
    daily_cost: between(0, dear),
    cost_per_kg: between(0, perKg),
  });
  const load = 500 * sourceCount / kinds.filter((kind) => kind !== "storage").length;
  return {
    settings: {
      rules: random() < 0.5 ? "paper" : "strict",
      time_limit_hours: random() < 0.5 ? 48 : 12,
      storage: prices(2),
      fixed: prices(3),
      mobile: { ...prices(5), unit_capacity_kg: between(0.3, 0.6) * load },
      transport: { cost_per_kg_km: 0.35, corridor_width_km: between(1, 200) },
    },
    sources: Array.from({ length: sourceCount }, (_, i) => ({
      id: `H${i}`,
      ...place(),
      waste_kg: random() < 0.1 ? 0 : between(50, 900),
    })),
    sites: kinds.map((kind, i) => ({
      id: `S${i}`,
      kind,
      ...place(),
      storage_kg: between(0, 1500),
      capacity_kg: kind === "fixed" ? between(0.6, 2.5) * load : undefined,
      daily_cost: random() < 0.3 ? between(0, dear) : undefined,
      cost_per_kg: random() < 0.3 ? between(0, 4) : undefined,
    })),
  };
}

const highs = await startHighs();

/** Measures of a user's own, as the library takes them. `enumerateOptimum` knows them by name. */
export const measures = {
  tonne_km: { haul: ({ km }) => km / 1000 },
  nuisance: {
    haul: ({ leg }) => leg === "deliver" ? 0.25 : 0,
    treat: ({ kind }) => kind === "fixed" ? 1 : 3,
    store: 2,
    open: ({ role, densityPerKm2 }) => role === "plant" ? densityPerKm2 : -40,
  },
  busiest_plant: ({ milp, treatedKg }) => {
    const most = milp.continuous("most");
    for (const [id, kg] of treatedKg) milp.atMost(`most[${id}]`, kg, most);
    return most;
  },
};

/**
 * The optimum by trying every set of open centres and plants. Each set is an LP over whole routes
 * (source, centre, plant), written as text and priced by the checker: nothing of the model is used.
 * `limits` are by measure, and a bare number limits risk. With `only`, a plan, just its sites are
 * tried. The measures `treated <id>` and `-treated <id>` are a plant's load and its negative.
 */
export function enumerateOptimum(region, measure: string, limits = {}, only?) {
  const caps = Object.entries(typeof limits === "number" ? { risk: limits } : limits)
    .filter(([, most]) => most < Infinity);
  const prices = new Prices(region);
  const plants = region.sites.filter(({ kind }) => kind !== "storage");
  const isPaper = region.rules === "paper";
  const haul = (from, to, nuisance) => {
    const road = prices.haul(from.id, to.id);
    return { ...road, tonne_km: road.km / 1000, nuisance };
  };
  const at = (site, kind) => ({
    ...prices.at(site, kind),
    nuisance: { fixed: 1, mobile: 3, storage: 2 }[kind],
    ...kind !== "storage" && { [`treated ${site.id}`]: 1, [`-treated ${site.id}`]: -1 },
  });
  let best = Infinity;
  for (let set = 0; set < 2 ** (region.sites.length + plants.length); set++) {
    const centres = region.sites.filter((_, i) => set >> i & 1);
    const open = plants.filter((_, i) => set >> (region.sites.length + i) & 1);
    const differs = ({ id, storage_open, plant_open }) =>
      centres.some((s) => s.id === id) !== storage_open ||
      open.some((s) => s.id === id) !== plant_open;
    if (only?.sites.some(differs)) continue;
    const daily = {
      cost: centres.reduce((all, site) => all + prices.at(site, "storage").daily, 0) +
        open.reduce((all, site) => all + prices.at(site, site.kind).daily, 0),
      nuisance: open.reduce((all, site) => all + site.densityPerKm2, -40 * centres.length),
    };
    const routes = region.sources.flatMap((source) =>
      (isPaper ? region.sites : centres).flatMap((via) => {
        const first = haul(source, via, 0);
        const treated = open.map((plant) => ({
          source,
          plant,
          parts: [first, haul(via, plant, 0.25), at(plant, plant.kind)],
        }));
        const kept = { source, centre: via, parts: [first, at(via, "storage")] };
        return isPaper && centres.includes(via) ? [...treated, kept] : treated;
      })
    );
    const terms = (weight) =>
      routes.map((route, r) => `+ ${+weight(route)} r${r}`.replace("+ -", "- ")).join(" ") +
      " + 0 none";
    const total = (of) =>
      of === "busiest_plant"
        ? "most"
        : terms(({ parts }) => parts.reduce((all, part) => all + (part[of] ?? 0), 0));
    const { unitCapacityKg, maxUnits } = region.mobile;
    const rows = [
      ...region.sources.map((h) => `${terms(({ source }) => source === h)} = ${h.wasteKg}`),
      ...open.flatMap((p) => {
        const load = terms(({ plant }) => plant === p);
        return [`${load} <= ${p.capacityKg ?? unitCapacityKg * maxUnits}`, `${load} - most <= 0`];
      }),
      ...centres.map((s) =>
        `${terms(({ centre }) => centre === s)} <= ${s.storageKg * 24 / region.timeLimitHours}`
      ),
      ...caps.map(([name, most]) => `${total(name)} <= ${most - (daily[name] ?? 0)}`),
    ];
    const text = `Minimize\n z: ${total(measure)}\nSubject To\n${
      rows.map((row, i) => ` c${i}: ${row}`).join("\n")
    }\nEnd`;
    const { Status, ObjectiveValue } = highs.solve(text, { output_flag: false });
    if (Status === "Optimal") best = Math.min(best, ObjectiveValue + (daily[measure] ?? 0));
    else if (Status !== "Infeasible") throw new Error(`the enumeration met the status ${Status}`);
  }
  return best;
}

/** Opening is much of the cost, and no plant can take all the waste. */
export function costlyNetwork(seed: number, sourceCount = 5, kinds = ["fixed", "fixed", "mobile"]) {
  const input = randomNetwork(seed, sourceCount, kinds);
  const random = generator(seed);
  const wasteKg = input.sources.reduce((all, source) => all + source.waste_kg, 0);
  const dear = wasteKg * 10 ** (0.5 + 1.5 * random());
  const shareKg = wasteKg / kinds.filter((kind) => kind !== "storage").length ** 0.8;
  Object.assign(input.settings.mobile, { max_units: 2, unit_capacity_kg: shareKg * 0.6 + 1 });
  for (const site of input.sites) {
    site.daily_cost = Math.round(dear * (0.5 + random()));
    site.storage_kg = Math.round(site.storage_kg * random() / 2);
    if (site.kind === "fixed") site.capacity_kg = Math.ceil(shareKg * (0.8 + 1.4 * random())) + 1;
  }
  input.settings.storage.daily_cost = Math.round(dear * random());
  return input;
}
