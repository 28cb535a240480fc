// deno-lint-ignore-file no-import-prefix -- an older project's import map lacks these names
/** Workbooks (.xlsx, .xlsb, .xls, .ods), opened by SheetJS once they are known to be of a sane size. */
import { Buffer } from "node:buffer";
import type * as SheetJS from "@e965/xlsx";
import { MOST_WORKBOOK_CELLS, refusePast } from "../limits.ts";
import { Unreadable } from "../problems.ts";
import { apart, startClock } from "./apart.ts";
import type { Grid } from "./grid.ts";
import { gridOf } from "./sheet.ts";
import { unzip } from "./zip.ts";

/** Grids by sheet name. */
export type Workbook = Map<string, Grid>;

/** Its types leave out the reader of an archive that is already open. */
type Library = typeof SheetJS & { parse_zip(zip: unknown, options: object): SheetJS.WorkBook };
export const sheetJs = (): Promise<Library> =>
  import("npm:@e965/xlsx@0.20.3") as Promise<unknown> as Promise<Library>;

const OPTIONS = { dense: true, cellNF: true, cellHTML: false, cellText: false };

function count(text: string, pattern: RegExp): number {
  let found = 0;
  while (pattern.test(text)) found++;
  return found;
}

/** OpenDocument writes a run of equal rows or cells once, and SheetJS spells it out. */
function openDocumentCells(xml: string): number {
  let [cells, rows] = [0, 1];
  for (const [tag, kind] of xml.matchAll(/<table:table-(row|cell)\b[^<>]*>/g)) {
    const repeats = Number(tag.match(/-repeated=["'](\d+)/)?.[1] ?? 1);
    if (kind === "row") rows = repeats;
    else if (tag.includes("value-type") || !tag.endsWith("/>")) cells += rows * repeats;
  }
  return cells;
}

function openZipped(library: Library, bytes: Uint8Array) {
  const parts = unzip(bytes);
  const zip = library.CFB.utils.cfb_new();
  let [cells, recalculates] = [0, false];
  for (let [name, content] of parts) {
    const edit = (change: (xml: string) => string) =>
      content = Buffer.from(change(content.toString("latin1")), "latin1");
    if (name === "content.xml") cells += openDocumentCells(content.toString("latin1"));
    else if (/workbook\.xml$/.test(name)) {
      recalculates = /fullCalcOnLoad=["'][1t]/.test(String(content));
    } else if (/styles\.xml$/.test(name)) {
      // These are the dates of Chinese, Japanese and Korean editions, which SheetJS does not list.
      edit((xml) => xml.replace(/(<xf [^<>]*numFmtId=")(2[7-9]|3[0-6]|5[0-8])"/g, '$114"'));
    } else if (/worksheets\/[^/]*\.xml$/.test(name)) {
      // A link or an array formula over whole columns would be followed cell by cell.
      edit((xml) => {
        cells += count(xml, /<(?:\w+:)?c[ />]/g);
        return xml.replace(/<(?:\w+:)?hyperlink [^<>]*>|(?<=<f[^<>]{0,40}) t="array"/g, "");
      });
    }
    refusePast(MOST_WORKBOOK_CELLS, cells, "cells");
    library.CFB.utils.cfb_add(zip, name, content, { unsafe: true });
  }
  // Styles bring hidden rows, and stubs bring formulas without a result. In OpenDocument, stubs
  // would fill the million empty rows that end a sheet.
  const detailed = !parts.has("content.xml");
  const options = { ...OPTIONS, cellStyles: detailed, sheetStubs: detailed };
  return { book: library.parse_zip(zip, options), recalculates };
}

/** SheetJS prints what it does not know of a file's styles and records. */
function quietly<T>(action: () => T): T {
  const { error, log } = console;
  console.error = console.log = () => {};
  try {
    return action();
  } finally {
    Object.assign(console, { error, log });
  }
}

/** Throws whatever SheetJS does. */
export async function openWorkbook(bytes: Uint8Array, file: string): Promise<Workbook> {
  const library = await sheetJs();
  const isZip = bytes[0] === 0x50;
  // Before Excel 97, text was in the code page of the user's country.
  if (!isZip) {
    library.set_cptable(await import("npm:@e965/xlsx@0.20.3/dist/cpexcel.full.mjs"));
  }
  startClock();
  const { book, recalculates } = quietly(() =>
    isZip ? openZipped(library, bytes) : {
      book: library.read(Buffer.from(bytes), { ...OPTIONS, cellStyles: true, cellText: true }),
      recalculates: false,
    }
  );
  const from1904 = !!book.Workbook?.WBProps?.date1904;
  const names = book.SheetNames.filter((name) => book.Sheets[name]["!type"] !== "chart");
  if (names.length === 0) throw new Error("no sheets");
  return new Map(names.map((name) => [
    name,
    gridOf(book.Sheets[name], `${file}, sheet "${name}"`, { from1904, recalculates }),
  ]));
}

export async function readWorkbook(bytes: Uint8Array, file: string): Promise<Workbook> {
  try {
    if (bytes[0] === 0x50) return await openWorkbook(bytes, file);
    // An .xls has no checksums.
    if (bytes[0] === 0xd0) return await apart(import.meta.url, "openWorkbook", bytes, file);
  } catch (error) {
    if (error instanceof Unreadable) throw error;
  }
  throw new Unreadable(
    "is damaged, has a password, or is not a workbook.",
    "Save it again as .xlsx without a password, or save each sheet as CSV.",
  );
}
