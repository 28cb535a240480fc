// deno-lint-ignore-file no-import-prefix -- an older project's import map lacks these names
/** GeoParquet, whose metadata and geometry Polars cannot read. */
import type { Feature, Geometry } from "geojson";
import { apart, startClock } from "../formats/apart.ts";
import { MOST_CELLS, MOST_UNZIPPED_MB, refusePast } from "../limits.ts";
import { Unreadable } from "../problems.ts";
import { DEPTHS, type Layer } from "./features.ts";

export function unreadableParquet(error: unknown): Unreadable {
  if (error instanceof Unreadable) return error;
  const cause = (error as Error).message.split("\n")[0];
  return new Unreadable(`cannot be read as Parquet (${cause}).`, "Write the file again.");
}

/** GeoArrow's own layout has nested lists of `{ x, y }` in place of WKB. */
function fromArrow(value: unknown, encoding: string): Geometry {
  const walk = (item: unknown): unknown =>
    Array.isArray(item) ? item.map(walk) : [(item as { x: number }).x, (item as { y: number }).y];
  const type = [...DEPTHS.keys()].find((name) => name.toLowerCase() === encoding);
  return { type, coordinates: walk(value) } as Geometry;
}

/** Gives nothing for a file that Polars can read: one with no geometry, and no other column of bytes. */
export function readGeoParquet(bytes: Uint8Array, mostRows: number): Promise<Layer | undefined> {
  return apart<Layer | undefined>(import.meta.url, "openGeoParquet", bytes, mostRows).catch(
    (error) => {
      throw unreadableParquet(error);
    },
  );
}

export async function openGeoParquet(
  bytes: Uint8Array,
  mostRows: number,
): Promise<Layer | undefined> {
  const { parquetMetadata, parquetReadObjects } = await import("npm:hyparquet@1.33.0");
  const { compressors } = await import("npm:hyparquet-compressors@1.1.2");
  startClock();
  const file = bytes.slice().buffer;
  const metadata = parquetMetadata(file);
  const geo = JSON.parse(
    metadata.key_value_metadata?.find(({ key }) => key === "geo")?.value ?? "{}",
  );
  const typed = metadata.schema.find(({ logical_type }) => /^GEO/.test(logical_type?.type ?? ""));
  const column: string = geo.primary_column ?? typed?.name ?? "";
  const hasBytes = metadata.schema.some(({ type, logical_type, converted_type }) =>
    /BYTE_ARRAY/.test(type ?? "") && !logical_type && !converted_type
  );
  if (!column && !hasBytes) return undefined;
  const chunks = metadata.row_groups.flatMap(({ columns }) => columns);
  const sum = (field: "num_values" | "total_uncompressed_size") =>
    chunks.reduce((sum, { meta_data }) => sum + Number(meta_data?.[field]), 0);
  refusePast(mostRows, Number(metadata.num_rows), "rows");
  refusePast(MOST_CELLS, sum("num_values"), "cells");
  refusePast(MOST_UNZIPPED_MB, sum("total_uncompressed_size") / 1e6, "MB once unpacked");

  const rows = await parquetReadObjects({ file, metadata, compressors });
  if (rows.length !== Number(metadata.num_rows)) throw new Error("rows are missing");
  const { encoding = "WKB", crs = (typed?.logical_type as { crs?: string })?.crs } =
    geo.columns?.[column] ?? {};
  const features = rows.map(({ [column]: shape, ...values }) => ({
    type: "Feature",
    // A case is plain data, which a BigInt or a Date is not.
    properties: JSON.parse(
      JSON.stringify(values, (_, value) => typeof value === "bigint" ? String(value) : value),
    ),
    geometry: !shape ? null : encoding === "WKB" ? shape : fromArrow(shape, encoding),
  } as Feature));
  const system = typeof crs === "string" && crs[0] === "{" ? JSON.parse(crs) : crs;
  const named = /^(EPSG|OGC)$/.test(system?.id?.authority) &&
    `${system.id.authority}:${system.id.code}`;
  return {
    features,
    crs: named ||
      (typeof system === "string" ? system : system ? JSON.stringify(system) : undefined),
  };
}
