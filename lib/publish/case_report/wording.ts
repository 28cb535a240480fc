/** How the chapters and the explorer word numbers and places. */
import type { Case, Place } from "../../case/types.ts";
import { amount, significant } from "../../core/format.ts";
import { RISK_UNIT } from "../../figures/charts/axes.ts";
import type { Plan, SitePlan } from "../../model/network/types.ts";
import type { ColumnOptions } from "../save/table.ts";

/** Whole where it is large, and to three significant digits where it is small. */
export const number = (value: number): string =>
  Math.abs(value) >= 100 ? amount(value) : significant(value);

export const percent = (share: number): string =>
  `${Math.abs(share) < 0.01 ? significant(100 * share, 2) : amount(100 * share, 1)}%`;

/** How much more `value` is than `base`: a share, or an amount where the base is nothing. */
export const rise = (base: number, value: number, unit: string): string =>
  base > 0 ? percent(value / base - 1) : `${number(value)} ${unit}`;

export const placeName = ({ id, name }: Place): string => name === id ? id : `${name} (${id})`;

export const unitCount = (rows: { units: number }[]): number =>
  rows.reduce((total, { units }) => total + units, 0);

export const unitsOf = ({ sites }: Plan): number => unitCount(sites);

export const isUsed = (site: SitePlan): boolean => site.storage_open || site.plant_open;

export const column = (label: string): ColumnOptions => ({ label, format: number, align: "right" });

/** The columns that every table of plans has. */
export const planColumns = ({ currency }: Case): Record<string, ColumnOptions> => ({
  cost: column(`Cost (${currency}/day)`),
  risk: column(`Risk (${RISK_UNIT})`),
  untreated_kg: column("Untreated (kg/day)"),
});

export const hasMobileSites = ({ sites, mobile }: Case): boolean =>
  mobile.maxUnits > 0 && sites.some(({ kind, status }) => kind === "mobile" && status !== "closed");
