/** The ids of a case, and the references that other tables make to them. */
import { nearest, quote } from "../problems.ts";
import type { Listed } from "./places.ts";
import type { Table } from "./table.ts";

const SUGGESTIONS = 200;

export class Ids {
  readonly #places = new Map<string, Listed>();
  readonly #byName = new Map<string, Listed[]>();
  readonly #leftOut = new Set<string>();
  readonly #remedies = new Map<string, string>();

  /** Unless `complete`, a table could not be read, and an unknown id proves nothing. */
  constructor(listed: Listed[], tables: Table[], readonly complete: boolean) {
    for (const entry of listed) {
      const { place: { id, name }, table, row } = entry;
      const earlier = this.#places.get(id);
      if (earlier) {
        const file = earlier.table === table ? "" : ` of ${earlier.table.grid.file}`;
        const message = `is also the id in row ${earlier.table.rowNumber(earlier.row)}${file}.`;
        table.error(row, "id", message, "Give every source and site an id of its own.");
      } else if (id) this.#places.set(id, entry);
      this.#byName.set(name, [...(this.#byName.get(name) ?? []).slice(-1), entry]);
    }
    for (const table of tables) {
      for (const id of [...table.filteredIds, ...table.rows.map((row) => table.text(row, "id"))]) {
        if (id && !this.#places.has(id)) this.#leftOut.add(id);
      }
    }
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

  /** The id that a cell refers to. Anything else is reported. */
  resolve(table: Table, row: number, column: string, wanted: "source" | "place") {
    const text = table.text(row, column);
    const found = this.find(text);
    if (!text || (!found && !this.complete)) return undefined;
    if (found && (wanted === "place" || found.table.options.table === "sources")) {
      return found.place.id;
    }
    if (found) table.error(row, column, "is a site, not a source.", "Use a source's id.");
    else if (this.isLeftOut(text)) {
      const remedy = "Delete this row, or keep that source in the case.";
      table.error(row, column, "was left out of the case.", remedy);
    } else {
      const skip = table.options.table === "timeline"
        ? " To leave such rows out, set skip_unknown_sources = true under [timeline]."
        : "";
      const what = wanted === "source" ? "source" : "source or site";
      table.error(row, column, `is not the id of a ${what}.`, this.#remedy(text) + skip);
    }
  }
}
