/**
 * The choices that all chapters of the report share. Change them here, or in
 * data/chongqing/case.toml, and run `deno task report`. In JupyterLab, restart the kernel first.
 */
import { fileURLToPath } from "node:url";
import { type Case, InfeasibleError, loadCase, withSettings } from "../lib/mod.ts";

/** The case. Settings given here override case.toml: `{ "mobile.unit_capacity_kg": 2000 }`. */
export const chongqing = withSettings(
  await loadCase(fileURLToPath(new URL("../data/chongqing", import.meta.url))),
  {},
);

/** The compromise plan is step `k` of `g` from the cheapest plan to the safest (Eq. 28). */
export const compromise = { k: 11, g: 20 };

/** A second step, shown beside it: 6 of 20. The paper's printed plans lie about 30% along. */
export const otherCompromise = { ...compromise, k: Math.round(0.3 * compromise.g) };

/** A frontier has a point at each step, both ends included. */
export const grid = { points: compromise.g + 1 };

/** The case's haul price, and a tenth and a hundredth of it. The lower two are our assumptions. */
export const haulPrices = [1, 10, 100].map((part) => chongqing.transport.costPerKgKm / part);

/** The seed that drew sites.csv, that of the sensitivity run, and those of the audit's layouts. */
export const seeds = {
  layout: 2022,
  sensitivity: 1,
  audit: Array.from({ length: 20 }, (_, i) => i + 1),
};

/** The paper's situations t = 1, 2 and 3, in order. */
export const scenarios = chongqing.scenarios.map(({ name }) => name);

/** The comparison of the paper's Table 7. Mobile sites treat nothing, but can still store. */
export function withoutUnits(region: Case): Case {
  const sites = region.sites.map((site) => ({ ...site, units: 0 }));
  return withSettings({ ...region, sites }, { "mobile.max_units": 0 });
}

/** For `.catch`: a case that has no plan gives `undefined`. Any other failure is still one. */
export function noPlan(error: unknown): undefined {
  if (!(error instanceof InfeasibleError)) throw error;
}
