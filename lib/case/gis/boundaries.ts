/** Outlines for maps. */
import type { FeatureCollection, Geometry, Position } from "geojson";
import { Unreadable } from "../problems.ts";
import { systemOf } from "./crs.ts";
import { type Layer, mapPoints, polygonsOf } from "./features.ts";

const REMEDY = 'Export the outlines in WGS84, longitude first, or set crs = "EPSG:…" under ' +
  "[boundaries] in case.toml.";

function inDegrees([lon, lat]: Position): Position {
  if (Math.abs(lon) <= 360 && Math.abs(lat) <= 90.001) return [lon, lat];
  throw new Unreadable(`has the point [${lon}, ${lat}], which is not in degrees.`, REMEDY);
}

/**
 * RFC 7946 winds an outer ring anticlockwise, which d3-geo reads as the whole Earth outside it.
 * Files come wound both ways, so each ring is turned by its own signed area.
 */
function windRing(ring: Position[], index: number): void {
  if (ring.length > 0 && String(ring[0]) !== String(ring.at(-1))) ring.push(ring[0]);
  let area = 0;
  for (let i = 1; i < ring.length; i++) {
    const east = (ring[i][0] - ring[i - 1][0] + 540) % 360 - 180;
    area += east * (ring[i][1] + ring[i - 1][1] - 2 * ring[0][1]);
  }
  if (index === 0 ? area < 0 : area > 0) ring.reverse();
}

export function readBoundaries({ features, crs }: Layer, declared?: string): FeatureCollection {
  const name = declared ?? crs;
  const convert = name ? systemOf(name).toDegrees : (point: Position) => point;
  return {
    type: "FeatureCollection",
    features: features.filter((feature) => feature?.geometry !== null).map((feature) => {
      const geometry: Geometry = mapPoints(feature?.geometry, (point) => inDegrees(convert(point)));
      for (const rings of polygonsOf(geometry)) rings.forEach(windRing);
      return { ...feature, geometry };
    }),
  };
}
