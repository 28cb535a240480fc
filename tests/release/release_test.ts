/** Programs written against commit 030de35, and what they stored, keep working. */
import assert from "node:assert/strict";
import * as medwaste from "../../lib/mod.ts";
import { assertClose } from "../support.ts";
import { surface, v1 } from "./surface.ts";

const stored = (name: string) => JSON.parse(Deno.readTextFileSync(v1(`${name}.json`)));

/** `found` has all that `old` has, with the same values. It may have more fields. */
function assertHolds(found, old, path = "") {
  if (typeof old === "number") return assertClose(found, old, 1e-6, path);
  if (typeof old !== "object" || !old) return assert.equal(found, old, path);
  if (Array.isArray(old)) assert.equal(found?.length, old.length, path);
  for (const key of Object.keys(old)) assertHolds(found?.[key], old[key], `${path}.${key}`);
}

Deno.test("every released export, flag, column and JSON field is still there", async () => {
  const now = await surface();
  for (const [part, names] of Object.entries(stored("surface"))) {
    assert.deepEqual(names.filter((name) => !now[part].includes(name)), [], part);
  }
});

Deno.test("a released case's folder loads as it did", async () => {
  assertHolds(await medwaste.loadCase(v1("case")), stored("case"));
});

for (
  const [form, load] of [["folder", () => medwaste.loadCase(v1("case"))], [
    "JSON",
    () => stored("case"),
  ]]
) {
  Deno.test(`a case stored as ${form} gives the released results`, async () => {
    const region = await load();
    const { gap: _gap, ...plan } = stored("plan");
    assertHolds(await medwaste.solvePlan(region, "outbreak", { minimize: "risk" }), plan);
    const { points } = await medwaste.paretoFront(region, "outbreak", { points: 4 });
    assertHolds(points, stored("frontier").points.map(({ cost, risk }) => ({ cost, risk })));
    assertClose((await medwaste.solveSchedule(region)).cost, stored("schedule").cost, 0.01);
    const fleet = await medwaste.prepare(region, { draw: { count: 2, size: 3 } });
    assertClose(fleet.objective, stored("preparation").objective, 0.01);
    assert.equal(medwaste.withSettings(region, { rules: "paper" }).rules, "paper");
    assert.equal(medwaste.buildCase(medwaste.caseTables(region)).sites.length, 5);
  });

  Deno.test(`stored results pass their checks, and make tables and figures, with the ${form}`, async () => {
    const region = await load();
    const [plan, front, schedule, fleet] = ["plan", "frontier", "schedule", "preparation"].map(
      stored,
    );
    assert.deepEqual(medwaste.checkPlan(region, plan), []);
    assert.deepEqual(medwaste.checkSchedule(region, schedule), []);
    assert.deepEqual(medwaste.checkPreparation(region, fleet), []);
    const costs = front.points.map(({ cost }) => cost);
    assert.deepEqual(medwaste.planTable(region, front).getColumn("cost").toArray(), costs);
    const { collection, delivery } = plan.cost_breakdown;
    assertClose(medwaste.flowTable(region, plan).getColumn("cost").sum(), collection + delivery);
    assertClose(medwaste.whoPays(plan).getColumn("risk").sum(), plan.risk);
    assert.deepEqual(medwaste.compareFrontiers({ front }).getColumn("points").toArray(), [4]);
    assert.ok(front.points.slice(1, -1).includes(medwaste.kneePlan(front)));
    const [step] = await medwaste.relocate(region, [front.points[0], plan]);
    const tested = await medwaste.testFleet(region, fleet, { draw: { count: 10 }, against: {} });
    assert.deepEqual(tested.fleets[0].fleet, fleet.fleet);
    const figures = [
      medwaste.frontierPlot(front, { ...region, highlight: { Safest: plan } }),
      medwaste.networkMap(region, plan),
      medwaste.relocationMap(region, step),
      medwaste.loadPlot(region, schedule),
      medwaste.stockPlot(region, schedule),
      medwaste.unitsPlot(region, schedule),
      medwaste.fleetMap(region, fleet),
      medwaste.fleetChart(region, { Chosen: fleet.fleet }),
    ];
    for (const { svg } of figures) assert.match(svg, /^<svg(?![^]*(NaN|undefined))/);
  });
}
