/** Turns options into the checked setting that every part of the model reads. */
import type { Case, Place, Site } from "../../case/types.ts";
import { InputError } from "../../core/errors.ts";
import { expectNumber, expectOneOf } from "../../core/options.ts";
import { expectOptions, type SolveOptions, solveOptionsOf } from "../../solver/options.ts";
import { type Rater, type Rates } from "../activities.ts";
import { Haulage } from "../blocks/haulage.ts";
import { mobileSites, plantAt } from "../facilities.ts";
import { expectRatesOnly, ratersOf } from "../measure_options.ts";
import { roadsOf } from "../roads.ts";
import { chooseScenarios, type ScenarioOptions, type Weighted } from "./scenarios.ts";
import type { Draw, Terms } from "./types.ts";

/** `gap` is 0.01 by default, and `timeLimitSeconds` holds for each of the many solves. */
export interface FleetOptions extends ScenarioOptions, SolveOptions {
  /** 30 by default. */
  outbreakDays?: number;
  /** The chance of an outbreak in a year. 0.1 by default. */
  chancePerYear?: number;
  /** The years over which a purchase must pay. 10 by default. */
  planningYears?: number;
  /** For each kg left at its source. By default twice the dearest way to treat one. */
  shortfallPenalty?: number;
  /** From 0 (the default: the mean alone) to 1 (CVaR alone). */
  cvarWeight?: number;
  /** At 0.9, the default, CVaR is the mean cost of the dearest tenth of outbreaks. */
  cvarLevel?: number;
  /** Lets parked units work between outbreaks, and counts those days' costs too. */
  everydayUse?: boolean;
  /** Measures of your own, by name, to be reported. */
  measures?: Record<string, Rates>;
}

export interface Setting {
  region: Case;
  haulage: Haulage;
  /** The user's own measures, and the rates of all. */
  measures?: Record<string, Rates>;
  raters: Map<string, Rater>;
  /** The runs of like days in an outbreak: with the moved units out of work, and then at work. */
  spells: { units: "staying" | "after"; days: number }[];
  /** Closed ones too, since units may stand there. Lists of units follow this order. */
  mobile: Site[];
  terms: Terms;
  /** The expected number of outbreaks in the planning period. */
  outbreaks: number;
  scenarios: Weighted[];
  draw?: Draw;
  assumptions: string[];
  solve: SolveOptions & { gap: number };
}

const KEYS = [
  ...["scenarios", "draw", "outbreakDays", "chancePerYear", "planningYears", "shortfallPenalty"],
  ...["cvarWeight", "cvarLevel", "everydayUse", "measures"],
];

export function settingOf(region: Case, options: FleetOptions, moreKeys: string[] = []): Setting {
  expectOptions("Fleet planning", options, [...KEYS, ...moreKeys]);
  expectRatesOnly("Fleet planning", options.measures);
  const mobile = mobileSites(region);
  if (mobile.every(({ status }) => status === "closed")) {
    throw new InputError(`${region.name} has no mobile site that may open, so no fleet to plan.`);
  }
  const terms = termsOf(region, options);
  const { scenarios, draw, notes } = chooseScenarios(region, options);
  const setupDays = Math.min(region.mobile.setupDays, terms.outbreak_days);
  return {
    region,
    haulage: new Haulage(region),
    measures: options.measures,
    raters: ratersOf(region, options.measures),
    spells: ([{ units: "staying", days: setupDays }, {
      units: "after",
      days: terms.outbreak_days - setupDays,
    }] as const)
      .filter(({ days }) => days > 0),
    mobile,
    terms,
    outbreaks: terms.chance_per_year * terms.planning_years,
    scenarios,
    draw,
    assumptions: [...notes, ...describeTerms(region, terms)],
    solve: { ...solveOptionsOf(options), gap: options.gap ?? 0.01 },
  };
}

