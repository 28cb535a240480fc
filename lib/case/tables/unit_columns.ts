/** Units that stand apart from their numbers: in a column of their own, or in a row under the header. */
import { fold } from "../cells/unit_words.ts";
import {
  factorOf,
  namesOtherUnit,
  type Quantity,
  type Unit,
  unitIn,
  unitOf,
} from "../cells/units.ts";
import { type Cell, type Grid, textOf } from "../formats/grid.ts";
import { nearest, type Problems, quote } from "../problems.ts";
import type { Column } from "./columns.ts";
import { filled } from "./data_rows.ts";
import { squash } from "./header.ts";
import type { FoundColumn } from "./match_columns.ts";
import type { TableOptions } from "./table_options.ts";

const UNIT_HEADER = new RegExp(fold(
  "(?<![a-z])(units?|uom|measure|period|per|basis|unité|unidad|unidade|unità|eenheid|jednostka|birim)(?![a-z])|" +
    "einheit|zeitraum|един|ед\\.|单位|單位|単位|단위",
));
/** The quantities whose unit is ever given apart. */
const MEASURED: (Quantity | undefined)[] = [
  "flow",
  "stock",
  "length",
  "density",
  "dailyCost",
  "costPerKg",
];

export interface UnitColumn {
  index: number;
  header: string;
  /** Its distinct cells. */
  texts: string[];
  /** Its header says that it holds units. */
  isNamed: boolean;
}

/** Whether a row holds nothing but units, such as ",,,kg/day" or "Unit,,,kg/day". */
export function isUnitRow(cells: Cell[], columns: Column[], currency: string): boolean {
  const label = textOf(cells[0]);
  const texts = filled(cells.slice(1)).filter((text) => text !== "-");
  return filled(cells).length > 0 &&
    (!/^[^-]/.test(label) || (texts.length > 0 && UNIT_HEADER.test(fold(label)))) &&
    texts.every((text) =>
      !/^[\d.,]+$/.test(text) &&
      columns.some(({ quantity }) => quantity && unitOf(text, quantity, currency))
    );
}

/** The columns that look like units, by their cells, or that case.toml says are. */
export function findUnitColumns(
  grid: Grid,
  headers: string[],
  rows: number[],
  columns: Column[],
  options: TableOptions,
): UnitColumn[] {
  const declared = [...options.unitColumns.values()].map(squash);
  const barred = [...options.ignore, ...options.columns.values()].map(squash);
  return headers.flatMap((header, index) => {
    const isDeclared = declared.includes(squash(header));
    if (!header || (barred.includes(squash(header)) && !isDeclared)) return [];
    const seen = new Set<string>();
    for (const at of rows) if (seen.add(textOf(grid.rows[at][index])).size > 30) break;
    const texts = [...seen].filter(Boolean);
    const isNamed = isDeclared ||
      UNIT_HEADER.test(fold(header.replace(/(?<=[a-z])(?=[A-Z])/g, " ")));
    const isUnit = (text: string) =>
      !/^[\d.,]+$/.test(text) &&
      (isNamed || text.length > 2 || /^(kg|lb|km)$|[^\0-\x7f]/i.test(text)) &&
      (isNamed && (namesOtherUnit(text) || text.includes("/") && !/^n\/a$/i.test(text)) ||
        columns.some(({ quantity }) =>
          MEASURED.includes(quantity) && quantity !== "density" &&
          unitOf(text, quantity!, options.currency)
        ) ||
        /km[2²]|\/ ?ha$|sq/i.test(text) && unitOf(text, "density", options.currency));
    const units = texts.filter(isUnit).length;
    return isDeclared || (units > 0 && (isNamed || units >= texts.length / 2))
      ? { index, header, texts, isNamed }
      : [];
  });
}

/** Gives each column of units to the column that it speaks of, or asks which that is. */
export function attachUnitColumns(
  candidates: UnitColumn[],
  found: Map<string, FoundColumn>,
  options: TableOptions,
  file: string,
  problems: Problems,
): void {
  const { currency } = options;
  const section = `under [${options.table}] in case.toml`;
  for (const [name, header] of options.unitColumns) {
    const source = candidates.find((column) => squash(column.header) === squash(header));
    if (source && found.get(name)?.quantity) found.get(name)!.unitColumns.push(source);
    else {
      const remedy = source
        ? `Did you mean ${nearest(name, found.keys())}?`
        : "Give the header of the column of units.";
      problems.error(
        { file },
        `has no column ${quote(source ? name : header)}, which unit_columns names.`,
        remedy,
      );
    }
  }
  for (const source of candidates) {
    const { header, index, texts, isNamed } = source;
    const columns = [...found.values()];
    if (columns.some((column) => column.index === index || column.unitColumns.includes(source))) {
      continue;
    }
    const unitsFor = ({ quantity }: FoundColumn): Unit[] =>
      texts.flatMap((text) => unitOf(text, quantity!, currency) ?? []);
    const measured = columns.filter(({ quantity, index }) =>
      MEASURED.includes(quantity) && index >= 0
    );
    const most = Math.max(...measured.map((column) => unitsFor(column).length));
    let owners = measured.filter((column) =>
      most > 0 ? unitsFor(column).length === most : /^(flow|length)$/.test(column.quantity!)
    );
    const narrow = (test: (column: FoundColumn) => boolean) =>
      owners.some(test) && (owners = owners.filter(test));
    const stated = (column: FoundColumn) =>
      unitIn(column.header, column.quantity!, currency).unit ?? {};
    narrow((column) =>
      [column.header, column.name.split("_")[0]].some((text) =>
        squash(header).includes(squash(text))
      )
    );
    narrow((column) => !stated(column).top);
    narrow((column) => column.quantity === "flow" || column.quantity === "stock");
    narrow((column) => column.quantity === "flow" && unitsFor(column).some((unit) => unit.bottom));
    if (
      owners.length === 0 ||
      owners.every((column) =>
          unitsFor(column).filter((unit) => factorOf(unit) === 1).length === texts.length
        ) && owners.length > 1
    ) continue;
    const [owner] = owners;
    // A setting settles a unit that is the same in every row.
    if (owners.every(({ name }) => options.units.has(name)) && texts.length === 1) continue;
    const own = stated(owner);
    const overruled = unitsFor(owner).some((unit) =>
      (["top", "bottom"] as const).some((part) =>
        own[part] && unit[part] && own[part] !== unit[part]
      )
    );
    // "weekly" under an unknown header may be how often a truck calls.
    const isSure = isNamed || unitsFor(owner).every((unit) => unit.top);
    if (owners.length === 1 && isSure && !overruled) {
      owner.unitColumns.push(source);
      continue;
    }
    problems.warn(
      { file, column: header },
      `is not read, but holds units such as ${quote(texts[0])}, which may be those of ${
        owners.map(({ header }) => quote(header)).join(" or ")
      }.`,
      `If they are, set unit_columns.${owner.name} = ${
        quote(header)
      } ${section}. If not, set ignore = [${quote(header)}] there.`,
    );
  }
}
