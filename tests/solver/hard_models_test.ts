/** Models on which a solver's tolerances mislead: unbounded ones, big Ms and extreme units. */
import assert from "node:assert/strict";
import { InfeasibleError, Milp, minimize, sum, times, valueOf } from "../../lib/solver/mod.ts";
import { assertClose } from "../support.ts";
import { build, judge, openModel, switchedModel } from "./exact.ts";

const SEEDS = Number(Deno.env.get("PROPERTY_SEEDS") ?? 40);
const ENGINES = [{}, { nodeBudget: 0 }];
const FREE = { lower: -Infinity };
const UNBOUNDED = { name: "SolverError", message: /^The model is unbounded: .* along / };

Deno.test("unbounded integer models are called so, not optimal or infeasible", async () => {
  const a = new Milp();
  const [x, y, z] = [a.integer("x", FREE), a.integer("y", FREE), a.continuous("z")];
  a.atMost("first", x, sum(y, z));
  a.atMost("second", sum(times(2, y), z), sum(times(2, x), 3));
  const b = new Milp();
  const [n, v, w] = [b.integer("n"), b.continuous("y"), b.continuous("z")];
  b.atMost("first", sum(times(3, n), v, times(-3, w)), -2);
  b.atMost("second", sum(times(-2, n), times(-2, v), w), 2);
  for (const options of ENGINES) {
    await assert.rejects(minimize(a, times(-1, sum(x, y)), options), UNBOUNDED);
    await assert.rejects(
      minimize(b, sum(times(2, n), times(-1, v), times(-2, w)), options),
      UNBOUNDED,
    );
  }
});

Deno.test("no big M lets a shut switch work", async () => {
  for (const bigM of [1e3, 1e7, 1e9, 1e12, 1e15]) {
    for (const hasSpare of [false, true]) {
      const milp = new Milp();
      const [x, z] = [milp.continuous("x"), milp.continuous("z")];
      const [y, w] = [milp.binary("y"), milp.binary("w")];
      const spare = hasSpare ? milp.continuous("u") : 0;
      milp.atLeast("demand", sum(x, z, spare), 1);
      milp.atMost("x_open", x, times(bigM, y));
      milp.atMost("z_open", z, times(bigM, w));
      const cost = sum(x, times(100, y), times(2, z), times(10, w), times(1000, spare));
      for (const options of ENGINES) {
        const solution = await minimize(milp, cost, options);
        assertClose(solution.objectives[0], 12, 1e-9, `M = ${bigM}`);
        assert.deepEqual([solution.status, valueOf(solution, w)], ["optimal", 1]);
        assert.ok(solution.gap <= 1e-6);
      }
    }
  }
});

Deno.test("a tiny coefficient counts", async () => {
  for (const factor of [1e-9, 1e-10, 1e-11]) {
    for (const kind of ["continuous", "integer"]) {
      const milp = new Milp();
      const x = milp[kind]("x", { upper: 1e12 });
      milp.atMost("tiny", times(factor, x), 1);
      for (const options of ENGINES) {
        assertClose(valueOf(await minimize(milp, times(-1, x), options), x), 1 / factor, 1e-6);
      }
    }
  }
});

for (const [what, make] of [["few bounds", openModel], ["big Ms", switchedModel]]) {
  Deno.test(`random models with ${what} match exact arithmetic, in any units`, async () => {
    const seen = new Set();
    for (let seed = 1; seed <= SEEDS; seed++) {
      const small = make(seed);
      const optimum = judge(small);
      seen.add(Number.isFinite(optimum));
      for (const spread of [0, 6]) {
        const { milp, cost, objective } = build(small, spread, seed);
        for (const options of ENGINES) {
          const where = `seed ${seed}, spread ${spread}, ${JSON.stringify(options)}`;
          const solving = minimize(milp, objective, { ...options, conflict: false });
          if (optimum === Infinity) await assert.rejects(solving, InfeasibleError, where);
          else if (optimum === -Infinity) await assert.rejects(solving, UNBOUNDED, where);
          else {
            const found = valueOf(await solving.catch((e) => assert.fail(`${where}: ${e}`)), cost);
            assert.ok(
              Math.abs(found - optimum) <= 2e-6 * Math.max(Math.abs(optimum), 1),
              `${where}: ${found}, not ${optimum}`,
            );
          }
        }
      }
    }
    assert.equal(seen.size, 2);
  });
}