function termsOf(region: Case, options: FleetOptions): Terms {
  const { outbreakDays = 30, chancePerYear = 0.1, planningYears = 10 } = options;
  const { cvarWeight = 0, cvarLevel = 0.9, everydayUse = false } = options;
  const positive = (name: string, value: unknown): number =>
    expectNumber(name, value, "a number above 0", (value) => value > 0);
  positive("outbreakDays", outbreakDays);
  positive("planningYears", planningYears);
  expectNumber("chancePerYear", chancePerYear, "a chance above 0, up to 1", (p) => p > 0 && p <= 1);
  expectNumber("cvarWeight", cvarWeight, "a number from 0 to 1", (w) => w >= 0 && w <= 1);
  expectNumber("cvarLevel", cvarLevel, "a number from 0 to below 1", (a) => a >= 0 && a < 1);
  expectOneOf("everydayUse", everydayUse, [true, false]);
  if (chancePerYear * outbreakDays > 365) {
    throw new InputError(
      `Outbreaks of ${outbreakDays} days, at a chance of ${chancePerYear} a year, would take ` +
        "more than the whole year. Shorten them, or lower the chance.",
    );
  }
  const penalty = options.shortfallPenalty ?? defaultPenalty(region, outbreakDays);
  return {
    outbreak_days: outbreakDays,
    chance_per_year: chancePerYear,
    planning_years: planningYears,
    shortfall_penalty: positive("shortfallPenalty", penalty),
    cvar_weight: cvarWeight,
    cvar_level: cvarLevel,
    everyday_use: everydayUse,
  };
}

/** The options that give these terms again. */
export function optionsOf(terms: Terms): FleetOptions {
  return {
    outbreakDays: terms.outbreak_days,
    chancePerYear: terms.chance_per_year,
    planningYears: terms.planning_years,
    shortfallPenalty: terms.shortfall_penalty,
    cvarWeight: terms.cvar_weight,
    cvarLevel: terms.cvar_level,
    everydayUse: terms.everyday_use,
  };
}

/**
 * Twice the dearest way to treat a kg: the longest haul, the dearest plant, and a unit bought for
 * one outbreak. Rounded up to two digits, so that it reads as the assumption that it is.
 */
function defaultPenalty(region: Case, outbreakDays: number): number {
  const roads = roadsOf(region);
  const kmOf = (from: Place, to: Place): number => roads(from, to)?.km ?? Infinity;
  const sites = region.sites.filter(({ status }) => status !== "closed");
  let dearest = 0;
  for (const site of sites) {
    const plant = plantAt(region, site);
    if (!plant) continue;
    const onward = sites.map((centre) => kmOf(centre, site));
    for (const source of region.sources) {
      const km = roads(source, site)?.km ??
        Math.min(...sites.map((centre, c) => kmOf(source, centre) + onward[c]));
      if (km < Infinity) {
        dearest = Math.max(dearest, region.transport.costPerKgKm * km + plant.costPerKg);
      }
    }
  }
  const { unitPrice, unitCapacityKg } = region.mobile;
  const twice = 2 * (dearest + unitPrice / (unitCapacityKg * outbreakDays)) || 1;
  const step = 10 ** (Math.floor(Math.log10(twice)) - 1);
  return Number((Math.ceil(twice / step - 1e-9) * step).toPrecision(2));
}

/** Not rounded, since a term need not be whole. */
export function period(length: number, unit: "day" | "year"): string {
  return `${length} ${unit}${length === 1 ? "" : "s"}`;
}

function describeTerms({ currency, rules }: Case, terms: Terms): string[] {
  const { outbreak_days, chance_per_year, planning_years, cvar_weight, cvar_level } = terms;
  return [
    `An outbreak lasts ${period(outbreak_days, "day")} and has a chance of ${chance_per_year} ` +
    `a year, over ${period(planning_years, "year")} without discounting.`,
    `Shortfall costs ${terms.shortfall_penalty} ${currency} a kg.`,
    terms.everyday_use
      ? "Between outbreaks, units work where they are parked."
      : "Between outbreaks, units stand idle.",
    cvar_weight ? `CVaR at level ${cvar_level} has a weight of ${cvar_weight}.` : "",
    rules === "paper" ? "Under paper rules, waste left in storage is not shortfall." : "",
  ].filter(Boolean);
}
