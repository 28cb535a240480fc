/** Shortest paths through a network of links. */

export interface Link {
  from: string;
  to: string;
  km: number;
  /** Otherwise it holds both ways. */
  oneWay?: boolean;
}

/** Dijkstra's method on flat arrays, searching backwards from where the paths end. */
export class Paths {
  readonly #nodes = new Map<string, number>();
  /** The arcs into node `n` are those from `#first[n]` up to `#first[n + 1]`. */
  readonly #first: Int32Array;
  readonly #tail: Int32Array;
  readonly #km: Float64Array;

  constructor(links: Link[]) {
    const nodeOf = (id: string) =>
      this.#nodes.get(id) ?? this.#nodes.set(id, this.#nodes.size).size - 1;
    const eachArc = (visit: (tail: number, head: number, km: number) => void) => {
      for (const { from, to, km, oneWay } of links) {
        const [a, b] = [nodeOf(from), nodeOf(to)];
        visit(a, b, km);
        if (!oneWay) visit(b, a, km);
      }
    };
    const first = new Int32Array(2 * links.length + 1);
    eachArc((_, head) => first[head]++);
    for (let n = 1; n < first.length; n++) first[n] += first[n - 1];
    const arcs = first.at(-1)!;
    [this.#first, this.#tail, this.#km] = [first, new Int32Array(arcs), new Float64Array(arcs)];
    eachArc((tail, head, km) => {
      const arc = --first[head];
      this.#tail[arc] = tail;
      this.#km[arc] = km;
    });
  }

  has(id: string): boolean {
    return this.#nodes.has(id);
  }

  /** The km from each of `starts` to `end`, or Infinity. All of them must be in the network. */
  kmTo(end: string, starts: string[]): Float64Array {
    const [first, tail, km] = [this.#first, this.#tail, this.#km];
    const best = new Float64Array(this.#nodes.size).fill(Infinity);
    // A binary heap. A node is added again when it gets nearer, so at most once for each arc.
    const [keys, nodes] = [new Float64Array(tail.length + 1), new Int32Array(tail.length + 1)];
    let size = 1;
    nodes[0] = this.#nodes.get(end)!;
    best[nodes[0]] = 0;
    while (size > 0) {
      const reached = keys[0];
      const node = nodes[0];
      const last = keys[--size];
      let at = 0;
      for (let child = 1; child < size; child = 2 * at + 1) {
        if (child + 1 < size && keys[child + 1] < keys[child]) child++;
        if (keys[child] >= last) break;
        keys[at] = keys[child];
        nodes[at] = nodes[child];
        at = child;
      }
      keys[at] = last;
      nodes[at] = nodes[size];
      if (reached > best[node]) continue;
      for (let arc = first[node]; arc < first[node + 1]; arc++) {
        const further = reached + km[arc];
        if (further >= best[tail[arc]]) continue;
        best[tail[arc]] = further;
        for (at = size++; at > 0 && keys[(at - 1) >> 1] > further; at = (at - 1) >> 1) {
          keys[at] = keys[(at - 1) >> 1];
          nodes[at] = nodes[(at - 1) >> 1];
        }
        keys[at] = further;
        nodes[at] = tail[arc];
      }
    }
    return Float64Array.from(starts, (id) => best[this.#nodes.get(id)!]);
  }
}
