/** How well each of several sets of plans covers the same trade-off. */
import { deviation, max, min, pairs } from "d3-array";
import type { DataFrame } from "nodejs-polars";
import { InputError } from "../core/errors.ts";
import { total } from "../core/sums.ts";
import { type Measured, measureOf, objectivesOf, scaledObjectives } from "../model/network/plan.ts";
import { nonDominated } from "../solver/pareto/dominance.ts";
import { frameOf } from "./frame.ts";
import type { Row } from "./rows.ts";

/** The share of the unit cube that `points` dominate, in slices along the first objective. */
function hypervolume(points: number[][]): number {
  if (points[0].length === 1) return 1 - min(points, ([value]) => value)!;
  const sorted = points.toSorted((a, b) => a[0] - b[0]);
  return total(sorted.keys(), (i) => {
    const thickness = (sorted[i + 1]?.[0] ?? 1) - sorted[i][0];
    return thickness && thickness * hypervolume(sorted.slice(0, i + 1).map((p) => p.slice(1)));
  });
}

/** `points` are scaled, do not dominate each other, and come in order of the first objective. */
function coverage(points: number[][]): Row {
  const blocks = (a: number[], b: number[]): number =>
    total(a.keys(), (k) => Math.abs(a[k] - b[k]));
  const nearest = points.map((a) => min(points, (b) => a === b ? undefined : blocks(a, b)));
  const steps = pairs(points, (a, b) => Math.hypot(b[0] - a[0], b[1] - a[1]));
  return {
    points: points.length,
    spacing: deviation(nearest) ?? null,
    largest_step: points[0].length === 2 ? max(steps) ?? null : null,
    hypervolume: hypervolume(points),
  };
}

/**
 * A row for each named frontier, with each objective scaled from 0 to 1 over all of them:
 *
 * - `points`: its distinct, non-dominated plans.
 * - `spacing`: Schott's, the standard deviation of the city-block distance from each point to its
 *   nearest. 0 is even.
 * - `largest_step`: the longest straight line between neighbours, which `spacing` can miss. Only a
 *   frontier of two objectives has one.
 * - `hypervolume`: the share of the unit square, or cube, that its points dominate. More is better.
 *
 * A frontier of one point has no `spacing` or `largest_step`.
 */
export function compareFrontiers(
  frontiers: Record<string, { points: Measured[]; objectives?: string[] }>,
): DataFrame {
  const named = Object.entries(frontiers ?? {});
  const isSound = (point: Measured) => Number.isFinite(point?.cost) && Number.isFinite(point.risk);
  if (
    !named.length || named.some(([, one]) => !one?.points?.length || !one.points.every(isSound))
  ) {
    throw new InputError(
      "compareFrontiers needs frontiers by name, each with at least one cost and risk, as in " +
        "{ epsilon, weighted }. Is an `await` missing?",
    );
  }
  const objectives = objectivesOf(named[0][1]);
  const odd = named.find(([, one]) =>
    `${objectivesOf(one).toSorted()}` !== `${objectives.toSorted()}`
  );
  if (odd) {
    throw new InputError(
      `Cannot compare ${named[0][0]}, which trades ${objectives.join(", ")}, with ${
        odd[0]
      }, which ` +
        `trades ${objectivesOf(odd[1]).join(", ")}.`,
    );
  }
  const fronts = named.map(([, { points }]) =>
    nonDominated(points, (plan) => objectives.map((name) => measureOf(plan, name)))
  );
  const scaled = scaledObjectives(fronts.flat(), objectives);
  return frameOf(
    named.map(([frontier], i) => ({ frontier, ...coverage(scaled.splice(0, fronts[i].length)) })),
  );
}
