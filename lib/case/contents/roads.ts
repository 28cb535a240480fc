/** The `roads` table. */
import { amount, listed } from "../../core/format.ts";
import { type Link, Paths } from "../../core/paths.ts";
import { fold } from "../cells/unit_words.ts";
import type { Table } from "../tables/table.ts";
import { isUnlikely } from "./distances.ts";
import { straightLines } from "./geography.ts";
import type { Ids } from "./ids.ts";
import type { Listed } from "./places.ts";

const DIRECTIONS = new Map(
  Object.entries({
    forward: "yes y true 1 ft forward ja oui sí sim ya да wahr vrai verdadero 是 はい",
    backward: "-1 reverse tf backward",
    both: "no n false 0 both b nein nee non não tidak нет falsch faux falso 否 いいえ",
  })
    .flatMap(([way, words]) => fold(words).split(" ").map((word) => [word, way])),
);

/** Tells of places that the network misses or does not join, and of lengths in another unit. */
function checkNetwork(table: Table, links: Link[], places: Listed[]): void {
  const paths = new Paths(links);
  const where = { file: table.grid.file };
  const all = places.map(({ place }) => place.id);
  const on = all.filter((id) => paths.has(id));
  const joining = "Join each to its nearest junction by a row of its own, which may have 0 km.";
  if (on.length < 2) {
    return table.problems.error(
      where,
      "joins no two sources or sites: its other ids are junctions.",
      joining,
    );
  }
  if (on.length < all.length) {
    table.problems.warn(
      where,
      `does not name ${
        listed(all.filter((id) => !paths.has(id)), 20)
      }. Their roads come from the distances table or the straight line.`,
      joining,
    );
  }
  // The sites come last. One of three is likely to be on the network's main part.
  const reached = (km: Float64Array) => km.filter(Number.isFinite).length;
  const [{ end, km }] = on.slice(-3).map((end) => ({ end, km: paths.kmTo(end, on) })).sort((a, b) =>
    reached(b.km) - reached(a.km)
  );
  const cutOff = on.filter((_, i) => km[i] === Infinity);
  if (cutOff.length > 0) {
    table.problems.warn(
      where,
      `has no path to ${end} from ${listed(cutOff, 20)}.`,
      "Nothing is carried where no path leads. Check for a missing link.",
    );
  }
  const straightLine = straightLines(places);
  const trips = on.map((id, i) => ({ id, km: km[i], straightKm: straightLine(id, end)! }))
    .filter(({ id, km, straightKm }) => id !== end && km < Infinity && straightKm >= 0);
  const odd = trips.filter(({ km, straightKm }) => isUnlikely(km, straightKm));
  const middle = links.map(({ km }) => km).sort((a, b) => a - b)[links.length >> 1];
  const remedy =
    'Set units.km = "km", "m" or "miles" under [roads] in case.toml, and check the coordinates.';
  if (odd.length > trips.length / 3) {
    const [{ id, km, straightKm }] = odd;
    table.problems.warn(
      where,
      `makes it ${amount(km, 1)} km from ${id} to ${end}, which are ${
        amount(straightKm, 1)
      } km apart.`,
      remedy,
    );
  } else if (
    trips.length === 0 && middle > 50 && !table.options.units.has("km") &&
    !/km/i.test(table.columns.get("km")!.header) && table.columns.get("km")!.factor === 1
  ) {
    table.problems.warn(
      where,
      `names no unit, and its middling link of ${amount(middle)} was read as km.`,
      remedy,
    );
  }
}

export function readRoads(table: Table, ids: Ids, places: Listed[]): Link[] {
  if (!["from", "to", "km"].every((name) => table.has(name))) return [];
  const errorsBefore = table.problems.errors.count;
  const nodeOf = (row: number, column: string) => {
    const text = table.text(row, column);
    if (ids.isShared(text)) {
      table.error(
        row,
        column,
        "is the id of both a source and a site.",
        "Give sources and sites ids of their own, or use their names here.",
      );
    }
    return ids.find(text)?.place.id ?? text;
  };
  const marks = table.rows.map((row) => fold(table.text(row, "one_way")));
  // Beside B for both, F and T are the end that a link starts at. Alone, they may be false and true.
  const directions = marks.includes("b")
    ? new Map([...DIRECTIONS, ["f", "forward"], ["t", "backward"]])
    : DIRECTIONS;
  const rows = table.rows.map((row) => {
    const text = marks[row];
    const way = directions.get(text);
    if (text && !way) {
      table.error(
        row,
        "one_way",
        "is not a direction.",
        "Use yes, no, or -1 for a link that runs from to to from.",
      );
    }
    const [from, to] = (way === "backward" ? ["to", "from"] : ["from", "to"]).map((column) =>
      nodeOf(row, column)
    );
    return { from, to, km: table.number(row, "km") ?? NaN, way };
  }).filter(({ from, to }) => from !== to);
  const unstated = new Set(rows.flatMap(({ from, to, way }) => way ? [] : `${from}\n${to}`));
  const links = rows.map(({ from, to, km, way }): Link =>
    (way ? way !== "both" : unstated.has(`${to}\n${from}`))
      ? { from, to, km, oneWay: true }
      : { from, to, km }
  );
  const isSound = table.problems.errors.count === errorsBefore && links.every(({ km }) => km >= 0);
  if (isSound && ids.complete) checkNetwork(table, links, places);
  return links;
}
