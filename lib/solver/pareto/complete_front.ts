/** Every non-dominated point of a model with whole-number objectives, by a search region. */
import { greatest, least, max, range, sum } from "d3-array";
import { InputError, SolverError, TimeLimitError } from "../../core/errors.ts";
import { amount } from "../../core/format.ts";
import { type Aims, lexicographic } from "../aims.ts";
import type { Milp } from "../milp.ts";
import { type AimOptions, expectAimOptions } from "../options.ts";
import { tracked } from "../pool/calls.ts";
import type { Goal, Solution } from "../problem.ts";
import { frontAims, frontOf, type Objectives, solveEnds } from "./payoff.ts";
import { type Corner, isInside, isWithin, SearchRegion } from "./search_region.ts";

/** Solves under way at once. They are read in turn, so the number of workers changes nothing. */
const AT_ONCE = 8;

/** Where zones are too few for that, some are halved. Each halving may waste a solve. */
const FIRST_HALVINGS = 3;
const POINTS_PER_HALVING = 16;

const LARGEST = 1e8;

/**
 * Lists the complete front. Each objective must have whole coefficients, on integer variables only.
 * With a `gap`, a point may be left out if a listed one is within the gap of it, or better, in
 * every objective. Throws a `TimeLimitError` if a solve runs out of time.
 */
export async function completeFront(
  milp: Milp,
  objectives: Objectives,
  options: AimOptions = {},
): Promise<Solution[]> {
  expectAimOptions("completeFront", options, []);
  const stop = new AbortController();
  const signal = AbortSignal.any([stop.signal, options.signal ?? stop.signal]);
  const aims = frontAims(milp, objectives, { ...options, gap: 0, signal });
  expectIntegral(aims);
  try {
    return await tracked("Complete front", async () => {
      const search = new ZoneSearch(aims, await solveEnds(aims), options.gap ?? 0);
      return frontOf(aims, await search.run());
    });
  } catch (error) {
    if (!(error instanceof TimeLimitError)) throw error;
    throw new TimeLimitError(
      "A solve reached the time limit, so the front would be incomplete. Allow more time, or use " +
        "epsilonConstraint.",
    );
  } finally {
    stop.abort();
  }
}

/**
 * A zone is searched by minimising the first objective under the zone's limits on the others. That
 * finds a point, and proves all below it empty. Points are whole: they leave out the constants.
 */
class ZoneSearch {
  #constants: number[];
  #ideal: number[];
  #region: SearchRegion;
  #found: { point: number[]; solution: Solution }[] = [];
  #running: { zone: Corner; outcome: Promise<(Solution | undefined)[]> }[] = [];
  #halvings = 0;

  constructor(readonly aims: Aims, ends: Solution[], readonly gap: number) {
    this.#constants = aims.problem.objectives.slice(0, aims.count).map(({ constant }) => constant);
    this.#ideal = ends.map((end, k) => this.#pointOf(end)[k]);
    this.#region = new SearchRegion(this.#ideal);
    for (const end of ends) this.#keep(end);
  }

  async run(): Promise<Solution[]> {
    while (this.#region.zones.length > 0) {
      while (this.#running.length < AT_ONCE) {
        const corner = this.#broadestIdle() ?? this.#half();
        if (!corner) break;
        this.#start(corner.with(0, Infinity));
      }
      const { zone, outcome } = this.#running.shift()!;
      const [solution] = await outcome;
      const point = solution && this.#pointOf(solution);
      if (point && !isInside(point, zone)) {
        throw new SolverError("A step of 1 in an objective was lost in rounding.");
      }
      this.#region.addEmpty(zone.with(0, point?.[0] ?? Infinity));
      if (point && this.#region.holds(point)) {
        this.#keep({ ...solution, bound: solution.objectives[0] });
      }
    }
    // Stopping a solve that is no longer needed would cost its worker.
    await Promise.allSettled(this.#running.map(({ outcome }) => outcome));
    return this.#found.map(({ solution }) => solution);
  }

  #pointOf(solution: Solution): number[] {
    expectExact(this.aims.reported(solution));
    return this.#constants.map((constant, k) => Math.round(solution.objectives[k] - constant));
  }

