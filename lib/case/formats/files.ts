/** Reads the files of one case's folder, whatever their format. */
import { readdirSync, readFileSync, statSync } from "node:fs";
import { basename, dirname, join, parse, resolve } from "node:path";
import { columnsOf } from "../assemble.ts";
import { type Layer, layerGrid, readGeoJson } from "../gis/features.ts";
import { readGeoParquet } from "../gis/geoparquet.ts";
import { readShapefile } from "../gis/shapefile.ts";
import { MOST_FILE_MB, MOST_ROWS, refusePast } from "../limits.ts";
import { nearest, type Problems, quote, Unreadable } from "../problems.ts";
import type { TableName } from "../settings/setting_keys.ts";
import type { Keys } from "../settings/settings.ts";
import type { Column } from "../tables/columns.ts";
import { headerScore, squash } from "../tables/header.ts";
import { findHeader } from "../tables/read_table.ts";
import { tableOptions } from "../tables/table_options.ts";
import { decode } from "./decode.ts";
import { readDelimited } from "./delimited.ts";
import type { Grid } from "./grid.ts";
import { readWorkbook, type Workbook } from "./workbook.ts";
import { unzip } from "./zip.ts";

export const WORKBOOK = /\.(xlsx|xlsm|xlsb|xls|ods)$/i;
export const LAYER_FILE = /\.(geojson|json|shp|zip|geoparquet)$/i;
export const TABLE_FILE = /\.(csv|tsv|tab|txt|parquet|xlsx|xlsm|xlsb|xls|ods)$/i;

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

const magicOf = (bytes: Uint8Array): string => String.fromCharCode(...bytes.subarray(0, 4));
const ZIP = "PK\x03\x04";

export class Folder {
  /** Without hidden files and the locks that spreadsheet programs leave. */
  readonly names: string[];
  readonly read = new Set<string>();
  readonly #workbooks = new Map<string, Promise<Workbook>>();

  constructor(readonly path: string, readonly problems: Problems) {
    this.names = onDisk(() => readdirSync(path)).filter((name) => !/^(\.|~\$)/.test(name)).sort();
  }

  bytes(file: string): Uint8Array {
    const path = resolve(this.path, file);
    const stats = onDisk(() => statSync(path));
    if (!stats.isFile()) throw new Unreadable("is not a file.", "Check the path.");
    refusePast(MOST_FILE_MB, stats.size / 1e6, "MB");
    this.read.add(file);
    return new Uint8Array(onDisk(() => readFileSync(path)));
  }

  text(file: string): Promise<string> {
    return decode(this.bytes(file), file, undefined, this.problems);
  }

  workbook(file: string): Promise<Workbook> {
    if (!this.#workbooks.has(file)) this.#workbooks.set(file, readWorkbook(this.bytes(file), file));
    return this.#workbooks.get(file)!;
  }

  /** The one shapefile in an archive, or the one named `wanted`. */
  #zippedLayer(file: string, bytes: Uint8Array, wanted: string, encoding?: string): Promise<Layer> {
    let parts: Map<string, Uint8Array>;
    try {
      parts = unzip(bytes, (name) => /\.(shp|dbf|prj|cpg)$/i.test(name));
    } catch (error) {
      throw error instanceof Unreadable
        ? error
        : new Unreadable("is a damaged archive.", "Download or pack it again.");
    }
    const all = [...parts.keys()].filter((name) => /\.shp$/i.test(name));
    const chosen = all.length === 1
      ? all
      : all.filter((name) => isNamed(parse(name).name, squash(wanted)));
    if (chosen.length !== 1) {
      const found = all.length > 0
        ? `several shapefiles: ${all.slice(0, 20).join(", ")}`
        : "no shapefile";
      throw new Unreadable(
        `holds ${found}.`,
        'Unpack it, and name the file to read with file = "…" in case.toml.',
      );
    }
    const part = (extension: string) =>
      [...parts].find(([name]) =>
        name.toLowerCase() === chosen[0].toLowerCase().slice(0, -3) + extension
      )?.[1];
    return readShapefile(part, file, encoding, this.problems);
  }

