/** Coordinate systems, by EPSG code, WKT, PROJJSON or PROJ string. */
import { createRequire } from "node:module";
import type { Position } from "geojson";
import type Proj4 from "proj4";
import { lazily } from "../../core/packages.ts";
import { quote, Unreadable } from "../problems.ts";

export interface CoordinateSystem {
  name: string;
  /** Its coordinates are lengths, and not degrees. */
  isPlanar: boolean;
  /** East comes first, whatever the system's own order. NaN where the point cannot be converted. */
  toDegrees(point: Position): Position;
  /** Where it is meant to be used: north, west, south and east. */
  area?: number[];
}

/** The km in one unit of a flat grid that is tied to no place on Earth. */
export const LOCAL_GRIDS = new Map([["local km", 1], ["local m", 0.001], [
  "local miles",
  1.609344,
]]);

const REMEDY =
  'Set crs = "EPSG:<code>" in the table\'s section of case.toml, or to a PROJ string, ' +
  'or to "local km" or "local m" for a flat grid.';

/**
 * `buildCase` cannot wait for an import, so the packages are required. That finds those in the import
 * map. This brings them within reach where the map lacks them.
 */
export async function fetchSystems(): Promise<void> {
  await lazily("proj4", () => import("proj4"));
  await lazily(
    "epsg-index/s/4326.json",
    () => import("epsg-index/s/4326.json", { with: { type: "json" } }),
  );
}

interface Entry {
  name?: string;
  proj4?: string;
  wkt?: string;
  bbox?: number[];
}

export function systemOf(crs: string): CoordinateSystem {
  const require = createRequire(import.meta.url);
  let proj4: typeof Proj4;
  try {
    proj4 = require("proj4");
  } catch {
    throw new Unreadable(
      "has a crs, but the package proj4 cannot be found.",
      "Copy the imports of medwaste's deno.json into yours.",
    );
  }
  try {
    const code = /CRS:?84$/i.test(crs)
      ? "4326"
      : crs.match(/^(?:(?:urn:.*:|http.*\/)?EPSG[:/ ]+(?:[\d.]+[:/])?)?(\d+)$/i)?.[1];
    const entry: Entry = code ? require(`epsg-index/s/${code}.json`) : {};
    // Grids of datum shifts are not shipped. The WKT names the datum, whose plain shift proj4 knows.
    const definition = entry.proj4 && !/nadgrids=[^@]/.test(entry.proj4)
      ? entry.proj4.replace(/\+(axis|geoidgrids)=(?!wsu)\S+/g, "")
      : entry.wkt?.replace(/,EXTENSION\[[^\]]*\]/g, "") ?? crs;
    const projection = new proj4.Proj(definition[0] === "{" ? JSON.parse(definition) : definition);
    const { projName, title } = projection as { projName?: string; title?: string };
    if (projName === "geocent") throw new Error("not a map");
    const converter = proj4(projection, proj4.WGS84);
    return {
      name: entry.name ?? crs.match(/"(?:name": ?")?([^"]+)"/)?.[1] ?? title ?? crs,
      isPlanar: !/^(longlat|identity)$/.test(projName ?? "") &&
        !projection.names?.includes("longlat"),
      area: entry.bbox ?? undefined,
      toDegrees(point) {
        try {
          // Nine decimals are a tenth of a millimetre.
          return converter.forward([point[0], point[1]]).map((value) => Number(value.toFixed(9)));
        } catch {
          return [NaN, NaN];
        }
      },
    };
  } catch {
    throw new Unreadable(
      `has the coordinate system ${quote(crs)}, which cannot be converted.`,
      REMEDY,
    );
  }
}
