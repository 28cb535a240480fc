/** Which file of a folder holds which table, and which files look meant for us and are not read. */
import { nearest, Unreadable } from "../problems.ts";
import { TABLE_NAMES, type TableName } from "../settings/setting_keys.ts";
import type { Keys } from "../settings/settings.ts";
import { type Folder, isNamed, LAYER_FILE, stemOf, TABLE_FILE, WORKBOOK } from "./files.ts";

/** A workbook with a sheet for each table. */
export interface Book {
  file: string;
  sheets: string[];
  /** The user named the workbook itself, so the tables beside it are not theirs to mean. */
  alone: boolean;
}

const REQUIRED: TableName[] = ["sources", "sites"];
const DATA_FILE =
  /\.(gpkg|km[lz]|gml|gdb|fgb|topojson|dbf|feather|arrow|sqlite|gz|7z|rar|pbf|osm|graphml|numbers|dta|sav|rds)$/i;
/** Other names that people give to each table's file. */
const OTHER_NAMES: Record<TableName, RegExp> = {
  sources: /^(hospital|clinic|district|generator)/i,
  sites: /^(plant|facilit|incinerator|depot)/i,
  scenarios: /scenario|^outbreak|情景/i,
  distances: /distan[cz]|matrix|^od([_ .-]|$)|^dist([_ .-]|$)|距离/i,
  timeline: /time[_ -]?(line|series)|^(daily[_ -]?)?cases|^epidemic/i,
  roads: /road|^(links|edges|network|streets)|路网/i,
};

export const isDataFile = (name: string): boolean =>
  [TABLE_FILE, LAYER_FILE, DATA_FILE].some((kind) => kind.test(name));

/** A plain table comes before a layer of the same name, which may be there only for a map. */
function filesOf(folder: Folder, table: TableName, keys: Keys): string[] {
  const claimed = TABLE_NAMES.map((other) => keys.get(`${other}.file`));
  const named = folder.names.filter((name) =>
    isNamed(stemOf(name), table) && !(table === "roads" && claimed.includes(name))
  );
  const plain = named.filter((name) => TABLE_FILE.test(name));
  if (plain.length > 0 || ![...REQUIRED, "roads"].includes(table)) return plain;
  const layers = named.filter((name) => LAYER_FILE.test(name));
  // An archive is often left beside what was unpacked from it.
  return layers.length > 1 ? layers.filter((name) => !/\.zip$/i.test(name)) : layers;
}

/** `case.xlsx` or, where a needed table has no file, the folder's only other workbook. */
export function bookIn(folder: Folder, keys: Keys): string | undefined {
  const claimed = TABLE_NAMES.flatMap((table) =>
    keys.get(`${table}.file`) ?? filesOf(folder, table, keys)
  );
  const books = folder.names.filter((name) => WORKBOOK.test(name) && !claimed.includes(name));
  const lacking = REQUIRED.some((table) =>
    !keys.has(`${table}.file`) &&
    !filesOf(folder, table, keys).some((name) => TABLE_FILE.test(name))
  );
  return books.find((name) => isNamed(stemOf(name), "case")) ??
    (lacking && books.length === 1 ? books[0] : undefined);
}

export const isConfigured = (table: TableName, keys: Keys): boolean =>
  [...keys.keys()].some((key) => key.startsWith(`${table}.`) && !key.endsWith(".assumptions"));

/** The file that holds a table, if any does. */
export function locate(
  table: TableName,
  folder: Folder,
  book: Book | undefined,
  keys: Keys,
): string | undefined {
  if (keys.has(`${table}.file`)) return keys.get(`${table}.file`) as string;
  const claimed = TABLE_NAMES.flatMap((
    other,
  ) => [keys.get(`${other}.file`), keys.get(`${other}.sheet`)]);
  const sheets = book?.sheets.filter((name) => table !== "roads" || !claimed.includes(name)) ?? [];
  const inBook = book &&
    (keys.has(`${table}.sheet`) || sheets.some((name) => isNamed(name, table)));
  const beside = book?.alone ? [] : filesOf(folder, table, keys);
  const files = inBook ? [...beside.filter((name) => TABLE_FILE.test(name)), book.file] : beside;
  const naming = (file: string) => `file = "${file}" under [${table}] in case.toml`;
  if (files.length > 1) {
    const remedy = `Remove all but one, or choose with ${naming(files[0])}.`;
    throw new Unreadable(`is in more than one file: ${files.join(", ")}.`, remedy);
  }
  if (files.length === 1) {
    const twin = book?.alone
      ? undefined
      : folder.names.find((name) => LAYER_FILE.test(name) && isNamed(stemOf(name), table));
    if (twin && TABLE_FILE.test(files[0])) {
      folder.problems.warn(
        { file: twin },
        `is not read, since ${files[0]} is there too.`,
        `Choose with ${naming(files[0])}.`,
      );
    }
    return files[0];
  }
  const others = [...folder.names.filter(isDataFile), ...book?.sheets ?? []].filter((name) =>
    !claimed.includes(name) && name !== book?.file &&
    !TABLE_NAMES.some((other) => other !== table && isNamed(stemOf(name), other))
  );
  const near = others.find((name) =>
    name.toLowerCase().startsWith(table) ||
    nearest(stemOf(name), [table], table === "roads" ? 1 : 2)
  ) ??
    others.find((name) => OTHER_NAMES[table].test(stemOf(name)));
  const convert = near && DATA_FILE.test(near)
    ? `Save ${near} as CSV, GeoJSON, a shapefile or GeoParquet.`
    : undefined;
  if (REQUIRED.includes(table) || isConfigured(table, keys)) {
    throw new Unreadable(
      `there is no such table in ${book?.alone ? book.file : folder.path}.`,
      book?.alone
        ? `Add a sheet named ${table}. Its sheets are ${book.sheets.join(", ")}.`
        : convert ??
          `Add ${table}.csv, or set ${naming(near ?? "…")}. "medwaste init" writes an example.`,
    );
  }
  if (near) {
    const rename = book?.sheets.includes(near) ? "name it so" : `set ${naming(near)}`;
    folder.problems.warn(
      { file: near },
      "is not read.",
      convert ?? `If it is the ${table} table, ${rename}.`,
    );
  }
}

export function boundariesFile(folder: Folder, keys: Keys): string | undefined {
  const named = folder.names.filter((name) => /^boundar(ies|y)\./i.test(name));
  const file = keys.get("boundaries.file") as string | undefined ??
    [/json$/i, /\.shp$/i, /\.(geo)?parquet$/i, /\.zip$/i].flatMap((kind) =>
      named.filter((name) => kind.test(name))
    )[0];
  if (!file && named[0]) {
    folder.problems.warn(
      { file: named[0] },
      "is not read.",
      "Save outlines as boundaries.geojson, a shapefile or GeoParquet.",
    );
  }
  return file;
}
