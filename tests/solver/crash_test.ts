import assert from "node:assert/strict";
import { EMPTY, FlowTree, FULL } from "../../lib/solver/crash/flow_tree.ts";
import { costScale, Instance } from "../../lib/solver/lp/instance.ts";
import { Relaxation } from "../../lib/solver/lp/relaxation.ts";
import { Milp, sum, times } from "../../lib/solver/mod.ts";
import { runJob } from "../../lib/solver/search/run_job.ts";
import { assertClose } from "../support.ts";
import { dice } from "./exact.ts";
import { flowModel } from "./flow_models.ts";
import { highs, problemOf, seedsTo, WholeLp } from "./whole_lp.ts";

/** Arcs are `[from, to, room, cost]`. */
function treeOf(supply, arcs, mustEnd = () => false) {
  const [from, to] = [0, 1].map((k) => Int32Array.from(arcs, (arc) => arc[k]));
  const [room, cost] = [2, 3].map((k) => Float64Array.from(arcs, (arc) => arc[k]));
  const exit = new Int32Array(supply.length).fill(-1);
  const tree = new FlowTree({ supply: Float64Array.from(supply), from, to, room, cost, exit });
  tree.minimize(mustEnd);
  const flows = arcs.map(([, , room], a) => tree.state[a] === FULL ? room : 0);
  let unserved = 0;
  tree.arc.forEach((a, node) => a >= 0 ? flows[a] = tree.flow[node] : unserved += tree.flow[node]);
  return { tree, flows, unserved };
}

function leastOf(problem) {
  using lp = new WholeLp(problem);
  lp.aim(problem.objectives[0].coefficients);
  return lp.least() + problem.objectives[0].constant;
}

/** The value of a problem's LP, and the status and the pivots of each of HiGHS's runs. */
function relaxed(problem, { caps = [Infinity], start } = {}) {
  const relaxation = new Relaxation(highs, new Instance(problem));
  const { simplex } = relaxation;
  const [run, statuses, pivots] = [simplex.run.bind(simplex), [], []];
  simplex.run = () => {
    statuses.push(run());
    pivots.push(Number(simplex.lp.model.raw.getInfoValue("simplex_iteration_count").value));
    return statuses.at(-1);
  };
  try {
    const [objective] = problem.objectives;
    relaxation.aim({ objective, scale: costScale(objective, [objective]), caps }, Infinity, start);
    return { value: relaxation.solve()?.value ?? Infinity, statuses, pivots };
  } finally {
    relaxation.dispose();
  }
}

/**
 * Each source has an arc to each site, and each site has room for `share` of an even split. Sites are
 * gated, or else get their room from units, of which there is one a site in all.
 */
function siting(seed, { sources, sites, share, hasUnits = false }) {
  const { between } = dice(seed);
  const milp = new Milp();
  const [costs, arriving, counts] = [[], Array.from({ length: sites }, () => []), []];
  for (let i = 0; i < sources; i++) {
    const kgs = arriving.map((list, j) => {
      const kg = milp.continuous(`${i}-${j}`);
      // All sources prefer the same sites.
      costs.push(times(100 * j + between(1, 100_000) / 1000, kg));
      list.push(kg);
      return kg;
    });
    milp.equal(`source ${i}`, sum(kgs), 10);
  }
  arriving.forEach((kgs, j) => {
    const count = milp.integer(`site ${j}`, { upper: hasUnits ? sites : 1 });
    milp.atMost(`room ${j}`, sum(kgs), times(share * 10 * sources / sites, count));
    costs.push(times(between(100, 900), count));
    counts.push(count);
  });
  if (hasUnits) { for (const count of counts.slice(1)) milp.equal("alike", count, counts[0]); }
  if (hasUnits) milp.atMost("units", sum(counts), sites);
  return problemOf(milp, [sum(costs)]);
}

Deno.test("the network simplex finds a flow that was worked out by hand", () => {
  // Only 5 fit through node 3. Node 2 saves 6 a unit by it and node 1 saves 2, so node 2 goes first.
  const arcs = [[1, 3, 99, 1], [1, 0, 99, 4], [2, 3, 99, 2], [2, 0, 99, 9], [3, 0, 5, 1]];
  const { flows, tree } = treeOf([0, 6, 4, 0], arcs);
  assert.deepEqual(flows, [1, 5, 4, 0, 5]);
  assert.deepEqual([...tree.price], [0, 4, 5, 3]);
});

