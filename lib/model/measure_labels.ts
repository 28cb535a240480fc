/** How measures are named in tables, figures and messages. */
import type { Case } from "../case/types.ts";
import { sentenceCase, withUnit } from "../core/format.ts";
import { BUILT_IN } from "./measures.ts";

const builtIn = (name: string): typeof BUILT_IN[string] | undefined =>
  Object.hasOwn(BUILT_IN, name) ? BUILT_IN[name] : undefined;

/** Such as "yuan", or with `per` "yuan/day". A user's own measure has none that we know. */
export function measureUnit(name: string, currency?: string, per?: "day"): string {
  if (!builtIn(name)) return "";
  const unit = builtIn(name)!.unit ?? currency;
  return !per ? unit ?? "" : unit ? `${unit}/${per}` : `per ${per}`;
}

/** Such as "yuan per kg". */
export function perKgUnit(name: string, currency?: string): string {
  return `${measureUnit(name, currency)} per kg`.trim();
}

/** Such as "Cost (yuan/day)". */
export function measureTitle(name: string, currency?: string): string {
  return withUnit(sentenceCase(name), measureUnit(name, currency, "day"));
}

/** What the plan with least of a measure is called. */
export function bestIn(name: string): string {
  return builtIn(name)?.best ?? `Least ${name.replaceAll("_", " ")}`;
}

/** What is assumed in these measures; by default, in all that are built in. */
export function measureAssumptions(region: Case, names = Object.keys(BUILT_IN)): string[] {
  return names.flatMap((name) => builtIn(name)?.assumptions?.(region) ?? []);
}

/** To be shown beside emissions, wherever some waste stays. */
export const UNTREATED_NOTE =
  "Waste that stays in storage is never treated, so the emissions of treating it are not counted.";

/** All that is assumed in these plans, where every measure is shown. */
export function planAssumptions(region: Case, plans: { untreated_kg: number }[]): string[] {
  const stays = plans.some(({ untreated_kg }) => untreated_kg > 0);
  return [...region.assumptions, ...measureAssumptions(region), ...stays ? [UNTREATED_NOTE] : []];
}
