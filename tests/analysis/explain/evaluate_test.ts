import assert from "node:assert/strict";
import { join } from "node:path";
import {
  checkPlan,
  evaluateNetwork,
  flowTable,
  InputError,
  solvePlan,
  times,
  withSettings,
  writeTable,
} from "../../../lib/mod.ts";
import { measures, quietCase, randomNetwork } from "../../model/small_networks.ts";
import { assertClose } from "../../support.ts";

const input = (settings = {}, mobile = {}) => ({
  settings: {
    rules: "strict",
    transport: { cost_per_kg_km: 1 },
    storage: { daily_cost: 7, cost_per_kg: 0 },
    fixed: { cost_per_kg: 1, daily_cost: 100 },
    mobile: { cost_per_kg: 2, daily_cost: 50, unit_capacity_kg: 50, max_units: 3 },
    ...settings,
  },
  sources: [{ id: "A", name: "North", density: 100, waste_kg: 70 }, {
    id: "B",
    density: 100,
    waste_kg: 30,
  }],
  sites: [
    { id: "F", kind: "fixed", density: 300, storage_kg: 20, capacity_kg: 80 },
    { id: "M", kind: "mobile", density: 100, storage_kg: 0, ...mobile },
    { id: "S", kind: "storage", density: 100, storage_kg: 20 },
  ],
  distances: [["A", "F", 10], ["A", "M", 20], ["B", "M", 5], ["B", "S", 4], ["S", "F", 3], [
    "F",
    "M",
    9,
  ]]
    .map(([from, to, km]) => ({ from, to, km })),
});
const region = quietCase(input());
const rows = (text) =>
  text.split(", ").map((row) => row.split(" ")).map(([from, to, kg]) => ({ from, to, kg }));
const evaluate = (network, options = {}, where = region) =>
  evaluateNetwork(
    where,
    "baseline",
    typeof network === "string" && network.includes(" ") ? rows(network) : network,
    { points: 2, ...options },
  );
const brokenIn = async (...given) =>
  (await evaluate(...given)).broken.toRecords().map(({ rule, subject, excess }) =>
    `${rule} ${subject} ${excess}`
  );

Deno.test("assignments are costed by hand, and set beside the optimum", async () => {
  const { plan, broken, optimal, changes, comparison, matched } = await evaluate([{
    source: "North",
    site: "M",
  }, { source: "B", site: "M" }]);
  assertClose(plan.cost, 70 * 20 + 30 * 5 + 100 * 2 + 50 + 7);
  assert.deepEqual([plan.status, plan.sites[1].units, broken.height, checkPlan(region, plan)], [
    "given",
    2,
    0,
    [],
  ]);
  assertClose(optimal.cost, 70 * 11 + 107 + 30 * 7 + 57);
  assert.deepEqual(
    changes.toRecords().map(({ activity, place, change }) => `${activity} ${place} ${change}`)
      .sort(),
    ["haul F 70", "haul M -70", "open centre F 1", "open plant F 1", "treat F 70", "treat M -70"],
  );
  assert.ok(
    matched.cost.risk <= plan.risk * (1 + 1e-9) && matched.risk.cost <= plan.cost * (1 + 1e-9),
  );
  assert.equal(comparison.getColumn("plan").get(2), "Cheapest at no more risk");
});

Deno.test("a centre passes waste on by a row of its own, or by the column plant", async () => {
  const cost = 70 * 20 + 70 * 2 + 57 + 30 * (4 + 3 + 1) + 107;
  assertClose((await evaluate("A M, B S, S F")).plan.cost, cost);
  assertClose(
    (await evaluate([{ source: "A", site: "M" }, { source: "B", site: "S", plant: "F" }])).plan
      .cost,
    cost,
  );
  assertClose(
    (await evaluate([{ hospital: "A", plant: "M" }, { hospital: "B", plant: "M" }])).plan.cost,
    1807,
  );
});

Deno.test("every broken rule is listed with its amount, and none is thrown", async () => {
  assert.deepEqual(await brokenIn("A F, B S, S F"), ["capacity F 20"]);
  assert.deepEqual(await brokenIn("A F 60"), ["collection A 10", "collection B 30"]);
  assert.deepEqual(await brokenIn("A F, B S"), ["storage S 30"]);
  assert.deepEqual(
    await brokenIn("A F, B S", {}, quietCase(input({ rules: "paper", time_limit_hours: 48 }))),
    ["storage S 20"],
  );
  assert.deepEqual(await brokenIn("A M, B F"), ["road B 30"]);
  assert.deepEqual(await brokenIn("A M, B S, S F 40"), ["balance S 10"]);
  assert.deepEqual(await brokenIn("A M, B S, S F, F M"), ["route F 30"]);
  assert.deepEqual(await brokenIn("A F, B M, F S 5"), ["route S 5", "storage S 5"]);
  assert.deepEqual(await brokenIn("A M, B M", { limits: { cost: 1800 } }), ["limit cost 7"]);
  const shut = await evaluate("A F, B M", {}, quietCase(input({}, { status: "closed" })));
  assert.deepEqual([shut.broken.getColumn("rule").toArray(), shut.optimal, shut.changes.height], [
    ["closed"],
    null,
    0,
  ]);
  assert.match(shut.infeasible, /20 of its 100 kg a day have nowhere to go/);
});

