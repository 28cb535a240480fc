/** Outlines for maps. */
import type { Feature, FeatureCollection, Geometry, Position } from "geojson";
import { Unreadable } from "../problems.ts";

const REMEDY = "Export the outlines as GeoJSON in WGS84 (EPSG:4326), longitude first.";

function listOf<T>(value: T[]): T[] {
  if (Array.isArray(value)) return value;
  throw new Unreadable("is not valid GeoJSON.", REMEDY);
}

function position(point: Position): Position {
  const [lon, lat] = listOf(point);
  const numeric = typeof lon === "number" && typeof lat === "number";
  if (numeric && Math.abs(lon) <= 360 && Math.abs(lat) <= 90.001) return [lon, lat];
  throw new Unreadable(`has the point [${lon}, ${lat}], which is not in degrees.`, REMEDY);
}

/**
 * RFC 7946 winds an outer ring anticlockwise, which d3-geo reads as the whole Earth outside it.
 * Files come wound both ways, so each ring is turned by its own signed area.
 */
function polygon(rings: Position[][]): Position[][] {
  return listOf(rings).map((points, index) => {
    const ring = listOf(points).map(position);
    if (ring.length > 0 && String(ring[0]) !== String(ring.at(-1))) ring.push(ring[0]);
    let area = 0;
    for (let i = 1; i < ring.length; i++) {
      const east = (ring[i][0] - ring[i - 1][0] + 540) % 360 - 180;
      area += east * (ring[i][1] + ring[i - 1][1] - 2 * ring[0][1]);
    }
    return (index === 0 ? area < 0 : area > 0) ? ring.reverse() : ring;
  });
}

function geometryOf(geometry: Geometry): Geometry {
  switch (geometry?.type) {
    case "Polygon":
      return { type: geometry.type, coordinates: polygon(geometry.coordinates) };
    case "MultiPolygon":
      return { type: geometry.type, coordinates: listOf(geometry.coordinates).map(polygon) };
    case "GeometryCollection":
      return { type: geometry.type, geometries: listOf(geometry.geometries).map(geometryOf) };
    case "Point":
      return { type: geometry.type, coordinates: position(geometry.coordinates) };
    case "MultiPoint":
    case "LineString":
      return { type: geometry.type, coordinates: listOf(geometry.coordinates).map(position) };
    case "MultiLineString": {
      const coordinates = listOf(geometry.coordinates).map((line) => listOf(line).map(position));
      return { type: geometry.type, coordinates };
    }
    default:
      throw new Unreadable("is not GeoJSON.", REMEDY);
  }
}

/** Takes a collection, one feature or a bare geometry, as a value or as JSON text. */
export function readBoundaries(input: unknown): FeatureCollection {
  let value = input as FeatureCollection | Feature | Geometry;
  try {
    if (typeof input === "string") value = JSON.parse(input);
  } catch (error) {
    throw new Unreadable(`is not JSON: ${(error as Error).message}.`, REMEDY);
  }
  const features: Feature[] = value?.type === "FeatureCollection" ? listOf(value.features) : [
    value?.type === "Feature" ? value : { type: "Feature", properties: {}, geometry: value ?? {} },
  ];
  return {
    type: "FeatureCollection",
    features: features.filter((feature) => feature?.geometry !== null).map((feature) => ({
      ...feature,
      geometry: geometryOf(feature?.geometry),
    })),
  };
}
