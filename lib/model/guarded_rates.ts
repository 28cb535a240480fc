/** A misspelt field reads as undefined, which a comparison turns into a wrong rate in silence. */
import type { Case } from "../case/types.ts";
import { InputError } from "../core/errors.ts";
import type { Rates } from "./activities.ts";
import type { Role } from "./facilities.ts";

type Optional<T> = { [K in keyof T]-?: undefined extends T[K] ? K : never }[keyof T];
const OPTIONAL: Record<Optional<Role>, true> = { lon: true, lat: true, maxUnits: true };
/** `await` and `JSON.stringify` ask any object for these. */
const PROBES = ["then", "toJSON"];
/** Hauls are many and alike, so only this many of each leg are watched. */
const WATCHED_HAULS = 20;

function watched(where: string, subject: object, othersOf: () => string[]): object {
  return new Proxy(subject, {
    get(target, key): unknown {
      if (typeof key === "symbol" || key in target || PROBES.includes(key)) {
        return Reflect.get(target, key);
      }
      const fields = new Set([...Object.keys(target), ...othersOf()]);
      if (fields.has(key)) return undefined;
      fields.delete("amount");
      throw new InputError(`${where} has no field ${key}. It has ${[...fields].join(", ")}.`);
    },
  });
}

/** A user's rates, whose functions may read only the fields that their subjects can have. */
export function guardedRates(name: string, rates: Rates): Rates {
  const seen = { collect: 0, deliver: 0 };
  return Object.fromEntries(
    (["haul", "treat", "store", "open"] as const).map((kind) => {
      const rate: unknown = rates[kind];
      if (typeof rate !== "function") return [kind, rate];
      const where = `measures.${name}.${kind}: a ${kind === "haul" ? "haul" : "site"}`;
      return [kind, (subject: { leg: keyof typeof seen }, region: Case): number => {
        if (kind === "haul" && seen[subject.leg]++ >= WATCHED_HAULS) return rate(subject, region);
        const othersOf = (): string[] =>
          kind === "haul" ? [] : [OPTIONAL, ...region.sites].flatMap(Object.keys);
        return rate(watched(where, subject, othersOf), region);
      }];
    }),
  );
}
