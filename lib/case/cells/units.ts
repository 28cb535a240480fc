/**
 * Units, wherever they stand: in a header, a setting, a column of their own, a cell or its format.
 * A word about mass, time, length or area is understood or questioned, and never dropped.
 */
import {
  ALSO_ORDINARY,
  AREA,
  CURRENCIES,
  DAY,
  EMITTED,
  FILLER,
  LENGTH,
  MASS,
  PER,
  respell,
  SCALES,
  THINGS,
  TIME,
  VAGUE,
  type Words,
  words,
} from "./unit_words.ts";

export const EXPECTED_UNIT = {
  longitude: "degrees",
  latitude: "degrees",
  planar: "the units of its crs",
  flow: "kg/day",
  stock: "kg",
  count: "ones",
  density: "people/km²",
  length: "km",
  dailyCost: "the case's currency a day",
  costPerKg: "the case's currency a kg",
  massPerKg: "kg CO₂e a kg",
  share: "fractions of 1",
};

export type Quantity = keyof typeof EXPECTED_UNIT;

/** `scale` × `top` / `bottom`, each in the model's unit. A part that is not stated is absent. */
export interface Unit {
  scale?: number;
  top?: number;
  bottom?: number;
}

const PARTS = ["scale", "top", "bottom"] as const;

export function factorOf({ scale = 1, top = 1, bottom = 1 }: Unit): number {
  return scale * top / bottom;
}

/** "per year" in a header and "t" in a cell are t/year. Gives nothing if the two disagree. */
export function combine(column: Unit, cell: Unit): Unit | undefined {
  if (Math.abs(factorOf(column) / factorOf(cell) - 1) < 1e-9) return column;
  const agree = PARTS.every((part) => [1, cell[part] ?? column[part]].includes(column[part] ?? 1));
  return agree ? { ...column, ...cell } : undefined;
}

const DEGREES = " ° deg degree degrees dd decimal decimaldegrees wgs84 epsg4326 度";

function degrees(plus: string, minus: string): Words {
  const spell = (side: string) =>
    DEGREES.split(" ").flatMap((unit) => [unit + side, unit + side[0]]).join(" ");
  return words([1, DEGREES.trim()], [1, spell(plus)], [-1, spell(minus)]);
}

/** The names of the case's own currency. No other can be converted. */
function money(currency: string): Words {
  const name = currency.toLowerCase().replace(/\s/g, "");
  return words([1, CURRENCIES.find((list) => list.split(" ").includes(name)) ?? name]);
}

const NONE: Words = new Map();
const GRAMMARS: Record<Quantity, [top: Words | typeof money, bottom: Words]> = {
  longitude: [degrees("east", "west"), NONE],
  latitude: [degrees("north", "south"), NONE],
  planar: [words([1, "m metre metres meter meters ft feet ftus 米"], [1000, "km"]), NONE],
  flow: [MASS, TIME],
  stock: [MASS, DAY],
  count: [THINGS, NONE],
  // "Per km" is short for per km².
  density: [THINGS, new Map([...AREA, ["km", 1]])],
  length: [LENGTH, NONE],
  dailyCost: [money, TIME],
  costPerKg: [money, MASS],
  massPerKg: [EMITTED, MASS],
  share: [words([1, "fraction share 0-1"], [0.01, "% percent pct"]), NONE],
};

function grammar(quantity: Quantity, currency: string): [top: Words, bottom: Words] {
  const [top, bottom] = GRAMMARS[quantity];
  return [typeof top === "function" ? top(currency) : top, bottom];
}

const MEASURES = [MASS, TIME, LENGTH, AREA, VAGUE];
const MONEY = words([1, CURRENCIES.join(" ")]);
const isNumeral = (word = "") => /^\d/.test(word);
const isYear = (word = "") => /^(19|20)\d\d$/.test(word);
const isMeasure = (word: string) => MEASURES.some((list) => list.has(word));

