/**
 * The flow network within a problem, read off its rows. So what is derived from it holds for the
 * problem as it stands, whatever else was added to it.
 */
import type { Problem } from "../problem.ts";

/** An integer, each unit of which lets `capacity` through a door. */
export interface Gate {
  column: number;
  capacity: number;
}

/**
 * A vertex is a node or a door. At a node, what leaves is what enters plus its supply. A door is a
 * group of arcs that together carry no more than any of its gates lets through.
 */
export interface Vertex {
  supply: number;
  /** A node's row, and -1 for a door. */
  row: number;
  /** Whether it is a node that no arc enters. */
  isSource: boolean;
  gates: Gate[];
  /** The node that a door leads to, or -1 if its flow ends there. */
  head: number;
  /** How many arcs a door has. */
  size: number;
}

const vertexOf = (given: Partial<Vertex>): Vertex => (
  { supply: 0, row: -1, isSource: false, gates: [], head: -1, size: 0, ...given }
);

export class Flows {
  readonly vertices: Vertex[] = [];
  /** By column: the node that it leaves, the node that it enters, and its door, or -1. */
  readonly tail: Int32Array;
  readonly head: Int32Array;
  readonly door: Int32Array;
  /** The doors of each integer that is a gate. */
  readonly doorsOf = new Map<number, number[]>();

  constructor(readonly problem: Problem) {
    [this.tail, this.head, this.door] = [0, 0, 0]
      .map(() => new Int32Array(problem.lower.length).fill(-1));
    const { rowLower, rowUpper } = problem;
    for (let i = 0; i < rowLower.length; i++) if (rowLower[i] === rowUpper[i]) this.#tryNode(i);
    for (let i = 0; i < rowLower.length; i++) {
      if (rowUpper[i] === 0) this.#tryDoor(i, 1);
      else if (rowLower[i] === 0) this.#tryDoor(i, -1);
    }
  }

  /** The flow that one unit of a column stands for. */
  unit(column: number): number {
    return this.problem.units?.[column] ?? 1;
  }

  /** The columns that leave a node, or that enter it. */
  arcsAt(node: number, end: "tail" | "head"): number[] {
    const { starts, indices } = this.problem.rows;
    const [{ row }, ends] = [this.vertices[node], this[end]];
    const arcs: number[] = [];
    for (let k = starts[row]; k < starts[row + 1]; k++) {
      if (ends[indices[k]] === node) arcs.push(indices[k]);
    }
    return arcs;
  }

  /** The flow through the doors of each gate that has any. */
  loads(point: ReadonlyMap<number, number>): Map<number, number> {
    const loads = new Map<number, number>();
    for (const [j, value] of point) {
      if (this.door[j] < 0) continue;
      for (const { column } of this.vertices[this.door[j]].gates) {
        loads.set(column, (loads.get(column) ?? 0) + value * this.unit(j));
      }
    }
    return loads;
  }

  /** The factor on each flow of a row, if they are of one size, continuous and never negative. */
  #sizeOf(i: number, except = -1): number | undefined {
    const { lower, integer, rows: { starts, indices, values } } = this.problem;
    let size: number | undefined;
    for (let k = starts[i]; k < starts[i + 1]; k++) {
      if (k === except) continue;
      const j = indices[k];
      const own = Math.abs(values[k]) / this.unit(j);
      if (integer[j] || lower[j] < 0 || own !== (size ??= own)) return undefined;
    }
    return size || undefined;
  }

  #tryNode(i: number): void {
    const { rowUpper, rows: { starts, indices, values } } = this.problem;
    const { tail, head } = this;
    const size = this.#sizeOf(i);
    if (!size) return;
    const fits = (sign: number): boolean => {
      for (let k = starts[i]; k < starts[i + 1]; k++) {
        if ((sign * values[k] > 0 ? tail : head)[indices[k]] >= 0) return false;
      }
      return true;
    };
    const sign = (rowUpper[i] < 0 ? [-1, 1] : [1, -1]).find(fits);
    if (!sign) return;
    const vertex = vertexOf({ supply: sign * rowUpper[i] / size, row: i, isSource: true });
    const node = this.vertices.push(vertex) - 1;
    for (let k = starts[i]; k < starts[i + 1]; k++) {
      (sign * values[k] > 0 ? tail : head)[indices[k]] = node;
      if (sign * values[k] < 0) vertex.isSource = false;
    }
  }

  /** Takes the row if, times `sign`, it says that some flows are at most a multiple of an integer. */
  #tryDoor(i: number, sign: number): void {
    const { lower, integer, rows: { starts, indices, values } } = this.problem;
    let [own, first] = [-1, -1];
    for (let k = starts[i]; k < starts[i + 1]; k++) {
      if (sign * values[k] > 0) {
        if (first < 0) first = indices[k];
        if (this.door[indices[k]] !== this.door[first]) return;
      } else if (own >= 0) return;
      else own = k;
    }
    const [column, size] = [indices[own], own >= 0 && this.#sizeOf(i, own)];
    if (!size || !integer[column] || lower[column] < 0 || this.tail[first] < 0) return;
    const [capacity, count] = [-sign * values[own] / size, starts[i + 1] - starts[i] - 1];
    let door = this.door[first];
    if (door >= 0) {
      if (this.vertices[door].size === count) this.#addGate(door, { column, capacity });
      return;
    }
    // Arcs that the same integer lets into the same node, each by a row of its own, share a door.
    const head = this.head[first];
    door = this.doorsOf.get(column)
      ?.find((other) => head >= 0 && this.vertices[other].head === head) ?? -1;
    if (door >= 0 && this.vertices[door].gates.length === 1) {
      this.vertices[door].gates[0].capacity += capacity;
    } else {
      door = this.vertices.push(vertexOf({ head })) - 1;
      this.#addGate(door, { column, capacity });
    }
    this.vertices[door].size += count;
    for (let k = starts[i]; k < starts[i + 1]; k++) if (k !== own) this.door[indices[k]] = door;
  }

  #addGate(door: number, gate: Gate): void {
    this.vertices[door].gates.push(gate);
    this.doorsOf.set(gate.column, [...this.doorsOf.get(gate.column) ?? [], door]);
  }
}
