/** Fronts in any number of objectives, against enumeration. */
import assert from "node:assert/strict";
import { generator } from "../../lib/core/seeded.ts";
import {
  completeFront,
  configureSolver,
  epsilonConstraint,
  InfeasibleError,
  Milp,
  nonDominated,
  payoffTable,
  sum,
  times,
  valueOf,
  weightedSum,
} from "../../lib/solver/mod.ts";
import { assertClose } from "../support.ts";
import {
  choice,
  enumerateFront,
  knapsack,
  marketSplit,
  pointsOf,
  randomKnapsack,
} from "./knapsack.ts";

const SEEDS = Number(Deno.env.get("PROPERTY_SEEDS") ?? 6);

/** Without a node budget, these small models go to the dense search. */
const ENGINES = [{}, { nodeBudget: 2000 }];

const modelOf = ({ profits, weights, limit }) => knapsack(profits, [weights], [limit]);
const covers = (a, b) => a.every((value, k) => value <= b[k]);

function efficient(points: number[][]) {
  const front = [];
  points.sort((a, b) => a.reduce((order, value, k) => order || value - b[k], 0));
  for (const point of points) if (!front.some((other) => covers(other, point))) front.push(point);
  return front;
}

/** Integers of either sign under rows of every sense, with constants in the objectives. */
function randomProgram(seed: number, count: number) {
  const random = generator(seed);
  const draw = (low, high) => low + Math.floor(random() * (high - low + 1));
  const milp = new Milp();
  const lows = Array.from({ length: 6 }, () => draw(-2, 1));
  const xs = lows.map((lower, j) => milp.integer(`x${j}`, { lower, upper: lower + 2 }));
  const linear = (row) => sum(xs.map((x, j) => times(row[j], x)));
  const dot = (row, point) => row.reduce((all, value, j) => all + value * point[j], 0);
  let points = lows.reduce(
    (all, low) => all.flatMap((point) => [0, 1, 2].map((step) => [...point, low + step])),
    [[]],
  );
  const inside = points[draw(0, points.length - 1)];
  for (const sense of ["atMost", "atLeast", "equal"].slice(0, draw(0, 3))) {
    const row = xs.map(() => sense === "equal" ? draw(-1, 1) : draw(-9, 9));
    const side = dot(row, inside);
    milp[sense](sense, times(0.1, linear(row)), 0.1 * side);
    const signs = { atMost: [-1, 0], atLeast: [0, 1], equal: [0] }[sense];
    points = points.filter((point) => signs.includes(Math.sign(dot(row, point) - side)));
  }
  const most = [2, 9, 1e6][seed % 3];
  const prices = Array.from({ length: count }, () => xs.map(() => draw(-most, most)));
  const constants = prices.map(() => draw(-20, 20) / 4);
  return {
    milp,
    objectives: prices.map((row, k) => sum(linear(row), constants[k])),
    front: efficient(points.map((point) => prices.map((row, k) => dot(row, point) + constants[k]))),
  };
}

for (const count of [2, 3, 4]) {
  Deno.test(`complete fronts in ${count} objectives match enumeration`, async () => {
    for (let seed = 1; seed <= SEEDS; seed++) {
      const items = randomKnapsack(seed, 10, seed % 2 ? 5 : 90, count);
      const models = [
        { ...modelOf(items), front: enumerateFront(items) },
        randomProgram(seed, count),
      ];
      for (const { milp, objectives, front } of models) {
        for (const options of ENGINES) {
          const found = await completeFront(milp, objectives, options);
          assert.deepEqual(pointsOf(found), front, `seed ${seed}, ${JSON.stringify(options)}`);
          assert.deepEqual(found.map((each) => objectives.map((z) => valueOf(each, z) + 0)), front);
        }
      }
    }
  });
}

