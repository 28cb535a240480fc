/** Which of a file's headers is which of our columns, and in what unit. */
import { significant } from "../../core/format.ts";
import {
  EXPECTED_UNIT,
  factorOf,
  type Unit,
  unitIn,
  unitOf,
  type Wording,
} from "../cells/units.ts";
import { type Cell, textOf } from "../formats/grid.ts";
import { nearest, type Problems, quote, type Where } from "../problems.ts";
import { MODEL_KEYS } from "../settings/setting_keys.ts";
import type { Column } from "./columns.ts";
import type { TableOptions } from "./table_options.ts";
import type { UnitColumn } from "./unit_columns.ts";

export interface FoundColumn extends Column {
  header: string;
  /** -1 for a column that case.toml alone fills. */
  index: number;
  /** Turns the file's values into the model's unit. */
  factor: number;
  /** What its header or case.toml states of its unit. */
  unit: Unit;
  /** The columns that add to that, row by row. */
  unitColumns: UnitColumn[];
}

/** A name without its case, spacing and punctuation. */
export function squash(text: string): string {
  return text.normalize("NFKC").toLowerCase().replace(/[^\p{L}\p{N}]/gu, "");
}

interface Heading {
  text: string;
  index: number;
  /** The ways to read it as a name and a unit, the plainest first. */
  readings: { name: string; unit: string; bracketed: boolean }[];
}

