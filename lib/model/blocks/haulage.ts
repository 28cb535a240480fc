/**
 * What the days of a case have in common: its sites in their roles, the roads, and the rates on
 * them. A user may change a case between calls, so one of these serves a single call.
 */
import { withDefaults } from "../../case/settings/settings.ts";
import type { Case, Place, Site, Source } from "../../case/types.ts";
import type { Haul } from "../activities.ts";
import { plantAt, type Role, storageAt } from "../facilities.ts";
import { type Roads, roadsOf } from "../roads.ts";
import { Links } from "./links.ts";

/** It leaves out sites that are forced shut. */
export class Haulage {
  readonly region: Case;
  readonly centres: Role[];
  readonly plants: Role[];
  readonly deliveries: Links;
  #sites: Site[];
  #roads: Roads;
  #last?: { sources: Source[]; links: Links };

  constructor(region: Case) {
    this.region = region = withDefaults(region);
    const sites = this.#sites = region.sites.filter(({ status }) => status !== "closed");
    this.centres = sites.map((site) => storageAt(region, site));
    this.plants = sites.flatMap((site) => plantAt(region, site) ?? []);
    this.#roads = roadsOf(region);
    this.deliveries = this.#links("deliver", sites, sites.filter(({ kind }) => kind !== "storage"));
  }

  /** The links from these sources. Most days have waste at the same ones as the day before. */
  collections(sources: Source[]): Links {
    const last = this.#last;
    if (last?.sources.length === sources.length && sources.every((s, i) => s === last.sources[i])) {
      return last.links;
    }
    this.#last = { sources, links: this.#links("collect", sources, this.#sites) };
    return this.#last.links;
  }

  #links(leg: Haul["leg"], origins: Place[], ends: Site[]): Links {
    return new Links(
      origins,
      ends,
      this.#roads,
      ({ from, to, km, exposed }) => ({ kind: "haul", from, to, leg, km, exposed, amount: 1 }),
    );
  }
}
