/** Finds a case's files and reads them. */
import { statSync } from "node:fs";
import { basename, dirname, resolve } from "node:path";
import { fileURLToPath } from "node:url";
import { stoppable } from "../solver/pool/calls.ts";
import { assemble, type Parts, type Reading } from "./assemble.ts";
import {
  type Book,
  bookIn,
  boundariesFile,
  isConfigured,
  isDataFile,
  locate,
} from "./formats/discover.ts";
import { Folder, isNamed, onDisk, stemOf, WORKBOOK } from "./formats/files.ts";
import { readBoundaries } from "./gis/boundaries.ts";
import { fetchSystems, LOCAL_GRIDS } from "./gis/crs.ts";
import { Problems, recordUnreadable, Unreadable, type WarningOptions } from "./problems.ts";
import { TABLE_NAMES } from "./settings/setting_keys.ts";
import { checkKeys, type Keys } from "./settings/settings.ts";
import { parseToml, sheetKeys } from "./settings/settings_file.ts";
import { COLUMNS } from "./tables/columns.ts";
import { findHeader } from "./tables/read_table.ts";
import { tableOptions } from "./tables/table_options.ts";
import type { Case } from "./types.ts";

interface Files {
  /** Every file that was read, from the case's folder. */
  files: string[];
  /** The other files there that may hold data. */
  unread: string[];
}

/** Reads all that can be read, and records the rest. Gives nothing if the settings are unreadable. */
export async function readCase(
  path: string | URL,
  problems: Problems,
): Promise<Reading & Files | undefined> {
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
      ? checkKeys(parseToml(await folder.text(file = toml)), toml, problems)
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
    const reading = assemble(await readParts(folder, book, keys), problems);
    const unread = alone
      ? []
      : folder.names.filter((name) => isDataFile(name) && !folder.read.has(name));
    return { ...reading, files: [...folder.read], unread };
  } catch (error) {
    return recordUnreadable(error, file, problems);
  }
}

async function readParts(folder: Folder, book: Book | undefined, keys: Keys): Promise<Parts> {
  const parts: Parts = { keys, grids: new Map() };
  // A file named roads may be only a layer for a map, unless case.toml speaks of it.
  const isStray = (table: string) => table === "roads" && !isConfigured(table, keys);
  for (const table of TABLE_NAMES) {
    let file: string | undefined;
    try {
      file = locate(table, folder, book, keys);
      if (!file) continue;
      const grid = await folder.grid(file, table, keys);
      if (
        isStray(table) &&
        findHeader(grid, COLUMNS.roads.slice(0, 2), tableOptions(table, keys)).score < 2
      ) {
        throw new Unreadable(
          "lacks the columns from and to.",
          'To use it, name them under [roads] in case.toml: columns.from = "…".',
        );
      }
      parts.grids.set(table, grid);
    } catch (error) {
      if (isStray(table) && error instanceof Unreadable) {
        folder.problems.warn(
          { file: file ?? table },
          `is not read: it ${error.message}`,
          error.remedy,
        );
        continue;
      }
      parts.grids.set(table, recordUnreadable(error, file ?? table, folder.problems));
    }
  }
  const outlines = boundariesFile(folder, keys);
  const systems = [...parts.grids].map(([table, grid]) =>
    tableOptions(table, keys).crs ?? grid?.crs
  );
  if (systems.some((crs) => crs && !LOCAL_GRIDS.has(crs))) await fetchSystems();
  try {
    if (!outlines) return parts;
    const layer = await folder.outlines(
      outlines,
      keys.get("boundaries.encoding") as string | undefined,
    );
    const crs = keys.get("boundaries.crs")?.toString();
    if (crs ?? layer.crs) await fetchSystems();
    parts.boundaries = readBoundaries(layer, crs);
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
