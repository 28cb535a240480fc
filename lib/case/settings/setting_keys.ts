/** Every key of `case.toml`, with what it may hold and its default. */

export interface KeyRule {
  /** Finishes the sentence "It must be …". */
  expected: string;
  accepts(value: unknown): boolean;
  fallback?: unknown;
}

const isText = (value: unknown): value is string => typeof value === "string";
const isMark = (value: unknown): boolean => isText(value) || typeof value === "number";

function number(expected: string, test: (value: number) => boolean) {
  return (fallback?: number): KeyRule => ({
    expected,
    accepts: (value) => typeof value === "number" && value < 1e15 && test(value),
    fallback,
  });
}

const amount = number("a number, 0 or more", (value) => value >= 0);
const positive = number("a number above 0", (value) => value > 0);
const share = number("a number from 0 to 1", (value) => value >= 0 && value <= 1);
const whole = number("a whole number, 0 or more", (value) => Number.isInteger(value) && value >= 0);
const counting = number("a whole number above 0", (value) => Number.isInteger(value) && value > 0);

function text(fallback?: string): KeyRule {
  return { expected: "text in quotes", accepts: (value) => isText(value) && !!value, fallback };
}

function oneOf(choices: string[], fallback?: string): KeyRule {
  return {
    expected: choices.map((choice) => JSON.stringify(choice)).join(" or "),
    accepts: (value) => isText(value) && choices.includes(value),
    fallback,
  };
}

/** A lone item stands for a list of one. */
function list(example: string, test: (item: unknown) => boolean, fallback?: string[]): KeyRule {
  return {
    expected: `a list, such as ${example}`,
    accepts: (value) => [value].flat().every(test),
    fallback,
  };
}

const flag: KeyRule = { expected: "true or false", accepts: (value) => typeof value === "boolean" };

/** The keys that end up in a `Case`, under the same names in camel case. */
export const MODEL_KEYS: Record<string, KeyRule> = {
  "name": text("case"),
  "currency": text("yuan"),
  "rules": oneOf(["strict", "paper"], "strict"),
  "time_limit_hours": positive(48),
  "assumptions": list('["The sites are invented."]', isText, []),
  "waste.basic_kg": amount(0.002),
  "waste.ppe_kg": amount(0.55),
  "waste.test_kg": amount(0.025),
  "waste.patient_kg": amount(3.4),
  "waste.ppe_rate": amount(0.1),
  "waste.ppe_rate_outbreak": amount(0.8),
  "waste.test_rate": amount(0.01),
  "waste.test_rate_outbreak": amount(0.6),
  "waste.bed_kg": amount(),
  "waste.outbreak_min_cases": amount(0),
  "transport.cost_per_kg_km": amount(0.35),
  "transport.circuity": positive(1.33),
  "transport.accident_rate_per_km": share(0.4e-6),
  "transport.release_probability": share(0.9),
  "transport.corridor_width_km": amount(1.6),
  "transport.exposure": oneOf(["corridor", "circle"], "corridor"),
  // Defra and DECC (2012), Annex 7, Table 7e: a rigid lorry of 3.5 to 7.5 t, all scopes.
  "transport.emissions_per_kg_km": amount(0.00070978),
  "storage.daily_cost": amount(20),
  "storage.cost_per_kg": amount(0.5),
  "storage.infection_probability": share(0.0003),
  "storage.radius_km": amount(2),
  "storage.emissions_per_kg": amount(0),
  "fixed.daily_cost": amount(70),
  "fixed.cost_per_kg": amount(1),
  "fixed.infection_probability": share(0.0007),
  "fixed.radius_km": amount(3),
  // Rizan et al. (2021): high-temperature incineration.
  "fixed.emissions_per_kg": amount(0.949),
  "mobile.daily_cost": amount(50),
  "mobile.cost_per_kg": amount(2),
  "mobile.infection_probability": share(0.0007),
  "mobile.radius_km": amount(2),
  // Rizan et al. (2021): an autoclave (0.338), and then low-temperature incineration (0.167).
  "mobile.emissions_per_kg": amount(0.505),
  "mobile.unit_capacity_kg": positive(1500),
  "mobile.max_units": whole(3),
  "mobile.unit_price": amount(240000),
  "mobile.move_cost_per_km": amount(400),
  "mobile.setup_days": whole(1),
  "mobile.lead_days": whole(3),
  // Our assumptions: the paper has no trucks.
  "truck.capacity_kg": positive(1500),
  "truck.cost_per_km": amount(5),
  "truck.speed_kmh": positive(50),
  "truck.stop_minutes": amount(15),
  "truck.max_trip_hours": positive(),
  "truck.shift_hours": number("a number above 0, up to 24", (hours) => hours > 0 && hours <= 24)(8),
};

