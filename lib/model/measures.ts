/**
 * The built-in measures. Each gives a rate for the activities that count towards it. One that is
 * added to `BUILT_IN` can be minimised and limited, and shows in every result, table and figure.
 */
import { usesDefault } from "../case/settings/settings.ts";
import type { Case } from "../case/types.ts";
import type { FleetRates, Rates } from "./activities.ts";
import { roadRiskPerKg, siteRiskPerKg } from "./risk.ts";

/** Eq. 1: the cost of a day. With Eq. 3: the cost of moving and buying units. */
const cost: FleetRates = {
  haul: ({ km }, { transport }) => transport.costPerKgKm * km,
  treat: (site) => site.costPerKg,
  store: (site) => site.costPerKg,
  open: (site) => site.dailyCost,
  move: ({ km }, { mobile }) => mobile.moveCostPerKm * km,
  buy: (_, { mobile }) => mobile.unitPrice,
};

/** Eq. 2: the risk of infection. */
const risk: Rates = {
  haul: ({ km, exposed }, { transport }) => roadRiskPerKg(transport, km, exposed),
  treat: (site) => siteRiskPerKg(site, site.densityPerKm2),
  store: (site) => siteRiskPerKg(site, site.densityPerKm2),
};

/** Greenhouse gases, which the paper leaves to later work. */
const emissions: Rates = {
  haul: ({ km }, { transport }) => transport.emissionsPerKgKm * km,
  treat: (site) => site.emissionsPerKg,
  store: (site) => site.emissionsPerKg,
};

function emissionFactors(region: Case): string[] {
  const sources = {
    "Defra and DECC (2012) for haulage": ["transport.emissions_per_kg_km"],
    "Rizan et al. (2021) for treatment": ["fixed.emissions_per_kg", "mobile.emissions_per_kg"],
  };
  const used = Object.entries(sources)
    .filter(([, keys]) => keys.some((key) => usesDefault(region, key))).map(([source]) => source);
  return used.length ? [`Emission factors are UK figures from ${used.join(", and ")}.`] : [];
}

interface BuiltIn {
  rates: FleetRates;
  /** Of a day's amount. By default the case's currency. */
  unit?: string;
  /** What the plan with least of it is called. */
  best: string;
  /** What is assumed in it, to be shown wherever it is. */
  assumptions?(region: Case): string[];
}

export const BUILT_IN: Record<string, BuiltIn> = {
  cost: { rates: cost, best: "Cheapest" },
  risk: { rates: risk, unit: "person·kg", best: "Safest" },
  emissions: { rates: emissions, unit: "kg CO₂e", best: "Greenest", assumptions: emissionFactors },
};