function headingOf(cell: Cell, index: number): Heading {
  const text = textOf(cell).replace(/\s+/g, " ");
  const normal = text.slice(0, 200).normalize("NFKC").replace(/["*:]+$/, "").trim();
  const [, outside, inside] = normal.match(/^(.+?)[([【](.*)[)\]】]$/) ?? [];
  if (outside) {
    return { text, index, readings: [{ name: squash(outside), unit: inside, bracketed: true }] };
  }
  const cuts = [...normal.matchAll(/[\s_,./-]+|(?<=[a-z])(?=[A-Z])|(?=%)/g)].reverse().map((
    cut,
  ) => ({
    name: squash(normal.slice(0, cut.index)),
    unit: normal.slice(cut.index).replace(/^[\s_,.-]+/, "").replace(/_(?=d$|day$|km2$)/, " per ")
      .replace(/per +per/, "per"),
    bracketed: false,
  }));
  const whole = { name: squash(normal.replace("%", "pct")), unit: "", bracketed: false };
  return { text, index, readings: [whole, ...cuts] };
}

const spellings = new WeakMap<Column, Map<string, number>>();

/** Each name of a column, with its rank: 0 for our own. */
function namesOf(column: Column): Map<string, number> {
  const names = spellings.get(column) ?? new Map(
    [[column.name], ...column.aliases].flatMap((group, rank) =>
      group.map((name) => [squash(name), rank])
    ),
  );
  spellings.set(column, names);
  return names;
}

interface Fit extends Omit<Wording, "rest"> {
  heading: Heading;
  /** The part of the header that gives its unit. */
  words: string;
  rank: number;
}

/** After all of a column's names. */
const LOOSE_RANK = 10;

/** Words around the name count only if they are a unit: "waste t/day", but not "waste type". */
function fit(heading: Heading, column: Column, currency: string): Fit | undefined {
  const { quantity } = column;
  for (const { name, unit: words, bracketed } of heading.readings) {
    const rank = namesOf(column).get(name);
    if (rank === undefined) continue;
    if (!words || (bracketed && !quantity)) {
      return { heading, words, unit: {}, rank: rank + (words ? 0.5 : 0) };
    }
    if (!quantity) continue;
    if (bracketed) return { heading, words, rank, ...unitIn(`(${words})`, quantity, currency) };
    const unit = unitOf(words, quantity, currency);
    if (unit) return { heading, words, unit, rank };
  }
  // "Annual waste (t)". The first test spares the many headers that cannot be it.
  const squashed = squash(heading.text);
  if (
    !quantity || !/^(flow|density|length)$/.test(quantity) ||
    ![...namesOf(column).keys()].some((name) => squashed.includes(name))
  ) return;
  const wording = unitIn(heading.text, quantity, currency);
  if (
    wording.unit && Object.keys(wording.unit).length > 0 &&
    namesOf(column).has(wording.rest.join(""))
  ) {
    return { heading, words: heading.text, rank: LOOSE_RANK, ...wording };
  }
}

function named(headings: Heading[], wanted: string): Heading[] {
  const exact = headings.filter(({ text }) => text === wanted);
  return exact.length ? exact : headings.filter(({ text }) => squash(text) === squash(wanted));
}

/** The headings that suit a column best. More than one is an ambiguity. */
function candidates(headings: Heading[], column: Column, options: TableOptions): Fit[] {
  const mapped = options.columns.get(column.name);
  if (mapped !== undefined) {
    return named(headings, mapped).map((heading) => ({
      heading,
      words: heading.text,
      ...fit(heading, column, options.currency) ??
        (column.quantity ? unitIn(heading.text, column.quantity, options.currency) : { unit: {} }),
      rank: 0,
    }));
  }
  // A column mapped to `name` may still serve as the id; one mapped to an amount is spoken for.
  const taken = [...options.columns].filter(([name]) => name !== "name").map(([, text]) => text);
  const barred = [...options.ignore, ...taken].flatMap((text) => named(headings, text));
  const fits = headings.filter((heading) => !barred.includes(heading))
    .flatMap((heading) => fit(heading, column, options.currency) ?? []);
  const best = Math.min(...fits.map(({ rank }) => rank));
  return fits.filter(({ rank }) => rank === best);
}

/** How many of a table's columns a row names, were it the header. */
export function headerScore(cells: Cell[], columns: Column[], options: TableOptions): number {
  const headings = cells.slice(0, 200).map(headingOf);
  return columns.filter((column) => candidates(headings, column, options).length > 0).length;
}

/** One slip of the hand: a letter added, dropped or changed, or two exchanged. */
function misspells(word: string, name: string): boolean {
  if (name.length < 4) return false;
  const sorted = (text: string) => [...text].sort().join("");
  const slips = name.length > 8 || sorted(word) === sorted(name) ? 2 : 1;
  return nearest(word, [name], slips) !== undefined;
}

/** The settings that a user may take for columns, with and without their unit. */
const SETTINGS = new Map(
  Object.keys(MODEL_KEYS).filter((key) => key.includes("_")).flatMap((key) => {
    const leaf = key.replace(/.*\./, "");
    return [leaf, leaf.replace(/(?<=_.*)_(kg|km|hours)$/, "")].map((name) =>
      [squash(name), key] as const
    );
  }),
);

export function matchColumns(
  cells: Cell[],
  columns: Column[],
  options: TableOptions,
  at: Where,
  problems: Problems,
): Map<string, FoundColumn> {
  const { table, currency } = options;
  const headings = cells.map(headingOf).filter(({ text }) => text);
  const texts = headings.map(({ text }) => text);
  const section = `under [${table}] in case.toml`;
  const mapping = (name: string, header: string) => `columns.${name} = ${quote(header)} ${section}`;
  for (
    const name of [...options.columns.keys(), ...options.units.keys(), ...options.values.keys()]
  ) {
    const names = columns.map((column) => column.name);
    if (names.includes(name)) continue;
    problems.error(
      { file: "case.toml", value: name },
      `is not a column of ${table}.`,
      `Did you mean ${nearest(name, names)}? Our name goes on the left, the file's on the right.`,
    );
  }

  const found = new Map<string, FoundColumn>();
  for (const column of columns) {
    const [first, second] = candidates(headings, column, options);
    if (!first && options.values.has(column.name)) {
      found.set(column.name, {
        ...column,
        header: `values.${column.name}`,
        index: -1,
        factor: 1,
        unit: {},
        unitColumns: [],
      });
    }
    if (!first) continue;
    const { text: header, index } = first.heading;
    if (second) {
      problems.error(
        at,
        `both ${quote(header)} and ${quote(second.heading.text)} could be ${column.name}.`,
        `Rename one, or set ${mapping(column.name, header)}.`,
      );
    }
    const declared = column.quantity && options.units.get(column.name);
    const unit = typeof declared === "number"
      ? { top: declared }
      : declared
      ? unitOf(declared, column.quantity!, currency)
      : first.unit;
    const expected = EXPECTED_UNIT[column.quantity!];
    if (!unit) {
      problems.error(
        { ...at, column: header, value: String(declared ?? first.words) },
        `is not a unit that can be turned into ${expected}.`,
        expected === "degrees"
          ? `If these are not degrees, set crs ${section}: "EPSG:<code>", "local km" or "local m". If they are, set units.${column.name} = 1 there.`
          : `Set units.${column.name} ${section} to the factor that does it: 1 if none is needed.`,
      );
    } else if (first.doubt && !declared) {
      problems.warn(
        { ...at, column: header },
        `was multiplied by ${significant(factorOf(unit), 6)} to give ${expected}, but its ${
          quote(first.doubt)
        } may name another unit or period.`,
        `Set units.${column.name} ${section} to its unit, such as "t/year", or to a factor.`,
      );
    }
    found.set(column.name, {
      ...column,
      header,
      index,
      factor: factorOf(unit ?? {}),
      unit: unit ?? {},
      unitColumns: [],
    });
  }

  const used = new Set([...found.values()].map(({ index }) => index));
  const ignored = options.ignore.flatMap((text) => named(headings, text));
  const spare = headings.filter((heading) =>
    !used.has(heading.index) && !ignored.includes(heading)
  );
  for (const column of columns.filter(({ name }) => !found.has(name))) {
    const { name } = column;
    const mapped = options.columns.get(name);
    const long = [...namesOf(column).keys()].filter((word, i) => i === 0 || word.length > 6);
    const slip = spare.find(({ readings }) => long.some((w) => misspells(readings[0].name, w)));
    const alike = spare.find(({ text, readings }) =>
      readings.some((r) => namesOf(column).has(r.name)) || column.resembles?.test(text)
    );
    const choice = (header: string) =>
      `If it is, set ${mapping(name, header)}. If not, set ignore = [${quote(header)}] there.`;
    if (mapped !== undefined) {
      const remedy = `Did you mean ${quote(nearest(mapped, texts) ?? "")}?`;
      problems.error(at, `has no column ${quote(mapped)}, which case.toml names.`, remedy);
    } else if (slip && name !== "name" && !column.isLater) {
      problems.error(
        { ...at, column: slip.text },
        `looks like ${name}, misspelt.`,
        choice(slip.text),
      );
    } else if (column.required) {
      problems.error(
        at,
        `has no column ${name}. Its columns are ${texts.slice(0, 40).map(quote).join(", ")}.`,
        `Add it, or name the one to use: ${mapping(name, alike?.text ?? "…")}.` +
          (/^(id|from|to|km|day)$/.test(name)
            ? ""
            : ` To give every row one value, set values.${name} = ${
              name === "kind" ? '"fixed"' : "…"
            } there.`),
      );
    } else if (slip || (alike && name !== "name")) {
      const { text } = (slip ?? alike)!;
      problems.warn({ ...at, column: text }, `is not read, but may be ${name}.`, choice(text));
    }
  }
  for (const { text, readings } of spare) {
    const key = /^(sources|sites)$/.test(table) &&
      readings.map(({ name }) => SETTINGS.get(name)).find(Boolean);
    if (key && !columns.some(({ name }) => key.endsWith(`.${name}`))) {
      problems.warn(
        { ...at, column: text },
        `is not read: ${key} is a setting, with one value for the whole case.`,
        `Set ${key} in case.toml, and then ignore = [${quote(text)}] under [${table}].`,
      );
      continue;
    }
    const twin = [...found.values()].find((column) => {
      const [word] = namesOf(column).keys();
      return word.length > 6 && readings[0].name !== word && misspells(readings[0].name, word);
    })?.name;
    if (!twin) continue;
    const remedy = `If it is not meant for it, set ignore = [${quote(text)}] ${section}.`;
    problems.warn({ ...at, column: text }, `is not read, but is spelt much like ${twin}.`, remedy);
  }
  for (const { name, needs } of [...found.values()]) {
    if (needs && !found.has(needs) && !options.columns.has(name)) found.delete(name);
  }
  return found;
}
