// deno-lint-ignore-file no-import-prefix -- an older project's import map lacks these names
/** Coordinate systems, by EPSG code, WKT, PROJJSON or PROJ string. */
import { createRequire } from "node:module";
import type { Position } from "geojson";
import type Proj4 from "proj4";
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
  await import("npm:proj4@2.23.0");
  await import("npm:epsg-index@2.0.0/s/4326.json", { with: { type: "json" } });
}

interface Entry {
  name?: string;
  proj4?: string;
  wkt?: string;
  bbox?: number[];
}

/** EPSG's shifts to WGS84 for national datums whose entries in the index are wrong or need a grid. */
const SHIFTS: [datum: RegExp, shift: string][] = [
  [/Amersfoort/, "565.417,50.3319,465.552,-0.398957,0.343988,-1.8774,4.0725"],
  [/Belge_1972/, "-106.869,52.2978,-103.724,0.3366,-0.457,1.8422,-1.2747"],
  [/Hauptdreiecksnetz/, "598.1,73.7,418.2,0.202,0.045,-2.455,6.7"],
];

function definitionOf({ proj4, wkt }: Entry, crs: string): string {
  const shift = SHIFTS.find(([datum]) => datum.test(wkt ?? crs))?.[1];
  if (proj4 && (shift || !/nadgrids=[^@]/.test(proj4))) {
    const plain = proj4.replace(/\+(axis|geoidgrids)=\S+/g, "");
    return shift ? plain.replace(/\+(towgs84|nadgrids)=\S+/, `+towgs84=${shift}`) : plain;
  }
  // Grids of datum shifts are not shipped. The WKT names the datum, whose plain shift proj4 may know.
  const text = (wkt ?? crs).replace(/,EXTENSION\[[^\]]*\]/g, "");
  return shift && !text.includes("TOWGS84")
    ? text.replace(/SPHEROID\[[^[\]]*\]/, `$&,TOWGS84[${shift}]`)
    : text;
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
    const definition = definitionOf(entry, crs);
    // South Africa counts west and south.
    const sign = /South.Orientated/i.test(entry.wkt ?? crs) ? -1 : 1;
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
          return converter.forward([sign * point[0], sign * point[1]]).map((value) =>
            Number(value.toFixed(9))
          );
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
