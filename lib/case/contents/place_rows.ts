/** Which rows of `sources` and `sites` become places: some are left out, and some summed. */
import { total } from "../../core/sums.ts";
import type { Keys } from "../settings/settings.ts";
import type { Table } from "../tables/table.ts";

/** The rows to read. On request, those without coordinates are left out. */
export function placedRows(table: Table, keys: Keys): number[] {
  if (!keys.get(`${table.options.table}.skip_unplaced`) || !table.has("lon") || !table.has("lat")) {
    return table.rows;
  }
  const isPlaced = (row: number) =>
    table.number(row, "lon") !== undefined && table.number(row, "lat") !== undefined;
  // Of a source's several rows, one with coordinates is enough.
  const placed = new Set(table.rows.filter(isPlaced).map((row) => table.text(row, "id")));
  return table.rows.filter((row) => {
    if (placed.has(table.text(row, "id"))) return true;
    table.warn(
      row,
      undefined,
      "has no coordinates, so it is left out.",
      "It is in no total and no plan.",
    );
  });
}

/** Adds each source's later rows to its first, and gives the first rows. */
export function sumRows(table: Table, rows: number[]): number[] {
  return [...Map.groupBy(rows, (row) => table.text(row, "id")).values()].map((group) => {
    const given = (name: string) => group.filter((row) => table.number(row, name) !== undefined);
    const basis = [["waste_kg"], ["beds"], ["population", "medical_staff"]].find(([name]) =>
      given(name).length > 0
    ) ?? [];
    for (const [name, numbers] of table.numbers) {
      const [first, ...others] = given(name);
      if (first === undefined) {
        continue;
      }
      const differing = others.find((row) =>
        Math.abs(numbers[row]! - numbers[first]!) > 0
      );
      const lacking = basis.includes(name)
        ? group.find((row) => numbers[row] === undefined)
        : undefined;
      if (lacking !== undefined) {
        table.lacks(
          lacking,
          name,
          "Fill it in, with 0 if there is none: the source's other rows are summed.",
        );
      }
      if (/^(lon|lat|density)$/.test(name) && differing !== undefined) {
        table.error(
          differing,
          name,
          `differs from row ${table.rowNumber(first)}, which has the same id.`,
          "Give a source one place, or each place an id of its own.",
        );
      }
      // A hospital's beds are often repeated beside each kind of its waste.
      const adds = basis.includes(name) ||
        (differing !== undefined && table.columns.get(name)!.quantity === "count");
      numbers[group[0]] = adds
        ? Number(total([first, ...others].map((row) => numbers[row]!)).toPrecision(15))
        : numbers[first];
    }
    return group[0];
  });
}
