/** How well each of several sets of plans covers the same trade-off. */
import { deviation, extent, max, pairs, sum } from "d3-array";
import * as pl from "nodejs-polars";
import { InputError } from "../core/errors.ts";
import { nonDominated } from "../solver/pareto/payoff.ts";

interface Point {
  cost: number;
  risk: number;
}

/** Scales cost and risk to run from 0 to 1 over `points`. */
function scaler(points: Point[]): (point: Point) => Point {
  const [cost, risk] = (["cost", "risk"] as const).map((key) => {
    const [least, most] = extent(points, (point) => point[key]) as [number, number];
    return (value: number): number => most > least ? (value - least) / (most - least) : 0;
  });
  return (point) => ({ cost: cost(point.cost), risk: risk(point.risk) });
}

/** `points` are scaled, do not dominate each other, and come cheapest first. */
function measures(points: Point[]): Record<string, number | null> {
  const steps = pairs(points, (a, b) => [b.cost - a.cost, a.risk - b.risk]);
  const blocks = steps.map(([cost, risk]) => cost + risk);
  // Along a frontier of two objectives, a point's nearest is one of its two neighbours.
  const nearest = points.map((_, i) => Math.min(blocks[i - 1] ?? Infinity, blocks[i] ?? Infinity));
  return {
    points: points.length,
    spacing: steps.length ? deviation(nearest)! : null,
    largest_step: max(steps, ([cost, risk]) => Math.hypot(cost, risk)) ?? null,
    hypervolume: sum(
      points,
      ({ cost, risk }, i) => ((points[i + 1]?.cost ?? 1) - cost) * (1 - risk),
    ),
  };
}

/**
 * A row for each named frontier, with cost and risk scaled from 0 to 1 over all of them:
 *
 * - `points`: its distinct, non-dominated plans.
 * - `spacing`: Schott's, the standard deviation of the city-block distance from each point to its
 *   nearest. 0 is even.
 * - `largest_step`: the longest straight line between neighbours, which `spacing` can miss.
 * - `hypervolume`: the share of the unit square that its points dominate. More is better.
 *
 * A frontier of one point has no `spacing` or `largest_step`.
 */
export function compareFrontiers(frontiers: Record<string, { points: Point[] }>): pl.DataFrame {
  const named = Object.entries(frontiers ?? {});
  const isSound = (point: Point) => Number.isFinite(point?.cost) && Number.isFinite(point.risk);
  if (
    !named.length || named.some(([, one]) => !one?.points?.length || !one.points.every(isSound))
  ) {
    throw new InputError(
      "compareFrontiers needs frontiers by name, each with at least one cost and risk, as in " +
        "{ epsilon, weighted }. Is an `await` missing?",
    );
  }
  const fronts = named.map(([, { points }]) => nonDominated(points, (p) => [p.cost, p.risk]));
  const scale = scaler(fronts.flat());
  const rows = fronts.map((points) => measures(points.map(scale)));
  return pl.DataFrame([
    pl.Series("frontier", named.map(([name]) => name), pl.String),
    ...Object.keys(rows[0]).map((name) => pl.Series(name, rows.map((r) => r[name]), pl.Float64)),
  ]);
}
