/** The ways to read a header as one of our columns, with its unit. */
import { unitIn, unitOf, type Wording } from "../cells/units.ts";
import { type Cell, textOf } from "../formats/grid.ts";
import type { Column } from "./columns.ts";
import type { TableOptions } from "./table_options.ts";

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

export function headingOf(cell: Cell, index: number): Heading {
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
export function namesOf(column: Column): Map<string, number> {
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

export function named(headings: Heading[], wanted: string): Heading[] {
  const exact = headings.filter(({ text }) => text === wanted);
  return exact.length ? exact : headings.filter(({ text }) => squash(text) === squash(wanted));
}

/** The headings that suit a column best. More than one is an ambiguity. */
export function candidates(headings: Heading[], column: Column, options: TableOptions): Fit[] {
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
