/** Judges the search by plain LPs of a whole problem, one for each value of its integers. */
import assert from "node:assert/strict";
import { clusterCuts } from "../../lib/solver/cuts/clusters.ts";
import { Flows } from "../../lib/solver/cuts/flows.ts";
import { sourceCuts } from "../../lib/solver/cuts/one_source.ts";
import { onwardCuts } from "../../lib/solver/cuts/onward.ts";
import { Support } from "../../lib/solver/cuts/support.ts";
import { Scaling } from "../../lib/solver/scaling.ts";
import { fullModel } from "../../lib/solver/lp/handover.ts";
import { startHighs, statusName } from "../../lib/solver/lp/highs.ts";

export const highs = await startHighs();

/** The seeds from 1 to `count`. Set PROPERTY_SEEDS to run longer. */
export const seedsTo = (count: number) =>
  Array.from(
    { length: Math.max(count, Number(Deno.env.get("PROPERTY_SEEDS") ?? 0)) },
    (_, i) => i + 1,
  );

/** A model as the search gets it. */
export const problemOf = (milp, objectives) =>
  new Scaling(milp.compile(objectives), String).problem;

export class WholeLp {
  constructor(readonly problem) {
    this.model = fullModel(highs, problem, new Float64Array(problem.lower.length));
    this.model.clearIntegrality();
    this.model.options.set({ presolve: "off", small_matrix_value: 1e-12 });
  }

  [Symbol.dispose]() {
    this.model.dispose();
  }

  aim(costs) {
    this.model.changeColsCost({ kind: "range", from: 0, to: costs.length - 1 }, costs);
  }

  addRow(factors, least, most = Infinity) {
    const indices = [...factors.keys()].filter((j) => factors[j] !== 0);
    this.model.addRow(least, most, { indices, values: indices.map((j) => factors[j]) });
  }

  /** The optimum, or Infinity if there is no solution. */
  least() {
    for (let isAfresh = false;; isAfresh = true) {
      this.model.raw.run();
      const status = statusName(highs, this.model.getModelStatus());
      if (status === "optimal") return this.model.getObjectiveValue();
      if (status === "infeasible") return Infinity;
      assert.ok(!isAfresh, `the judge met the status ${status}`);
      this.model.clearSolver();
    }
  }

  point() {
    return new Map(this.model.getSolution().colValue.entries().filter(([, value]) => value !== 0));
  }

  /** The least optimum over all whole values of `columns`. */
  enumerate([j, ...rest] = this.problem.integer.keys().filter((j) => this.problem.integer[j])) {
    if (j === undefined) return this.least();
    const { lower, upper } = this.problem;
    let best = Infinity;
    for (let value = lower[j]; value <= upper[j]; value++) {
      this.model.changeColBounds(j, value, value);
      best = Math.min(best, this.enumerate(rest));
    }
    this.model.changeColBounds(j, lower[j], upper[j]);
    return best;
  }
}

/** A cut's factor on every column. */
export function factorsOf(cut) {
  const factors = new Float64Array(cut.flows.tail.length);
  cut.eachEntry((node) => cut.flows.arcsAt(node, "tail"), (j, factor) => factors[j] += factor);
  return factors;
}

/**
 * Cuts off the LP's optimum for a few rounds, and adds the cuts of each kind to `counts`. Each must
 * be broken by that point, and hold for every whole value of its own integers. The other integers
 * stay relaxed, which covers all their values at once.
 */
export function auditCuts(problem, counts, note: string, rounds = 3) {
  using lp = new WholeLp(problem);
  using judge = new WholeLp(problem);
  const flows = new Flows(problem);
  lp.aim(problem.objectives[0].coefficients);
  for (let round = 0; round < rounds && lp.least() < Infinity; round++) {
    const point = lp.point();
    const support = new Support(flows, point);
    const sources = [...support.leaving.keys()].filter((node) => flows.vertices[node].isSource);
    const kinds = {
      source: sources.flatMap((source) => sourceCuts(support, source)),
      onward: onwardCuts(support),
      cluster: clusterCuts(support),
    };
    for (const [kind, found] of Object.entries(kinds)) {
      for (const { cut } of found) {
        const factors = factorsOf(cut);
        const here = point.entries().reduce((all, [j, value]) => all + factors[j] * value, 0);
        assert.ok(here < cut.least - 1e-4, `${note}: the point keeps a ${kind} cut`);
        judge.aim(factors);
        const least = judge.enumerate([...cut.row.terms.keys()].filter((j) => problem.integer[j]));
        assert.ok(
          least >= cut.least - 1e-6,
          `${note}: a ${kind} cut asks ${cut.least} of ${least}`,
        );
        lp.addRow(factors, cut.least);
        counts[kind] = (counts[kind] ?? 0) + 1;
      }
    }
  }
}

export function assertEveryKind(counts, kinds = ["source", "onward", "cluster"]) {
  for (const kind of kinds) {
    assert.ok(counts[kind] >= 5, `too few ${kind} cuts were tried: ${JSON.stringify(counts)}`);
  }
}
