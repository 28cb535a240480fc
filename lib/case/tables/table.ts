/** A grid whose header is known: its cells by row and column name, and where each came from. */
import { type Cell, type Grid, textOf } from "../formats/grid.ts";
import type { Problems, Where } from "../problems.ts";
import type { FoundColumn } from "./match_columns.ts";
import type { TableOptions } from "./table_options.ts";

/** How R, pandas and databases write an absent value. A dash is not one: accountants mean 0. */
const ABSENT = /^(na|n\/a|nan|null|none|<na>|\\n)$/i;

const NO_ROAD = /^(\+?inf(inity)?|∞|no[ _]?(route|road|path)|unreachable|不可达)$/i;

export class Table {
  /** 0, 1, 2, …: one for each row of data. */
  readonly rows: number[];
  /** The numeric columns, once `readAmounts` has filled them. */
  readonly numbers = new Map<string, (number | undefined)[]>();
  readonly #cells = new Map<string, Cell[]>();

  constructor(
    readonly grid: Grid,
    readonly headers: string[],
    readonly columns: Map<string, FoundColumn>,
    /** For each row of data, its index in the grid. */
    readonly positions: number[],
    /** The id and the name in each row that `keep` or `drop` left out. */
    readonly filtered: string[][],
    readonly options: TableOptions,
    readonly problems: Problems,
  ) {
    this.rows = positions.map((_, row) => row);
    const marks = new Set(options.missing.map((mark) => mark.trim().toLowerCase()));
    const numericMarks = new Set([...marks].filter(Boolean).map(Number).filter(Number.isFinite));
    for (const { name, index, quantity, mayBeEmpty } of columns.values()) {
      const clean = (cell: Cell | undefined): Cell => {
        // Excel's way to keep leading zeros in a CSV file is ="007".
        const shown = textOf(cell);
        const text = shown[0] === "=" ? shown.replace(/^="(.*)"$/, "$1") : shown;
        const absent = (marks.size > 0 && marks.has(text.toLowerCase())) ||
          (quantity && numericMarks.size > 0 && numericMarks.has(Number(text))) ||
          ((quantity || name === "status") && ABSENT.test(text));
        if (absent || text === "") return options.values.get(name) ?? "";
        if (mayBeEmpty && NO_ROAD.test(text)) return Infinity;
        return typeof cell === "string" ? text : cell ?? "";
      };
      this.#cells.set(name, positions.map((at) => clean(grid.rows[at][index])));
    }
  }

  has(column: string): boolean {
    return this.columns.has(column);
  }

  /** Trimmed, and empty where it holds a mark for a missing value. */
  cell(row: number, column: string): Cell {
    return this.#cells.get(column)?.[row] ?? "";
  }

  text(row: number, column: string): string {
    const cell = this.cell(row, column);
    return typeof cell === "object" ? "" : String(cell);
  }

  number(row: number, column: string): number | undefined {
    return this.numbers.get(column)?.[row];
  }

  /** The cell of any column, ours or not, as the file has it. */
  raw(row: number, index: number): string {
    return textOf(this.grid.rows[this.positions[row]][index]);
  }

  rowNumber(row: number): number {
    const at = this.positions[row];
    return this.grid.origins?.rows[at] ?? at + (this.grid.framed ? 0 : 1);
  }

  where(row: number, column?: string): Where {
    const found = this.columns.get(column ?? "");
    const value = found && this.raw(row, found.index);
    // The last two columns of a melted grid were a header and a cell under it.
    const isSpread = found && found.index >= this.headers.length - 2;
    const names = column === "id" ? ["name"] : ["id", "name"];
    return {
      file: this.grid.file,
      row: this.rowNumber(row),
      label: names.map((name) => this.text(row, name)).filter(Boolean).join(", ") || undefined,
      column: (isSpread ? this.grid.origins?.headers[this.positions[row]] : undefined) ??
        found?.header ?? column,
      value: value || undefined,
    };
  }

  error(row: number, column: string | undefined, message: string, remedy: string): void {
    this.problems.error(this.where(row, column), message, remedy);
  }

  warn(row: number, column: string | undefined, message: string, remedy: string): void {
    this.problems.warn(this.where(row, column), message, remedy);
  }

  /** Reports a cell that should have a value and has none. */
  lacks(row: number, column: string, remedy: string): void {
    const message = this.where(row, column).value ? "stands for no value." : "is empty.";
    this.error(row, column, message, remedy);
  }

  /** Reports a column that the table lacks, though only the rest of the case makes it needed. */
  lacksColumn(columns: string, remedy: string): void {
    const headers = this.headers.filter(Boolean).slice(0, 40).map((text) => JSON.stringify(text));
    this.problems.error(
      { file: this.grid.file },
      `has no column ${columns}. Its columns are ${headers.join(", ")}.`,
      remedy,
    );
  }
}
