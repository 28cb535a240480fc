/** The `distances` table. */
import { amount } from "../../core/format.ts";
import type { Keys } from "../settings/settings.ts";
import type { Case, Distance } from "../types.ts";
import { straightLines } from "./geography.ts";
import type { Ids } from "./ids.ts";
import type { Listed } from "./places.ts";
import type { Table } from "../tables/table.ts";

/** Metres or miles read as km. The margins allow for rough coordinates and long detours. */
export const isUnlikely = (km: number, straightKm: number): boolean =>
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

/** Where a source and a site share an id, which of them each column means by it. */
function sidesOf(table: Table, ids: Ids): ["place" | "site", "place" | "site"] {
  const row = table.rows.find((row) =>
    ["from", "to"].some((name) => ids.isShared(table.text(row, name)))
  );
  if (row === undefined) return ["place", "place"];
  // A vote for 0 says that sources are in `from` and sites in `to`.
  const votes = new Set(["from", "to"].flatMap((name, side) => {
    const texts = [...new Set(table.rows.map((row) => table.text(row, name)))].filter((text) =>
      !ids.isShared(text) && !text.startsWith("site-")
    );
    const homes = texts.flatMap((text) => ids.find(text)?.table.options.table ?? []);
    if (/site|plant/i.test(table.columns.get(name)?.header ?? "")) homes.push("sites");
    return homes.map((home) => home === "sources" ? side : 1 - side);
  }));
  const column = ids.isShared(table.text(row, "from")) ? "from" : "to";
  const remedy = "To be sure, give sources and sites ids of their own, or use their names here.";
  if (votes.size > 1) {
    table.error(
      row,
      column,
      "is the id of both a source and a site, and this column holds both kinds.",
      remedy,
    );
  } else {
    const [from, to] = votes.has(1) ? ["site", "source"] : ["source", "site"];
    table.warn(
      row,
      column,
      `is the id of both a source and a site. Each such road was read as from a ${from} to a ${to}.`,
      remedy,
    );
  }
  return votes.has(1) ? ["site", "place"] : ["place", "site"];
}

export function readDistances(
  table: Table,
  ids: Ids,
  places: Listed[],
  keys: Keys,
  hasNetwork: boolean,
): Pick<Case, "distances" | "noRoads"> {
  const distances: Distance[] = [];
  const roadless: { from: string; to: string; row: number }[] = [];
  const sides = sidesOf(table, ids);
  const isMatrix = !!table.grid.origins;
  const rowOf = new Map<string, Map<string, number>>();
  const reached = new Set<string>();
  const straightLine = straightLines(places);
  let unlikely: { row: number; straightKm: number; roads: number } | undefined;
  const skips = keys.get("distances.skip_unknown_places");
  for (const row of skips ? ids.knownRows(table, ["from", "to"]) : table.rows) {
    // The roads of a place that was left out go with it.
    if (ids.isLeftOut(table.text(row, "from")) || ids.isLeftOut(table.text(row, "to"))) continue;
    const from = ids.resolve(table, row, "from", sides[0]);
    const to = ids.resolve(table, row, "to", sides[1]);
    const km = table.number(row, "km");
    const exposed = table.number(row, "exposed");
    if (from === undefined || to === undefined) continue;
    if (from === to) {
      // A matrix may hold anything on its diagonal.
      if (km && km < Infinity && !isMatrix) {
        table.error(row, "km", "is the distance from a place to itself.", "Delete the row.");
      }
      continue;
    }
    const rows = rowOf.get(from) ?? new Map<string, number>();
    rowOf.set(from, rows);
    const earlier = rows.get(to);
    if (earlier === undefined) {
      rows.set(to, row);
      if (km === undefined || km === Infinity) {
        roadless.push({ from, to, row });
        continue;
      }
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
  const kmBack = (from: string, to: string) => table.number(rowOf.get(to)?.get(from) ?? -1, "km");
  const mark = distances.find(({ from, to, km }) =>
    km === 0 ? kmBack(from, to)! > 1 : km >= 9999 && /^9+$/.test(String(km))
  );
  if (mark) {
    const remedy = `If it does, set missing = ["${mark.km}"] under [distances] in case.toml.`;
    table.warn(
      rowOf.get(mark.from)!.get(mark.to)!,
      "km",
      "was read as a length, but may stand for no value or no road.",
      remedy,
    );
  }
  const empty = keys.get("distances.empty");
  let asked = !!empty;
  const noRoads = roadless.filter(({ from, to, row }) => {
    if (table.number(row, "km") === Infinity) return true;
    // Half of a matrix is often left empty.
    if (empty === "estimate" || (kmBack(from, to) !== undefined && (isMatrix || !empty))) {
      return false;
    }
    if (!asked && (hasNetwork || straightLine(from, to) !== undefined)) {
      asked = true;
      table.warn(
        row,
        "km",
        `gives no length, so there is no road from ${from} to ${to}, nor for other such pairs.`,
        'Under [distances] in case.toml, set empty = "no road" if that is meant, or "estimate" to treat them as not listed.',
      );
    }
    return true;
  }).map(({ from, to }) => ({ from, to }));
  if (unlikely) warnOfUnlikely(table, unlikely.row, unlikely.straightKm, unlikely.roads);
  for (const { place, table: home, row } of places) {
    if (place.lon !== undefined || reached.has(place.id) || distances.length === 0 || hasNetwork) {
      continue;
    }
    const message = "has no coordinates and no row in the distances table, so no road reaches it.";
    home.warn(row, undefined, message, "Give it lon and lat, or list its roads.");
  }
  return noRoads.length > 0 ? { distances, noRoads } : { distances };
}