Deno.test("own measures are worked out, and own rows tested, at the given flows", async () => {
  const extend = ({ milp, treatedKg, plantOpen }) => {
    milp.atMost("permit", treatedKg.get("M"), 90);
    milp.atMost("harmless", plantOpen.get("M"), 1);
    const shifts = milp.integer("shifts", { upper: 2 });
    milp.atMost("staffed", treatedKg.get("M"), times(45, shifts));
  };
  assert.deepEqual(await brokenIn("A M, B M", { measures, extend }), [
    "own permit null",
    "own staffed null",
  ]);
  const { plan, broken } = await evaluate("A F, B M", {
    measures,
    extend,
    minimize: "busiest_plant",
  });
  assert.deepEqual([plan.measures.busiest_plant, broken.height], [70, 0]);
  assertClose(plan.measures.tonne_km, 0.85);
});

Deno.test("the flows of a solved plan come back as that plan, from a frame or a file", async () => {
  const folder = Deno.makeTempDirSync();
  for (const [seed, file] of [[1, "a.csv"], [2, "a.xlsx"], [3, "a.parquet"], [4], [5], [6]]) {
    const where = withSettings(quietCase(randomNetwork(seed * 7919)), { "mobile.max_units": 10 });
    const plan = await solvePlan(where, "baseline", { measures });
    const table = flowTable(where, plan);
    if (file) await writeTable(join(folder, file), table);
    const found = await evaluate(file ? join(folder, file) : table, { measures }, where);
    for (const name in plan.measures) {
      assertClose(found.plan.measures[name], plan.measures[name], 1e-8);
    }
    assert.deepEqual([found.broken.height, found.changes.height], [0, 0]);
  }
  Deno.writeTextFileSync(
    join(folder, "b.csv"),
    "Origin;Destination;Waste (t/week)\nA;M;0,49\nB;M;0,21\n",
  );
  assertClose((await evaluate(join(folder, "b.csv"))).plan.cost, 1807);
  Deno.removeSync(folder, { recursive: true });
});

Deno.test("a table that cannot be understood is refused with its cause", async () => {
  for (
    const [network, cause] of [
      ["A F, Nort M", /"Nort" is no source or site[^]*Did you mean "North"/],
      ["A B, B M", /"B" is no site/],
      ["A F, A M", /sends all that it has in row 1/],
      ["A F 35, A F 35", /repeats the flow in row 1/],
      ["A F -1, B M", /is negative/],
      ["A F n/a, B M 30", /stands for no value/],
      ["A F, F M, M F", /run in a circle/],
      [[{ a: 1, b: 2 }], /has no column from/],
      [[], /has no flows/],
      ["missing.csv", /does not exist/],
    ]
  ) {
    await assert.rejects(evaluate(network), (error) => {
      assert.match(error.message, cause);
      return error instanceof InputError && !/case\.toml/.test(error.message);
    });
  }
  const warnings = [];
  await evaluate([{ from: "A", to: "F", tonnage: 1 }], {
    onWarning: (text) => warnings.push(text),
  });
  assert.match(warnings.join(), /"tonnage": is not read, but may be kg/);
});

Deno.test("rows of other scenarios are left out, and several days are not added up", async () => {
  const of = (text, more) => rows(text).map((row) => ({ ...row, ...more }));
  const [mine, other] = ["A F 70, B M 30", "A M 70, B M 30"];
  const surge = of(other, { scenario: "surge", day: 2 });
  assert.deepEqual(await brokenIn([...surge, ...of(mine, { scenario: "baseline", day: 1 })]), []);
  assert.deepEqual(
    await brokenIn(rows(mine).map(({ kg, ...row }) => ({ ...row, "kg/day": kg }))),
    [],
  );
  await assert.rejects(evaluate(surge), /no rows for the scenario "baseline", only for "surge"/);
  await assert.rejects(
    evaluate([...of(mine, { scenario: "baseline" }), ...of("A M 1", { scenario: "" })]),
    /Name the scenario in every row/,
  );
  for (const column of ["day", "Date", "日期"]) {
    const days = [
      ...of("A F 70", { [column]: "2020-02-01" }),
      ...of("B M 30", { [column]: "2020-02-02" }),
    ];
    await assert.rejects(evaluate(days), /several days: "2020-02-01" and "2020-02-02"/);
  }
});
