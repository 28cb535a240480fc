// deno-lint-ignore-file no-import-prefix -- an older project's import map lacks these names
/** Shapefiles: shapes in a .shp, their attributes in a .dbf, and perhaps a .prj and a .cpg. */
import { Buffer } from "node:buffer";
import type { Feature, Geometry } from "geojson";
import { decode } from "../formats/decode.ts";
import { MOST_CELLS, refusePast } from "../limits.ts";
import { type Problems, Unreadable } from "../problems.ts";
import type { Layer } from "./features.ts";

/** The part with this extension, if there is one. */
export type ShapefileParts = (extension: string) => Uint8Array | undefined;

/** shpjs would stop at a broken record without a word, or loop on it. */
function countShapes(shp: Buffer): number {
  let [at, shapes] = [100, 0];
  const end = 2 * shp.readUInt32BE(24);
  for (; at < end; shapes++) at += 8 + 2 * shp.readUInt32BE(at + 4);
  if (shp.readUInt32BE(0) !== 9994 || at !== end || end > shp.length) throw new Error("cut short");
  return shapes;
}

/**
 * A row for each record, or nothing for a deleted one. The libraries for dBASE keep or drop deleted
 * rows unseen, round long ids, and do not tell when the text is not in the encoding that they assume.
 */
async function readDbf(dbf: Buffer, toText: (bytes: Uint8Array) => Promise<string>) {
  const [records, start, width] = [dbf.readUInt32LE(4), dbf.readUInt16LE(8), dbf.readUInt16LE(10)];
  const fields: { type: string; from: number; to: number }[] = [];
  const pieces: string[] = [];
  for (let at = 32; at + 32 < start && dbf[at] !== 13; at += 32) {
    const from = fields.at(-1)?.to ?? 1;
    fields.push({ type: String.fromCharCode(dbf[at + 11]), from, to: from + dbf[at + 16] });
    pieces.push(dbf.toString("latin1", at, at + 11));
  }
  if ((fields.at(-1)?.to ?? 1) !== width || start + records * width > dbf.length) {
    throw new Error("cut short");
  }
  refusePast(MOST_CELLS, records * fields.length, "cells");
  for (let at = start; at < start + records * width; at += width) {
    for (const { from, to } of fields) pieces.push(dbf.toString("latin1", at + from, at + to));
  }
  // All the text is decoded at once, so that an encoding that must be guessed is guessed from all of it.
  const joined = pieces.map((piece) =>
    piece.split("\0")[0].replaceAll("\n", " ").replace(/ +$/, "")
  ).join("\n");
  const texts = (await toText(Buffer.from(joined, "latin1"))).split("\n").map((text) =>
    text.trim()
  );
  return Array.from({ length: records }, (_, record) => {
    if (dbf[start + record * width] === 0x2a) return undefined;
    return Object.fromEntries(fields.map(({ type }, i) => {
      const text = texts[(record + 1) * fields.length + i];
      const isNumber = "NF".includes(type);
      if (!text || (isNumber && text[0] === "*")) return [texts[i], null];
      return [texts[i], isNumber && Math.abs(Number(text)) < 1e15 ? Number(text) : text];
    }));
  });
}

export async function readShapefile(
  part: ShapefileParts,
  file: string,
  encoding: string | undefined,
  problems: Problems,
): Promise<Layer> {
  const { parseShp } = await import("npm:shpjs@6.2.0");
  const [shp, dbf, prj, cpg] = ["shp", "dbf", "prj", "cpg"].map(part).map((bytes) =>
    bytes && Buffer.from(bytes)
  );
  const page = cpg?.toString().trim().replace(/^(?:ansi |oem )?(\d+)$/i, "cp$1") || undefined;
  try {
    const count = countShapes(shp!);
    const shapes: (Geometry | null)[] = parseShp(shp!.subarray(0, 2 * shp!.readUInt32BE(24)));
    const rows = dbf
      ? await readDbf(dbf, (bytes) => decode(bytes, file, encoding ?? page, problems))
      : shapes.map(() => ({}));
    if (shapes.length !== count || rows.length !== count) throw new Error("parts differ");
    if (!dbf) {
      problems.warn(
        { file },
        "has no .dbf beside it, and so no columns.",
        "Copy all the parts of a shapefile.",
      );
    }
    const features = rows.flatMap((properties, i) =>
      properties ? { type: "Feature", properties, geometry: shapes[i] ?? null } as Feature : []
    );
    return { features, crs: prj?.toString().trim() || undefined };
  } catch (error) {
    if (error instanceof Unreadable) throw error;
    throw new Unreadable(
      "is a damaged shapefile, or its .shp and .dbf do not belong together.",
      "Export the layer again, and copy all of its parts.",
    );
  }
}
