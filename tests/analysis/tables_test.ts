import assert from "node:assert/strict";
import { activityTable, flowTable, planTable, siteTable } from "../../lib/analysis/tables.ts";
import { assertClose } from "../support.ts";
import { plan, region } from "./small_plan.ts";

Deno.test("a flow's row has its length, cost and risk", () => {
  const flows = flowTable(region, plan);
  assert.deepEqual(flows.columns, ["from", "to", "leg", "kg", "km", "cost", "risk", "emissions"]);
  assert.deepEqual(flows.getColumn("km").toArray(), [10, 40, 20, 0]);
  assert.deepEqual(flows.getColumn("cost").toArray(), [1500, 2000, 2500, 0]);
  // 0.4e-6 × 0.9 × a million people is 0.36 for each kg and km.
  assert.deepEqual(flows.getColumn("risk").toArray().map(Math.round), [1080, 1440, 1800, 0]);
});

Deno.test("a plan's row counts what is open, and averages the haul over all waste", () => {
  const [{ emissions, ...row }] = planTable(region, plan).toRecords();
  assertClose(emissions, 12_000 * 0.00070978 + 250 * 0.949 + 100 * 0.505);
  assert.deepEqual(row, {
    scenario: "baseline",
    status: "optimal",
    gap: 0,
    cost: 6615,
    risk: 5000,
    waste_kg: 400,
    untreated_kg: 50,
    haul_km: 30, // (3,000 + 4,000 + 5,000) kg·km over 400 kg
    storage_open: 1,
    fixed_open: 1,
    mobile_open: 1,
    units: 1,
  });
});

Deno.test("the long table adds up to each term, and takes a measure of one's own", () => {
  const measures = { tonne_km: { haul: ({ km }) => km / 1000 }, amount: { open: 1 } };
  const rows = activityTable(region, plan, { measures }).toRecords();
  const total = (column, of = rows) => of.reduce((all, row) => all + row[column], 0);
  const byTerm = Object.entries(Object.groupBy(rows, ({ term }) => term));
  assert.deepEqual(
    Object.fromEntries(byTerm.map(([term, part]) => [term, total("cost", part)])),
    plan.cost_breakdown,
  );
  assertClose(total("tonne_km"), 12);
  assert.equal(total("measure_amount"), 3);
});

Deno.test("plans and frontiers mix in one table, in their order", () => {
  const frontier = { scenario: "baseline", points: [{ ...plan, cost: 1 }, { ...plan, cost: 2.5 }] };
  const costs = planTable(region, [frontier, plan]).getColumn("cost").toArray();
  assert.deepEqual(costs, [1, 2.5, 6615]);
});

Deno.test("a plan without waste has no flows and no haul", () => {
  const idle = { ...plan, flows: [] };
  assert.deepEqual(flowTable(region, idle).shape, { height: 0, width: 8 });
  assert.equal(planTable(region, idle).toRecords()[0].haul_km, 0);
});

Deno.test("a promise, an empty list and another case's plan are refused", () => {
  assert.throws(() => planTable(region, Promise.resolve(plan)), /`await` missing/);
  assert.throws(() => planTable(region, []), /at least one plan/);
  assert.throws(() => planTable({ ...region, sources: [] }, plan), /has no place "A"/);
  assert.throws(() => flowTable({ ...region, distances: [] }, plan), /no road from A to S/);
});

Deno.test("a site's row has what it receives, treats and stores, and measures of one's own", () => {
  const sites = siteTable(region, plan, { measures: { ash_kg: { treat: 0.1, haul: 7 } } });
  const column = (name) => sites.getColumn(name).toArray();
  assert.deepEqual(column("id"), ["S", "F", "M"]);
  assert.deepEqual(column("received_kg"), [300, 0, 100]);
  assert.deepEqual(column("stored_kg"), [50, 0, 0]);
  assert.deepEqual(column("ash_kg"), [0, 25, 10]);
  assert.throws(() => siteTable(region, Promise.resolve(plan)), /siteTable needs a plan/);
});
