/** A row that every solution keeps, and that a point of the LP may break. */
import type { Flows } from "./flows.ts";

/** The flow that leaves `members` + Σ `terms` ≥ `least`. */
export interface CutRow {
  members: ReadonlySet<number>;
  terms: ReadonlyMap<number, number>;
  least: number;
  /** How large its terms run. */
  size: number;
  /** A source among the members. What leaves it is written as its supply less what stays. */
  source?: number;
}

/** It is kept as its vertices, since the arcs that leave them are many, and few are in the LP. */
export class Cut {
  /** The members that are nodes. */
  readonly nodes: number[];
  /** The factor on the row, which brings it to a size that suits HiGHS's tolerance. */
  readonly scale: number;
  readonly least: number;

  constructor(readonly flows: Flows, readonly row: CutRow) {
    const { members, least, size, source } = row;
    this.nodes = [...members].filter((v) => flows.vertices[v].row >= 0);
    this.scale = 2 ** (10 - Math.round(Math.log2(size)));
    this.least = (least - (source === undefined ? 0 : flows.vertices[source].supply)) * this.scale;
  }

  /** The factor on a column that leaves one of its nodes. */
  factorOf(column: number): number {
    const { flows, row: { members, source } } = this;
    const stays = members.has(flows.head[column]) || members.has(flows.door[column]);
    const sign = Number(!stays) - Number(flows.tail[column] === source);
    return sign * this.scale * flows.unit(column);
  }

  /** Its scaled entries, among the columns that `leaving` gives for each node. */
  eachEntry(
    leaving: (node: number) => Iterable<number>,
    visit: (column: number, factor: number) => void,
  ): void {
    for (const [column, factor] of this.row.terms) visit(column, factor * this.scale);
    for (const node of this.nodes) for (const j of leaving(node)) visit(j, this.factorOf(j));
  }
}
