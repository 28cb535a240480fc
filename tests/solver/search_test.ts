import assert from "node:assert/strict";
import { InfeasibleError, Milp, minimize, sum, times } from "../../lib/solver/mod.ts";
import { Champion } from "../../lib/solver/search/champion.ts";
import { dive } from "../../lib/solver/search/dive.ts";
import { costScale, Instance } from "../../lib/solver/lp/instance.ts";
import { Relaxation } from "../../lib/solver/lp/relaxation.ts";
import { Swaps } from "../../lib/solver/search/swaps.ts";
import { assertClose } from "../support.ts";
import { flowModel } from "./flow_models.ts";
import { highs, problemOf, seedsTo, WholeLp } from "./whole_lp.ts";

/** The least of each objective in turn, by enumeration. */
function optimaOf(milp, objectives) {
  const problem = milp.compile(objectives);
  using lp = new WholeLp(problem);
  return problem.objectives.map(({ coefficients, constant }) => {
    lp.aim(coefficients);
    const least = lp.enumerate();
    if (least < Infinity) lp.addRow(coefficients, -Infinity, least + 1e-9);
    return least + constant;
  });
}

const assertNear = (found, expected, note) =>
  assert.ok(
    Math.abs(found - expected) <= 1e-5 + 1e-6 * Math.abs(expected),
    `${note}: expected ${expected}, but found ${found}`,
  );

Deno.test("flow models in any unit reach the optimum and break its ties as enumeration does", async () => {
  let tied = 0;
  for (const seed of seedsTo(28)) {
    const plain = flowModel(seed);
    const [least, next] = optimaOf(plain.milp, [plain.cost, plain.other]);
    const { milp, cost, other } = flowModel(seed, [1, 1, 1e-7, 1e9][seed % 4]);
    const solving = minimize(milp, cost, { tieBreak: other, conflict: false });
    if (least === Infinity) {
      await assert.rejects(solving, InfeasibleError, `seed ${seed}`);
      continue;
    }
    const { objectives, status } = await solving;
    assert.equal(status, "optimal");
    assertNear(objectives[0], least, `seed ${seed}`);
    assertNear(objectives[1], next, `the tie of seed ${seed}`);
    if (tied < 5 && -optimaOf(plain.milp, [plain.cost, times(-1, plain.other)])[1] > next + 1) {
      tied++;
    }
  }
  assert.ok(tied >= 5);
});

Deno.test("at a wide gap the bound stays below the optimum, and the solution within the gap", async () => {
  let open = 0;
  for (const seed of seedsTo(28)) {
    const { milp, cost, other } = flowModel(seed);
    const [least] = optimaOf(milp, [cost]);
    if (least === Infinity) continue;
    // Beside a large constant, the gates cost so little that they are waived.
    for (const [gap, constant] of [[0.1, 0], [0.1, 5e4], [0.01, -5e5], [1e-3, 5e6]]) {
      const options = { gap, tieBreak: seed % 2 ? other : undefined };
      const { bound, objectives: [value] } = await minimize(milp, sum(cost, constant), options);
      const note = `seed ${seed} at ${gap}: ${[bound, least + constant, value]}`;
      assert.ok(bound <= least + constant + 1e-6 && least + constant <= value + 1e-6, note);
      assert.ok(value - bound <= gap * Math.abs(value), note);
      if (value > least + constant + 1e-3) open++;
    }
  }
  assert.ok(open >= 10);
});

/** What a search has at its root. */
function rootOf(milp, cost) {
  const instance = new Instance(problemOf(milp, [cost]));
  const [objective] = instance.problem.objectives;
  const target = { objective, scale: costScale(objective, [objective]), caps: [Infinity] };
  const relaxation = new Relaxation(highs, instance);
  relaxation.aim(target, Infinity);
  return {
    relaxation,
    root: relaxation.solve(),
    champion: new Champion(instance, target, 0),
    [Symbol.dispose]: () => relaxation.dispose(),
  };
}

/** Holds a whole LP to the solution, which must then be feasible and have the value that it claims. */
function assertSolves(problem, { values, value }, note) {
  using lp = new WholeLp(problem);
  problem.lower.forEach((lower, j) => {
    const now = values.get(j) ?? 0;
    assert.ok(lower - 1e-7 <= now && now <= problem.upper[j] + 1e-7, note);
    assert.ok(!problem.integer[j] || Number.isInteger(now), note);
    lp.model.changeColBounds(j, now, now);
  });
  lp.aim(problem.objectives[0].coefficients);
  assertNear(lp.least(), value, note);
}

