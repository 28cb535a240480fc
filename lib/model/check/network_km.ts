/** The checkers' own shortest paths. They correct labels ring by ring, where the models use a heap. */
import type { Case } from "../../case/types.ts";

type Links = NonNullable<Case["roads"]>;

class Network {
  readonly #index = new Map<string, number>();
  readonly #into: { from: number; km: number }[][] = [];
  readonly #known = new Map<string, Float64Array>();
  readonly #ringKm: number;

  constructor(links: Links) {
    const indexOf = (id: string) => {
      if (!this.#index.has(id)) this.#index.set(id, this.#into.push([]) - 1);
      return this.#index.get(id)!;
    };
    for (const { from, to, km, oneWay } of links) {
      const [a, b] = [indexOf(from), indexOf(to)];
      this.#into[b].push({ from: a, km });
      if (!oneWay) this.#into[a].push({ from: b, km });
    }
    this.#ringKm = links.reduce((sum, { km }) => sum + km, 0) / links.length || 1;
  }

  #search(end: number): Float64Array {
    const labels = new Float64Array(this.#into.length).fill(Infinity);
    labels[end] = 0;
    const rings = [[end]];
    for (const ring of rings) {
      for (const node of ring ?? []) {
        for (const { from, km } of this.#into[node]) {
          if (labels[node] + km >= labels[from]) continue;
          labels[from] = labels[node] + km;
          (rings[Math.floor(labels[from] / this.#ringKm)] ??= []).push(from);
        }
      }
    }
    return labels;
  }

  /** Infinity where no path leads, and nothing if either place is off the network. */
  km(from: string, to: string): number | undefined {
    const [start, end] = [this.#index.get(from), this.#index.get(to)];
    if (start === undefined || end === undefined) return undefined;
    if (!this.#known.has(to)) {
      if (this.#known.size * this.#into.length > MOST_LABELS) this.#known.clear();
      this.#known.set(to, this.#search(end));
    }
    return this.#known.get(to)![start];
  }
}

/** 200 MB. */
const MOST_LABELS = 25e6;
const networks = new WeakMap<Links, Network>();

export function networkKm(links: Links, from: string, to: string): number | undefined {
  if (!networks.has(links)) networks.set(links, new Network(links));
  return networks.get(links)!.km(from, to);
}
