import { randomLcg } from "d3-random";
import { buildCase } from "../../lib/case/build.ts";
import { Prices } from "../../lib/model/check/prices.ts";
import { startHighs } from "../../lib/solver/search/highs.ts";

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

/**
 * The optimum by trying every set of open centres and plants. Each set is an LP over whole routes
 * (source, centre, plant), written as text and priced by the checker: nothing of the model is used.
 */
export function enumerateOptimum(region, measure: "cost" | "risk", maxRisk = Infinity) {
  const prices = new Prices(region);
  const plants = region.sites.filter(({ kind }) => kind !== "storage");
  const isPaper = region.rules === "paper";
  let best = Infinity;
  for (let set = 0; set < 2 ** (region.sites.length + plants.length); set++) {
    const centres = region.sites.filter((_, i) => set >> i & 1);
    const open = plants.filter((_, i) => set >> (region.sites.length + i) & 1);
    const daily = centres.reduce((all, site) => all + prices.at(site, "storage").daily, 0) +
      open.reduce((all, site) => all + prices.at(site, site.kind).daily, 0);
    const routes = region.sources.flatMap((source) =>
      (isPaper ? region.sites : centres).flatMap((via) => {
        const first = prices.haul(source.id, via.id);
        const treated = open.map((plant) => ({
          source,
          plant,
          parts: [first, prices.haul(via.id, plant.id), prices.at(plant, plant.kind)],
        }));
        const kept = { source, centre: via, parts: [first, prices.at(via, "storage")] };
        return isPaper && centres.includes(via) ? [...treated, kept] : treated;
      })
    );
    const terms = (weight) =>
      routes.map((route, r) => `+ ${+weight(route)} r${r}`).join(" ") + " + 0 none";
    const total = (of) => terms(({ parts }) => parts.reduce((all, part) => all + part[of], 0));
    const { unitCapacityKg, maxUnits } = region.mobile;
    const rows = [
      ...region.sources.map((h) => `${terms(({ source }) => source === h)} = ${h.wasteKg}`),
      ...open.map((p) =>
        `${terms(({ plant }) => plant === p)} <= ${p.capacityKg ?? unitCapacityKg * maxUnits}`
      ),
      ...centres.map((s) =>
        `${terms(({ centre }) => centre === s)} <= ${s.storageKg * 24 / region.timeLimitHours}`
      ),
      ...maxRisk < Infinity ? [`${total("risk")} <= ${maxRisk}`] : [],
    ];
    const text = `Minimize\n z: ${total(measure)}\nSubject To\n${
      rows.map((row, i) => ` c${i}: ${row}`).join("\n")
    }\nEnd`;
    const { Status, ObjectiveValue } = highs.solve(text, { output_flag: false });
    if (Status === "Optimal") {
      best = Math.min(best, ObjectiveValue + (measure === "cost" ? daily : 0));
    } else if (Status !== "Infeasible") throw new Error(`the enumeration met the status ${Status}`);
  }
  return best;
}
