/** Turns the coordinates of sources and sites into degrees, and doubts those that only claim to be. */
import { type CoordinateSystem, LOCAL_GRIDS, systemOf } from "../gis/crs.ts";
import type { Table } from "../tables/table.ts";

const KM_PER_DEGREE = 6371.0088 * Math.PI / 180;

export const crsOf = ({ options, grid }: Pick<Table, "options" | "grid">) =>
  options.crs ?? grid.crs;

function pointsOf(table: Table): { row: number; x: number; y: number }[] {
  return table.rows.map((row) => ({
    row,
    x: table.number(row, "lon")!,
    y: table.number(row, "lat")!,
  }))
    .filter(({ x, y }) => Number.isFinite(x) && Number.isFinite(y));
}

function put(table: Table, row: number, [lon, lat]: number[]): void {
  table.numbers.get("lon")![row] = lon;
  table.numbers.get("lat")![row] = lat;
}

const rangeOf = (values: number[]) =>
  values.reduce(([low, high], value) => [Math.min(low, value), Math.max(high, value)], [
    Infinity,
    -Infinity,
  ]);

/** With a margin, since zones are used well past their edges. */
function isInArea({ area }: CoordinateSystem, [lon, lat]: number[]): boolean {
  if (!area) return true;
  const [north, west, south, east] = area;
  const width = east - west + (east < west ? 360 : 0);
  return lat <= north + 3 && lat >= south - 3 && (lon - west + 6 + 720) % 360 <= width + 12;
}

function project(table: Table, crs: string, trusted: boolean): void {
  const system = systemOf(crs);
  const points = pointsOf(table);
  const remedy =
    `Check crs under [${table.options.table}] in case.toml, and that the first coordinate is the eastward one.`;
  if (
    system.isPlanar && points.length > 0 &&
    points.every(({ x, y }) => Math.abs(x) <= 180 && Math.abs(y) <= 90)
  ) {
    table.error(
      points[0].row,
      "lon",
      `and the other coordinates look like degrees, but ${system.name} is not in degrees.`,
      remedy,
    );
  }
  const own = table.grid.crs;
  if (own && own !== crs) {
    table.problems.warn(
      { file: table.grid.file },
      `states its own coordinate system, but was read as ${system.name}, as case.toml says.`,
      "Remove crs from case.toml, unless the file is wrong.",
    );
  }
  for (const { row, x, y } of points) {
    const point = system.toDegrees([x, y]);
    if (!Number.isFinite(point[0] + point[1])) {
      table.error(row, "lon", `with ${y} is no point of ${system.name}.`, remedy);
    } else if (!trusted && !isInArea(system, point)) {
      const place = point.map((value) => value.toFixed(1)).join(", ");
      table.warn(
        row,
        "lon",
        `with ${y} lies at ${place}, outside the area of ${system.name}.`,
        remedy,
      );
    }
    put(table, row, point);
  }
}

/** Small numbers on a local grid pass for degrees, but make a region the size of a continent. */
function doubtDegrees(tables: Table[]): void {
  const unnamed = tables.filter((table) =>
    /^(point_)?x$/i.test(table.columns.get("lon")?.header ?? "")
  );
  const points = (unnamed.length > 0 ? unnamed : tables).flatMap(pointsOf);
  const span = Math.max(
    ...(["x", "y"] as const).map((axis) => rangeOf(points.map((point) => point[axis]))).map((
      [low, high],
    ) => high - low),
  );
  const hasAtMost = (decimals: number) =>
    points.every(({ x, y }) => +x.toFixed(decimals) === x && +y.toFixed(decimals) === y);
  const suspect = unnamed.length > 0
    ? span > 8 || (span > 1.5 && hasAtMost(2))
    : span > 5 && points.length > 3 && hasAtMost(0);
  if (!suspect || points.some(({ x, y }) => Math.abs(x) > 180 || Math.abs(y) > 90)) return;
  const [{ grid, columns, problems }] = unnamed.length > 0 ? unnamed : tables;
  problems.warn(
    { file: grid.file, column: columns.get("lon")!.header },
    `and "${columns.get("lat")?.header}" were read as degrees, which makes the region ${
      Math.round(span * KM_PER_DEGREE)
    } km across. They may be coordinates on a flat grid.`,
    'Under [input] in case.toml, set crs = "local km" or "local m" if they are, and crs = "EPSG:4326" if they are degrees.',
  );
}

/** Gives the assumption that a local grid brings, if there is one. */
export function convertCoordinates(all: Table[], trusted: boolean): string[] {
  const tables = all.filter((table) => table.has("lon") && table.has("lat"));
  const local = tables.filter((table) => LOCAL_GRIDS.has(crsOf(table)!));
  for (const table of tables) {
    const crs = crsOf(table);
    if (local.length > 0 && !local.includes(table)) {
      table.problems.error(
        { file: table.grid.file },
        "is not on the local grid of the other places.",
        "Set crs under [input] in case.toml, for both tables.",
      );
    } else if (crs && local.length === 0) project(table, crs, trusted);
  }
  if (!trusted) doubtDegrees(tables.filter((table) => !crsOf(table)));
  if (local.length === 0) return [];
  // Around 0°N 0°E a degree is as long either way, so straight lines keep their lengths.
  const inKm = local.flatMap((table) => {
    const km = LOCAL_GRIDS.get(crsOf(table)!)!;
    return pointsOf(table).map(({ row, x, y }) => ({ table, row, point: [x * km, y * km] }));
  });
  const middle = [0, 1].map((axis) => rangeOf(inKm.map(({ point }) => point[axis]))).map((
    [low, high],
  ) => (low + high) / 2);
  for (const { table, row, point } of inKm) {
    put(
      table,
      row,
      point.map((km, axis) => (km - middle[axis]) / KM_PER_DEGREE),
    );
  }
  return ["The places are on a local grid. Maps and exports put its middle at 0°N 0°E."];
}
