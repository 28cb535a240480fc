/** How the chapters and the explorer word numbers and places, and how large maps are. */
import type { Case, Place } from "../../case/types.ts";
import { percent, readable } from "../../core/format.ts";
import { maxUnitsAt } from "../../model/facilities.ts";
import { measureTitle } from "../../model/measure_labels.ts";
import type { SitePlan } from "../../model/network/types.ts";
import type { ColumnOptions } from "../save/table.ts";

/** How much more `value` is than `base`: a share, or an amount where the base is nothing. */
export const rise = (base: number, value: number, unit: string): string =>
  base > 0 ? percent(value / base - 1) : `${readable(value)} ${unit}`;

export const placeName = ({ id, name }: Pick<Place, "id" | "name">): string =>
  name === id ? id : `${name} (${id})`;

export const isUsed = (site: SitePlan): boolean => site.storage_open || site.plant_open;

export const column = (label: string): ColumnOptions => ({
  label,
  format: (value: number) => readable(value),
  align: "right",
});

/** The columns that every table of plans has. */
export const planColumns = ({ currency }: Case): Record<string, ColumnOptions> => ({
  cost: column(measureTitle("cost", currency)),
  risk: column(measureTitle("risk")),
  untreated_kg: column("Untreated (kg/day)"),
});

export const hasMobileSites = (region: Case): boolean =>
  region.sites.some((site) => maxUnitsAt(region, site) > 0 && site.status !== "closed");

const FEW_PLACES = 30;

/** A map of few places is drawn low enough to share a page with another. */
export const mapSize = (places: number): { height?: number } =>
  places <= FEW_PLACES ? { height: 330 } : {};
