/** Which of a file's headers is which of our columns, and in what unit. */
import { EXPECTED_UNIT, OTHER_UNITS, unitFactor } from "../cells/units.ts";
import { type Cell, textOf } from "../formats/grid.ts";
import { nearest, type Problems, quote, type Where } from "../problems.ts";
import type { Column } from "./columns.ts";
import type { TableOptions } from "./table_options.ts";

export interface FoundColumn extends Column {
  header: string;
  index: number;
  /** Turns the file's values into the model's unit. */
  factor: number;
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

/** Words after the name count only if they are a unit: "waste t/day", but not "waste type". */
function fit(heading: Heading, column: Column, currency: string) {
  for (const { name, unit, bracketed } of heading.readings) {
    const rank = namesOf(column).get(name);
    if (rank === undefined) continue;
    const known = !unit || bracketed ||
      (column.quantity && unitFactor(unit, column.quantity, currency) !== undefined);
    if (known) return { heading, unit, rank: rank + (!column.quantity && unit ? 0.5 : 0) };
  }
}

function named(headings: Heading[], wanted: string): Heading[] {
  const exact = headings.filter(({ text }) => text === wanted);
  return exact.length ? exact : headings.filter(({ text }) => squash(text) === squash(wanted));
}

/**
 * The unit of a header that case.toml picked, whose words we do not know. If it hints at a unit
 * that we cannot make out, as "Annual waste (t)" does, all of it is given, to be refused.
 */
function mappedUnit({ text, readings }: Heading, { quantity }: Column, currency: string): string {
  if (!quantity) return "";
  const isUnit = (unit: string) => !!unit && unitFactor(unit, quantity, currency) !== undefined;
  const reading = readings.findLast(({ unit, bracketed }) => bracketed || isUnit(unit));
  const unit = reading?.unit ?? "";
  const hints = (words: string) =>
    words.replace(/_|(?<=[a-z])(?=[A-Z])/g, " ").match(OTHER_UNITS)?.length ?? 0;
  return hints(text) > hints(unit) && !/\/|per/.test(unit) ? text : unit;
}

/** The headings that suit a column best. More than one is an ambiguity. */
function candidates(headings: Heading[], column: Column, options: TableOptions) {
  const mapped = options.columns.get(column.name);
  if (mapped !== undefined) {
    return named(headings, mapped)
      .map((heading) => ({
        heading,
        unit: mappedUnit(heading, column, options.currency),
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
  for (const name of [...options.columns.keys(), ...options.units.keys()]) {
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
    if (!first) continue;
    const { text: header, index } = first.heading;
    if (second) {
      problems.error(
        at,
        `both ${quote(header)} and ${quote(second.heading.text)} could be ${column.name}.`,
        `Rename one, or set ${mapping(column.name, header)}.`,
      );
    }
    const unit = options.units.get(column.name) ?? first.unit;
    const factor = typeof unit === "number"
      ? unit
      : (unit && column.quantity ? unitFactor(unit, column.quantity, currency) : 1);
    if (factor === undefined) {
      problems.error(
        { ...at, column: header, value: String(unit) },
        `is not a unit that can be turned into ${EXPECTED_UNIT[column.quantity!]}.`,
        `Set units.${column.name} ${section} to the factor that does it: 1 if none is needed.`,
      );
    }
    found.set(column.name, { ...column, header, index, factor: factor ?? 1 });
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
        `Add it, or name the one to use: ${mapping(name, alike?.text ?? "…")}.`,
      );
    } else if (slip || (alike && name !== "name")) {
      const { text } = (slip ?? alike)!;
      problems.warn({ ...at, column: text }, `is not read, but may be ${name}.`, choice(text));
    }
  }
  for (const { text, readings } of spare) {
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