for (const count of [3, 4]) {
  Deno.test(`a sample in ${count} objectives is efficient, and holds each one's best`, async () => {
    // At seeds 514 and 803, the holes run out before there are enough points.
    for (const seed of [...Array.from({ length: SEEDS }, (_, i) => i + 1), 514, 803]) {
      const { milp, objectives, front } = randomProgram(seed, count);
      const points = count + seed % 8;
      const found = pointsOf(await epsilonConstraint(milp, objectives, { points }));
      assert.deepEqual(
        found,
        front.filter((point) => found.some((each) => covers(each, point) && covers(point, each))),
      );
      assert.ok(found.length <= points, `seed ${seed}`);
      if (front.length >= 2 * points) assert.equal(found.length, points, `seed ${seed}`);
      const bests = (all) => objectives.map((_, k) => Math.min(...all.map((point) => point[k])));
      assert.deepEqual(bests(found), bests(front), `seed ${seed}`);
    }
  });
}

Deno.test("a sample covers a flat triangle evenly, whatever the units", async () => {
  const milp = new Milp();
  const xs = ["x", "y", "z"].map((name) => milp.continuous(name));
  milp.atLeast("total", sum(xs), 1);
  const units = [1, 1e6, 1e-3];
  const found = pointsOf(await epsilonConstraint(milp, xs.map((x, k) => times(units[k], x))))
    .map((point) => point.map((value, k) => value / units[k]));
  assert.equal(found.length, 21);
  for (const [x, y, z] of found) assertClose(x + y + z, 1, 1e-6);
  // A perfect lattice of 21 points has them √2 / 5 = 0.28 apart, and none of the triangle is
  // further than 0.16 from one. The sample must come within a factor of two of both.
  const nearest = (place, others) =>
    Math.min(...others.map((other) => Math.hypot(...other.map((value, k) => value - place[k]))));
  found.forEach((point, i) => assert.ok(nearest(point, found.toSpliced(i, 1)) > 0.14));
  for (let i = 0; i <= 20; i++) {
    for (let j = 0; i + j <= 20; j++) {
      assert.ok(nearest([i / 20, j / 20, 1 - (i + j) / 20], found) < 0.32);
    }
  }
});

Deno.test("the solutions do not depend on the number of workers", async () => {
  // Small profits give many solutions for each point.
  const { milp, objectives } = modelOf(randomKnapsack(3, 16, 4, 3));
  const runs = [];
  for (const workers of [1, 3, 2]) {
    configureSolver({ workers });
    runs.push([await completeFront(milp, objectives), await epsilonConstraint(milp, objectives)]);
  }
  assert.deepEqual(runs[1], runs[0]);
  assert.deepEqual(runs[2], runs[0]);
});

Deno.test("a payoff table has a row for each objective, with ties broken in order", async () => {
  const points = [[1, 5, 9], [1, 6, 2], [4, 2, 8], [3, 2, 9], [7, 7, 1], [7, 6, 1]];
  const table = await payoffTable(...choice(points));
  assert.deepEqual(pointsOf(table), [[1, 5, 9], [3, 2, 9], [7, 6, 1]]);
});

Deno.test("three objectives that agree, or one that is constant, need no special care", async () => {
  for (const method of [completeFront, epsilonConstraint]) {
    assert.deepEqual(pointsOf(await method(...choice([[2, 2, 2], [1, 1, 1]]))), [[1, 1, 1]]);
    const line = [[0, 1, 9], [0, 4, 5], [0, 9, 1]];
    assert.deepEqual(pointsOf(await method(...choice([...line, [0, 5, 5]]))), line);
  }
});

Deno.test("limits and tie-breaks hold at every point of a front in three objectives", async () => {
  const rows = [[1, 5, 5, 2], [1, 5, 5, 1], [5, 1, 5, 3], [5, 1, 5, 4], [3, 3, 3, 6], [3, 3, 3, 5]];
  const [milp, [a, b, c, spare]] = choice([...rows, [0, 0, 0, 9]]);
  const options = { tieBreak: spare, limits: [{ name: "spare", amount: spare, most: 8 }] };
  for (const method of [completeFront, epsilonConstraint]) {
    const found = await method(milp, [a, b, c], options);
    assert.deepEqual(
      found.map((each) => [...each.objectives, valueOf(each, spare)]),
      [[1, 5, 5, 1], [3, 3, 3, 5], [5, 1, 5, 3]],
    );
  }
});

/** Eight of 14 items, each worth ten million and a little: the default gap spans many points. */
function nearTies() {
  const { profits } = randomKnapsack(2, 14, 90);
  const weights = profits[0].map(() => 1);
  return { profits: profits.map((row) => row.map((value) => 1e7 + value)), weights, limit: 8 };
}