  /** Gives nothing unless the file is a shapefile, zipped or not, or GeoParquet. */
  #binaryLayer(
    file: string,
    bytes: Uint8Array,
    wanted: string,
    mostRows: number,
    encoding?: string,
  ): Promise<Layer | undefined> | undefined {
    const magic = magicOf(bytes);
    if (magic === "PAR1") return readGeoParquet(bytes, mostRows);
    if (/\.zip$/i.test(file)) return this.#zippedLayer(file, bytes, wanted, encoding);
    if (magic !== "\0\0\x27\x0a" && !/\.shp$/i.test(file)) return undefined;
    const beside = onDisk(() => readdirSync(dirname(resolve(this.path, file))));
    const part = (extension: string) => {
      const name = beside.find((name) =>
        name.toLowerCase() === `${parse(basename(file)).name}.${extension}`.toLowerCase()
      );
      return extension === "shp" ? bytes : name ? this.bytes(join(dirname(file), name)) : undefined;
    };
    return readShapefile(part, file, encoding, this.problems);
  }

  async outlines(file: string, encoding?: string): Promise<Layer> {
    const bytes = this.bytes(file);
    const layer = await this.#binaryLayer(file, bytes, "boundaries", MOST_ROWS.roads, encoding);
    if (!layer && magicOf(bytes) === "PAR1") {
      throw new Unreadable("has no geometry.", "Save the outlines as GeoParquet.");
    }
    return layer ?? readGeoJson(await decode(bytes, file, encoding, this.problems));
  }

  /**
   * The format is told by the first bytes, since extensions are often wrong. A table that is no
   * part of a case is read with the limits of `table`, under a name and columns of its own.
   */
  async grid(
    file: string,
    table: TableName,
    keys: Keys,
    { title, columns }: { title: string; columns: Column[] } = {
      title: table,
      columns: columnsOf(table, keys),
    },
  ): Promise<Grid> {
    const options = tableOptions(table, keys);
    // `keep` may pick a region out of a national register.
    const mostRows = Math.max(
      MOST_ROWS[table],
      options.keep.size + options.drop.size > 0 || options.sumRows ? 1_000_000 : 0,
    );
    const bytes = this.bytes(file);
    const magic = magicOf(bytes);
    const gridOf = (layer: Layer) =>
      layerGrid(layer, file, mostRows, table === "sources" || table === "sites");
    const layer = await this.#binaryLayer(file, bytes, table, mostRows, options.encoding);
    if (layer) return gridOf(layer);
    if (magic === "PAR1") {
      const { readParquet } = await import("./frames.ts");
      return readParquet(resolve(this.path, file), file, mostRows);
    }
    if (magic !== ZIP && magic !== "\xd0\xcf\x11\xe0") {
      const text = await decode(bytes, file, options.encoding, this.problems);
      if (/json$/i.test(file) || /^\s*\{\s*"/.test(text)) {
        return gridOf(readGeoJson(text));
      }
      if (/^\s*<(\?xml|!doctype|html|table)/i.test(text)) {
        throw new Unreadable(
          "is a web page or XML, whatever its name.",
          "Open it in a spreadsheet program, and save it as .xlsx or CSV.",
        );
      }
      return readDelimited(text, file, {
        delimiter: options.delimiter,
        mostRows,
        score: (cells) => headerScore(cells, columns, options),
      });
    }
    const sheets = [...await this.workbook(file)];
    const names = sheets.map(([name]) => name);
    const { sheet } = options;
    let chosen = sheets.filter(([name]) =>
      sheet ? squash(name) === squash(sheet) : isNamed(name, title)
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
      `has no single sheet for ${title}. Its sheets are ${names.map(quote).join(", ")}.`,
      `Name one sheet ${title}, or set sheet = "…" under [${table}] in case.toml.`,
    );
  }
}
