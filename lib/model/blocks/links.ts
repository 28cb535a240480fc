/** The roads from some places to others, and a variable for each. Few are ever used, so none is an object. */
import type { Place } from "../../case/types.ts";
import { type Block, type Linear, type Variable } from "../../solver/linear.ts";
import type { Name } from "../../solver/lists.ts";
import type { Activity, Rater } from "../activities.ts";
import type { Road, Roads } from "../roads.ts";

export interface Link extends Road {
  from: string;
  to: string;
}

const NONE = new Int32Array();

/** For each id, the places in `of` that hold its index. */
function placesBy(ids: string[], of: Int32Array): Map<string, Int32Array> {
  const next = new Int32Array(ids.length + 1);
  for (let k = 0; k < of.length; k++) next[of[k] + 1]++;
  for (let i = 0; i < ids.length; i++) next[i + 1] += next[i];
  const places = new Int32Array(of.length);
  const groups = new Map(ids.map((id, i) => [id, places.subarray(next[i], next[i + 1])]));
  for (let k = 0; k < of.length; k++) places[next[of[k]]++] = k;
  return groups;
}

/** Links are numbered by origin, and then by end. */
export class Links<End extends Place = Place> {
  readonly count: number;
  #origins: string[];
  #ends: string[];
  #from: Int32Array;
  #to: Int32Array;
  #km: Float64Array;
  #exposed: Float64Array;
  #leaving: Map<string, Int32Array>;
  #arriving: Map<string, Int32Array>;
  #rates = new WeakMap<Rater, Float64Array>();

  /** `activityOf` says what a measure rates: one kg, or one unit, on a link. */
  constructor(
    origins: Place[],
    readonly ends: End[],
    roads: Roads,
    readonly activityOf: (link: Link) => Activity,
  ) {
    const most = origins.length * ends.length;
    const [from, to] = [new Int32Array(most), new Int32Array(most)];
    const [km, exposed] = [new Float64Array(most), new Float64Array(most)];
    let count = 0;
    for (let i = 0; i < origins.length; i++) {
      for (let j = 0; j < ends.length; j++) {
        const road = roads(origins[i], ends[j]);
        if (!road) continue;
        from[count] = i;
        to[count] = j;
        km[count] = road.km;
        exposed[count++] = road.exposed;
      }
    }
    [this.count, this.#from, this.#to, this.#km, this.#exposed] = [count, from, to, km, exposed];
    [this.#origins, this.#ends] = [origins, ends].map((places) => places.map(({ id }) => id));
    this.#leaving = placesBy(this.#origins, from.subarray(0, count));
    this.#arriving = placesBy(this.#ends, to.subarray(0, count));
  }

  at(k: number): Link {
    return { from: this.from(k), to: this.to(k), km: this.#km[k], exposed: this.#exposed[k] };
  }

  from(k: number): string {
    return this.#origins[this.#from[k]];
  }

  to(k: number): string {
    return this.#ends[this.#to[k]];
  }

  end(k: number): End {
    return this.ends[this.#to[k]];
  }

  leaving(id: string): Int32Array {
    return this.#leaving.get(id) ?? NONE;
  }

  arriving(id: string): Int32Array {
    return this.#arriving.get(id) ?? NONE;
  }

  /** A measure's rate on each link. It is worked out once. */
  rates(rate: Rater): Float64Array {
    if (!this.#rates.has(rate)) {
      const rates = new Float64Array(this.count);
      for (let k = 0; k < rates.length; k++) rates[k] = rate(this.activityOf(this.at(k)));
      this.#rates.set(rate, rates);
    }
    return this.#rates.get(rate)!;
  }
}

/** What travels on each of some links. */
export class Traffic<End extends Place = Place> {
  /** The sum over all links. */
  readonly all: Block;

  /** `add` makes the variable of link `k`. They are named `${title}[from,to${tail}`. */
  constructor(
    readonly links: Links<End>,
    title: string,
    tail: string,
    add: (name: Name, k: number) => Variable,
  ) {
    const { count } = links;
    const name = (k: number): string => `${title}[${links.from(k)},${links.to(k)}${tail}`;
    const { column, model } = count > 0 ? add(name, 0) : { column: 0, model: 0 };
    for (let k = 1; k < count; k++) add(name, k);
    this.all = { model, first: column, count };
  }

  on(k: number): Variable {
    return { column: this.all.first + k, model: this.all.model };
  }

  leaving(id: string): Linear {
    return { ...this.all, only: this.links.leaving(id) };
  }

  arriving(id: string): Linear {
    return { ...this.all, only: this.links.arriving(id) };
  }

  measure(rate: Rater): Linear {
    return { ...this.all, factors: this.links.rates(rate) };
  }

  /** The link whose variable has this column, if there is one. */
  linkOf(column: number): number | undefined {
    const k = column - this.all.first;
    return k >= 0 && k < this.all.count ? k : undefined;
  }
}
