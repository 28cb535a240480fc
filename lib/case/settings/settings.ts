/** Checks the keys of `case.toml`, and turns them into a case's settings. */
import { camelCase } from "../../core/format.ts";
import { nearest, Problems } from "../problems.ts";
import type { Case, Settings } from "../types.ts";
import { type KeyRule, MODEL_KEYS, READING_KEYS } from "./setting_keys.ts";

/** Keys as in `case.toml`, nested (`{ mobile: { max_units: 2 } }`) or dotted. */
export type SettingValues = Record<string, unknown>;

/** Valid values by dotted key. */
export type Keys = Map<string, unknown>;

const RULES = new Map(Object.entries({ ...MODEL_KEYS, ...READING_KEYS }));
const SECTIONS = new Set([...RULES.keys()].map((key) => key.replace(/\.[^.]*$/, "")));

export function ruleOf(key: string): KeyRule | undefined {
  return RULES.get(key) ?? RULES.get(key.replace(/^(\w+\.\w+)\..+$/s, "$1.*"));
}

function flatten(values: object, prefix = ""): [string, unknown][] {
  return Object.entries(values).flatMap(([name, value]): [string, unknown][] => {
    const key = prefix + name;
    if (typeof value !== "object" || !value || Array.isArray(value) || value instanceof Date) {
      return [[key, value]];
    }
    const inner = flatten(value, `${key}.`);
    return inner.length > 0 || SECTIONS.has(key) ? inner : [[key, value]];
  });
}

function suggestion(key: string, value: unknown): string {
  const known = [...RULES.keys()];
  if (SECTIONS.has(key)) {
    const inside = known.find((name) => name === `${key}.file`) ??
      known.find((name) => name.startsWith(`${key}.`));
    return `[${key}] is a section. Set a key in it, such as ${inside?.replace("*", "<column>")}.`;
  }
  // In TOML a key belongs to the last [section] above it, which surprises people.
  const leaf = key.slice(key.lastIndexOf(".") + 1);
  if (RULES.has(leaf)) return `Did you mean ${leaf}? It goes above the first [section].`;
  const column = key.split(".").slice(2).join(".") || "<column>";
  const names = known.map((name) => name.replace("*", column));
  const misplaced = names.filter((name) => name.endsWith(`.${leaf}`));
  const extended = names.filter((name) => name.startsWith(key) && ruleOf(name)?.accepts(value));
  const best = nearest(key, names, 2) ?? nearest(key, misplaced) ?? nearest(key, extended) ??
    nearest(key, names);
  return `Did you mean ${best}?`;
}

/** Keeps the valid keys, and records a problem for each of the others. */
export function checkKeys(values: SettingValues, file: string, problems: Problems): Keys {
  const keys: Keys = new Map();
  for (const [key, value] of flatten(values)) {
    const rule = ruleOf(key);
    if (!rule) problems.error({ file, value: key }, "is not a setting.", suggestion(key, value));
    else if (value === undefined) continue;
    else if (rule.accepts(value)) keys.set(key, value);
    else {
      const shown = typeof value === "object" || typeof value === "string"
        ? JSON.stringify(value)
        : String(value);
      const quoted = typeof value === "string" && value.trim() && rule.accepts(Number(value));
      const remedy = `It must be ${rule.expected}${quoted ? ", without quotes" : ""}.`;
      problems.error({ file }, `${key} is ${shown}.`, remedy);
    }
  }
  return keys;
}

/** Where each of the model's keys stands in a case. */
const PATHS = new Map(Object.keys(MODEL_KEYS).map((key) => [key, camelCase(key).split(".")]));

/** A case's value for a key of `case.toml`. */
export function valueAt(region: Settings, key: string): unknown {
  return PATHS.get(key)!.reduce<unknown>(
    (holder, name) => (holder as SettingValues)?.[name],
    region,
  );
}

export function usesDefault(region: Settings, key: string): boolean {
  const { fallback } = MODEL_KEYS[key];
  return (valueAt(region, key) ?? fallback) === fallback;
}

/** Copies `base` with the model's keys set. What neither gives takes its default. */
export function applyKeys<T extends Partial<Settings>>(base: T, keys: Keys): T & Settings {
  const result = { ...base } as SettingValues;
  for (const [key, { fallback }] of Object.entries(MODEL_KEYS)) {
    const [name, section] = PATHS.get(key)!.toReversed();
    const holder: SettingValues = section
      ? (result[section] = { ...result[section] as object })
      : result;
    const value = keys.get(key) ?? holder[name] ?? fallback;
    if (value !== undefined) holder[name] = Array.isArray(fallback) ? [value].flat() : value;
  }
  return result as unknown as T & Settings;
}

const WITH_DEFAULTS = Object.keys(MODEL_KEYS).filter((key) =>
  MODEL_KEYS[key].fallback !== undefined
);

/** A case that was stored as JSON lacks the settings that came later. This gives it their defaults. */
export function withDefaults(region: Case): Case {
  const isWhole = WITH_DEFAULTS.every((key) => valueAt(region, key) !== undefined);
  return isWhole ? region : applyKeys(region, new Map());
}

/**
 * A copy of a case with other settings, named as in `case.toml`. The tables are shared.
 *
 * `withSettings(region, { "mobile.unit_capacity_kg": 2000, rules: "strict" })`
 */
export function withSettings(region: Case, changes: SettingValues): Case {
  const file = "settings";
  const problems = new Problems();
  const keys = checkKeys(changes, file, problems);
  for (const key of keys.keys()) {
    if (Object.hasOwn(MODEL_KEYS, key)) continue;
    problems.error(
      { file },
      `${key} says how to read the tables, and this case has been read.`,
      "Set it in case.toml, or pass it to buildCase.",
    );
  }
  const changed = applyKeys(region, keys);
  const { maxUnits } = changed.mobile;
  for (const { id, units, maxUnits: own } of changed.sites) {
    if (units <= (own ?? maxUnits) || !keys.has("mobile.max_units")) continue;
    problems.error(
      { file },
      `mobile.max_units is ${maxUnits}, but site ${id} starts with ${units}.`,
      'Lower the site\'s units first. To do without a site, give it the status "closed".',
    );
  }
  problems.settle();
  return changed;
}
