/** Gives each of our columns its header, and tells of those that are missing, doubled or unread. */
import { significant } from "../../core/format.ts";
import { EXPECTED_UNIT, factorOf, type Unit, unitOf } from "../cells/units.ts";
import type { Cell } from "../formats/grid.ts";
import { nearest, type Problems, quote, type Where } from "../problems.ts";
import { MODEL_KEYS } from "../settings/setting_keys.ts";
import type { Column } from "./columns.ts";
import { candidates, headingOf, named, namesOf, squash } from "./header.ts";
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

/** One slip of the hand: a letter added, dropped or changed, or two exchanged. */
function misspells(word: string, name: string): boolean {
  if (name.length < 4) return false;
  const sorted = (text: string) => [...text].sort().join("");
  const slips = name.length > 8 || sorted(word) === sorted(name) ? 2 : 1;
  return nearest(word, [name], slips) !== undefined;
}

/** The settings that a user may take for columns, with and without their unit. */
const SETTINGS = new Map(
  Object.keys(MODEL_KEYS).filter((key) => key.includes("_") && !key.startsWith("truck.")).flatMap(
    (key) => {
      const leaf = key.replace(/.*\./, "");
      return [leaf, leaf.replace(/(?<=_.*)_(kg|km|hours)$/, "")].map((name) =>
        [squash(name), key] as const
      );
    },
  ),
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
        `Set units.${column.name} ${section} to its unit, or to a factor: 1 if none is needed.`,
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
          (table === "distances"
            ? " A matrix needs the case's ids or names along its top and its side."
            : "") +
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
