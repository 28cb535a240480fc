/**
 * What the checkers charge for a kg on a road or at a site. It restates the formulas on purpose,
 * and must import nothing from the models: a slip in either then shows as a disagreement.
 */
import { withDefaults } from "../../case/settings/settings.ts";
import type { Case, Facility, Place, Site } from "../../case/types.ts";
import { networkKm } from "./network_km.ts";

export interface Charge {
  cost: number;
  risk: number;
  emissions: number;
}

export class Prices {
  readonly region: Case;
  #listed: Map<string, { km: number; exposed?: number }>;
  #places: Map<string, Place>;

  constructor(region: Case) {
    this.region = withDefaults(region);
    this.#listed = new Map(region.distances.map((row) => [`${row.from}\0${row.to}`, row]));
    for (const { from, to } of region.noRoads ?? []) {
      if (!this.#listed.has(`${from}\0${to}`)) this.#listed.set(`${from}\0${to}`, { km: Infinity });
    }
    this.#places = new Map([...region.sources, ...region.sites].map((place) => [place.id, place]));
  }

  /** For one kg, or nothing if there is no such road. */
  haul(fromId: string, toId: string): (Charge & { km: number; exposed: number }) | undefined {
    const [from, to] = [this.#places.get(fromId), this.#places.get(toId)];
    if (!from || !to) return undefined;
    const rates = this.region.transport;
    const row = this.#listed.size === 0
      ? undefined
      : this.#listed.get(`${fromId}\0${toId}`) ?? this.#listed.get(`${toId}\0${fromId}`);
    const { roads } = this.region;
    const km = from === to
      ? 0
      : row
      ? row.km
      : (roads && networkKm(roads, fromId, toId)) ?? rates.circuity * arcKm(from, to);
    if (!Number.isFinite(km)) return undefined;
    const width = rates.corridorWidthKm;
    const areaKm2 = rates.exposure === "circle" ? width * width * Math.PI / 4 : km * width;
    const exposed = row?.exposed ?? areaKm2 * 0.5 * (from.densityPerKm2 + to.densityPerKm2);
    const risk = km * rates.accidentRatePerKm * rates.releaseProbability * exposed;
    return {
      km,
      exposed,
      cost: km * rates.costPerKgKm,
      risk,
      emissions: km * rates.emissionsPerKgKm,
    };
  }

  /**
   * For one kg kept (`storage`) or treated (the site's own kind), and for a day of being open.
   * `subjectOf` gives what a user's own rate is asked about.
   */
  at(site: Site, role: Site["kind"]): Charge & { daily: number; subjectOf(): object } {
    const usual = this.region[role];
    const valueOf = (key: keyof Facility): number =>
      role === site.kind ? site[key] ?? usual[key] : usual[key];
    const { unitCapacityKg, maxUnits } = this.region.mobile;
    const mobile = unitCapacityKg * (site.maxUnits ?? maxUnits);
    const capacityKg = { storage: site.storageKg, fixed: site.capacityKg, mobile }[role];
    return {
      daily: valueOf("dailyCost"),
      cost: valueOf("costPerKg"),
      risk: valueOf("infectionProbability") * site.densityPerKm2 * valueOf("radiusKm") ** 2 *
        Math.PI,
      emissions: valueOf("emissionsPerKg"),
      subjectOf: () => ({
        ...site,
        ...Object.fromEntries(
          Object.keys(usual).map((key) => [key, valueOf(key as keyof Facility)]),
        ),
        capacityKg,
        role: role === "storage" ? role : "plant",
      }),
    };
  }
}

function unitVector({ lon = NaN, lat = NaN }: Place): { x: number; y: number; z: number } {
  const east = lon * Math.PI / 180;
  const north = lat * Math.PI / 180;
  const width = Math.cos(north);
  return { x: width * Math.cos(east), y: width * Math.sin(east), z: Math.sin(north) };
}

/** The great circle, from the chord between two unit vectors. NaN without coordinates. */
function arcKm(a: Place, b: Place): number {
  const u = unitVector(a);
  const v = unitVector(b);
  const chord = Math.sqrt((u.x - v.x) ** 2 + (u.y - v.y) ** 2 + (u.z - v.z) ** 2);
  return 6371.0088 * 2 * Math.asin(Math.min(1, chord / 2));
}