Deno.test("the network simplex's prices prove its flow the cheapest, or it has no flow to find", () => {
  const seen = { served: 0, short: 0 };
  for (const seed of seedsTo(60)) {
    const { between, pick } = dice(seed);
    const supply = Array.from({ length: 9 }, (_, node) => node && pick(0, 0, between(-9, 20)));
    const arcs = Array.from({ length: 40 }, () => {
      const [from, room] = [between(0, 8), pick(Infinity, between(1, 15))];
      return [from, (from + between(1, 8)) % 9, room, between(room < Infinity ? -5 : 0, 20)];
    });
    const { tree: { price, state }, flows, unserved } = treeOf(supply, arcs);

    const milp = new Milp();
    const kgs = arcs.map(([, , upper], a) => milp.continuous(`${a}`, { upper }));
    const at = (end, node) => sum(kgs.filter((_, a) => arcs[a][end] === node));
    supply.forEach((kg, node) => node && milp.equal("node", at(0, node), sum(at(1, node), kg)));
    const least = leastOf(milp.compile([sum(kgs.map((kg, a) => times(arcs[a][3], kg)))]));
    assert.equal(unserved > 0, least === Infinity, `seed ${seed}`);
    seen[unserved > 0 ? "short" : "served"]++;
    if (unserved > 0) continue;

    assertClose(flows.reduce((all, kg, a) => all + kg * arcs[a][3], 0), least);
    arcs.forEach(([from, to, room, cost], a) => {
      assert.ok(flows[a] >= 0 && flows[a] <= room, `seed ${seed}`);
      const reduced = cost + price[to] - price[from];
      assert.ok(state[a] === EMPTY ? reduced >= 0 : state[a] === FULL ? reduced <= 0 : !reduced);
    });
  }
  assert.ok(seen.served >= 20 && seen.short >= 2, JSON.stringify(seen));
});

Deno.test("the network simplex ends where the cost falls without end, and when it is told to", () => {
  const cycle = [[1, 0, Infinity, 1], [1, 2, Infinity, -2], [2, 1, Infinity, 1]];
  assert.deepEqual(treeOf([0, 3, 0], cycle).flows, [3, 0, 0]);
  const supply = Array.from({ length: 1000 }, (_, node) => Math.sign(node));
  const arcs = supply.slice(1).map((_, k) => [k + 1, 0, 1, 1]);
  assert.equal(treeOf(supply, arcs).unserved, 0);
  assert.ok(treeOf(supply, arcs, () => true).unserved > 500);
});

Deno.test("an LP that is a network with gates leaves HiGHS no pivot to make", () => {
  for (const seed of seedsTo(5)) {
    const problem = siting(seed, { sources: 40, sites: 12, share: 1.37 });
    const { value, pivots } = relaxed(problem);
    assertClose(value, leastOf(problem));
    assert.deepEqual(pivots, [0]);
  }
});

Deno.test("the first basis changes no LP's value, whatever the rows and the start", () => {
  for (const seed of seedsTo(60)) {
    const { milp, cost } = flowModel(seed, [1, 1, 1e-7, 1e9][seed % 4]);
    const problem = problemOf(milp, [cost]);
    const { between } = dice(seed);
    const nonsense = new Map(problem.lower.keys().map((j) => [j, between(0, 3)]));
    const least = leastOf(problem);
    for (const start of [undefined, nonsense]) {
      const { value } = relaxed(problem, { start });
      if (least === Infinity) assert.equal(value, Infinity, `seed ${seed}`);
      else assertClose(value, least, 1e-6, `seed ${seed}`);
    }
  }
});

Deno.test("HiGHS never gets a large LP that is infeasible, for want of columns or for good", () => {
  for (const share of [1.01, 0.99]) {
    const problem = siting(1, { sources: 1000, sites: 8, hasUnits: true, share });
    const { value, statuses } = relaxed(problem);
    if (share < 1) assert.equal(value, Infinity);
    else assertClose(value, leastOf(problem));
    assert.deepEqual([...new Set(statuses)], ["optimal"]);
  }
});

Deno.test("a large LP is not called infeasible because its solutions are dear, or its last cap was", () => {
  // Each source sends 1 along its one arc. Beyond 400 in all, each takes a van at 1,000 times the arc.
  const milp = new Milp();
  const kgs = Array.from({ length: 1000 }, (_, i) => milp.continuous(`kg ${i}`));
  const [vans, hired] = ["vans", "hired"].map((name) => milp.continuous(name));
  for (const kg of kgs) milp.equal("source", kg, 1);
  milp.atMost("room", sum(kgs), sum(400, vans));
  milp.equal("hire", vans, hired);
  const problem = problemOf(milp, [sum(kgs, times(1000, hired)), vans]);
  assertClose(relaxed(problem, { caps: [Infinity, Infinity] }).value, 1000 + 600 * 1000);

  const goals = [599, 600].map((most) => ({ weights: [1, 0], caps: [Infinity, most] }));
  const effort = { gap: 0, timeLimitSeconds: Infinity, nodeBudget: 2000, relax: false };
  const [tight, enough] = runJob(highs, { problem, goals, effort });
  assert.equal(tight.status, "infeasible");
  assertClose(enough.objectives[0], 1000 + 600 * 1000);
});