/** A text that is a unit and nothing else: "t/day", "1000 people", "per km²". */
function bareUnit(text: string, quantity: Quantity, currency: string): Unit | undefined {
  const [tops, bottoms] = grammar(quantity, currency);
  const [above, below, ...rest] = respell(text.replaceAll("_", " "))
    .replace(/^(in|x|×)\s*(?=[\d ]|\b)/, "").replace(/\bper\b|\ba(?= \w)|每/g, "/")
    .replace(/[\s.,:^'’]/g, "").replace("//", "/").split("/");
  const per: Unit = below === undefined ? {} : { bottom: bottoms.get(below) };
  if ((below !== undefined && !per.bottom) || rest.length > 0) return undefined;
  if (above === "" || (above === "1" && per.bottom)) return per;
  if (tops.has(above)) return { top: tops.get(above), ...per };
  for (const [word, scale] of SCALES) {
    if (above === word) return { scale, ...per };
    const top = above.startsWith(word) && tops.get(above.slice(word.length));
    if (top) return { scale, top, ...per };
  }
  // "(km²)" over a density, or "(year)" over a cost, names only the divisor.
  if (below === undefined && bottoms.has(above) && !ALSO_ORDINARY.has(above)) {
    return { bottom: bottoms.get(above) };
  }
}

/** Chinese, Japanese and Korean put no spaces around a unit. */
const UNSPACED = "\\p{sc=Han}\\p{sc=Hangul}\\p{sc=Katakana}\\p{sc=Hiragana}";
const WORD = new RegExp(
  [...MEASURES, THINGS, SCALES, MONEY, FILLER].flatMap((list) => [...list.keys()])
    .filter((word) => word >= "\u3000").sort((a, b) => b.length - a.length).join("|") +
    `|[${UNSPACED}]|(?:km|км|mi|m)[23](?!\\d)|(?:kg|t|g)?co2(?:eq?)?|wgs84|(?:(?![${UNSPACED}])[\\p{L}\\p{M}°])+` +
    "|\\d+(?:,\\d{3})*(?:[ks](?![a-z]))?|[/%()\\p{Sc}]",
  "gu",
);

function wordsOf(text: string): string[] {
  const spaced = text.slice(0, 200).replace(/(?<=\p{Ll})(?=\p{Lu})|_/gu, " ");
  const plain = respell(spaced).replace(/[[【]/g, "(").replace(/[\]】]/g, ")");
  return (plain.match(WORD) ?? []).map((word) => word === "每" ? "per" : word.replaceAll(",", ""));
}

/** Whether a text, such as a title, speaks of a measure or scale other than the model's. */
export function namesOtherUnit(text: string): boolean {
  return wordsOf(text).some((word, i, all) => {
    if (ALSO_ORDINARY.has(word) && all[i - 1] !== "/" || isDate(all, i) || /^\d+$/.test(word)) {
      return false;
    }
    return [...MEASURES, SCALES].some((list) => (list.get(word) ?? 1) !== 1);
  });
}

/** "year 2020" and "2020年3月" say when, and not how often. */
function isDate(all: string[], i: number): boolean {
  return /^[年月日년월]$/.test(all[i])
    ? /^\d+$/.test(all[i - 1] ?? "")
    : TIME.get(all[i]) === 365 && all[i] !== "yearly" && isYear(all[i + 1]);
}

export interface Wording {
  /** Absent where a word rules out any reading. */
  unit?: Unit;
  /** A word that was passed over, and might have changed the unit. */
  doubt?: string;
  /** The words outside brackets that are not about the unit. */
  rest: string[];
}

/** Dividing by these changes nothing, since each row is one of them. */
const EACH_ROW = /^(hospital|facility|site|source|plant|district|county|city|place)$/;

/** Finds the unit among other words: "Clinical waste per annum (kg)", "POP_SQMI", "年产生量（吨）". */
export function unitIn(text: string, quantity: Quantity, currency: string): Wording {
  // Where no length or area is expected, "miles" is Spanish for thousands.
  if (quantity === "count" || quantity === "flow") {
    text = text.replace(/\bmiles\b( de\b)?/i, "thousand");
  }
  const bare = bareUnit(text, quantity, currency);
  if (bare) return { unit: bare, rest: [] };
  const [tops, bottoms] = grammar(quantity, currency);
  const isWhole = (unit: Unit) => !!unit.bottom && (!!unit.top || tops !== MASS);
  const [, before, bracket] = text.normalize("NFKC").match(/^(.*)[([【]([^([【]*)[)\]】]\s*$/s) ??
    [];
  const closing = bracket === undefined ? undefined : bareUnit(bracket, quantity, currency);
  const all = wordsOf(closing ? before : text);
  const isAngle = quantity === "longitude" || quantity === "latitude";
  const found = { scale: new Set<number>(), top: new Set<number>(), bottom: new Set<number>() };
  const divisors = new Set<number>();
  const rest: string[] = [];
  /** Measures that do not fit the quantity, and unknown words that stand where a period might. */
  const [strays, unknown]: string[][] = [[], []];
  let [refused, dated, afterMass] = [false, false, false];
  let group: { units: number; others: number } | undefined;
  let lastGroup: typeof group;

  all.forEach((word, i) => {
    const [previous = "", next = ""] = [all[i - 1], all[i + 1]];
    if (word === "(") return void (group = { units: 0, others: 0 });
    if (word === ")") {
      // In "(tis. t)" the unknown word is likely a part of the unit.
      refused ||= !!group?.units && !!group.others;
      if (i === all.length - 1 && !closing) lastGroup = group;
      return void (group = undefined);
    }
    const follows = tops.has(all[i - 2]) && tops !== THINGS;
    const joins = PER.has(word) &&
      (bottoms.has(next) && !ALSO_ORDINARY.has(next) ||
        tops.has(previous) && !!next && next !== ")");
    if (word === "per" || word === "/" || joins) return;
    const divides = previous === "per" ||
      (PER.has(previous) && (follows || /^100+k?$/.test(word))) ||
      (previous === "/" &&
        (follows || !!group || bottoms.has(word) || THINGS.has(word) ||
          isNumeral(word) && !isNumeral(all[i - 2])));
    const ends = !next || ["/", "per", "(", ")"].includes(next) || bottoms.has(next);
    // A short word counts only where a unit would stand.
    const expected = divides || !!group ||
      (tops.has(word) ? ends : afterMass && tops.has(previous));
    const counts = expected || !(ALSO_ORDINARY.has(word) || isAngle);
    const take = (part: keyof Unit, value: number) => {
      found[part].add(value);
      if (group) group.units++;
    };
    // A year with no period may mean that year's total.
    if (quantity === "flow" && isYear(word)) dated = true;
    if (!divides && isDate(all, i)) dated = true;
    // "(a)" is more often a footnote's mark than a year.
    else if (previous === "(" && next === ")" && /^[ahy]$/.test(word)) unknown.push(word);
    else if (counts && bottoms.has(word) && (divides || !tops.has(word))) {
      take("bottom", bottoms.get(word)!);
      if (divides) divisors.add(bottoms.get(word)!);
      // "7 day total"
      refused ||= /^\d{1,3}$/.test(previous) && previous !== "1" && bottoms === TIME;
    } else if (divides && !EACH_ROW.test(word) && !(DAY.has(word) && quantity === "count")) {
      refused = true;
    } else if (counts && tops.has(word)) {
      if (tops === THINGS && !group) return void rest.push(word);
      take("top", tops.get(word)!);
      afterMass = tops === MASS;
      // A "T" among other words may be "total".
      refused ||= word === "t" && !expected;
    } else if (SCALES.has(word) && (counts || tops.has(next))) take("scale", SCALES.get(word)!);
    else if (FILLER.has(word) || divides) return;
    else if (counts && isMeasure(word) && !DAY.has(word)) {
      // Beside a count or a stated unit, a stray measure may well be part of a name.
      const isSettled = quantity === "count" || closing?.top ||
        (tops !== THINGS && all.some((other) => tops.has(other)));
      if (/^tons?$/.test(word) || group || !isSettled) refused = true;
      else strays.push(word);
    } else {
      if (group) group.others++;
      else rest.push(word);
      const isCost = quantity === "dailyCost" || quantity === "costPerKg";
      if (isCost && MONEY.has(word)) strays.push(word);
      else if ((group || afterMass) && quantity === "flow" && /\p{L}/u.test(word)) {
        unknown.push(word);
      }
    }
  });

  // "Annual mean, kg/day" is by the day.
  if (divisors.size > 0) found.bottom = divisors;
  const unit: Unit = { ...closing };
  for (const part of PARTS) {
    if (closing && isWhole(closing) && part !== "scale") continue;
    const values = new Set([...found[part], ...closing?.[part] ? [closing[part]] : []]);
    refused ||= values.size > 1;
    if (values.size > 0) unit[part] = [...values][0];
  }
  const whole = isWhole(unit);
  refused ||= !!lastGroup?.others && !whole;
  const period = unknown[0] ?? (dated && bottoms === TIME ? "year" : undefined);
  const doubt = strays[0] ?? (unit.bottom ? undefined : period);
  return { unit: refused ? undefined : unit, doubt, rest };
}

/** A text with no other words than a unit's, as in a setting, a cell or a column of units. */
export function unitOf(text: string, quantity: Quantity, currency: string): Unit | undefined {
  const { unit, doubt, rest } = unitIn(text, quantity, currency);
  const stated = unit && PARTS.some((part) => unit[part]);
  return stated && !doubt && rest.every((word) => THINGS.has(word) && quantity === "density")
    ? unit
    : undefined;
}
