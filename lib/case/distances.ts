/** The `distances` table. */
import type { Ids } from "./ids.ts";
import type { Listed } from "./places.ts";
import type { Table } from "./table.ts";
import type { Distance } from "./types.ts";

export function readDistances(table: Table, ids: Ids, places: Listed[]): Distance[] {
  const distances: Distance[] = [];
  const rowOf = new Map<string, Map<string, number>>();
  const reached = new Set<string>();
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
    } else if (km !== table.number(earlier, "km") || exposed !== table.number(earlier, "exposed")) {
      const message = `differs from row ${
        table.rowNumber(earlier)
      }, which also gives ${from} to ${to}.`;
      table.error(row, "km", message, "Keep one row for each direction of a road.");
    }
  }
  for (const { place, table: home, row } of places) {
    if (place.lon !== undefined || reached.has(place.id) || distances.length === 0) continue;
    const message = "has no coordinates and no row in the distances table, so no road reaches it.";
    home.warn(row, undefined, message, "Give it lon and lat, or list its roads.");
  }
  return distances;
}