Deno.test("dives and swaps give solutions, and often better ones than rounding", () => {
  const gains = { dive: 0, plunge: 0, swaps: 0 };
  for (const seed of seedsTo(60)) {
    const { milp, cost } = flowModel(seed, [1, 1e9][seed % 2]);
    for (const way of Object.keys(gains)) {
      using search = rootOf(milp, cost);
      const { relaxation, champion, root } = search;
      if (!root) continue;
      champion.offer(root.values);
      const before = champion.best?.value ?? Infinity;
      if (way !== "swaps") {
        dive(relaxation, champion, root, undefined, way === "plunge" ? 1 : 0.2, () => true);
      } else if (champion.best) new Swaps(relaxation, champion).improve(root.values, () => true);
      if (champion.best) assertSolves(relaxation.instance.problem, champion.best, `seed ${seed}`);
      if (champion.best?.value < before - 1e-6) gains[way]++;
    }
  }
  assert.ok(Object.values(gains).every((count) => count >= 3), JSON.stringify(gains));
});

Deno.test("swaps leave a solution that no shutting can improve", () => {
  // One plant is enough. The guide favours A, which is cheaper to open but dearer to reach.
  const milp = new Milp();
  const [toA, toB] = ["to A", "to B"].map((name) => milp.continuous(name));
  const [a, b] = ["A", "B"].map((name) => milp.binary(name));
  milp.equal("supply", sum(toA, toB), 10);
  milp.atMost("room at A", toA, times(10, a));
  milp.atMost("room at B", toB, times(10, b));
  const cost = sum(times(5, toA), toB, times(100, a), times(120, b));
  const guide = new Map([[toA.column, 9], [toB.column, 1], [a.column, 1]]);
  using search = rootOf(milp, cost);
  const swaps = new Swaps(search.relaxation, search.champion);
  assertClose(swaps.settle(guide).value, 50 + 100);
  swaps.improve(guide, () => true);
  assert.deepEqual(optimaOf(milp, [cost]), [10 + 120]);
  assertClose(search.champion.best.value, 10 + 120);
});

Deno.test("a count that costs nothing is not sent to a vast bound", async () => {
  for (const upper of [1e9, 1e30]) {
    const milp = new Milp();
    const [kg, vans] = [milp.continuous("kg"), milp.integer("vans", { upper })];
    milp.equal("supply", kg, 25);
    milp.atMost("room", kg, times(10, vans));
    const { values } = await minimize(milp, kg);
    assert.equal(values.get(vans.column), 3);
  }
});

Deno.test("gates that were waived beside a far lower root count again at the optimum", async () => {
  const milp = new Milp();
  const [kg, gate, bonus] = [milp.continuous("kg"), milp.binary("gate"), milp.binary("bonus")];
  milp.equal("supply", kg, 25);
  milp.atMost("room", kg, times(1e9, gate));
  milp.atMost("out of reach", times(2, bonus), 1);
  const { objectives } = await minimize(milp, sum(kg, gate, times(-1e4, bonus)), { gap: 0.01 });
  assertClose(objectives[0], 25 + 1);
});

Deno.test("a tie is broken wherever it hides: in a flow, in a gate, or outside the first LP", async () => {
  // 40 outlets cost 1, 2, 3 and so on, but for the twins, which cost 1 too.
  for (const twins of [[], [1], [39], [1, 2, 3, 4, 5, 6, 7, 8, 39]]) {
    for (const gateRate of [7, -7]) {
      const milp = new Milp();
      const kgs = Array.from({ length: 40 }, (_, k) => milp.continuous(`kg${k}`));
      const gates = kgs.map((_, k) => milp.binary(`gate${k}`));
      milp.equal("supply", sum(kgs), 10);
      kgs.forEach((kg, k) => milp.atMost(`room${k}`, kg, times(10, gates[k])));
      const cost = sum(kgs.map((kg, k) => times(twins.includes(k) ? 1 : 1 + k, kg)));
      const other = sum(kgs.map((kg, k) => times(50 - k, kg)), times(gateRate, sum(gates)));
      const { objectives } = await minimize(milp, cost, { tieBreak: other });
      assertClose(objectives[0], 10);
      assertClose(objectives[1], 10 * (50 - Math.max(0, ...twins)) + (gateRate > 0 ? 7 : -7 * 40));
    }
  }
});

Deno.test("an optimum is called the only one just if no other flow is as cheap", () => {
  for (const [price, isOnly] of [[2, true], [1 + 1e-3, true], [1, false]]) {
    const milp = new Milp();
    const [a, b] = [milp.continuous("a"), milp.continuous("b")];
    milp.equal("supply", sum(a, b), 10);
    using search = rootOf(milp, sum(a, times(price, b)));
    assert.equal(search.relaxation.hasOneOptimum(search.root), isOnly, `at ${price}`);
  }
});
