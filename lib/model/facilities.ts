/** A site in its two roles: every site is a storage centre, and some are plants too. */
import type { Case, Facility, Site } from "../case/types.ts";

/** A site in one role, with the values of `case.toml` filled in where it has none of its own. */
export interface Role extends Omit<Site, keyof Facility>, Facility {
  role: "storage" | "plant";
  /** What a plant can treat in a day, with all its units, or what a centre can hold. */
  capacityKg: number;
}

/** A site's own values apply to its plant, and to its storage only where it has no plant. */
function ownRole(region: Case, site: Site): Site & Facility {
  const given = Object.entries(site).filter(([, value]) => value !== undefined);
  return { ...region[site.kind], ...Object.fromEntries(given) } as Site & Facility;
}

export function storageAt(region: Case, site: Site): Role {
  const values = site.kind === "storage" ? ownRole(region, site) : { ...site, ...region.storage };
  return { ...values, role: "storage", capacityKg: site.storageKg };
}

/** Nothing at a site that only stores. */
export function plantAt(region: Case, site: Site): Role | undefined {
  if (site.kind === "storage") return undefined;
  const capacityKg = site.kind === "fixed"
    ? site.capacityKg!
    : region.mobile.unitCapacityKg * maxUnitsAt(region, site);
  return { ...ownRole(region, site), role: "plant", capacityKg };
}

/** Closed ones too, since units may stand there. */
export function mobileSites({ sites }: Case): Site[] {
  return sites.filter(({ kind }) => kind === "mobile");
}

export function maxUnitsAt(region: Case, site: Site): number {
  return site.kind === "mobile" ? site.maxUnits ?? region.mobile.maxUnits : 0;
}

/** The fewest mobile units that treat `kg` in a day, allowing for the solver's rounding. */
export function unitsFor(region: Case, kg: number): number {
  return kg > 0 ? Math.max(1, Math.ceil(kg / region.mobile.unitCapacityKg - 1e-7)) : 0;
}
