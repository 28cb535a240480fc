/** A site in its two roles: every site is a storage centre, and some are plants too. */
import type { Case, Site } from "../case/types.ts";
import { siteRiskPerKg } from "./risk.ts";

export interface Role {
  dailyCost: number;
  costPerKg: number;
  riskPerKg: number;
  /** What a plant can treat in a day, with all its units, or what a centre can hold. */
  capacityKg: number;
}

/** A site's own prices apply to its plant, and to its storage only where it has no plant. */
export function storageAt(region: Case, site: Site): Role {
  const own = site.kind === "storage" ? site : undefined;
  return {
    dailyCost: own?.dailyCost ?? region.storage.dailyCost,
    costPerKg: own?.costPerKg ?? region.storage.costPerKg,
    riskPerKg: siteRiskPerKg(region.storage, site.densityPerKm2),
    capacityKg: site.storageKg,
  };
}

/** Nothing at a site that only stores. */
export function plantAt(region: Case, site: Site): Role | undefined {
  if (site.kind === "storage") return undefined;
  const facility = region[site.kind];
  return {
    dailyCost: site.dailyCost ?? facility.dailyCost,
    costPerKg: site.costPerKg ?? facility.costPerKg,
    riskPerKg: siteRiskPerKg(facility, site.densityPerKm2),
    capacityKg: site.kind === "fixed"
      ? site.capacityKg!
      : region.mobile.unitCapacityKg * region.mobile.maxUnits,
  };
}

/** The fewest mobile units that treat `kg` in a day, allowing for the solver's rounding. */
export function unitsFor(region: Case, kg: number): number {
  return kg > 0 ? Math.max(1, Math.ceil(kg / region.mobile.unitCapacityKg - 1e-7)) : 0;
}
