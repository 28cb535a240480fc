/** The ids of a case, and the references that other tables make to them. */
import { amount } from "../../core/format.ts";
import { nearest, quote } from "../problems.ts";
import type { Listed } from "./places.ts";
import type { Table } from "../tables/table.ts";

const SUGGESTIONS = 200;

export class Ids {
  readonly #places = new Map<string, Listed>();
  readonly #byName = new Map<string, Listed[]>();
  readonly #leftOut = new Set<string>();
  readonly #remedies = new Map<string, string>();

  /** The sites whose id a source has too, by that id. */
  readonly #shared = new Map<string, Listed>();

  /** Unless `complete`, a table could not be read, and an unknown id proves nothing. */
  constructor(listed: Listed[], tables: Table[], readonly complete: boolean) {
    const taken = new Set(listed.map(({ place }) => place.id));
    for (const entry of listed) {
      const { place, table, row } = entry;
      const { id, name } = place;
      const earlier = this.#shared.get(id) ?? this.#places.get(id);
      if (earlier?.table === table) {
        const sum = table.options.table === "sources"
          ? " To add up a source's rows, set sum_rows = true under [sources] in case.toml."
          : "";
        table.error(
          row,
          "id",
          `is also the id in row ${table.rowNumber(earlier.row)}.`,
          `Give each row an id of its own.${sum}`,
        );
      } else if (id) {
        if (earlier) {
          do place.id = `site-${place.id}`; while (taken.has(place.id));
          taken.add(place.id);
          if (name === id) place.name = place.id;
          this.#shared.set(id, entry);
        }
        this.#places.set(place.id, entry);
      }
      this.#byName.set(place.name, [...(this.#byName.get(place.name) ?? []).slice(-1), entry]);
    }
    const [[id, site] = []] = this.#shared;
    site?.table.warn(
      site.row,
      "id",
      `is also a source's id, so this site is called ${site.place.id}.` +
        (this.#shared.size > 1 ? ` So it goes for ${this.#shared.size - 1} more.` : ""),
      `To choose the names yourself, give the sites ids that no source has, such as S${id}.`,
    );
    for (const table of tables) {
      const names = table.rows.map((row) => [table.text(row, "id"), table.text(row, "name")]);
      for (const text of [...table.filtered, ...names].flat()) {
        if (text && !this.#places.has(text) && !this.#byName.has(text)) this.#leftOut.add(text);
      }
    }
  }

  isShared(text: string): boolean {
    return this.#shared.has(text);
  }

  /** The place with this id or, failing that, the only one with this name. */
  find(text: string): Listed | undefined {
    const named = this.#byName.get(text);
    return this.#places.get(text) ?? (named?.length === 1 ? named[0] : undefined);
  }

  isLeftOut(text: string): boolean {
    return this.#leftOut.has(text);
  }

  #remedy(text: string): string {
    const general = "Use an id from the sources or sites table.";
    if (!this.#remedies.has(text) && this.#remedies.size < SUGGESTIONS) {
      const ids = [...this.#places.keys()];
      const unpadded = (id: string) => id.replace(/^0+/, "");
      const padded = ids.find((id) => unpadded(id) === unpadded(text));
      const near = padded ?? nearest(text, ids, Math.ceil(text.length / 3));
      const zeros = padded ? " Format the column as text to keep leading zeros." : "";
      this.#remedies.set(text, near ? `Did you mean ${quote(near)}?${zeros}` : general);
    }
    return this.#remedies.get(text) ?? general;
  }

  /** The rows whose `columns` all name places. Published tables cover more than the case does. */
  knownRows(table: Table, columns: string[]): number[] {
    const strangers = (row: number) =>
      columns.map((name) => table.text(row, name)).filter((text) => !this.find(text));
    const unknown = table.rows.filter((row) => strangers(row).length > 0);
    if (unknown.length === 0 || !this.complete) return table.rows;
    const names = [...new Set(unknown.flatMap(strangers))];
    const isPair = columns.length > 1;
    const where = {
      file: table.grid.file,
      column: isPair ? undefined : table.columns.get(columns[0])!.header,
    };
    const message =
      `names no ${isPair ? "place of the case" : "source"} in ${amount(unknown.length)} of ${
        amount(table.rows.length)
      } rows: ` +
      names.slice(0, 30).map(quote).join(", ") + (names.length > 30 ? ", …" : ".");
    if (unknown.length < table.rows.length) {
      table.problems.warn(where, message, "These rows are left out.");
    } else table.problems.error(where, message, "Use the ids or names of the case's places.");
    return table.rows.filter((row) => strangers(row).length === 0);
  }

  /** The id that a cell refers to. Anything else is reported. `site` only settles a shared id. */
  resolve(table: Table, row: number, column: string, wanted: "source" | "site" | "place") {
    const text = table.text(row, column);
    const found = (wanted === "site" ? this.#shared.get(text) : undefined) ?? this.find(text);
    if (!text || (!found && !this.complete)) return undefined;
    if (found && (wanted !== "source" || found.table.options.table === "sources")) {
      return found.place.id;
    }
    const section = table.options.table;
    const skip = ` To leave such rows out, set skip_unknown_${
      wanted === "source" ? "sources" : "places"
    } = true under [${section}] in case.toml.`;
    if (found) table.error(row, column, "is a site, not a source.", "Use a source's id.");
    else if (this.isLeftOut(text)) {
      const remedy = "Delete this row, or keep that source in the case." + skip;
      table.error(row, column, "was left out of the case.", remedy);
    } else {
      const what = wanted === "source" ? "source" : "source or site";
      table.error(row, column, `is not the id of a ${what}.`, this.#remedy(text) + skip);
    }
  }
}
