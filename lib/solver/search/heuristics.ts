/**
 * Decides when to look for better solutions. A search that ends quickly needs none. A longer one
 * gives them a share of its work, each time that this has grown severalfold.
 */
import { SolverError } from "../../core/errors.ts";
import type { Champion } from "./champion.ts";
import { dive } from "./dive.ts";
import type { Incumbent, Values } from "../lp/instance.ts";
import type { Fixing } from "../lp/regions.ts";
import type { Relaxation, Relaxed } from "../lp/relaxation.ts";
import { OutOfTime } from "../lp/simplex.ts";
import { mended } from "./mend.ts";
import { Swaps } from "./swaps.ts";

/** When each first runs, in `Simplex.work`, of which a core does about ten million a second. */
const FIRST_WORK = { swaps: 1.2e7, dive: 5e6, trials: 2e5 };
/** Each runs again once the work has grown so many times. */
const GROWTH = 4;
/** The share of the fractional integers that each step of a dive rounds. */
const DIVE_SHARE = 0.2;
/** A gap wider than this says more of the best solution than of the bound. */
export const WIDE_GAP = 0.01;
const LEAST_SWAP_WORK = 4e7;

/** Flows below `each`, in the LP's units, are its rounding error. A plan can hide them up to `all`. */
const DUST = { each: 1e-5, all: 1e-6 };

/** A heuristic that fails has lost nothing but time. */
function attempt(work: () => void): void {
  try {
    work();
  } catch (error) {
    if (!(error instanceof SolverError || error instanceof OutOfTime)) throw error;
  }
}

export interface Deadlines {
  deadline: number;
  /** The deadline that holds for as long as there is no solution. */
  solutionBy: number;
}

export class Heuristics {
  #start: number;
  #next = { ...FIRST_WORK };
  /** Under a time limit, the first swaps wait no longer than this. */
  #swapBy: number;
  #swaps?: Swaps;

  /** `held` gives a second LP with the same target. `neighbour` solved a goal like this one. */
  constructor(
    readonly relaxation: Relaxation,
    readonly held: () => Relaxation,
    readonly champion: Champion,
    readonly deadlines: Deadlines,
    public neighbour?: ReadonlyMap<number, number>,
  ) {
    this.#start = relaxation.simplex.work;
    this.#swapBy = Date.now() + (deadlines.deadline - Date.now()) / 2;
  }

  get isLate(): boolean {
    return Date.now() > this.deadlines[this.champion.best ? "deadline" : "solutionBy"];
  }

  get #work(): number {
    return this.relaxation.simplex.work - this.#start;
  }

  /** Whether branches on these integers are worth a trial. On gates, a short search does without. */
  mayTry(integers: number[]): boolean {
    const { simplex, instance: { safeWay } } = this.relaxation;
    return simplex.work >= FIRST_WORK.trials || integers.some((j) => safeWay[j] === 0);
  }

  get #swapper(): Swaps {
    this.#swaps ??= new Swaps(this.held(), this.champion);
    this.#swaps.held.admit(this.relaxation.columns);
    return this.#swaps;
  }

  /** After any LP of the search. It leaves the search's LP as it is. */
  swap({ value, values }: Relaxed): void {
    const { champion, neighbour, relaxation: { instance } } = this;
    const isDue = this.#work >= this.#next.swaps || (!this.#swaps && Date.now() > this.#swapBy);
    if (!isDue || !champion.best || instance.flows.doorsOf.size === 0) return;
    if (champion.weighty(values, value) !== instance.integers) return;
    this.#next.swaps = Math.max(GROWTH * this.#work, FIRST_WORK.swaps);
    this.neighbour = undefined;
    const swaps = this.#swapper;
    const isWide = champion.best.value - value > WIDE_GAP * Math.abs(value);
    const work = Math.max(this.#work / 3, isWide ? LEAST_SWAP_WORK : 0);
    attempt(() => {
      if (neighbour) swaps.settle(neighbour);
      swaps.improve(values, this.#allowance(swaps.held, value, work));
    });
  }

  /** Offers what can be made of an LP that did not end. */
  salvage(): Values {
    const { relaxation: { instance, lastPoint }, champion } = this;
    const point = mended(instance, lastPoint ?? new Map(), champion.target.objective.coefficients);
    champion.offer(point);
    return point;
  }

  /**
   * For a first LP that may not end in time. Gives the bound of the LP without lazy rows, if those
   * are what makes it slow, and looks for a solution near its last point.
   */
  firstAid(): number {
    const { relaxation: { lastPoint, holdsLazyRows }, champion } = this;
    const salvaged = this.salvage();
    let bound = -Infinity;
    if (!lastPoint || !holdsLazyRows) return bound;
    attempt(() => {
      const { held } = this.#swapper;
      held.bounds.fix(undefined);
      bound = held.solve(-Infinity)?.value ?? bound;
      if (!champion.best) return;
      const guide = new Map([...salvaged, ...lastPoint]);
      this.#swaps!.improve(guide, this.#allowance(held, bound, LEAST_SWAP_WORK));
    });
    return bound;
  }

  /** After a search's first LP, if rounding it gave nothing: a dive that rounds all at each step. */
  findAny(relaxed: Relaxed, fixings?: Fixing): void {
    const { relaxation, champion } = this;
    const most = 2 * relaxation.simplex.work - this.#start + FIRST_WORK.dive;
    const mayGoOn = (): boolean => !champion.best && relaxation.simplex.work < most && !this.isLate;
    attempt(() => dive(relaxation, champion, relaxed, fixings, 1, mayGoOn));
    relaxation.bounds.fix(fixings);
  }

  /** After the last LP of a node. Says whether it dived, which leaves the LP elsewhere. */
  dive(relaxed: Relaxed, fixings?: Fixing): boolean {
    const { relaxation, champion } = this;
    // The root's last point is the best guide that the swaps will get.
    if (!fixings && this.#work >= FIRST_WORK.swaps) this.#next.swaps = 0;
    this.swap(relaxed);
    if (this.#work < this.#next.dive) return false;
    const mayGoOn = this.#allowance(relaxation, relaxed.value, 2 * this.#work);
    attempt(() => dive(relaxation, champion, relaxed, fixings, DIVE_SHARE, mayGoOn));
    relaxation.bounds.fix(fixings);
    this.#next.dive = GROWTH * this.#work;
    return true;
  }

  /** The best solution. An LP full of cuts can leave many specks of flow, and one without does not. */
  cleanBest(): Incumbent | undefined {
    let { best } = this.champion;
    let dust = 0;
    best?.values.forEach((value) => dust += Math.abs(value) < DUST.each ? Math.abs(value) : 0);
    if (dust <= DUST.all || this.relaxation.cuts.length === 0) return best;
    attempt(() => {
      const clean = this.#swapper.settle(best!.values);
      if (clean && clean.value <= best!.value + 1e-9 * Math.abs(best!.value)) best = clean;
    });
    return best;
  }

  /** Whether `lp` is still within `work` from now, and `bound` has not met the gap. */
  #allowance(lp: Relaxation, bound: number, work: number): () => boolean {
    const most = lp.simplex.work + work;
    return () => lp.simplex.work < most && bound < this.champion.cutoff && !this.isLate;
  }
}
