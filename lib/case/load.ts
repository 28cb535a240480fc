/** Finds a case's files and reads them. */
import { statSync } from "node:fs";
import { basename, dirname, resolve } from "node:path";
import { fileURLToPath } from "node:url";
import { stoppable } from "../solver/pool/calls.ts";
import { assemble, type Parts, type Reading } from "./assemble.ts";
import { readBoundaries } from "./formats/boundaries.ts";
import { Folder, isNamed, onDisk, stemOf, TABLE_FILE, WORKBOOK } from "./formats/files.ts";
import {
  nearest,
  Problems,
  recordUnreadable,
  Unreadable,
  type WarningOptions,
} from "./problems.ts";
import { TABLE_NAMES, type TableName } from "./settings/setting_keys.ts";
import { checkKeys, type Keys } from "./settings/settings.ts";
import { parseToml, sheetKeys } from "./settings/settings_file.ts";
import type { Case } from "./types.ts";

/** A workbook with a sheet for each table. */
interface Book {
  file: string;
  sheets: string[];
  /** The user named the workbook itself, so the tables beside it are not theirs to mean. */
  alone: boolean;
}

const REQUIRED: TableName[] = ["sources", "sites"];

function filesOf(folder: Folder, table: string): string[] {
  return folder.names.filter((name) => TABLE_FILE.test(name) && isNamed(stemOf(name), table));
}

/** `case.xlsx` or, where a needed table has no file, the folder's only other workbook. */
function bookIn(folder: Folder, keys: Keys): string | undefined {
  const claimed = TABLE_NAMES.flatMap((table) =>
    keys.get(`${table}.file`) ?? filesOf(folder, table)
  );
  const books = folder.names.filter((name) => WORKBOOK.test(name) && !claimed.includes(name));
  const lacking = REQUIRED.some((table) =>
    !keys.has(`${table}.file`) && !filesOf(folder, table)[0]
  );
  return books.find((name) => isNamed(stemOf(name), "case")) ??
    (lacking && books.length === 1 ? books[0] : undefined);
}

/** The file that holds a table, if any does. */
function locate(table: TableName, folder: Folder, book: Book | undefined, keys: Keys) {
  if (keys.has(`${table}.file`)) return keys.get(`${table}.file`) as string;
  const inBook = book && (keys.has(`${table}.sheet`) || book.sheets.some((s) => isNamed(s, table)));
  const files = [...(book?.alone ? [] : filesOf(folder, table)), ...(inBook ? [book.file] : [])];
  if (files.length === 1) return files[0];
  const naming = (file: string) => `file = "${file}" under [${table}] in case.toml`;
  if (files.length > 1) {
    const remedy = `Remove all but one, or choose with ${naming(files[0])}.`;
    throw new Unreadable(`is in more than one file: ${files.join(", ")}.`, remedy);
  }
  const others = [...folder.names.filter((name) => TABLE_FILE.test(name)), ...book?.sheets ?? []];
  const near = others.find((name) =>
    !TABLE_NAMES.some((other) => isNamed(stemOf(name), other)) &&
    (name.toLowerCase().startsWith(table) || nearest(stemOf(name), [table], 2))
  );
  const configured = [...keys.keys()].some((key) =>
    key.startsWith(`${table}.`) && !key.endsWith(".assumptions")
  );
  if (REQUIRED.includes(table) || configured) {
    throw new Unreadable(
      `there is no such table in ${book?.alone ? book.file : folder.path}.`,
      book?.alone
        ? `Add a sheet named ${table}. Its sheets are ${book.sheets.join(", ")}.`
        : `Add ${table}.csv, or set ${naming(near ?? "…")}. "medwaste init" writes an example.`,
    );
  }
  if (near) {
    folder.problems.warn(
      { file: near },
      "is not read.",
      `If it is the ${table} table, name it so.`,
    );
  }
}

