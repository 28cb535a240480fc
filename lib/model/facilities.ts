/** A site in its two roles: every site is a storage centre, and some are plants too. */
import type { Case, Facility, Site } from "../case/types.ts";

/** A site in one role, with the values of `case.toml` filled in where it has none of its own. */
export interface Role extends Omit<Site, keyof Facility>, Facility {
  role: "storage" | "plant";
  /** What a plant can treat in a day, with all its units, or what a centre can hold. */
  capacityKg: number;
}

/** A site's own values apply to its plant, and to its storage only where it has no plant. */
function roleAt(region: Case, site: Site, role: Role["role"], capacityKg: number): Role {
  const isOwn = role === "plant" || site.kind === "storage";
  // Spreading two objects into one is several times slower, and every plan asks for many roles.
  const values: object = Object.assign({}, isOwn ? region[site.kind] : site);
  const over: object = isOwn ? site : region.storage;
  for (const key in over) {
    const value = over[key as keyof object];
    if (value !== undefined) values[key as keyof object] = value;
  }
  return Object.assign(values, { role, capacityKg }) as Role;
}

export function storageAt(region: Case, site: Site): Role {
  return roleAt(region, site, "storage", site.storageKg);
}

/** Nothing at a site that only stores. */
export function plantAt(region: Case, site: Site): Role | undefined {
  if (site.kind === "storage") return undefined;
  const capacityKg = site.kind === "fixed"
    ? site.capacityKg!
    : region.mobile.unitCapacityKg * maxUnitsAt(region, site);
  return roleAt(region, site, "plant", capacityKg);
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
