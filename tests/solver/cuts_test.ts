import assert from "node:assert/strict";
import { roundedRow } from "../../lib/solver/cuts/rounding.ts";
import { costScale, Instance } from "../../lib/solver/lp/instance.ts";
import { fixed } from "../../lib/solver/lp/regions.ts";
import { Relaxation } from "../../lib/solver/lp/relaxation.ts";
import { dice } from "./exact.ts";
import { flowModel } from "./flow_models.ts";
import {
  assertEveryKind,
  auditCuts,
  factorsOf,
  highs,
  problemOf,
  seedsTo,
  WholeLp,
} from "./whole_lp.ts";

const dot = (factors, values) => factors.reduce((all, factor, t) => all + factor * values[t], 0);

/** Every list of whole values from 0 to each of `uppers`. */
const wholeValues = (uppers) =>
  uppers.reduce(
    (lists, upper) =>
      lists.flatMap((list) => Array.from({ length: upper + 1 }, (_, value) => [...list, value])),
    [[]],
  );

Deno.test("a rounded row holds for all whole values, even if a bound is vast", () => {
  let rounded = 0;
  for (const seed of seedsTo(1500)) {
    const { between, pick } = dice(seed);
    const terms = Array.from({ length: between(1, 3) }, (_, column) => {
      const upper = pick(1, 1, 2, 4, Infinity, 10 ** between(6, 15));
      const value = pick(0, 1, between(1, 99) / 100, between(1, 99) / 100 * Math.min(upper, 3));
      return { column, factor: between(100, 600) / pick(10, 7), value, upper };
    });
    // The point keeps the row as it is given, as that of an LP does.
    const flow = pick(0, between(0, 20));
    const need = terms.reduce((all, { factor, value }) => all + factor * value, flow);
    const { factors, least, shortfall } = roundedRow(terms, flow, need);
    const before = terms.map(({ factor }) => factor);
    for (const values of wholeValues(terms.map(({ upper }) => Math.min(upper, 10)))) {
      const leastFlow = Math.max(0, need - dot(before, values));
      assert.ok(leastFlow + dot(factors, values) >= least - 1e-9, `seed ${seed} at ${values}`);
    }
    const here = flow + dot(factors, terms.map(({ value }) => value));
    assert.ok(Math.abs(least - here - shortfall) < 1e-9, `seed ${seed}`);
    if (least !== need && shortfall > 0) rounded++;
  }
  assert.ok(rounded > 100, `only ${rounded} rows were rounded`);
});

Deno.test("rounding asks for the two gates that 15 kg need, where each lets 10 through", () => {
  const term = { column: 0, factor: 10, value: 1.5, upper: Infinity };
  assert.deepEqual(roundedRow([term], 0, 15), { factors: [5], least: 10, shortfall: 2.5 });
});

for (const [name, units] of [["as written", [1]], ["that are restated", [1e-7, 1e9]]]) {
  Deno.test(`cuts of random flow models ${name} cut off the LP's point and no solution`, () => {
    const counts = {};
    for (const seed of seedsTo(50)) {
      const unit = units[seed % units.length];
      const { milp, cost } = flowModel(seed, unit);
      const problem = problemOf(milp, [cost]);
      assert.ok(unit === 1 || problem.units);
      auditCuts(problem, counts, `seed ${seed}`);
    }
    assertEveryKind(counts);
  });
}

Deno.test("the priced LP with cuts, a cap and shut gates has the optimum of the whole LP", () => {
  const seen = { cut: 0, infeasible: 0, partial: 0 };
  for (const seed of seedsTo(60)) {
    const { between, pick } = dice(seed);
    const { milp, cost, other } = flowModel(seed, pick(1, 1, 1e-7, 1e9));
    const instance = new Instance(problemOf(milp, [cost, other]));
    const { problem, integers } = instance;
    const [objective, capped] = problem.objectives;
    const caps = [Infinity, pick(Infinity, between(600, 1500))];
    const relaxation = new Relaxation(highs, instance);
    relaxation.aim({ objective, scale: costScale(objective, [objective]), caps }, Infinity);
    for (let step = 0; step < 8; step++) {
      const j = pick(...integers);
      const value = between(problem.lower[j], 1);
      relaxation.bounds.fix(fixed(j, value));
      const relaxed = relaxation.solve();

      using whole = new WholeLp(problem);
      whole.aim(objective.coefficients);
      whole.model.changeColBounds(j, value, value);
      if (caps[1] < Infinity) whole.addRow(capped.coefficients, -Infinity, caps[1]);
      for (const cut of relaxation.cuts) whole.addRow(factorsOf(cut), cut.least);
      const [found, expected] = [relaxed?.value ?? Infinity, whole.least()];
      assert.ok(
        found === expected || Math.abs(found - expected) < 1e-5,
        `seed ${seed}: expected ${expected}, but found ${found}`,
      );
      if (!relaxed) seen.infeasible++;
      else if (relaxation.cut(relaxed)) seen.cut++;
      if (relaxation.columns.length < problem.lower.length) seen.partial++;
    }
    relaxation.dispose();
  }
  assert.ok(Object.values(seen).every((count) => count > 10), JSON.stringify(seen));
});