Deno.test("by default, no point is dominated where objectives near 8e7 differ by little", async () => {
  const front = enumerateFront(nearTies());
  const { milp, objectives } = modelOf(nearTies());
  const throughContinuous = objectives.map((objective, k) => {
    const total = milp.continuous(`total${k}`, { lower: -1e9 });
    milp.equal(`is_total${k}`, total, objective);
    return total;
  });
  const plain = modelOf(nearTies());
  const [worst, best] = [front[0][1], front.at(-1)[1]];
  const onGrid = Array.from(
    { length: 44 },
    (_, k) => front.find(([, second]) => second <= worst - k * (worst - best) / 43),
  );
  for (const model of [[plain.milp, plain.objectives], [milp, throughContinuous]]) {
    for (const options of ENGINES) {
      const found = pointsOf(await epsilonConstraint(...model, { ...options, points: 44 }));
      assert.deepEqual(found.map((point) => point.map(Math.round)), [...new Set(onGrid)]);
    }
  }
  for (const options of ENGINES) {
    assert.deepEqual(pointsOf(await completeFront(plain.milp, plain.objectives, options)), front);
  }
});

Deno.test("a complete front that runs out of time says so, and returns nothing", async () => {
  const { milp, objective, misses } = marketSplit();
  await assert.rejects(
    completeFront(milp, [objective, misses[0].miss], { timeLimitSeconds: 0.05 }),
    { name: "TimeLimitError", message: /the front would be incomplete/ },
  );
  const easy = await completeFront(...choice([[1, 2], [2, 1]]), { timeLimitSeconds: 600 });
  assert.deepEqual(pointsOf(easy), [[1, 2], [2, 1]]);
});

Deno.test("a gap thins a complete front, and leaves each point within it of a listed one", async () => {
  for (const count of [2, 3]) {
    const items = randomKnapsack(5, 14, 90, count);
    const [front, { milp, objectives }] = [enumerateFront(items), modelOf(items)];
    assert.deepEqual(pointsOf(await completeFront(milp, objectives, { gap: 1e-4 })), front);
    const found = pointsOf(await completeFront(milp, objectives, { gap: 0.05 }));
    assert.ok(found.length < front.length);
    for (const point of found) assert.ok(front.map(String).includes(`${point}`));
    const eased = found.map((point) => point.map((value) => value - 0.05 * Math.abs(value)));
    for (const point of front) assert.ok(eased.some((each) => covers(each, point)), `${point}`);
  }
});

Deno.test("integers without an upper bound have their complete front", async () => {
  const milp = new Milp();
  const xs = ["x", "y", "z"].map((name) => milp.integer(name));
  milp.atLeast("total", sum(xs), 2);
  assert.deepEqual(
    pointsOf(await completeFront(milp, xs)),
    [[0, 0, 2], [0, 1, 1], [0, 2, 0], [1, 0, 1], [1, 1, 0], [2, 0, 0]],
  );
});

Deno.test("what a front cannot do is refused, with the reason", async () => {
  const three = choice([[1, 2, 3], [3, 2, 1]]);
  const refused = (call, message) => assert.rejects(call, { name: "InputError", message });
  await refused(weightedSum(...three), /weighted sum takes two objectives, but found 3/);
  await refused(epsilonConstraint(...three, { points: 2 }), /at least 3, one for the best in each/);
  await refused(completeFront(...three, { gap: 1 }), /gap: expected a fraction/);
  await refused(completeFront(...three, { points: 5 }), /has no option points/);
  await refused(completeFront(...choice([[1, 2, 0.5]])), /objective 3 has the coefficient 0.5/);
  assert.throws(() => nonDominated([[1, 2], [1]], (point) => point), /objectives of item 2/);
  assert.throws(() => nonDominated([[1, NaN]], (point) => point), /finite numbers/);
  assert.throws(() => nonDominated([[1, 2]]), /expected a function/);
  const signal = AbortSignal.abort();
  await assert.rejects(completeFront(...three, { signal }), { name: "AbortError" });
  three[0].atMost("impossible", three[1][0], 0);
  await assert.rejects(completeFront(...three), InfeasibleError);
});