function boundariesFile(folder: Folder, keys: Keys): string | undefined {
  const file = keys.get("boundaries.file") as string | undefined ??
    folder.names.find((name) => /^boundar(ies|y)\.(geo)?json$/i.test(name));
  const other = folder.names.find((name) => /^boundar(ies|y)\./i.test(name));
  if (!file && other) {
    folder.problems.warn({ file: other }, "is not read.", "Save outlines as boundaries.geojson.");
  }
  return file;
}

/** Reads all that can be read, and records the rest. Gives nothing if the settings are unreadable. */
export async function readCase(
  path: string | URL,
  problems: Problems,
): Promise<Reading | undefined> {
  const given = path instanceof URL ? fileURLToPath(path) : path;
  let file = given;
  try {
    const named = onDisk(() => statSync(given)).isDirectory() ? undefined : basename(given);
    if (named && !/\.toml$/i.test(named) && !WORKBOOK.test(named)) {
      throw new Unreadable("is not a case.", "Give a case's folder, its case.toml, or a workbook.");
    }
    const folder = new Folder(named ? dirname(given) : given, problems);
    const alone = !!named && WORKBOOK.test(named);
    const toml = named && !alone ? named : folder.names.find((name) => /^case\.toml$/i.test(name));
    const stray = folder.names.find((name) => /\.toml\b/i.test(name));
    if (!toml && stray && !alone) {
      problems.warn(
        { file: stray },
        "is not read.",
        "If it holds the settings, name it case.toml.",
      );
    }
    const keys: Keys = toml
      ? checkKeys(parseToml(folder.text(file = toml)), toml, problems)
      : new Map();

    let book: Book | undefined;
    const bookFile = alone ? named : bookIn(folder, keys);
    if (bookFile) {
      const sheets = await folder.workbook(file = bookFile);
      book = { file, sheets: [...sheets.keys()], alone };
      const sheet = [...sheets].find(([name]) => isNamed(name, "settings"))?.[1];
      if (toml && alone) {
        const remedy = "Name the folder in place of the workbook, or move one of the two away.";
        problems.warn({ file: toml }, `lies beside ${file}, and its settings are used.`, remedy);
      }
      for (const [key, value] of sheet ? sheetKeys(sheet, problems) : []) {
        if (keys.has(key) && String(keys.get(key)) !== String(value)) {
          const where = { file: sheet!.file, value: key };
          problems.error(where, `has another value in ${toml}.`, "Set it in one place.");
        }
        keys.set(key, value);
      }
    }
    const ownName = alone && !isNamed(stemOf(named), "case") ? stemOf(named) : undefined;
    if (!keys.has("name")) keys.set("name", ownName ?? basename(resolve(folder.path)));
    return assemble(await readParts(folder, book, keys), problems);
  } catch (error) {
    return recordUnreadable(error, file, problems);
  }
}

async function readParts(folder: Folder, book: Book | undefined, keys: Keys): Promise<Parts> {
  const parts: Parts = { keys, grids: new Map() };
  for (const table of TABLE_NAMES) {
    let file: string | undefined;
    try {
      file = locate(table, folder, book, keys);
      if (file) parts.grids.set(table, await folder.grid(file, table, keys));
    } catch (error) {
      parts.grids.set(table, recordUnreadable(error, file ?? table, folder.problems));
    }
  }
  const outlines = boundariesFile(folder, keys);
  try {
    if (outlines) parts.boundaries = readBoundaries(folder.text(outlines));
  } catch (error) {
    recordUnreadable(error, outlines!, folder.problems);
  }
  return parts;
}

/**
 * Reads a case from its folder, its `case.toml`, or one workbook. Everything wrong with it is told
 * in one `InputError`.
 */
export async function loadCase(path: string | URL, options: WarningOptions = {}): Promise<Case> {
  const problems = new Problems();
  const reading = await stoppable(() => readCase(path, problems));
  problems.settle(options.onWarning);
  return reading!.region;
}
