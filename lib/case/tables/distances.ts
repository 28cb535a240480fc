/** The `distances` table. */
import { amount } from "../../core/format.ts";
import type { Distance } from "../types.ts";
import { straightLines } from "./geography.ts";
import type { Ids } from "./ids.ts";
import type { Listed } from "./places.ts";
import type { Table } from "./table.ts";

/** Metres or miles read as km. The margins allow for rough coordinates and long detours. */
const isUnlikely = (km: number, straightKm: number): boolean =>
  km < 0.9 * straightKm - 2 || km > 10 * straightKm + 50;

/** One warning for them all, since a wrong unit spoils every row. */
function warnOfUnlikely(table: Table, row: number, straightKm: number, roads: number): void {
  const others = roads > 1
    ? ` In all, ${amount(roads)} roads are far from their straight line.`
    : "";
  table.warn(
    row,
    "km",
    `is an unlikely road between places ${straightKm.toFixed(1)} km apart.${others}`,
    'Check the coordinates and the unit. Set units.km = "m" or "miles" under [distances] in ' +
      "case.toml if it is not km.",
  );
}

export function readDistances(table: Table, ids: Ids, places: Listed[]): Distance[] {
  const distances: Distance[] = [];
  const rowOf = new Map<string, Map<string, number>>();
  const reached = new Set<string>();
  const straightLine = straightLines(places);
  let unlikely: { row: number; straightKm: number; roads: number } | undefined;
  for (const row of table.rows) {
    // The roads of a place that was left out go with it.
    if (ids.isLeftOut(table.text(row, "from")) || ids.isLeftOut(table.text(row, "to"))) continue;
    const from = ids.resolve(table, row, "from", "place");
    const to = ids.resolve(table, row, "to", "place");
    const km = table.number(row, "km") ?? NaN;
    const exposed = table.number(row, "exposed");
    if (from === undefined || to === undefined) continue;
    if (from === to) {
      if (km) table.error(row, "km", "is the distance from a place to itself.", "Delete the row.");
      continue;
    }
    const rows = rowOf.get(from) ?? new Map<string, number>();
    rowOf.set(from, rows);
    const earlier = rows.get(to);
    if (earlier === undefined) {
      rows.set(to, row);
      reached.add(from).add(to);
      distances.push(exposed === undefined ? { from, to, km } : { from, to, km, exposed });
      const straightKm = straightLine(from, to);
      if (straightKm !== undefined && km >= 0 && isUnlikely(km, straightKm)) {
        (unlikely ??= { row, straightKm, roads: 0 }).roads++;
      }
    } else if (km !== table.number(earlier, "km") || exposed !== table.number(earlier, "exposed")) {
      const message = `differs from row ${
        table.rowNumber(earlier)
      }, which also gives ${from} to ${to}.`;
      table.error(row, "km", message, "Keep one row for each direction of a road.");
    }
  }
  if (unlikely) warnOfUnlikely(table, unlikely.row, unlikely.straightKm, unlikely.roads);
  for (const { place, table: home, row } of places) {
    if (place.lon !== undefined || reached.has(place.id) || distances.length === 0) continue;
    const message = "has no coordinates and no row in the distances table, so no road reaches it.";
    home.warn(row, undefined, message, "Give it lon and lat, or list its roads.");
  }
  return distances;
}
