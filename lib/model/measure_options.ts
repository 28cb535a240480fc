/** The options that name measures: a user's own, limits on any, and objectives. */
import type { Case } from "../case/types.ts";
import { InputError } from "../core/errors.ts";
import { expectOnly, isRecord, unexpected } from "../core/options.ts";
import type { Linear } from "../solver/linear.ts";
import type { Limit } from "../solver/options.ts";
import { type Rater, raterOf, type Rates } from "./activities.ts";
import { guardedRates } from "./guarded_rates.ts";
import { BUILT_IN } from "./measures.ts";

/** The most of each measure to accept, by name. */
export type Limits = Record<string, number>;

export interface LimitOptions {
  limits?: Limits;
  /** The same as `limits: { risk }`. */
  maxRisk?: number;
}

/** Own measures, of which only the rates are read here. */
export type Measures = Record<string, Rates | ((network: never) => unknown)>;

const RATES = ["haul", "treat", "store", "open"];

function expectMeasure(name: string, measure: unknown): void {
  if (Object.hasOwn(BUILT_IN, name)) {
    throw new InputError(`measures: ${name} is built in. Give your own measure another name.`);
  }
  if (typeof measure === "function") return;
  if (!isRecord(measure)) {
    const expected = "rates, such as { treat: (site) => 2 }, or a function of the network";
    throw unexpected(`measures.${name}`, expected, measure);
  }
  expectOnly(`The measure ${name}`, measure, RATES);
  for (const [kind, rate] of Object.entries(measure)) {
    if (rate === undefined || typeof rate === "function" || Number.isFinite(rate)) continue;
    throw unexpected(`measures.${name}.${kind}`, "a number or a function", rate);
  }
}

/** The names of the built-in measures and then of the user's own, which are checked. */
export function measureNames(own: Measures = {}): string[] {
  if (!isRecord(own)) throw unexpected("measures", "measures by name", own);
  for (const [name, measure] of Object.entries(own)) expectMeasure(name, measure);
  return [...Object.keys(BUILT_IN), ...Object.keys(own)];
}

/** The rates of each measure that has them: all but the user's functions of the network. */
export function ratesOf(own: Measures = {}): Map<string, Rates> {
  return new Map(
    measureNames(own).flatMap((name): [string, Rates][] => {
      const measure = Object.hasOwn(own, name) ? own[name] : BUILT_IN[name].rates;
      if (typeof measure === "function") return [];
      return [[name, Object.hasOwn(own, name) ? guardedRates(name, measure) : measure]];
    }),
  );
}

export function ratersOf(region: Case, own?: Measures): Map<string, Rater> {
  return new Map([...ratesOf(own)].map(([name, rates]) => [name, raterOf(region, name, rates)]));
}

/** For models of many days, which a function of one day's network does not describe. */
export function expectRatesOnly(caller: string, own: Measures = {}): void {
  const rated = ratesOf(own);
  const other = Object.keys(own).find((name) => !rated.has(name));
  if (other === undefined) return;
  throw new InputError(
    `${caller} takes only measures that are rates (${RATES.join(", ")}), but ${other} is a ` +
      "function of one day's network. Leave it out.",
  );
}

export function expectMeasureName(option: string, name: unknown, names: string[]): string {
  if (names.includes(name as string)) return name as string;
  throw unexpected(option, `one of the measures ${names.join(", ")}`, name);
}

/** The limits that are finite. Where `maxRisk` and `limits.risk` are both given, both hold. */
export function limitsOf({ limits = {}, maxRisk }: LimitOptions, names: string[]): Limits {
  if (!isRecord(limits)) {
    throw unexpected("limits", "numbers by measure, as in { risk: 4e6 }", limits);
  }
  if (maxRisk !== undefined && !(typeof maxRisk === "number" && maxRisk >= 0)) {
    throw unexpected("maxRisk", "a number of 0 or more", maxRisk);
  }
  const given = Object.entries(limits).filter(([, most]) => most !== undefined);
  for (const [name, most] of given) {
    expectMeasureName("limits", name, names);
    if (typeof most === "number" && most > -Infinity) continue;
    throw unexpected(`limits.${name}`, "a number", most);
  }
  const risk = Math.min(maxRisk ?? Infinity, limits.risk ?? Infinity);
  return Object.fromEntries(
    Object.entries({ ...Object.fromEntries(given), risk }).filter(([, most]) => most < Infinity),
  );
}

/** Limits by name, as limits on a model's expressions. */
export function limitsOn(limits: Limits, amounts: Map<string, Linear>): Limit[] {
  return Object.entries(limits).map(([name, most]) => ({ name, amount: amounts.get(name)!, most }));
}