  #keep(solution: Solution): void {
    const point = this.#pointOf(solution);
    this.#found.push({ point, solution: { ...solution, gap: 0 } });
    this.#region.addPoint(
      point.map((value, k) => value - Math.floor(this.gap * Math.abs(solution.objectives[k]))),
    );
  }

  /** Of the zones that no solve under way covers. A broad one's answer settles many others. */
  #broadestIdle(): Corner | undefined {
    return greatest(
      this.#region.zones.filter((zone) => !this.#running.some((run) => isWithin(zone, run.zone))),
      (zone) => sum(this.#widthsOf(zone), (width) => Math.log(Math.min(width, 2 * LARGEST))),
    );
  }

  /** The lower half of the widest stretch of the second objective that one solve has before it. */
  #half(): Corner | undefined {
    if (this.#halvings >= FIRST_HALVINGS + Math.floor(this.#found.length / POINTS_PER_HALVING)) {
      return undefined;
    }
    const zones = this.#running.map(({ zone }) => zone);
    const marks = [...zones, ...this.#found.map(({ point }) => point)].map(([, second]) => second);
    const stretch = ([, top]: Corner): number => top - max(marks.filter((mark) => mark < top))!;
    const zone = greatest(zones.filter(([, top]) => top < Infinity), stretch);
    if (!zone || stretch(zone) < 4) return undefined;
    this.#halvings++;
    return zone.with(1, zone[1] - Math.floor(stretch(zone) / 2));
  }

  #start(zone: Corner): void {
    const inside = this.#found.filter(({ point }) => isInside(point, zone));
    const start = least(inside, ({ point }) => point[0])?.solution.values;
    const caps = zone.map((value, k) => value - 1 + this.#constants[k]);
    const outcome = this.aims.attempt([{ ...this.#firstThenOthers(zone), caps, start }]);
    outcome.catch(() => {}); // It is thrown in its turn.
    this.#running.push({ zone, outcome });
  }

  /**
   * A weight that cannot buy a unit of the first objective saves the tie-break. If rounding loses
   * it, the better point turns up later, but only where no gap hides that point.
   */
  #firstThenOthers(zone: Corner): Goal {
    const [all, span] = [range(zone.length), sum(this.#widthsOf(zone))];
    if (span === Infinity || this.gap > 0) return lexicographic(all);
    return { weights: all.map((k) => k === 0 ? 1 : 2 ** -Math.ceil(Math.log2(2 * span))) };
  }

  /** How far each objective but the first can vary in a zone. */
  #widthsOf(zone: Corner): number[] {
    return zone.map((value, k) => value - this.#ideal[k]).slice(1);
  }
}

function expectExact({ status, objectives }: Solution): void {
  if (status !== "optimal") throw new TimeLimitError();
  if (objectives.every((value) => Math.abs(value) <= LARGEST)) return;
  throw new InputError(
    `A complete front needs objectives of at most ${amount(LARGEST)}, or a step of 1 is lost in ` +
      "rounding. Divide them by a common factor, or use epsilonConstraint.",
  );
}

function expectIntegral({ problem: { objectives, integer }, count, milp }: Aims): void {
  objectives.slice(0, count).forEach(({ coefficients }, k) => {
    const j = coefficients.findIndex((value, j) =>
      value !== 0 && !(integer[j] && Number.isInteger(value))
    );
    if (j < 0) return;
    throw new InputError(
      `A complete front needs whole-number objectives, but objective ${k + 1} has the ` +
        `coefficient ${coefficients[j]} on the ${integer[j] ? "integer" : "continuous"} variable ` +
        `${milp.columnName(j)}. Scale it to whole numbers, or use epsilonConstraint.`,
    );
  });
}
