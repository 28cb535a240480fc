/**
 * What the checkers charge for a kg on a road or at a site. It restates the formulas on purpose,
 * and must import nothing from the models: a slip in either then shows as a disagreement.
 */
import type { Case, Place, Site } from "../../case/types.ts";

export interface Charge {
  cost: number;
  risk: number;
}

export class Prices {
  #listed: Map<string, { km: number; exposed?: number }>;
  #places: Map<string, Place>;

  constructor(readonly region: Case) {
    this.#listed = new Map(region.distances.map((row) => [`${row.from}\0${row.to}`, row]));
    this.#places = new Map([...region.sources, ...region.sites].map((place) => [place.id, place]));
  }

  /** For one kg, or nothing if there is no such road. */
  haul(fromId: string, toId: string): (Charge & { km: number }) | undefined {
    const [from, to] = [this.#places.get(fromId), this.#places.get(toId)];
    if (!from || !to) return undefined;
    if (from === to) return { km: 0, cost: 0, risk: 0 };
    const rates = this.region.transport;
    const row = this.#listed.get(`${fromId}\0${toId}`) ?? this.#listed.get(`${toId}\0${fromId}`);
    const km = row ? row.km : rates.circuity * arcKm(from, to);
    if (Number.isNaN(km)) return undefined;
    const people = row?.exposed ??
      km * rates.corridorWidthKm * 0.5 * (from.densityPerKm2 + to.densityPerKm2);
    const chance = km * rates.accidentRatePerKm * rates.releaseProbability;
    return { km, cost: km * rates.costPerKgKm, risk: chance * people };
  }

  /** For one kg kept (`storage`) or treated (the site's own kind), and for a day of being open. */
  at(site: Site, role: Site["kind"]): Charge & { daily: number } {
    const { dailyCost, costPerKg, infectionProbability, radiusKm } = this.region[role];
    const isOwn = role === site.kind;
    return {
      daily: isOwn ? site.dailyCost ?? dailyCost : dailyCost,
      cost: isOwn ? site.costPerKg ?? costPerKg : costPerKg,
      risk: infectionProbability * site.densityPerKm2 * radiusKm * radiusKm * Math.PI,
    };
  }
}

/** The great circle, from the chord between two unit vectors. NaN without coordinates. */
function arcKm(a: Place, b: Place): number {
  const [u, v] = [a, b].map(({ lon = NaN, lat = NaN }) => {
    const [east, north] = [lon * Math.PI / 180, lat * Math.PI / 180];
    return [Math.cos(north) * Math.cos(east), Math.cos(north) * Math.sin(east), Math.sin(north)];
  });
  const chord = Math.hypot(u[0] - v[0], u[1] - v[1], u[2] - v[2]);
  return 6371.0088 * 2 * Math.asin(Math.min(1, chord / 2));
}
