/** Reads the files of one case's folder, whatever their format. */
import { readdirSync, readFileSync, statSync } from "node:fs";
import { parse, resolve } from "node:path";
import { columnsOf } from "../assemble.ts";
import { MOST_FILE_MB, MOST_ROWS, refusePast } from "../limits.ts";
import { nearest, type Problems, quote, Unreadable } from "../problems.ts";
import type { TableName } from "../settings/setting_keys.ts";
import type { Keys } from "../settings/settings.ts";
import { headerScore, squash } from "../tables/header.ts";
import { findHeader } from "../tables/read_table.ts";
import { tableOptions } from "../tables/table_options.ts";
import { decode } from "./decode.ts";
import { readDelimited } from "./delimited.ts";
import type { Grid } from "./grid.ts";
import { readWorkbook, type Workbook } from "./workbook.ts";

export const WORKBOOK = /\.(xlsx|xlsm|xls|ods)$/i;
export const TABLE_FILE = /\.(csv|tsv|tab|txt|parquet|xlsx|xlsm|xls|ods)$/i;

/** Whether a file or sheet bears a table's name, in any case, singular or plural. */
export function isNamed(name: string, table: string): boolean {
  return squash(name).replace(/s$/, "") === table.replace(/s$/, "");
}

/** Without its extensions: Windows hides them, and so makes sources.csv.csv. */
export function stemOf(file: string): string {
  return parse(file).name.replace(TABLE_FILE, "");
}

/** Runs a file system call, and words its failure for the user. */
export function onDisk<T>(action: () => T): T {
  try {
    return action();
  } catch (error) {
    const { code } = error as { code?: string };
    if (code !== "ENOENT" && code !== "ENOTDIR") {
      const remedy = "Check its permissions, and close any program that has it open.";
      throw new Unreadable(`cannot be read (${code ?? (error as Error).message}).`, remedy);
    }
    throw new Unreadable("does not exist.", "Check the path.");
  }
}

export class Folder {
  /** Without hidden files and the locks that spreadsheet programs leave. */
  readonly names: string[];
  readonly #workbooks = new Map<string, Promise<Workbook>>();

  constructor(readonly path: string, readonly problems: Problems) {
    this.names = onDisk(() => readdirSync(path)).filter((name) => !/^(\.|~\$)/.test(name)).sort();
  }

  bytes(file: string): Uint8Array {
    const path = resolve(this.path, file);
    const stats = onDisk(() => statSync(path));
    if (!stats.isFile()) throw new Unreadable("is not a file.", "Check the path.");
    refusePast(MOST_FILE_MB, stats.size / 1e6, "MB");
    return new Uint8Array(onDisk(() => readFileSync(path)));
  }

  text(file: string): string {
    return decode(this.bytes(file), file, undefined, this.problems);
  }

  workbook(file: string): Promise<Workbook> {
    if (!this.#workbooks.has(file)) this.#workbooks.set(file, readWorkbook(this.bytes(file), file));
    return this.#workbooks.get(file)!;
  }

  /** The format is told by the first bytes, since extensions are often wrong. */
  async grid(file: string, table: TableName, keys: Keys): Promise<Grid> {
    const options = tableOptions(table, keys);
    const columns = columnsOf(table, keys);
    // `keep` may pick a region out of a national register.
    const mostRows = Math.max(MOST_ROWS[table], options.keep.size > 0 ? 1_000_000 : 0);
    const bytes = this.bytes(file);
    const magic = String.fromCharCode(...bytes.subarray(0, 4));
    if (magic === "PAR1") {
      const { readParquet } = await import("./frames.ts");
      return readParquet(resolve(this.path, file), file, mostRows);
    }
    if (magic !== "PK\x03\x04" && magic !== "\xd0\xcf\x11\xe0") {
      return readDelimited(decode(bytes, file, options.encoding, this.problems), file, {
        delimiter: options.delimiter,
        mostRows,
        score: (cells) => headerScore(cells, columns, options),
      });
    }
    const sheets = [...await this.workbook(file)];
    const names = sheets.map(([name]) => name);
    const { sheet } = options;
    let chosen = sheets.filter(([name]) =>
      sheet ? squash(name) === squash(sheet) : isNamed(name, table)
    );
    if (sheet && chosen.length === 0) {
      const remedy = `Did you mean ${quote(nearest(sheet, names)!)}?`;
      throw new Unreadable(`has no sheet ${quote(sheet)}.`, remedy);
    }
    if (chosen.length === 0) {
      chosen = sheets.filter(([, grid]) =>
        sheets.length === 1 || findHeader(grid, columns, options).score > 1
      );
    }
    if (chosen.length === 1) return chosen[0][1];
    throw new Unreadable(
      `has no single sheet for ${table}. Its sheets are ${names.map(quote).join(", ")}.`,
      `Name one sheet ${table}, or set sheet = "…" under [${table}] in case.toml.`,
    );
  }
}
