/** Improves a solution by shutting and swapping gates. Each try is an LP with the integers held. */
import { sort } from "d3-array";
import { Support } from "../cuts/support.ts";
import type { Champion } from "./champion.ts";
import type { Incumbent, Values } from "../lp/instance.ts";
import { regionOf } from "../lp/regions.ts";
import type { Relaxation } from "../lp/relaxation.ts";

/** How many other gates are tried in the place of each. */
const MOST_RIVALS = 4;

/** A gate's merit is divided by this power of its cost, since the guide is too kind to dear ones. */
const THRIFT = 3;

export class Swaps {
  /** The gates that are worth shutting, and that can always be opened. */
  #gates: number[];
  /** The swaps that were tried, each with the gates that were open. */
  #tried = new Set<string>();

  /** `held` is an LP of its own, so that the search keeps its basis and its cuts. */
  constructor(readonly held: Relaxation, readonly champion: Champion) {
    const { flows, safeWay, problem: { lower, upper } } = held.instance;
    const { coefficients } = champion.target.objective;
    this.#gates = [...flows.doorsOf.keys()].filter((j) =>
      safeWay[j] > 0 && coefficients[j] > 0 && lower[j] === 0 && upper[j] === 1
    );
  }

  /** The best solution with the integers of `values`, but for the gates to `shut` and to `open`. */
  settle(
    values: ReadonlyMap<number, number>,
    shut: number[] = [],
    open: number[] = [],
  ): Incumbent | undefined {
    const { held, champion } = this;
    const whole: Values = new Map(held.instance.integers.map((j) => [j, values.get(j) ?? 0]));
    for (const j of shut) whole.set(j, 0);
    for (const j of [...open, ...held.bounds.free]) whole.set(j, held.instance.problem.upper[j]);
    held.bounds.fix(regionOf(held.instance.integers, whole).fixings);
    const relaxed = held.solve();
    const solution = relaxed && champion.rounded(relaxed.values);
    if (solution) champion.challenge(solution);
    return solution;
  }

  /** Starts from `guide`, a point of the relaxation, and takes its word on which gates are good. */
  improve(guide: Values, mayGoOn: () => boolean): void {
    const { champion, held: { instance } } = this;
    this.#thin(this.settle(instance.rounded(guide)) ?? champion.best!, guide, mayGoOn);
    this.#swap(champion.best!, guide, mayGoOn);
  }

  #dearness(gate: number): number {
    return this.champion.target.objective.coefficients[gate] ** THRIFT;
  }

  /** Shuts the gates that do least, many at once for as long as that pays. */
  #thin(now: Incumbent, guide: Values, mayGoOn: () => boolean): void {
    const kept = new Set<number>();
    for (let share = 1 / 4; mayGoOn();) {
      const loads = this.held.instance.flows.loads(now.values);
      const use = (j: number): number =>
        (loads.get(j) ?? 0) * (guide.get(j) ?? 0) / this.#dearness(j);
      const open = sort(this.#gates.filter((j) => now.values.has(j) && !kept.has(j)), use);
      if (open.length === 0) break;
      const shut = open.slice(0, Math.ceil(share * open.length));
      const next = this.settle(now.values, shut);
      if (next && next.value < now.value) now = next;
      else if (shut.length === 1) kept.add(shut[0]);
      else share /= 2;
    }
  }

  /** Swaps each open gate for those through which the guide sends the same sources' flow. */
  #swap(now: Incumbent, guide: Values, mayGoOn: () => boolean): void {
    const { flows } = this.held.instance;
    const advice = new Support(flows, guide);
    let present = new Support(flows, now.values);
    for (let rank = 0; rank < MOST_RIVALS; rank++) {
      const before = now;
      for (const gate of this.#gates) {
        const { values } = now;
        if (!values.has(gate)) continue;
        if (!mayGoOn()) return;
        const rival = this.#rivals(gate, present, advice)[rank];
        const key = `${this.#gates.filter((j) => values.has(j))}-${gate}+${rival}`;
        if (rival === undefined || this.#tried.has(key)) continue;
        this.#tried.add(key);
        const next = this.settle(values, [gate], [rival]);
        if (!(next && next.value < now.value)) continue;
        now = next;
        present = new Support(flows, now.values);
      }
      if (now !== before) rank = -1;
    }
  }

  /** The shut gates that could stand in for `gate`, the likeliest first. */
  #rivals(gate: number, present: Support, advice: Support): number[] {
    const { flows, point: values } = present;
    const scores = new Map(this.#gates.filter((j) => !values.has(j)).map((j) => [j, 0]));
    for (const node of present.leaving.keys()) {
      const { isSource, supply } = flows.vertices[node];
      const flow = isSource && supply * (present.downstream(node).get(gate) ?? 0);
      if (!flow) continue;
      for (const [j, share] of advice.downstream(node)) {
        if (scores.has(j)) scores.set(j, scores.get(j)! + flow * share / this.#dearness(j));
      }
    }
    return [...scores].filter(([, score]) => score > 0).sort((a, b) => b[1] - a[1]).map(([j]) => j);
  }
}