export const TABLE_NAMES = [
  "sources",
  "sites",
  "scenarios",
  "distances",
  "timeline",
  "roads",
] as const;
export type TableName = typeof TABLE_NAMES[number];

/** Under `[input]` these hold for every table; under a table's name, for that one. */
const FORMAT_KEYS: Record<string, KeyRule> = {
  encoding: text(),
  delimiter: oneOf([",", ";", "\t", "|"]),
  decimal: oneOf([".", ","]),
  date_order: oneOf(["dmy", "mdy", "ymd"]),
  missing: list('["-999", "unknown"]', isMark),
};

/** `*` stands for a column's name. */
const TABLE_KEYS: Record<string, KeyRule> = {
  ...FORMAT_KEYS,
  "file": text(),
  "sheet": text(),
  "ignore": list('["POPULATION"]', isText),
  "columns.*": text(),
  "units.*": {
    expected: 'a unit such as "t/day", or a factor above 0',
    accepts: (value) => isText(value) || positive().accepts(value),
  },
  "unit_columns.*": text(),
  "values.*": { expected: "text in quotes, or a number", accepts: isMark },
  "keep.*": list('["OPEN"]', isMark),
  "drop.*": list('["CLOSED"]', isMark),
};

function under(section: string, keys: Record<string, KeyRule>): [string, KeyRule][] {
  return Object.entries(keys).map(([key, rule]) => [`${section}.${key}`, rule]);
}

function each(sections: string[], key: string, rule: KeyRule): Record<string, KeyRule> {
  return Object.fromEntries(sections.map((section) => [`${section}.${key}`, rule]));
}

/** The keys that say how to read the tables. They have done their work once a case is loaded. */
export const READING_KEYS: Record<string, KeyRule> = {
  "default_density": amount(),
  ...Object.fromEntries(under("input", FORMAT_KEYS)),
  "input.trust_coordinates": flag,
  "input.trust_amounts": flag,
  ...Object.fromEntries(TABLE_NAMES.flatMap((table) => under(table, TABLE_KEYS))),
  "sources.skip_unknown_waste": flag,
  ...each(["input", "sources", "sites", "boundaries"], "crs", {
    expected: 'a coordinate system, such as "EPSG:32633"',
    accepts: (value) => isMark(value) && !!value,
  }),
  ...each(["sources", "sites"], "skip_unplaced", flag),
  ...each(["sources", "scenarios", "timeline"], "sum_rows", flag),
  ...each(["scenarios", "timeline"], "skip_unknown_sources", flag),
  ...each(["scenarios", "timeline"], "cells", oneOf(["cases", "waste_kg"])),
  "distances.skip_unknown_places": flag,
  "distances.empty": oneOf(["no road", "estimate"]),
  "timeline.between_rows": oneOf(["hold", "baseline"]),
  "timeline.opening_balance": flag,
  "timeline.assumptions": list('["The timeline is invented."]', isText),
  "timeline.cumulative": flag,
  "timeline.active_days": counting(),
  "boundaries.file": text(),
  "boundaries.encoding": text(),
};
